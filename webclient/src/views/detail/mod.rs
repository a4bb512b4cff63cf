//! Everything about the selected track, in panels.

mod connections;
mod dynamics;
mod eq;
mod identity;
mod inserts;
mod sends;
mod source;

pub use connections::Connections;
use foldback_protocol::{Node, Param, TrackId};
pub use inserts::{Generated, Trouble};
use leptos::prelude::*;

use self::{
    dynamics::{Compressor, Gate},
    eq::Filters,
    identity::Identity,
    inserts::Inserts,
    sends::Sends,
    source::Source,
};
use super::{mix::NoTracks, place};
use crate::{
    browser::preferences::SECTION,
    link::{self, tracks},
    widgets::{Choice, Icon, IconButton, Knob, Pick, Switch},
};

#[component]
pub fn Detail() -> impl IntoView {
    // Another show may use the same id for another kind of track.
    let selected = Memo::new(|_| place::selected().map(|track| (track, tracks::kind(track))));
    view! {
        <div class="detail scrolls">
            <For each=move || selected.get() key=|selected| *selected let:((track, kind))>
                <Identity track />
                {move || match SECTION.get().as_str() {
                    "Gate" => view! { <Gate track /> }.into_any(),
                    "EQ" => view! { <Filters track /> }.into_any(),
                    "Comp" => view! { <Compressor track /> }.into_any(),
                    "Inserts" => view! { <Inserts track /> }.into_any(),
                    _ => view! { <Source track kind /> <Outputs track /> <Sends track /> }.into_any(),
                }}
            </For>
        </div>
    }
}

/// The detail as a page of its own, with a way to step through the tracks.
#[component]
pub fn ChannelPage() -> impl IntoView {
    let step = |by: isize| {
        let all = tracks::all();
        if let Some(index) = all.iter().position(|&track| Some(track) == place::selected()) {
            place::select(all[(index as isize + by).rem_euclid(all.len() as isize) as usize]);
        }
    };
    view! {
        <Show when=|| place::selected().is_some() fallback=NoTracks>
            <div class="channel-page">
                <div class="row">
                    <IconButton icon=Icon::Previous name="Previous track" on:click=move |_| step(-1) />
                    <Choice
                        name="Selected track"
                        picks=|| {
                            tracks::all()
                                .into_iter()
                                .map(|track| Pick::new(track, tracks::name(track)))
                                .collect()
                        }
                        value=Signal::derive(|| {
                            place::selected().map(|track| track.to_string()).unwrap_or_default()
                        })
                        on_pick=|id| id.parse().into_iter().for_each(|id| place::select(TrackId(id)))
                    />
                    <IconButton icon=Icon::Next name="Next track" on:click=move |_| step(1) />
                </div>
                <Detail />
            </div>
        </Show>
    }
}

/// The start of the chain, which every kind of track has.
#[component]
fn Trim(track: TrackId) -> impl IntoView {
    view! {
        <Knob address=track.at(Param::Trim) />
        <div class="knob">
            <Switch address=track.at(Param::Polarity) class="polarity square">
                "Ø"
            </Switch>
            <small>"Polarity"</small>
        </div>
    }
}

#[component]
fn Outputs(track: TrackId) -> impl IntoView {
    let law = track.at(Param::PanLaw);
    view! {
        <section class="panel outputs">
            <h2>"Goes to"</h2>
            <div class="split">
                <div class="stack scrolls">
                    <Connections from=Node::Track(track) />
                    <Choice
                        name="Pan law"
                        picks=|| {
                            vec![
                                Pick::new("equal-power", "Equal-power pan"),
                                Pick::new("linear", "Linear pan"),
                            ]
                        }
                        value=Signal::derive(move || link::text(law))
                        on_pick=move |value| link::set(law, value.as_str())
                    />
                </div>
                <Show when=move || tracks::can_pan(foldback_protocol::Owner::Track(track))>
                    <div class="knobs">
                        <Knob address=track.at(Param::Pan) />
                    </div>
                </Show>
            </div>
        </section>
    }
}
