//! A track's colour, presets and deletion.

use foldback_protocol::{
    Param, TrackId, Value,
    osc::Command,
    show::{Subject, TrackKind},
};
use leptos::prelude::*;

use super::{
    Dialog, Frame,
    parts::{Check, Done, Remove},
    presets::Presets,
};
use crate::link::{self, tracks};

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
pub fn TrackOptions(track: TrackId) -> impl IntoView {
    let swatch = move |(name, color): (&'static str, &'static str)| {
        view! {
            <button
                type="button"
                class="swatch"
                aria-label=name
                aria-pressed=move || tracks::color(track).eq_ignore_ascii_case(color).to_string()
                style=("--color", color)
                on:click=move |_| link::set(track.at(Param::Color), color)
            ></button>
        }
    };
    let delete = move |_| {
        Dialog::Confirm {
            title: format!("Delete {}?", tracks::name(track)),
            warning: "Its connections and every send from or to it go too. Undo brings it all back.",
            action: "Delete",
            command: Command::TrackRemove { id: track },
        }
        .open();
    };
    let (is_output, low_latency) =
        (move || tracks::kind(track) == TrackKind::Output, track.at(Param::LowLatency));
    view! {
        <Frame title=Signal::derive(move || tracks::name(track)) on_submit=Dialog::close>
            <div class="swatches" role="group" aria-label="Colour">
                {COLORS.map(swatch)}
            </div>
            <Presets subject=Subject::Strip(track) />
            <Show when=move || tracks::kind(track).is_bus()>
                <Check
                    address=low_latency
                    text="Low latency: never wait for slower paths, as suits a stage monitor"
                />
            </Show>
            <div class="row wrap actions">
                <Remove text="Delete this track" on:click=delete />
                <Show when=move || is_output() && tracks::main() != Some(track)>
                    <button
                        type="button"
                        class="button"
                        on:click=move |_| link::set(Param::ShowMain, Value::Integer(track.0 as i32))
                    >
                        "Use as main mix"
                    </button>
                </Show>
                <Done />
            </div>
        </Frame>
    }
}
