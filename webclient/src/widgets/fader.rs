//! Controls that slide.

use foldback_protocol::Address;
use leptos::prelude::*;

use super::slider::{Slider, origin_of};
use crate::{link::quantities::range_of, model::drag::Axis};

const SCALE: [(f32, &str); 7] = [
    (10.0, "10"),
    (0.0, "0"),
    (-10.0, "−10"),
    (-20.0, "−20"),
    (-30.0, "−30"),
    (-40.0, "−40"),
    (-60.0, "−60"),
];

/// An upright fader with its scale. `children` is the meter beside it, which shares the scale.
#[component]
pub fn Fader(address: Address, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    let marks = SCALE.map(|(level, text)| {
        view! {
            <span
                class="mark"
                class:unity=level == 0.0
                style=("--at", range_of(address).position(level).to_string())
            >
                {text}
            </span>
        }
    });
    view! {
        <Slider address axis=Axis::Up class="fader">
            <div class="travel" aria-hidden="true">
                {marks}
                <div class="slot"></div>
                {children.map(|children| children())}
                <div class="cap"></div>
            </div>
        </Slider>
    }
}

/// A level, pan or position that lies on its side.
#[component]
pub fn Bar(address: Address) -> impl IntoView {
    view! {
        <Slider address axis=Axis::Right class="bar">
            <div class="travel" style=("--origin", origin_of(address).to_string())>
                <div class="fill"></div>
            </div>
        </Slider>
    }
}

/// A narrow upright fader with no scale.
#[component]
pub fn Upright(address: Address) -> impl IntoView {
    view! {
        <Slider address axis=Axis::Up class="upright-fader">
            <div class="travel">
                <div class="cap"></div>
            </div>
        </Slider>
    }
}
