//! Controls that several dialogs share.

use foldback_protocol::{Address, TrackId};
use leptos::prelude::*;

use crate::{
    link,
    widgets::{Choice, Icon, Pick},
};

#[component]
pub fn Check(address: Address, text: &'static str) -> impl IntoView {
    view! {
        <label class="check">
            <input
                type="checkbox"
                prop:checked=move || link::is_on(address)
                on:change=move |event| link::set(address, event_target_checked(&event))
            />
            <span>{text}</span>
        </label>
    }
}

/// Removes what the dialog is about, by the `on:click` that it is given.
#[component]
pub fn Remove(text: &'static str) -> impl IntoView {
    view! {
        <button type="button" class="button">
            {Icon::Trash.view()}
            {text}
        </button>
    }
}

/// Submits a dialog whose changes have already been made.
#[component]
pub fn Done() -> impl IntoView {
    view! {
        <button class="button primary" autofocus>
            "Done"
        </button>
    }
}

/// A track that is in some set or not, and is put in or taken out by the `on:click` that it is given.
#[component]
pub fn TrackChip(track: TrackId, is_in: impl Fn() -> bool + Send + 'static) -> impl IntoView {
    view! {
        <button type="button" class="button switch" aria-pressed=move || is_in().to_string()>
            <span class="entry-name" dir="auto">
                {move || link::tracks::name(track)}
            </span>
        </button>
    }
}

/// A labelled list.
#[component]
pub fn Field(
    name: &'static str,
    picks: impl Fn() -> Vec<Pick> + Send + Sync + 'static,
    value: impl Fn() -> String + Send + Sync + 'static,
    on_pick: impl Fn(String) + 'static,
) -> impl IntoView {
    view! {
        <div class="field">
            <span>{name}</span>
            <Choice name picks value=Signal::derive(value) on_pick />
        </div>
    }
}

/// The MIDI channels, after a word for 0 if that has a meaning.
#[component]
pub fn ChannelField(
    name: &'static str,
    #[prop(optional)] zero: Option<&'static str>,
    value: impl Fn() -> u8 + Send + Sync + 'static,
    on_pick: impl Fn(u8) + 'static,
) -> impl IntoView {
    let picks = move || {
        zero.map(|zero| Pick::new(0, zero))
            .into_iter()
            .chain((1..=16).map(|channel| Pick::new(channel, channel.to_string())))
            .collect()
    };
    view! {
        <Field
            name
            picks
            value=move || value().to_string()
            on_pick=move |channel| on_pick(channel.parse().unwrap_or(1))
        />
    }
}
