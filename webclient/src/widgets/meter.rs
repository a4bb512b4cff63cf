//! Meters of level and of gain reduction.

use foldback_protocol::{Address, Decibels, Param, TrackId, meters::Reading};
use leptos::{
    html::{Canvas, Div},
    prelude::*,
};
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::{
    link::{
        self, meters,
        quantities::{control_name, range_of, words},
        tracks,
    },
    model::needle::Needle,
};

/// The height of a bar's canvas, which is stretched to fit.
const ROWS: f64 = 512.0;
/// From the bottom. On the fader's scale, 0.5 is about -12 dBFS and 0.69 is -3 dBFS.
const COLOURS: [(f32, &str); 4] = [(0.5, "--signal"), (0.62, "--solo"), (0.67, "--solo"), (0.71, "--mute")];

/// One side of a meter. It is a canvas because moving an element makes the browser sort all of the page's layers again.
struct Bar {
    context: CanvasRenderingContext2d,
    rows: [f64; 2],
}

impl Bar {
    fn on(canvas: &HtmlCanvasElement) -> Option<Self> {
        let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
        let theme = window().get_computed_style(&document().document_element()?).ok()??;
        let colours = context.create_linear_gradient(0.0, ROWS, 0.0, 0.0);
        for (place, name) in COLOURS {
            colours.add_color_stop(place, &theme.get_property_value(name).ok()?).ok()?;
        }
        context.set_fill_style_canvas_gradient(&colours);
        Some(Self { context, rows: [0.0; 2] })
    }

    /// The RMS and the peak, as shares of the height.
    fn draw(&mut self, shares: [f32; 2]) {
        let rows = shares.map(|share| (f64::from(share) * ROWS).round());
        if std::mem::replace(&mut self.rows, rows) != rows {
            self.context.clear_rect(0.0, 0.0, 1.0, ROWS);
            for (rows, alpha) in rows.into_iter().zip([1.0, 0.58]) {
                self.context.set_global_alpha(alpha);
                self.context.fill_rect(0.0, ROWS - rows, 1.0, rows);
            }
        }
    }
}

/// RMS bright, peak dim above it, and the clip warning on top. Drawn without any reactive update.
#[component]
pub fn Meter(track: TrackId) -> impl IntoView {
    let (root, canvases) = (NodeRef::<Div>::new(), <[NodeRef<Canvas>; 2]>::default());
    let is_stereo = Memo::new(move |_| tracks::is_stereo(track));
    let (scale, mut needles) = (range_of(track.at(Param::Gain)), [Needle::default(); 2]);
    let (mut bars, mut has_clipped) = ([None, None], false);
    meters::watch(track, move |reading: &Reading, seconds| {
        for side in 0..=usize::from(is_stereo.get_untracked()) {
            let [rms, peak] =
                [reading.rms[side], reading.peak[side]].map(|gain| Decibels::from_gain(gain.into()));
            let levels = [rms, needles[side].follow(peak, seconds)];
            bars[side] = bars[side].take().or_else(|| Bar::on(&canvases[side].get_untracked()?));
            if let Some(bar) = &mut bars[side] {
                bar.draw(levels.map(|level| scale.position(level.0 as f32)));
            }
        }
        if std::mem::replace(&mut has_clipped, reading.clip) != reading.clip {
            let _ =
                root.get_untracked().map(|root| root.toggle_attribute_with_force("data-clip", reading.clip));
        }
    });
    let sides = canvases.map(|canvas| view! { <canvas width="1" height=ROWS node_ref=canvas></canvas> });
    view! {
        <div class="meter" class:stereo=is_stereo node_ref=root>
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
