//! Filter coefficients and static curves. The engine sounds them and the client draws them.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use crate::{Decibels, Hertz, show::Shape};

/// At this ratio an expander is a gate.
pub const GATE_RATIO: f64 = 100.0;

/// A second-order state-variable filter with trapezoidal integrators.
///
/// Its response is exactly that of the Audio EQ Cookbook's biquad. Unlike a biquad, it stays
/// stable and quiet while its coefficients glide in straight lines from one setting to another.
///
/// With feedback `[p, q, r]`, mix `[a, b, c]`, input `x` and integrators `u` and `v`, a frame is:
///
/// ```text
/// output = x + a x + b u + c v
/// next u = p u + q (x - v)
/// next v = v + q u + r (x - v)
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Filter {
    feedback: [f64; 3],
    /// All zero, the filter changes nothing.
    mix: [f64; 3],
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
        let ([p, q, r], [a, b, c]) = (self.feedback, self.mix);
        let (sin, cos) = (TAU * hertz / f64::from(rate.0)).sin_cos();
        // The transfer function is a ratio of two quadratics in z - 1, which is exact near 0 Hz.
        let size = |[square, linear, constant]: [f64; 3]| {
            let real = cos - 1.0;
            (square * (real * real - sin * sin) + linear * real + constant)
                .hypot((2.0 * square * real + linear) * sin)
        };
        let poles = [1.0, 1.0 - p + r, (1.0 - p) * r + q * q];
        let zeros = [1.0 + a, (1.0 + a) * poles[1] + b * q + c * r, (1.0 + a + c) * poles[2]];
        Decibels::from_gain(size(zeros) / size(poles))
    }

    /// `g` is the warped frequency and `k` the damping. The output is the input plus the given
    /// shares of the input, the band-pass and the low-pass.
    fn new(g: f64, k: f64, [direct, band, low]: [f64; 3]) -> Self {
        let a1 = 1.0 / (1.0 + g * (g + k));
        let (a2, a3) = (g * a1, g * g * a1);
        let through = band * a2 + low * a3;
        Self {
            feedback: [2.0 * a1 - 1.0, 2.0 * a2, 2.0 * a3],
            mix: [direct + through, band * a1 + low * a2, low - through],
        }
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
