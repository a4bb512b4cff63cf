//! What a track plays, and its trim.

use foldback_protocol::{
    Param, TrackId,
    show::{self, TrackKind},
};
use leptos::prelude::*;

use super::{Trim, connections::Feeders};
use crate::{
    link::{self, instruments, tracks},
    views::{Dialog, instruments::OpenButton, player::Player},
    widgets::{Knob, Pick, Segments},
};

#[component]
pub fn Source(track: TrackId, kind: TrackKind) -> impl IntoView {
    let content = match kind {
        TrackKind::Audio => view! { <AudioSource track /> }.into_any(),
        TrackKind::Instrument => view! { <Instruments track /> }.into_any(),
        _ => view! { <Feeders track kind /> }.into_any(),
    };
    view! {
        <section class="panel source">
            <h2>{if kind.is_bus() { "Fed by" } else { "Source" }}</h2>
            <div class="split">
                <div class="stack scrolls">{content}</div>
                <div class="knobs">
                    <Trim track />
                </div>
            </div>
        </section>
    }
}

#[component]
fn AudioSource(track: TrackId) -> impl IntoView {
    let address = track.at(Param::Source);
    let source = Memo::new(move |_| link::text(address).parse().unwrap_or(show::Source::Input));
    let picks = show::Source::ALL
        .iter()
        .zip(["Input", "Sine", "Pink", "File"])
        .map(|(source, name)| Pick::new(source, name));
    let settings = move || match source.get() {
        show::Source::Input => view! { <Feeders track kind=TrackKind::Audio /> }.into_any(),
        show::Source::File => view! { <Player track /> }.into_any(),
        signal => view! {
            <div class="knobs signal">
                <Knob address=track.at(Param::SignalLevel) />
                {(signal == show::Source::Sine)
                    .then(|| view! { <Knob address=track.at(Param::SignalFreq) /> })}
                <Knob address=track.at(Param::SignalPulse) />
            </div>
        }
        .into_any(),
    };
    view! {
        <Segments
            name="Source"
            picks=picks.collect()
            value=Signal::derive(move || source.get().to_string())
            on_pick=move |value| link::set(address, value.as_str())
        />
        {settings}
    }
}

#[component]
fn Instruments(track: TrackId) -> impl IntoView {
    let built_in =
        move || tracks::inserts(track).into_iter().filter(|&insert| instruments::kind(insert).is_some());
    view! {
        <For each=built_in key=|insert| *insert let:insert>
            <OpenButton insert />
        </For>
        <Show when=move || tracks::inserts(track).is_empty()>
            <p class="hint">"This track has no instrument, so it is silent."</p>
            <button class="button adder" on:click=move |_| Dialog::AddInsert(track).open()>
                "Add an instrument"
            </button>
        </Show>
        <Show when=move || built_in().count() == 0 && !tracks::inserts(track).is_empty()>
            <p class="hint">"It is played by MIDI, through the plug-ins under Inserts."</p>
        </Show>
    }
}
