//! The MIDI page.

mod boxes;
mod mappings;
mod network;
mod patch;
mod tempo;

use foldback_protocol::{Param, osc::Command};
use leptos::prelude::*;
pub use mappings::LearnBanner;

use super::player::Player;
use crate::{
    link,
    widgets::{Pick, Segments},
};

#[component]
pub fn MidiPage() -> impl IntoView {
    let has_boxes = Memo::new(|_| link::is_on(Param::SettingMoe.into()));
    let chosen = RwSignal::new("Patch".to_owned());
    let part = Memo::new(move |_| {
        Some(chosen.get()).filter(|part| part != "Boxes" || has_boxes.get()).unwrap_or("Patch".to_owned())
    });
    let parts = move || {
        let names = ["Patch", "Boxes", "Control", "Play", "Network"]
            .into_iter()
            .filter(|name| *name != "Boxes" || has_boxes.get());
        view! {
            <Segments
                name="Part"
                picks=names.map(|name| Pick::new(name, name)).collect()
                value=part
                on_pick=move |part| chosen.set(part)
            />
        }
    };
    let body = move || match part.get().as_str() {
        "Boxes" => view! { <boxes::Boxes /> }.into_any(),
        "Control" => view! { <mappings::Mappings /> }.into_any(),
        "Network" => view! { <network::Network /> }.into_any(),
        "Play" => view! {
            <div class="cards scrolls">
                <tempo::Tempo />
                <section class="panel form">
                    <h2>"File player"</h2>
                    <Player />
                    <p class="hint">"It plays to whatever its row is connected to under Patch."</p>
                </section>
            </div>
        }
        .into_any(),
        _ => view! { <patch::Patch /> }.into_any(),
    };
    view! {
        <div class="routing-page midi-page">
            <div class="row">
                {parts}
                <button
                    class="button panic"
                    title="End every note"
                    on:click=|_| link::run(Command::MidiPanic {})
                >
                    "Panic"
                </button>
            </div>
            {body}
        </div>
    }
}
