//! A track's name, and the buttons that lead to the parts of its detail.

use foldback_protocol::{Param, TrackId};
use leptos::prelude::*;

use crate::{
    browser::preferences::SECTION,
    link::{self, tracks},
    views::Dialog,
    widgets::NameField,
};

/// Each with the switch that lights its lamp.
const SECTIONS: [(&str, Option<Param>); 5] = [
    ("Route", None),
    ("Gate", Some(Param::GateOn)),
    ("EQ", None),
    ("Comp", Some(Param::CompOn)),
    ("Inserts", None),
];

#[component]
pub fn Identity(track: TrackId) -> impl IntoView {
    let tab = move |(name, switch): (&'static str, Option<Param>)| {
        let is_lit = move || {
            switch.is_some_and(|param| link::is_on(track.at(param)))
                || name == "Inserts" && !tracks::inserts(track).is_empty()
        };
        view! {
            <button
                class="tab"
                class:lit=is_lit
                aria-pressed=move || (SECTION.get() == name).to_string()
                on:click=move |_| SECTION.set(name.to_owned())
            >
                {name}
            </button>
        }
    };
    view! {
        <section class="panel identity">
            <h2>{move || tracks::description(track)}</h2>
            <div class="stack">
                <NameField address=track.at(Param::Name) label="Track name" />
                <div class="sections">
                    {SECTIONS.map(tab)} <button class="tab" on:click=move |_| Dialog::Track(track).open()>
                        "More"
                    </button>
                </div>
            </div>
        </section>
    }
}
