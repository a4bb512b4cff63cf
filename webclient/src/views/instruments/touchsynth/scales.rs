//! Choosing a scale, and building one.

use foldback_protocol::{
    Value,
    instruments::{OwnScale, SCALES, ZONE_KEYS, own_scales, scale_keys},
    midi::message::note_name,
};
use leptos::prelude::*;
use web_sys::SubmitEvent;

use crate::{
    link::{self, instruments::Rig, refusals},
    views::instruments::parts::{Count, Setting, counted},
    widgets::{Choice, Icon, IconButton, Pick},
};

fn own(rig: Rig) -> Vec<OwnScale> {
    link::items(rig.data("own-scales"))
}

/// Puts `new` in the place of the scale that is named `old`. Returns whether it was fit to be stored.
fn replace(rig: Rig, old: &str, new: Option<OwnScale>) -> bool {
    let chosen = new.as_ref().map_or(SCALES[0].0, |new| &new.name).to_owned();
    let list = Value::list(own(rig).into_iter().filter(|scale| scale.name != old).chain(new));
    let is_fit = own_scales(list.text()).inspect_err(refusals::show).is_ok();
    if is_fit {
        link::set(rig.data("own-scales"), list);
        link::set(rig.data("scale"), chosen.as_str());
    }
    is_fit
}

#[component]
pub fn Scales(rig: Rig) -> impl IntoView {
    // The scale that the builder starts from.
    let draft = RwSignal::new(None::<OwnScale>);
    let name = move || link::text(rig.data("scale"));
    let current = move || own(rig).into_iter().find(|scale| scale.name == name());
    let picks = move || {
        let names =
            SCALES.iter().map(|(name, _)| (*name).to_owned()).chain(own(rig).into_iter().map(|own| own.name));
        names.map(|name| Pick::new(&name, &name)).collect()
    };
    let copy = move || OwnScale {
        name: String::new(),
        keys: scale_keys(&name(), rig.whole("tonic") as u8, &own(rig)),
    };
    let choice = move || {
        view! {
            <div class="fields">
                <div class="field">
                    <span>"Scale"</span>
                    <Choice
                        name="Scale"
                        picks
                        value=Signal::derive(name)
                        on_pick=move |name| link::set(rig.data("scale"), name.as_str())
                    />
                </div>
                <Show when=move || current().is_none()>
                    <Setting rig name="tonic" />
                </Show>
            </div>
            <Count address=rig.param("zones") name="Number of zones" words=|count| counted(count, "zone") />
            <div class="row wrap">
                <button class="button" on:click=move |_| draft.set(Some(copy()))>
                    "Build a scale"
                </button>
                <Show when=move || current().is_some()>
                    <button class="button" on:click=move |_| draft.set(current())>
                        "Edit"
                    </button>
                    <IconButton
                        icon=Icon::Trash
                        name="Delete this scale"
                        on:click=move |_| _ = replace(rig, &name(), None)
                    />
                </Show>
            </div>
        }
    };
    move || match draft.get() {
        Some(start) => view! { <Builder rig start close=move || draft.set(None) /> }.into_any(),
        None => choice().into_any(),
    }
}

#[component]
fn Builder(rig: Rig, start: OwnScale, close: impl Fn() + Copy + 'static) -> impl IntoView {
    let (name, keys) = (RwSignal::new(start.name.clone()), RwSignal::new(start.keys));
    let save = move |event: SubmitEvent| {
        event.prevent_default();
        let mut scale = OwnScale { name: name.get().trim().to_owned(), keys: keys.get() };
        scale.keys.sort_unstable();
        replace(rig, &start.name, Some(scale)).then(close);
    };
    let chip = move |key: u8| {
        let toggle = move |keys: &mut Vec<u8>| {
            if keys.extract_if(.., |other| *other == key).count() == 0 {
                keys.push(key);
            }
        };
        view! {
            <button
                type="button"
                class="button switch"
                aria-pressed=move || keys.with(|keys| keys.contains(&key)).to_string()
                on:click=move |_| keys.update(toggle)
            >
                {note_name(key)}
            </button>
        }
    };
    view! {
        <form class="stack" on:submit=save>
            <div class="row">
                <input type="text" dir="auto" aria-label="The scale's name" placeholder="Name" bind:value=name />
                <button class="button primary">"Save"</button>
                <IconButton icon=Icon::Close name="Cancel" on:click=move |_| close() />
            </div>
            <div class="scale-notes" role="group" aria-label="The scale's notes">
                {ZONE_KEYS.map(chip).collect_view()}
                <button type="button" class="button none" on:click=move |_| keys.set(Vec::new())>
                    "Clear all"
                </button>
            </div>
        </form>
    }
}
