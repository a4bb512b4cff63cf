//! Picking a parameter and a tool, freely or with a guide.

use std::{collections::HashSet, sync::Arc};

use foldback_pag::{
    design::{Tool, suggest},
    template::{Kind, Part, Words},
};
use foldback_protocol::{InsertId, Key, plugin::ParamInfo};
use leptos::prelude::*;

use super::{Workshop, workshop::Hand};
use crate::{
    browser::now,
    link::{self, plugins::described},
    model::search,
    views::detail::Generated,
    widgets::{Icon, Pick, Segments},
};

pub const TOOLS: [(Tool, &str); 8] = [
    (Tool::Control(Kind::Knob), "Knob"),
    (Tool::Control(Kind::Slider), "Slider"),
    (Tool::Control(Kind::Button), "Button"),
    (Tool::Control(Kind::Select), "Drop-down"),
    (Tool::Control(Kind::Meter), "Meter"),
    (Tool::Label, "Label"),
    (Tool::Rectangle, "Rectangle"),
    (Tool::Circle, "Circle"),
];

/// The list shows this many, and the filter finds the rest.
const LISTED: usize = 200;
/// A parameter that changes within this many milliseconds of the picked one is following it.
const FOLLOWING: f64 = 400.0;

fn pick(workshop: Workshop, param: &ParamInfo) {
    workshop.parameter.set(Some(param.key));
    workshop.hand.set(Hand::Drop(Tool::Control(suggest(param))));
}

fn gather(parts: &[Part], used: &mut HashSet<usize>) {
    for part in parts {
        match part {
            Part::Markup { parts, .. } => gather(parts, used),
            Part::Control { control, .. } => _ = used.insert(control.parameter),
            Part::Words { words: Words::Value(parameter), .. } => _ = used.insert(*parameter),
            _ => {}
        }
    }
}

#[component]
pub fn Palette(insert: InsertId) -> impl IntoView {
    let (workshop, way) = (Workshop::get(), RwSignal::new("list".to_owned()));
    let placed = Memo::new(move |_| -> HashSet<Key> {
        let (template, offer, mut used) =
            (workshop.template().unwrap_or_default(), described(insert), HashSet::new());
        template.views.iter().for_each(|view| gather(&view.parts, &mut used));
        let bound = template.bind(&offer.description.params);
        used.into_iter().filter_map(|index| Some(bound[index]?.key)).collect()
    });
    let picked = Memo::new(move |_| described(insert).param(workshop.parameter.get()?).cloned());
    let tool = move |(tool, name): (Tool, &'static str)| {
        let is_held = move || workshop.hand.get() == Hand::Drop(tool);
        let is_fit = move || match tool {
            Tool::Control(kind) => picked.get().is_some_and(|param| kind == Kind::Meter || !param.read_only),
            _ => true,
        };
        view! {
            <button
                class="button switch"
                class:suggested=move || {
                    picked.get().is_some_and(|param| Tool::Control(suggest(&param)) == tool)
                }
                aria-pressed=move || is_held().to_string()
                disabled=move || !is_fit()
                on:click=move |_| workshop.hand.set(if is_held() { Hand::Select } else { Hand::Drop(tool) })
            >
                {name}
            </button>
        }
    };
    view! {
        <section class="panel form palette">
            <h2>"Add"</h2>
            <div class="tools" role="group" aria-label="Tools">
                {TOOLS.map(tool)}
            </div>
            <label class="check">
                <input type="checkbox" bind:checked=workshop.has_captions />
                <span>"With name and value"</span>
            </label>
            <Segments
                name="Pick a parameter"
                picks=vec![
                    Pick::new("list", "List"),
                    Pick::new("move", "By moving"),
                    Pick::new("guide", "Guided"),
                ]
                value=way
                on_pick=move |now| way.set(now)
            />
            {move || match way.get().as_str() {
                "list" => view! { <List insert placed /> }.into_any(),
                "move" => view! { <ByMoving insert /> }.into_any(),
                _ => view! { <Guide insert placed /> }.into_any(),
            }}
        </section>
    }
}

#[component]
fn List(insert: InsertId, placed: Memo<HashSet<Key>>) -> impl IntoView {
    let (workshop, filter) = (Workshop::get(), RwSignal::new(String::new()));
    let matching = move || {
        let (offer, typed) = (described(insert), filter.get());
        offer
            .description
            .params
            .iter()
            .filter(|param| search::matches(&typed, &param.name))
            .take(LISTED)
            .cloned()
            .collect::<Vec<_>>()
    };
    let row = move |param: ParamInfo| {
        let (key, name) = (param.key, param.name.clone());
        let is_picked = move || workshop.parameter.get() == Some(key);
        let press = move |_| {
            if is_picked() && workshop.hand.get() != Hand::Select {
                workshop.parameter.set(None);
                workshop.hand.set(Hand::Select);
            } else {
                pick(workshop, &param);
            }
        };
        view! {
            <button class="tab" aria-pressed=move || is_picked().to_string() on:click=press>
                <span class="entry-name" dir="auto">
                    {name}
                </span>
                <Show when=move || placed.with(|placed| placed.contains(&key))>
                    <span title="Placed">{Icon::Check.view()}</span>
                </Show>
            </button>
        }
    };
    view! {
        <input
            type="text"
            aria-label="Filter the parameters"
            placeholder="Filter"
            autocomplete="off"
            autocapitalize="off"
            bind:value=filter
        />
        <div class="listed scrolls" role="group" aria-label="Parameters">
            <For each=matching key=|param| param.key children=row />
        </div>
    }
}

/// Picks whichever parameter moves: here, on another screen, or from any OSC client.
#[component]
fn ByMoving(insert: InsertId) -> impl IntoView {
    let (workshop, moved_at) = (Workshop::get(), StoredValue::new(0.0));
    Effect::new(move |before: Option<(Arc<_>, Vec<f32>)>| {
        let offer = described(insert);
        let settable = || offer.description.params.iter().filter(|param| !param.read_only);
        let values: Vec<f32> = settable().map(|param| link::number(insert.param(param.key))).collect();
        let before = before
            .filter(|(known, _)| Arc::ptr_eq(known, &offer))
            .map(|(_, before)| before)
            .unwrap_or_default();
        let moved = settable().zip(values.iter().zip(before)).find(|(_, (value, before))| **value != *before);
        if let Some((param, _)) = moved {
            (now() - moved_at.get_value() > FOLLOWING).then(|| pick(workshop, param));
            moved_at.set_value(now());
        }
        (offer, values)
    });
    view! {
        <p class="hint">"Move a control, here or on any screen. Everyone hears it."</p>
        <Generated insert />
    }
}

/// Offers each parameter that no view shows yet, in turn.
#[component]
fn Guide(insert: InsertId, placed: Memo<HashSet<Key>>) -> impl IntoView {
    let (workshop, skipped) = (Workshop::get(), RwSignal::new(HashSet::new()));
    let left = Memo::new(move |_| -> Vec<ParamInfo> {
        let (offer, placed, skipped) = (described(insert), placed.get(), skipped.get());
        offer
            .description
            .params
            .iter()
            .filter(|param| !placed.contains(&param.key) && !skipped.contains(&param.key))
            .cloned()
            .collect()
    });
    let next = Memo::new(move |_| left.with(|left| left.first().cloned()));
    let offer = move || match next.get() {
        Some(param) => pick(workshop, &param),
        None => workshop.hand.set(Hand::Select),
    };
    Effect::new(offer);
    let news = move || match (next.get(), skipped.with(HashSet::len)) {
        (Some(param), _) => format!("Next is {}, with {} to go.", param.name, left.with(Vec::len)),
        (None, 0) => "Every parameter is placed.".to_owned(),
        (None, count) => format!("That is all, with {count} skipped."),
    };
    view! {
        <p role="status">{news}</p>
        <Show when=move || next.with(Option::is_some)>
            <div class="row">
                <button
                    class="button"
                    on:click=move |_| {
                        next.get()
                            .into_iter()
                            .for_each(|param| skipped.update(|skipped| _ = skipped.insert(param.key)))
                    }
                >
                    "Skip it"
                </button>
                <Show when=move || workshop.hand.get() == Hand::Select>
                    <button class="button" on:click=move |_| offer()>
                        "Place it"
                    </button>
                </Show>
            </div>
        </Show>
    }
}
