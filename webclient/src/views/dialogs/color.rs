//! Colouring a track.

use foldback_protocol::{Param, TrackId};
use leptos::prelude::*;

use super::{Dialog, Frame};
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
pub fn PickColor(track: TrackId) -> impl IntoView {
    let swatch = move |(name, color): (&'static str, &'static str)| {
        view! {
            // Being a submit button, it closes the dialog too.
            <button
                class="swatch"
                aria-label=name
                aria-pressed=move || tracks::color(track).eq_ignore_ascii_case(color).to_string()
                style=("--color", color)
                on:click=move |_| link::set(track.at(Param::Color), color)
            ></button>
        }
    };
    view! {
        <Frame title=Signal::derive(move || format!("Colour of {}", tracks::name(track))) on_submit=Dialog::close>
            <div class="swatches">{COLORS.map(swatch)}</div>
        </Frame>
    }
}
