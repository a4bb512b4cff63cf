//! A rotary control, dragged up and down.

use foldback_protocol::Address;
use leptos::prelude::*;

use super::{
    Readout,
    slider::{Slider, origin_of, position_of},
};
use crate::{link::quantities::label_of, model::drag::Axis};

/// Three quarters of a circle, open at the bottom.
const ARC: &str = "M11.27 36.73A18 18 0 1 1 36.73 36.73";

#[component]
pub fn Knob(address: Address, #[prop(optional)] caption: Option<&'static str>) -> impl IntoView {
    let origin = untrack(|| origin_of(address));
    view! {
        <div class="knob">
            <Slider address axis=Axis::Up class="dial">
                <svg viewBox="0 0 48 48" aria-hidden="true">
                    <path class="rail" d=ARC />
                    <path
                        class="lit"
                        d=ARC
                        pathLength="1"
                        stroke-dasharray=move || {
                            format!("{} 2", (position_of(address) - origin).abs().max(0.001))
                        }
                        stroke-dashoffset=move || -position_of(address).min(origin)
                    />
                    <path class="pointer" d="M24 20V12" />
                </svg>
            </Slider>
            <Readout
                address
                with_unit=true
                caption=caption.map_or_else(|| untrack(|| label_of(address)), str::to_owned)
            />
        </div>
    }
}
