//! The touch synth's settings, which leave half of the screen for playing.

use foldback_protocol::{Address, instruments::Wave};
use leptos::{html::Div, prelude::*};
use web_sys::PointerEvent;

use super::scales::Scales;
use crate::{
    link::{
        self,
        instruments::{Rig, read},
        quantities::words,
    },
    model::{drag::Point, strokes},
    views::instruments::{
        parts::{Parts, Setting},
        tuning::Tuning,
    },
    widgets::{
        Knob,
        plot::{self, Plot},
        share_of,
    },
};

#[component]
pub fn Settings(rig: Rig) -> impl IntoView {
    let part = RwSignal::new("Wave".to_owned());
    let knobs = move |knobs: [(&'static str, &'static str); 4]| {
        let knobs = knobs.map(|(name, caption)| view! { <Knob address=rig.param(name) caption /> });
        view! { <div class="knobs">{knobs}</div> }
    };
    let body = move || match part.get().as_str() {
        "Wave" => view! {
            <Setting rig name="wave" />
            <Show when=move || words(rig.param("wave"), false) == "Drawn">
                <Canvas address=rig.data("drawn") />
            </Show>
            {knobs([("level", "Level"), ("attack", "Attack"), ("release", "Release"), ("glide", "Glide")])}
        }
        .into_any(),
        "Filters" => view! {
            {knobs([
                ("low-pass", "Low-pass"),
                ("low-resonance", "Resonance"),
                ("high-pass", "High-pass"),
                ("high-resonance", "Resonance"),
            ])}
            <Setting rig name="height" />
        }
        .into_any(),
        "Scale" => view! { <Scales rig /> }.into_any(),
        _ => view! { <Tuning rig /> }.into_any(),
    };
    view! {
        <section class="panel stack synth-settings">
            <Parts names=&["Wave", "Filters", "Scale", "Tuning"] chosen=part />
            <div class="stack scrolls">{body}</div>
        </section>
    }
}

#[component]
fn Canvas(address: Address) -> impl IntoView {
    let (element, pen) = (NodeRef::<Div>::new(), StoredValue::new(None::<(i32, Point)>));
    let place = move |event: &PointerEvent| element.get_untracked().map(|element| share_of(&element, event));
    let draw = move |event: PointerEvent| {
        if let (Some((id, from)), Some(to)) =
            (pen.get_value().filter(|(id, _)| *id == event.pointer_id()), place(&event))
        {
            link::set(address, strokes::drawn(read(address), from, to).to_string().as_str());
            pen.set_value(Some((id, to)));
        }
    };
    let land = move |event: PointerEvent| {
        element.get_untracked().map(|element| element.set_pointer_capture(event.pointer_id()));
        pen.set_value(place(&event).map(|start| (event.pointer_id(), start)));
        link::hold(address);
        draw(event);
    };
    let lift = move |_| {
        pen.set_value(None);
        link::release(address);
    };
    on_cleanup(move || link::release(address));
    let curve = Memo::new(move |_| {
        let heights = read::<Wave>(address).0.map(|height| 0.5 + f64::from(height) / 262.0);
        plot::path(
            heights.into_iter().enumerate().map(|(at, y)| ((at as f64 + 0.5) / Wave::POINTS as f64, y)),
        )
    });
    view! {
        <div
            node_ref=element
            class="plot drawn-wave"
            role="img"
            aria-label="Draw the wave"
            on:pointerdown=land
            on:pointermove=draw
            on:pointerup=lift
            on:pointercancel=lift
        >
            <Plot curve>
                <path class="guide" d="M0 .5H1" />
            </Plot>
            <small>"Draw with a finger"</small>
        </div>
    }
}
