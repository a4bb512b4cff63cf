//! What the instruments' pages have in common.

use foldback_protocol::{
    Address, InsertId, Param, midi::Endpoint, midi::message::note_name, show::MediaKind,
};
use leptos::prelude::*;

use crate::{
    browser::viewport::{Layout, layout},
    link::{
        self,
        instruments::{self, Rig},
        quantities::{effect_of, quantity, range_of, set_quantity},
    },
    views::player::FileChoice,
    widgets::{Choice, Keys, Pick, Segments, Selector, Stepper},
};

/// The choice of instrument, with a page's own buttons beside it.
#[component]
pub fn Top(rig: Rig, children: Children) -> impl IntoView {
    let pick = |insert| Pick::new(insert, link::midi::name(&Endpoint::Insert(insert)));
    view! {
        <div class="row wrap top">
            <Choice
                name="Instrument"
                picks=move || instruments::playable().into_iter().map(pick).collect()
                value=rig.0.to_string()
                on_pick=|id| id.parse().into_iter().for_each(|id| super::open(InsertId(id)))
            />
            {children()}
        </div>
        <Status insert=rig.0 />
    }
}

#[component]
pub fn Status(insert: InsertId) -> impl IntoView {
    let left = move || link::number(insert.at(Param::InstrumentLoading));
    let is_off =
        move || link::is_on(insert.at(Param::InsertBypass)) || !link::is_on(insert.at(Param::InsertActive));
    view! {
        <Show when=move || left() != 0.0>
            <label class="row loading hint">"Loading" <progress max="100" value=move || 100.0 - left() /></label>
        </Show>
        <p class="hint problem" role="status">
            {move || Some(link::text(insert.at(Param::InstrumentProblem))).filter(|problem| !problem.is_empty())}
        </p>
        <p class="hint problem">{move || is_off().then_some("It is bypassed or not active, and so not heard.")}</p>
    }
}

/// The parts of a page, of which one is on show.
#[component]
pub fn Parts(names: &'static [&'static str], chosen: RwSignal<String>) -> impl IntoView {
    view! {
        <Segments
            name="Part"
            picks=names.iter().map(|name| Pick::new(name, *name)).collect()
            value=chosen
            on_pick=move |part| chosen.set(part)
        />
    }
}

/// A parameter that is a list or a switch.
#[component]
pub fn Setting(rig: Rig, name: &'static str) -> impl IntoView {
    let param = untrack(|| effect_of(rig.0)).and_then(|effect| effect.param(name));
    param.map(|param| {
        view! {
            <div class="field">
                <span>{param.name}</span>
                <Selector address=rig.param(name) param />
            </div>
        }
    })
}

/// A parameter that is a whole number.
#[component]
pub fn Count(address: Address, name: &'static str, words: fn(usize) -> String) -> impl IntoView {
    let range = untrack(|| range_of(address));
    view! {
        <Stepper
            name
            words
            range=range.min as usize..=range.max as usize
            value=move || quantity(address).round() as usize
            on_pick=move |count| set_quantity(address, count as f32)
        />
    }
}

/// Such as "1 bar" or "2 bars".
pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

pub fn key_name(key: usize) -> String {
    note_name(key as u8)
}

/// A piece of data that names a file.
#[component]
pub fn FileField(
    address: Address,
    name: &'static str,
    media: &'static [MediaKind],
    none: &'static str,
    #[prop(optional, into)] others: Signal<Vec<String>>,
) -> impl IntoView {
    view! {
        <div class="field">
            <span>{name}</span>
            <FileChoice name media none others address />
        </div>
    }
}

/// With as many octaves as there is room for, up to `most`.
#[component]
pub fn Keyboard(rig: Rig, #[prop(into)] channel: Signal<usize>, most: u8) -> impl IntoView {
    move || {
        let octaves = match layout() {
            Layout::Wide => 3,
            Layout::Short | Layout::Landscape => 2,
            Layout::Portrait => 1,
        };
        view! { <Keys send=move |bytes| rig.play(bytes) channel octaves=most.min(octaves) /> }
    }
}
