//! All six lanes across the one cycle, and the choice of one.

use foldback_protocol::instruments::{LANES, Lane};
use leptos::prelude::*;

use super::cursor::{Cursor, position, step_count};
use crate::{link::instruments::read, widgets::Pad};

#[component]
pub fn Lanes(cursor: Cursor) -> impl IntoView {
    let (rig, is_chosen) = (cursor.rig, move |lane| cursor.lane.get() == lane);
    let picture = move |lane: usize| {
        let marks = move || {
            let steps = read::<Lane>(rig.data_of("lane", lane)).0.into_iter().take(step_count(rig, lane));
            steps.map(|step| view! { <i class:note=step.is_some()></i> }).collect_view()
        };
        view! {
            <div class:chosen=move || is_chosen(lane)>{marks}</div>
        }
    };
    let button = move |lane: usize| {
        view! {
            <Pad
                class="button switch"
                on_press=move || cursor.choose_lane(lane)
                attr:aria-label=format!("Lane {}", lane + 1)
                attr:aria-pressed=move || is_chosen(lane).to_string()
            >
                {lane + 1}
                <small>"÷" {move || step_count(rig, lane)}</small>
            </Pad>
        }
    };
    view! {
        <div class="lanes">
            <div class="cycle" aria-hidden="true">
                {(0..LANES).map(picture).collect_view()}
                <span class="playhead" style=("--x", move || position(rig).to_string())></span>
            </div>
            <div class="six" role="group" aria-label="Lanes">
                {(0..LANES).map(button).collect_view()}
            </div>
        </div>
    }
}
