//! Putting the tracks in order, away from the faders.

use foldback_protocol::{TrackId, osc::Command};
use leptos::prelude::*;

use super::{Dialog, Frame};
use crate::{
    link::{self, tracks},
    widgets::Handle,
};

#[component]
pub fn ReorderTracks() -> impl IntoView {
    let row = |track: TrackId| {
        let name = Signal::derive(move || tracks::name(track));
        view! {
            <li class="entry" style=("--color", move || tracks::color(track))>
                <Handle
                    name
                    on_move=move |position| link::run(Command::TrackMove {
                        id: track,
                        position,
                    })
                />
                <span class="entry-name" dir="auto">
                    {name}
                </span>
                <small>{move || tracks::description(track)}</small>
            </li>
        }
    };
    view! {
        <Frame title="Reorder tracks" on_submit=Dialog::close>
            <div class="long scrolls">
                <ul class="entries">
                    <For each=tracks::all key=|track| *track children=row />
                </ul>
            </div>
        </Frame>
    }
}
