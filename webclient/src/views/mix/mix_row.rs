//! The row that chooses which mix is on the faders.

use foldback_protocol::{Owner, TrackId, rights::Permission, show::TrackKind};
use leptos::prelude::*;

use crate::{
    browser::viewport::{Layout, layout},
    link::{rights, tracks},
    views::{
        Dialog, layers,
        place::{self, IS_DETAIL_HIDDEN, SHOWS_GROUPS},
    },
    widgets::{Icon, IconButton},
};

#[component]
pub fn MixRow() -> impl IntoView {
    let bus = Memo::new(|_| place::sends_to());
    let lacking = Memo::new(move |_| bus.get().map(without_send).unwrap_or_default());
    let tab = move |mix: Option<TrackId>| {
        view! {
            <button
                class="tab"
                class:tinted=mix.is_some()
                class:on-dark=move || {
                    mix.is_some_and(|bus| !crate::model::format::is_light(&tracks::color(bus)))
                }
                style=("--tint", move || mix.map(tracks::color))
                aria-pressed=move || (bus.get() == mix && !SHOWS_GROUPS.get()).to_string()
                on:click=move |_| place::put_on_faders(mix)
            >
                <span class="entry-name" dir="auto">
                    {move || mix.or_else(tracks::main).map_or_else(|| "Main".to_owned(), tracks::name)}
                </span>
            </button>
        }
    };
    let show_groups = |_| {
        place::put_on_faders(None);
        SHOWS_GROUPS.set(true);
    };
    let send_all = move |_| {
        bus.get()
            .into_iter()
            .for_each(|bus| lacking.get().into_iter().for_each(|track| tracks::add_send(track, bus)))
    };
    view! {
        <div class="mix-row">
            <div class="mixes scrolls" role="group" aria-label="Mix on the faders">
                {tab(None)}
                <button class="tab" aria-pressed=|| SHOWS_GROUPS.get().to_string() on:click=show_groups>
                    "Groups"
                </button>
                <For each=place::mixes key=|bus| *bus children=move |bus| tab(Some(bus)) />
            </div>
            <Show when=move || bus.get().is_some()>
                <span class="sends-to" role="status">
                    {move || bus.get().map(|bus| format!("Sends to {}", tracks::name(bus)))}
                </span>
            </Show>
            <Show when=move || {
                lacking.with(Vec::len).gt(&1)
                    && bus
                        .get()
                        .is_some_and(|bus| rights::check(Permission::Patch, Owner::Track(bus)).is_ok())
            }>
                <button class="button" on:click=send_all>
                    "Send all"
                </button>
            </Show>
            <IconButton
                icon=Icon::Layers
                name="Layers"
                class:on=|| layers::shown().is_some()
                on:click=|_| Dialog::Layers.open()
            />
            <Show when=move || bus.get().is_none() && rights::check(Permission::Patch, Owner::Mixer).is_ok()>
                <IconButton icon=Icon::Add name="Add a track" on:click=|_| Dialog::AddTrack.open() />
                <IconButton icon=Icon::List name="Reorder tracks" on:click=|_| Dialog::Reorder.open() />
            </Show>
            {|| {
                (layout() == Layout::Wide)
                    .then(|| {
                        let (icon, name) = if IS_DETAIL_HIDDEN.get() {
                            (Icon::Expand, "Show the detail")
                        } else {
                            (Icon::Collapse, "Hide the detail")
                        };
                        view! {
                            <IconButton
                                icon
                                name
                                on:click=|_| IS_DETAIL_HIDDEN.update(|is_hidden| *is_hidden ^= true)
                            />
                        }
                    })
            }}
        </div>
    }
}

/// The sources of sound that have no send to `bus`.
fn without_send(bus: TrackId) -> Vec<TrackId> {
    let mut sources = tracks::of_kind(|kind| matches!(kind, TrackKind::Audio | TrackKind::Instrument));
    sources.retain(|&track| tracks::send_between(track, bus).is_none());
    sources
}
