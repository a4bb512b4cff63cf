//! Which of the open show's tracks are a user's or a group's own.

use foldback_protocol::{
    Code, Param, TrackId,
    rights::{crew_of, is_same_name},
};
use leptos::prelude::*;

use super::parts::TrackChip;
use crate::link::{self, tracks};

#[component]
pub fn OwnTracks(#[prop(into)] name: Signal<String>) -> impl IntoView {
    let chip = move |track: TrackId| {
        let crew = move || link::text(track.at(Param::Crew));
        let is_own = move || crew_of(&crew()).any(|member| is_same_name(member, &name.get()));
        let toggle = move |_| {
            let (crew, name) = (crew(), name.get());
            let others = crew_of(&crew).filter(|member| !is_same_name(member, &name));
            link::set(
                track.at(Param::Crew),
                others.chain((!is_own()).then_some(name.as_str())).collect::<Vec<_>>().join(", ").as_str(),
            );
        };
        view! { <TrackChip track is_in=is_own on:click=toggle /> }
    };
    let group = move |title: &'static str, are_mixes: bool| {
        view! {
            <div class="field">
                <span>{title}</span>
                <div class="own-tracks scrolls" role="group" aria-label=title>
                    <For
                        each=move || tracks::of_kind(|kind| kind.is_bus() == are_mixes)
                        key=|track| *track
                        children=chip
                    />
                </div>
            </div>
        }
    };
    (group("Own mixes in this show", true), group("Own microphones and instruments", false))
}

/// A track's crew names users and groups alike.
pub fn refuse_namesake(other: &str) {
    let cause = format!("{other} has that name, and the two would share their mixes; choose another");
    link::refusals::show(&Code::Invalid.because(cause));
}
