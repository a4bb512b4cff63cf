//! Curves. A plot is a unit square stretched over its box, with 0 at the bottom.

use std::fmt::Write;

use foldback_protocol::{Hertz, Param, curves::Filter, meters::frequency_at};
use leptos::prelude::*;

use crate::link;

/// A frequency plot runs from minus this to plus this, in dB.
pub const SPAN: f64 = 26.0;

/// An SVG path through points.
pub fn path(points: impl IntoIterator<Item = (f64, f64)>) -> String {
    let mut path = String::new();
    for (x, y) in points {
        let _ =
            write!(path, "{}{x:.4} {:.4}", if path.is_empty() { 'M' } else { 'L' }, 1.0 - y.clamp(-0.1, 1.1));
    }
    path
}

/// An SVG path through `height` at evenly spaced places from 0 to 1.
pub fn graph(steps: u16, height: impl Fn(f64) -> f64) -> String {
    path((0..=steps).map(|step| f64::from(step) / f64::from(steps)).map(|x| (x, height(x))))
}

/// The rate that the engine's filters are made for.
pub fn engine_rate() -> Hertz {
    Hertz(Some(link::number(Param::DeviceRate) as u32).filter(|&rate| rate > 0).unwrap_or(48_000))
}

/// The response of filters in series, from the coefficients that the engine runs.
pub fn response(filters: &[Filter], span: f64) -> String {
    let rate = engine_rate();
    graph(300, |x| {
        0.5 + filters.iter().map(|filter| filter.response(frequency_at(x), rate).0).sum::<f64>()
            / (2.0 * span)
    })
}

/// The place of a frequency on a plot.
pub fn place_of(hertz: f64) -> f64 {
    (hertz / frequency_at(0.0)).log(frequency_at(1.0) / frequency_at(0.0))
}

#[component]
pub fn Plot(
    #[prop(into)] curve: Signal<String>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    view! {
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
            {children.map(|children| children())}
            <path class="curve" d=curve />
        </svg>
    }
}

/// Lines at 100 Hz, 1 kHz and 10 kHz, at 0 dB, and at `mark` dB either way.
#[component]
pub fn FrequencyGrid(span: f64, mark: f64) -> impl IntoView {
    let upright = [(100.0, "100"), (1000.0, "1k"), (10_000.0, "10k")].map(|(hertz, name)| {
        view! {
            <span class="upright" style=("--x", place_of(hertz).to_string())>
                {name}
            </span>
        }
    });
    let level = [mark, 0.0, -mark].map(|level| {
        let name = (level != 0.0).then(|| format!("{level:+}").replace('-', "−"));
        view! {
            <span class="level" style=("--y", (0.5 + level / (2.0 * span)).to_string())>
                {name}
            </span>
        }
    });
    view! {
        <div class="grid" aria-hidden="true">
            {upright}
            {level}
        </div>
    }
}
