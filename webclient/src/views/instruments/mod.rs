//! The page on which the built-in instruments are played and set up.

mod groovebox;
mod parts;
mod soundfont;
mod touchsynth;
mod tuning;

use foldback_protocol::{InsertId, Param, instruments::Instrument};
use leptos::prelude::*;

use self::{groovebox::Groovebox, parts::Status, soundfont::SoundFont, touchsynth::TouchSynth};
use super::place::{self, PICKED_INSERT, Page};
use crate::{
    link::{
        self,
        instruments::{self, Rig},
        tracks,
    },
    widgets::{Icon, Knob},
};

fn open(insert: InsertId) {
    place::select(tracks::insert_track(insert));
    PICKED_INSERT.set(Some(insert));
    Page::Instrument.open();
}

/// That of the selected track, if it has one.
fn shown() -> Option<InsertId> {
    let all = instruments::playable();
    let picked = PICKED_INSERT.get().filter(|insert| all.contains(insert));
    let candidates = || picked.into_iter().chain(all.iter().copied());
    candidates()
        .find(|&insert| Some(tracks::insert_track(insert)) == place::selected())
        .or(candidates().next())
}

#[component]
pub fn InstrumentPage() -> impl IntoView {
    let shown = Memo::new(|_| shown().and_then(|insert| Some((Rig(insert), instruments::kind(insert)?))));
    move || {
        shown.get().map(|(rig, kind)| match kind {
            Instrument::SoundFont => view! { <SoundFont rig /> }.into_any(),
            Instrument::Groovebox => view! { <Groovebox rig /> }.into_any(),
            Instrument::TouchSynth => view! { <TouchSynth rig /> }.into_any(),
        })
    }
}

#[component]
pub fn OpenButton(insert: InsertId) -> impl IntoView {
    let name = move || link::text(insert.at(Param::InsertName));
    view! {
        <button
            class="button opener"
            aria-label=move || format!("Open {}", name())
            disabled=move || !instruments::playable().contains(&insert)
            on:click=move |_| open(insert)
        >
            {Icon::Keys.view()}
            <span class="entry-name" dir="auto">
                {name}
            </span>
            {Icon::Next.view()}
        </button>
    }
}

/// An instrument among its track's inserts. `children` are the buttons that every insert has.
#[component]
pub fn Summary(insert: InsertId, children: Children) -> impl IntoView {
    view! {
        <div class="stack scrolls">
            <div class="row wrap">
                <OpenButton insert />
                {children()}
            </div>
            <Status insert />
            <div class="knobs">
                <Knob address=Rig(insert).param("level") />
            </div>
        </div>
    }
}
