//! Choosing, making and changing this device's layers.

use foldback_protocol::TrackId;
use leptos::prelude::*;

use super::{
    Dialog, Frame,
    parts::{Done, Remove, TrackChip},
};
use crate::{
    link::tracks,
    views::layers::{self, CHOSEN},
    widgets::Icon,
};

#[component]
pub fn Layers() -> impl IntoView {
    let (typed, shown) = (RwSignal::new(String::new()), Memo::new(|_| layers::shown()));
    let add = move || {
        let name = typed.try_update(std::mem::take).unwrap_or_default().trim().to_owned();
        layers::change(|layers| _ = layers.entry(name.clone()).or_default());
        CHOSEN.set(name);
    };
    let layer = move |name: String| {
        let (is_all, own) = (name.is_empty(), StoredValue::new(name.clone()));
        view! {
            <button
                type="button"
                class="button switch safe"
                aria-pressed=move || {
                    if is_all { shown.with(Option::is_none) } else { CHOSEN.get() == own.get_value() }
                        .to_string()
                }
                on:click=move |_| CHOSEN.set(own.get_value())
            >
                <span class="entry-name" dir="auto">
                    {if is_all { "All tracks".to_owned() } else { name }}
                </span>
            </button>
        }
    };
    let chip = move |track: TrackId| {
        let is_in = move || shown.with(|shown| shown.as_ref().is_some_and(|shown| shown.contains(&track)));
        let toggle = move |_| {
            let was_in = is_in();
            layers::change(|layers| {
                let own = layers.entry(CHOSEN.get()).or_default();
                own.retain(|other| *other != track);
                own.extend((!was_in).then_some(track));
            });
        };
        view! { <TrackChip track is_in=is_in on:click=toggle /> }
    };
    view! {
        <Frame
            title="Layers on this screen"
            on_submit=move || if typed.get().trim().is_empty() { Dialog::close() } else { add() }
        >
            <div class="row wrap" role="group" aria-label="Layers">
                {layer(String::new())}
                <For each=|| layers::all().into_keys() key=String::clone children=layer />
            </div>
            <div class="row">
                <input
                    type="text"
                    dir="auto"
                    aria-label="New layer's name"
                    placeholder="New layer"
                    maxlength="24"
                    autocomplete="off"
                    bind:value=typed
                />
                <button
                    type="button"
                    class="button"
                    disabled=move || typed.get().trim().is_empty()
                    on:click=move |_| add()
                >
                    {Icon::Add.view()}
                    "Add"
                </button>
            </div>
            <Show when=move || shown.with(Option::is_some)>
                <div class="field">
                    <span>"Its tracks"</span>
                    <div class="own-tracks scrolls" role="group" aria-label="Its tracks">
                        <For each=tracks::all key=|track| *track children=chip />
                    </div>
                </div>
            </Show>
            <div class="row actions">
                <Show when=move || shown.with(Option::is_some)>
                    <Remove
                        text="Remove the layer"
                        on:click=|_| layers::change(|layers| drop(layers.remove(&CHOSEN.get())))
                    />
                </Show>
                <Done />
            </div>
        </Frame>
    }
}
