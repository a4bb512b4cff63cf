//! Filter coefficients and static curves. The engine sounds them and the client draws them.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use crate::{Decibels, Hertz, show::Shape};

/// At this ratio an expander is a gate.
pub const GATE_RATIO: f64 = 100.0;

/// A second-order state-variable filter with trapezoidal integrators.
///
/// Its response is exactly that of the Audio EQ Cookbook's biquad. Unlike a biquad, it stays
/// stable and quiet while its coefficients glide in straight lines from one setting to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Filter {
    /// What the integrators do: 1 / (1 + g (g + k)), and that times g and g squared.
    pub feedback: [f64; 3],
    /// What is added to the input: shares of the input, the band-pass and the low-pass.
    /// All zero, the filter changes nothing.
    pub mix: [f64; 3],
}

impl Filter {
    /// One band of an EQ.
    pub fn band(shape: Shape, hertz: f64, gain: Decibels, q: f64, rate: Hertz) -> Self {
        let (g, k, a) = (warp(hertz, rate), 1.0 / q, 10_f64.powf(gain.0 / 40.0));
        match shape {
            Shape::Peak => Self::new(g, k / a, [0.0, k / a * (a * a - 1.0), 0.0]),
            Shape::LowShelf => Self::new(g / a.sqrt(), k, [0.0, k * (a - 1.0), a * a - 1.0]),
            Shape::HighShelf => Self::new(g * a.sqrt(), k, [a * a - 1.0, k * (1.0 - a) * a, 1.0 - a * a]),
            Shape::LowCut => Self::new(g, k, [0.0, -k, -1.0]),
            Shape::HighCut => Self::new(g, k, [-1.0, 0.0, 1.0]),
            Shape::Notch => Self::new(g, k, [0.0, -k, 0.0]),
        }
    }

    /// A low cut or a high cut with a flat pass band.
    pub fn butterworth(shape: Shape, hertz: f64, rate: Hertz) -> Self {
        Self::band(shape, hertz, Decibels(0.0), FRAC_1_SQRT_2, rate)
    }

    /// The two halves of a Butterworth high-pass. Unless it is `steep`, the second does nothing.
    pub fn high_pass(hertz: f64, steep: bool, rate: Hertz) -> [Self; 2] {
        let half = |angle: f64| Self::band(Shape::LowCut, hertz, Decibels(0.0), 0.5 / angle.cos(), rate);
        [half(if steep { PI / 8.0 } else { PI / 4.0 }), half(3.0 * PI / 8.0).enabled(steep)]
    }

    /// A band-pass with unity gain at its centre.
    pub fn band_pass(hertz: f64, q: f64, rate: Hertz) -> Self {
        Self::new(warp(hertz, rate), 1.0 / q, [-1.0, 1.0 / q, 0.0])
    }

    /// Band `index` of the graphic EQ, at its exact frequency. It does nothing if the rate is too low for it.
    pub fn graphic(index: usize, gain: Decibels, rate: Hertz) -> Self {
        const THIRD_OCTAVE_Q: f64 = 4.318;
        let hertz = 1000.0 * 10_f64.powf((index as f64 - 17.0) / 10.0);
        Self::band(Shape::Peak, hertz, gain, THIRD_OCTAVE_Q, rate).enabled(hertz < f64::from(rate.0) / 2.0)
    }

    /// The filter, or one that does nothing and can fade into it.
    #[must_use]
    pub fn enabled(self, is_on: bool) -> Self {
        if is_on { self } else { Self { mix: [0.0; 3], ..self } }
    }

    /// The feedback and then the mix.
    pub fn coefficients(self) -> [f64; 6] {
        std::array::from_fn(|index| [self.feedback, self.mix][index / 3][index % 3])
    }

    /// The gain at a frequency, worked out from the coefficients alone.
    pub fn response(&self, hertz: f64, rate: Hertz) -> Decibels {
        let ([a1, a2, _], [direct, band, low]) = (self.feedback, self.mix);
        let g = a2 / a1;
        let (k, w) = ((1.0 / a1 - 1.0) / g - g, warp(hertz, rate) / g);
        let (real, imaginary) = (1.0 - w * w, k * w);
        let passed = ((1.0 + direct) * real + low).hypot((1.0 + direct) * imaginary + band * w);
        Decibels::from_gain(passed / real.hypot(imaginary))
    }

    fn new(g: f64, k: f64, mix: [f64; 3]) -> Self {
        let a1 = 1.0 / (1.0 + g * (g + k));
        Self { feedback: [a1, g * a1, g * g * a1], mix }
    }
}

fn warp(hertz: f64, rate: Hertz) -> f64 {
    (PI * (hertz / f64::from(rate.0)).min(0.495)).tan()
}

/// How many dB a compressor takes off a steady level that is `over` dB above its threshold.
pub fn compression(over: f64, ratio: f64, knee: f64) -> f64 {
    let within = (over + knee / 2.0).clamp(0.0, knee);
    let bend = if knee > 0.0 { within * within / (2.0 * knee) } else { 0.0 };
    (1.0 - 1.0 / ratio) * (bend + (over - knee / 2.0).max(0.0))
}

/// How many dB a gate takes off a steady level that is `under` dB below its threshold.
pub fn expansion(under: f64, ratio: f64, range: f64) -> f64 {
    if ratio >= GATE_RATIO && under > 0.0 { range } else { (under * (ratio - 1.0)).clamp(0.0, range) }
}
