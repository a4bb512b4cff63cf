//! A musician's own monitor mix, for one thumb.

use std::collections::HashMap;

use foldback_protocol::{Address, Decibels, Param, SendId, TrackId};
use leptos::prelude::*;

use super::place::own_mixes;
use crate::{
    link::{self, rights, tracks},
    model::drag::Axis,
    widgets::{Bar, Choice, Icon, Pick, Readout, Slider, Switch},
};

const SILENCE: f32 = Decibels::SILENCE.0 as f32;

#[component]
pub fn MyMixPage() -> impl IntoView {
    let (mixes, chosen) = (Memo::new(|_| own_mixes()), RwSignal::new(String::new()));
    let mix = Memo::new(move |_| {
        mixes
            .with(|mixes| mixes.iter().find(|mix| mix.to_string() == chosen.get()).or(mixes.first()).copied())
    });
    move || match mix.get() {
        None => view! {
            <div class="empty">
                {Icon::Person.view()} <h2>"You have no mix in this show yet"</h2>
                <p>
                    "Ask the administrator to give you one, under Settings and Users. It then appears here."
                </p>
            </div>
        }
        .into_any(),
        Some(mix) => view! {
            <MyMix mix>
                <Show
                    when=move || mixes.with(Vec::len) != 1
                    fallback=move || view! { <h2 dir="auto">{move || tracks::name(mix)}</h2> }
                >
                    <Choice
                        name="Mix"
                        picks=move || {
                            mixes.get().into_iter().map(|mix| Pick::new(mix, tracks::name(mix))).collect()
                        }
                        value=mix.to_string()
                        on_pick=move |mix| chosen.set(mix)
                    />
                </Show>
            </MyMix>
        }
        .into_any(),
    }
}

/// `children` names the mix.
#[component]
fn MyMix(mix: TrackId, children: Children) -> impl IntoView {
    let sends = Memo::new(move |_| -> Vec<SendId> {
        tracks::all()
            .into_iter()
            .flat_map(tracks::sends)
            .filter(|&send| tracks::send_target(send) == mix)
            .collect()
    });
    let mine = Memo::new(move |_| -> Vec<SendId> {
        sends.get().into_iter().filter(|&send| rights::owns(tracks::send_source(send))).collect()
    });
    let row = |send: SendId| {
        let source = untrack(|| tracks::send_source(send));
        view! {
            <li class="heard" style=("--color", move || tracks::color(source))>
                <span class="entry-name" dir="auto">
                    {move || tracks::name(source)}
                </span>
                <Readout address=send.at(Param::SendGain) with_unit=true />
                <Bar address=send.at(Param::SendGain) />
                <Switch address=send.at(Param::SendMute) class="mute">
                    "Mute"
                </Switch>
            </li>
        }
    };
    view! {
        <div class="my-mix">
            <section class="panel stack">
                <div class="row spread">
                    {children()} <Readout address=mix.at(Param::Gain) with_unit=true />
                </div>
                <Bar address=mix.at(Param::Gain) />
            </section>
            <div class="scrolls">
                <ul class="entries">
                    <For each=move || sends.get() key=|send| *send children=row />
                </ul>
                <p class="hint">
                    {move || {
                        sends
                            .with(Vec::is_empty)
                            .then_some("Nothing is sent to this mix yet. Ask the engineer.")
                    }}
                </p>
            </div>
            <section class="panel stack more-me">
                {move || match mine.get() {
                    mine if mine.is_empty() => {
                        view! {
                            <p class="hint">
                                "For a “more me” control, ask for your microphone or instrument to be made your own, and sent here."
                            </p>
                        }
                            .into_any()
                    }
                    mine => view! { <MoreMe sends=mine /> }.into_any(),
                }}
            </section>
        </div>
    }
}

/// Shows and moves the loudest of a musician's own sends, so that none can pass it.
#[component]
fn MoreMe(sends: Vec<SendId>) -> impl IntoView {
    let sends = StoredValue::new(sends);
    let loudest = Memo::new(move |before: Option<&Address>| {
        let levels =
            sends.get_value().into_iter().map(|send| send.at(Param::SendGain)).chain(before.copied());
        levels
            .max_by(|one, other| link::number(*one).total_cmp(&link::number(*other)))
            .expect("there is a send")
    });
    move || view! { <Ganged lead=loudest.get() sends=sends.get_value() /> }
}

/// Moves `lead`, and the other sends by as much.
#[component]
fn Ganged(lead: Address, sends: Vec<SendId>) -> impl IntoView {
    let others: Vec<Address> =
        sends.iter().map(|send| send.at(Param::SendGain)).filter(|level| *level != lead).collect();
    let names = move || {
        sends.iter().map(|&send| tracks::name(tracks::send_source(send))).collect::<Vec<_>>().join(", ")
    };
    // From the lead to each other, so that the balance comes back from the bottom of the travel.
    let (gaps, left_at) = (StoredValue::new(HashMap::new()), StoredValue::new(HashMap::new()));
    let follow = Callback::new(move |[before, now]: [f32; 2]| {
        for &level in &others {
            let own = link::number(level);
            if left_at.with_value(|left_at| left_at.get(&level) != Some(&[before, own])) {
                // One that is off while the lead is on stays off.
                let gap = if before <= SILENCE {
                    0.0
                } else if own <= SILENCE {
                    f32::NEG_INFINITY
                } else {
                    own - before
                };
                gaps.update_value(|gaps| _ = gaps.insert(level, gap));
            }
            let moved = now + gaps.with_value(|gaps| gaps[&level]);
            link::set(level, if now <= SILENCE { SILENCE } else { moved.max(SILENCE) });
            left_at.update_value(|left_at| _ = left_at.insert(level, [now, link::number(level)]));
        }
    });
    view! {
        <div class="row spread">
            <h2>"More me" <small dir="auto">{names}</small></h2>
            <span class="headline">{move || link::quantities::words(lead, true)}</span>
        </div>
        <Slider address=lead axis=Axis::Right class="linear" on_move=Some(follow) name="More me">
            <div class="travel">
                <div class="fill"></div>
                <div class="thumb"></div>
            </div>
        </Slider>
    }
}
