//! A track's name and colour, and deleting it.

use foldback_protocol::{Param, TrackId, Value, osc::Command, show::TrackKind};
use leptos::prelude::*;

use crate::{
    link::{self, tracks},
    views::Dialog,
    widgets::{Icon, IconButton},
};

#[component]
pub fn Identity(track: TrackId, kind: TrackKind) -> impl IntoView {
    let name = track.at(Param::Name);
    let delete = move |_| {
        Dialog::Confirm {
            title: format!("Delete {}?", tracks::name(track)),
            warning: "Its connections and every send from or to it go too. This cannot be undone.",
            action: "Delete",
            command: Command::TrackRemove { id: track },
        }
        .open();
    };
    let is_main = move || tracks::main() == Some(track);
    view! {
        <section class="panel identity">
            <h2>{move || tracks::description(track)}</h2>
            <div class="stack scrolls">
                <input
                    type="text"
                    aria-label="Track name"
                    dir="auto"
                    enterkeyhint="done"
                    prop:value=move || link::text(name)
                    on:focus=move |_| link::hold(name)
                    on:blur=move |_| link::release(name)
                    on:change=move |event| link::set(name, event_target_value(&event).trim())
                />
                <div class="row">
                    <button class="button color" style=("--color", move || tracks::color(track)) on:click=move |_| Dialog::Color(track).open()>
                        "Colour"
                    </button>
                    <IconButton icon=Icon::Trash name="Delete this track" on:click=delete />
                </div>
                <Show when=move || kind == TrackKind::Output && !is_main()>
                    <button class="button" on:click=move |_| link::set(Param::ShowMain, Value::Integer(track.0 as i32))>
                        "Use as main mix"
                    </button>
                </Show>
            </div>
        </section>
    }
}
