//! The list of mappings, and the banner that guides MIDI learn on every page.

use foldback_protocol::{
    midi::{Endpoint, Mapping},
    osc::Command,
};
use leptos::prelude::*;

use crate::{
    link::{self, learn, midi, quantities::control_name},
    views::{Dialog, place::Page},
    widgets::{Icon, IconButton},
};

#[component]
pub fn Mappings() -> impl IntoView {
    let (all, routes) = (Memo::new(|_| midi::mappings()), Memo::new(|_| midi::routes()));
    let row = move |id: u32| {
        let own = Memo::new(move |_| all.with(|all| all.iter().find(|mapping| mapping.id == id).cloned()));
        if let Some(Mapping { address, .. }) = own.get_untracked() {
            link::plugins::watch_names(address.owner);
        }
        let name = move || own.get().map(|mapping| control_name(mapping.address)).unwrap_or_default();
        let is_patched = move |source: &Endpoint| {
            routes.with(|routes| {
                routes.iter().any(|route| route.from == *source && route.to == Endpoint::Control)
            })
        };
        view! {
            <li class="entry file">
                <div>
                    <span class="entry-name" dir="auto">
                        {name}
                    </span>
                    <small dir="auto">{move || own.get().as_ref().map(midi::control_words)}</small>
                    <Show when=move || own.get().is_some_and(|mapping| !is_patched(&mapping.source))>
                        <small class="problem">"Its source is not patched to Mappings."</small>
                    </Show>
                </div>
                <IconButton
                    icon=Icon::Settings
                    name=Signal::derive(move || format!("Options of {}", name()))
                    on:click=move |_| Dialog::Mapping(id).open()
                />
                <IconButton
                    icon=Icon::Trash
                    name=Signal::derive(move || format!("Unmap {}", name()))
                    on:click=move |_| link::run(Command::MidiRemove { id })
                />
            </li>
        }
    };
    let begin = |_| {
        learn::turn(true);
        Page::Mix.open();
    };
    view! {
        <div class="cards narrow scrolls">
            <section class="panel form">
                <h2>"Mappings"</h2>
                <p class="hint">
                    "Press Learn, touch any fader, knob or switch on any page, and move a control on your surface. A surface on the network must first be patched to Mappings."
                </p>
                <div class="row">
                    <button class="button primary" on:click=begin>
                        "Learn"
                    </button>
                </div>
                <ul class="entries">
                    <For
                        each=move || all.with(|all| all.iter().map(|mapping| mapping.id).collect::<Vec<_>>())
                        key=|id| *id
                        children=row
                    />
                </ul>
                <p class="hint">
                    "To recall scenes by program change, patch a source to Scenes. Program 1 is the first scene."
                </p>
            </section>
        </div>
    }
}

#[component]
pub fn LearnBanner() -> impl IntoView {
    let advice = || {
        let learned = learn::chosen()
            .and_then(|address| midi::mappings().into_iter().rfind(|mapping| mapping.address == address));
        match (learn::chosen(), learned) {
            (Some(address), _) if learn::is_waiting() => {
                format!("Move a MIDI control for {}.", control_name(address))
            }
            (_, Some(mapping)) => format!(
                "{} now moves {}. Touch the next.",
                midi::control_words(&mapping),
                control_name(mapping.address)
            ),
            _ => "Touch a control to choose it. Until Done, none of them moves.".to_owned(),
        }
    };
    view! {
        <Show when=learn::is_on>
            <div class="banner learning">
                <p role="status" dir="auto">
                    <strong>"MIDI learn. "</strong>
                    {advice}
                </p>
                <button class="button" on:click=|_| learn::turn(false)>
                    "Done"
                </button>
            </div>
        </Show>
    }
}
