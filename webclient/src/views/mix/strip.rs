//! One strip.

use foldback_protocol::{Address, Param, TrackId};
use leptos::prelude::*;

use crate::{
    browser::viewport::{Layout, layout},
    link::{self, tracks},
    model::format,
    views::place::{self, IS_DETAIL_HIDDEN, Page},
    widgets::{Bar, Fader, Icon, Meter, Pad, Readout, Switch},
};

/// A track's own controls or, given a `bus`, those of its send to that bus.
#[component]
pub fn Strip(track: TrackId, bus: Option<TrackId>, selected: Memo<Option<TrackId>>) -> impl IntoView {
    let is_selected = move || selected.get() == Some(track);
    // A second tap leads to the detail, wherever that is.
    let select = move || match (is_selected(), layout()) {
        (false, _) => place::select(track),
        (true, Layout::Wide) => IS_DETAIL_HIDDEN.set(false),
        (true, _) => Page::Channel.open(),
    };
    let send = Memo::new(move |_| tracks::send_between(track, bus?));
    let controls = move || match (bus, send.get()) {
        (None, _) => {
            controls(track, [Param::Pan, Param::Gain, Param::Mute].map(|param| track.at(param))).into_any()
        }
        (_, Some(send)) => {
            controls(track, [Param::SendPan, Param::SendGain, Param::SendMute].map(|param| send.at(param)))
                .into_any()
        }
        (Some(bus), None) => view! { <NoSend track bus /> }.into_any(),
    };
    view! {
        <section
            class="strip"
            class:selected=is_selected
            class:silenced=move || {
                bus.is_some() && link::is_on(track.at(Param::Mute)) || tracks::is_muted_by_group(track)
            }
            aria-label=move || tracks::name(track)
            style=("--color", move || tracks::color(track))
        >
            <Pad
                class="name"
                on_press=select
                class:on-dark=move || !format::is_light(&tracks::color(track))
                attr:aria-pressed=move || is_selected().to_string()
            >
                <span dir="auto">{move || tracks::name(track)}</span>
                {move || match tracks::trouble(track) {
                    Some(word) => Some(view! { <small class="trouble">{word}</small> }.into_any()),
                    None if link::items(Param::SoundcheckTracks).contains(&track) => {
                        Some(view! { <small class="played">"Take"</small> }.into_any())
                    }
                    None => {
                        tracks::latency(track)
                            .map(|latency| view! { <small aria-hidden="true">{latency}</small> }.into_any())
                    }
                }}
            </Pad>
            {controls}
        </section>
    }
}

fn controls(track: TrackId, [pan, gain, mute]: [Address; 3]) -> impl IntoView {
    view! {
        <Show when=move || tracks::can_pan(pan.owner)>
            <Bar address=pan />
        </Show>
        <Switch address=track.at(Param::Solo) class="solo">
            "Solo"
        </Switch>
        <Readout address=gain />
        <Fader address=gain>
            <Meter track />
        </Fader>
        <Switch address=mute class="mute">
            "Mute"
        </Switch>
    }
}

#[component]
fn NoSend(track: TrackId, bus: TrackId) -> impl IntoView {
    view! {
        <Show
            when=move || !tracks::downstream(bus).contains(&track)
            fallback=|| view! { <p class="no-send">"Would make a loop"</p> }
        >
            <Pad
                class="no-send"
                on_press=move || tracks::add_send(track, bus)
                attr:aria-label=move || {
                    format!("Add a send from {} to {}", tracks::name(track), tracks::name(bus))
                }
            >
                {Icon::Add.view()}
                "Add send"
            </Pad>
        </Show>
    }
}
