//! Meters of level and of gain reduction.

use foldback_protocol::{Address, Decibels, Param, TrackId, meters::Reading};
use leptos::{html::Div, prelude::*};

use crate::{
    link::{
        self, meters,
        quantities::{control_name, range_of, words},
        tracks,
    },
    model::needle::Needle,
};

/// RMS bright, peak dim above it, and the clip warning on top. Drawn without any reactive update.
#[component]
pub fn Meter(track: TrackId) -> impl IntoView {
    let root = NodeRef::<Div>::new();
    // Each side is a gradient under two shades, which are only ever scaled: that needs no layout.
    let shades: [[NodeRef<Div>; 2]; 2] = Default::default();
    let (scale, mut needles) = (range_of(track.at(Param::Gain)), [Needle::default(); 2]);
    meters::watch(track, move |reading: &Reading, seconds| {
        for (side, (shades, needle)) in shades.iter().zip(&mut needles).enumerate() {
            let [rms, peak] =
                [reading.rms[side], reading.peak[side]].map(|gain| Decibels::from_gain(gain.into()));
            for (shade, level) in shades.iter().zip([rms, needle.follow(peak, seconds)]) {
                if let Some(shade) = shade.get_untracked() {
                    let covered = 1.0 - scale.position(level.0 as f32);
                    let _ = web_sys::HtmlElement::style(&shade)
                        .set_property("transform", &format!("scaleY({covered:.3})"));
                }
            }
        }
        let _ = root.get_untracked().map(|root| root.toggle_attribute_with_force("data-clip", reading.clip));
    });
    let sides = shades.map(|[rms, peak]| {
        view! {
            <div class="side">
                <div class="above-rms" node_ref=rms></div>
                <div class="above-peak" node_ref=peak></div>
            </div>
        }
    });
    view! {
        <div class="meter" class:stereo=move || tracks::is_stereo(track) node_ref=root>
            {sides}
        </div>
    }
}

/// Hangs down by the gain reduction of the gate (`stage` 0), the compressor or the inserts, to at
/// most `depth` dB.
#[component]
pub fn Reduction(track: TrackId, stage: usize, depth: f32) -> impl IntoView {
    let root = NodeRef::<Div>::new();
    meters::watch(track, move |reading, _| {
        if let Some(root) = root.get_untracked() {
            let decibels = reading.reduction[stage];
            let _ = web_sys::HtmlElement::style(&root)
                .set_property("--share", &format!("{:.3}", (decibels / depth).min(1.0)));
            let _ = root.set_attribute("aria-valuenow", &format!("{decibels:.0}"));
        }
    });
    view! {
        <div
            class="reduction"
            role="meter"
            aria-label="Gain reduction in dB"
            aria-valuemax="144"
            aria-valuenow="0"
            node_ref=root
        ></div>
    }
}

/// A bar for a plug-in's parameter.
#[component]
pub fn Gauge(address: Address, #[prop(optional)] is_inverted: bool) -> impl IntoView {
    let position = move || if is_inverted { 1.0 - link::number(address) } else { link::number(address) };
    view! {
        <div
            class="gauge"
            role="meter"
            aria-label=move || control_name(address)
            aria-valuemin="0"
            aria-valuemax="1"
            aria-valuenow=move || link::number(address)
            aria-valuetext=move || words(address, true)
            style=("--position", move || position().to_string())
        ></div>
    }
}
