//! The mixer: the row of mixes, the strips, and on a wide screen the selected track's detail.

mod groups;
mod mix_row;
mod strip;

use foldback_protocol::TrackId;
use leptos::prelude::*;

use self::{groups::GroupStrips, mix_row::MixRow, strip::Strip};
use super::{
    Dialog,
    detail::Detail,
    place::{self, IS_DETAIL_HIDDEN, SHOWS_GROUPS},
};
use crate::{
    browser::viewport::{Layout, Window, layout},
    link::tracks,
    widgets::Icon,
};

#[component]
pub fn MixPage() -> impl IntoView {
    let is_empty = Memo::new(|_| tracks::all().is_empty());
    view! {
        <Show when=move || !is_empty.get() fallback=NoTracks>
            <div class="mix-page">
                <Show when=|| layout() == Layout::Wide && !IS_DETAIL_HIDDEN.get()>
                    <Detail />
                </Show>
                <MixRow />
                <Strips />
            </div>
        </Show>
    }
}

#[component]
pub fn NoTracks() -> impl IntoView {
    view! {
        <div class="empty">
            {Icon::Mix.view()} <h2>"This show has no tracks"</h2>
            <p>
                "Add an audio track for each microphone and an output for the speakers, or start from a ready show."
            </p> <div class="row">
                <button class="button primary" on:click=|_| Dialog::AddTrack.open()>
                    "Add a track"
                </button>
                <button class="button" on:click=|_| place::Page::Shows.open()>
                    "Go to Shows"
                </button>
            </div>
        </div>
    }
}

/// From the left edge of one strip to that of the next, in pixels.
fn pitch() -> f64 {
    if layout() == Layout::Landscape { 136.0 } else { 92.0 }
}

/// Builds only the strips in view, so that a thousand tracks cost no more than twenty.
#[component]
fn Strips() -> impl IntoView {
    let (window, bus, selected) =
        (Window::new(), Memo::new(|_| place::sends_to()), Memo::new(|_| place::selected()));
    let pinned = Memo::new(move |_| bus.get().or_else(tracks::main));
    let row = Memo::new(move |_| {
        let layer = super::layers::shown();
        let is_shown = |track: &TrackId| {
            Some(*track) != pinned.get() && layer.as_ref().is_none_or(|layer| layer.contains(track))
        };
        tracks::all().into_iter().filter(is_shown).collect::<Vec<_>>()
    });
    let in_view = Memo::new(move |_| row.with(|row| row[window.items(0, pitch(), row.len())].to_vec()));
    let index_of = move |track: TrackId| row.with(|row| row.iter().position(|&other| other == track));

    let selected_index = Memo::new(move |_| selected.get().and_then(|track| Some((track, index_of(track)?))));
    Effect::new(move |shown: Option<Option<TrackId>>| {
        let ((track, index), element) = (selected_index.get()?, window.element.get()?);
        // Only a new selection scrolls: someone else's reordering must not move this user's faders.
        if shown.flatten() != Some(track) {
            let (left, width) = (index as f64 * untrack(pitch), f64::from(element.client_width()));
            element.set_scroll_left(
                f64::from(element.scroll_left()).max(left + untrack(pitch) - width).min(left) as i32,
            );
        }
        Some(track)
    });

    view! {
        <div
            class="strips"
            class:sends=move || bus.get().is_some()
            style=("--pitch", || format!("{}px", pitch()))
            style=("--tint", move || bus.get().map(tracks::color))
        >
            <Show when=|| SHOWS_GROUPS.get()>
                <GroupStrips />
            </Show>
            <div
                class="strip-row scrolls"
                hidden=|| SHOWS_GROUPS.get()
                node_ref=window.element
                on:scroll=move |_| window.refresh()
            >
                <p class="hint no-strips">
                    {move || {
                        (row.with(Vec::is_empty) && super::layers::shown().is_some())
                            .then_some("This layer has no tracks. Choose some under Layers.")
                    }}
                </p>
                <div class="strip-run" style=("--count", move || row.with(Vec::len).to_string())>
                    <For each=move || in_view.get() key=|track| *track let:track>
                        <div
                            class="strip-place"
                            style=("--index", move || index_of(track).unwrap_or(0).to_string())
                        >
                            {move || view! { <Strip track bus=bus.get() selected /> }}
                        </div>
                    </For>
                </div>
            </div>
            <For each=move || pinned.get() key=|track| *track let:track>
                <div class="pinned">
                    <Strip track bus=None selected />
                </div>
            </For>
        </div>
    }
}
