//! A rotary control, dragged up and down.

use foldback_protocol::Address;
use leptos::prelude::*;

use super::{
    Readout,
    slider::{Slider, origin_of, position_of},
};
use crate::{
    link::quantities::label_of,
    model::{drag::Axis, law::Law},
};

/// Three quarters of a circle, open at the bottom.
const ANGLES: [f64; 2] = [-135.0, 135.0];

#[component]
pub fn Knob(address: Address, #[prop(optional)] caption: Option<&'static str>) -> impl IntoView {
    view! {
        <div class="knob">
            <Dial address />
            <Readout
                address
                with_unit=true
                caption=caption.map_or_else(|| untrack(|| label_of(address)), str::to_owned)
            />
        </div>
    }
}

/// The part that turns, between `angles` in degrees clockwise from the top.
#[component]
pub fn Dial(
    address: Address,
    #[prop(default = ANGLES)] angles: [f64; 2],
    #[prop(optional)] law: Option<Law>,
) -> impl IntoView {
    let own = law.clone();
    let placed = move |value: f32| own.as_ref().map_or(value, |law| law.position(value));
    let origin = Some(untrack(|| origin_of(address))).filter(|origin| *origin > 0.0).map_or(0.0, &placed);
    let position = Signal::derive(move || placed(position_of(address)));
    view! {
        <Slider address axis=Axis::Up class="dial" law>
            <svg
                viewBox="0 0 48 48"
                aria-hidden="true"
                style=("--from", format!("{}deg", angles[0]))
                style=("--sweep", format!("{}deg", angles[1] - angles[0]))
            >
                <circle class="body" cx="24" cy="24" r="13.5" />
                <path class="rail" d=arc(angles) />
                <path
                    class="lit"
                    d=arc(angles)
                    pathLength="1"
                    stroke-dasharray=move || format!("{} 2", (position.get() - origin).abs().max(0.001))
                    stroke-dashoffset=move || -position.get().min(origin)
                />
                <path class="pointer" d="M24 20V12" />
            </svg>
        </Slider>
    }
}

/// In quarters, since one piece of a path cannot go all the way round.
fn arc([from, to]: [f64; 2]) -> String {
    let piece = |quarter: u8| {
        let (sine, cosine) = (from + (to - from) * f64::from(quarter) / 4.0).to_radians().sin_cos();
        let start =
            if quarter == 0 { "M".to_owned() } else { format!("A18 18 0 0 {} ", u8::from(to > from)) };
        format!("{start}{:.2} {:.2}", 24.0 + 18.0 * sine, 24.0 - 18.0 * cosine)
    };
    (0..=4).map(piece).collect()
}
