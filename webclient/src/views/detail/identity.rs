//! A track's name and colour, and deleting it.

use foldback_protocol::{Param, TrackId, Value, osc::Command, show::TrackKind};
use leptos::prelude::*;

use crate::{
    link::{self, tracks},
    views::Dialog,
    widgets::{Icon, IconButton},
};

const COLORS: [(&str, &str); 10] = [
    ("Green", "#6fd39a"),
    ("Light blue", "#8fdcf0"),
    ("Blue", "#7fa4ff"),
    ("Violet", "#c49bff"),
    ("Pink", "#ff9bd0"),
    ("Red", "#ff7d7d"),
    ("Orange", "#ffab66"),
    ("Yellow", "#f0d264"),
    ("White", "#e9ecf1"),
    ("Grey", "#98a1b1"),
];

#[component]
pub fn Identity(track: TrackId, kind: TrackKind) -> impl IntoView {
    let (name, color) = (track.at(Param::Name), track.at(Param::Color));
    let swatch = move |(label, value): (&'static str, &'static str)| {
        view! {
            <button
                class="swatch"
                aria-label=label
                aria-pressed=move || link::text(color).eq_ignore_ascii_case(value).to_string()
                style=("--color", value)
                on:click=move |_| link::set(color, value)
            ></button>
        }
    };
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
            <h2>{move || tracks::description(track)} {move || is_main().then_some(" · main mix")}</h2>
            <div class="stack scrolls">
                <div class="row">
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
                    <IconButton icon=Icon::Trash name="Delete this track" on:click=delete />
                </div>
                <div class="swatches" role="group" aria-label="Colour">{COLORS.map(swatch)}</div>
                <Show when=move || kind == TrackKind::Output && !is_main()>
                    <button class="button" on:click=move |_| link::set(Param::ShowMain, Value::Integer(track.0 as i32))>
                        "Make this the main mix"
                    </button>
                </Show>
            </div>
        </section>
    }
}
