//! The strip written plainly, one channel and one sample at a time, from the published formulas.

use std::f64::consts::TAU;

use crate::bench::{RATE, decibels};

/// A biquad from Robert Bristow-Johnson's Audio EQ Cookbook.
pub struct Biquad {
    b: [f64; 3],
    a: [f64; 3],
    x: [f64; 2],
    y: [f64; 2],
}

impl Biquad {
    pub fn new(shape: &str, hertz: f64, gain: f64, q: f64) -> Self {
        let (sin, cos) = (TAU * hertz / RATE as f64).sin_cos();
        let (alpha, a) = (sin / (2.0 * q), 10_f64.powf(gain / 40.0));
        let plain = [1.0 + alpha, -2.0 * cos, 1.0 - alpha];
        // A high shelf is a low shelf mirrored about half the Nyquist frequency.
        let shelf = |cos: f64, sign: f64| {
            let (plus, minus, root) = (a + 1.0, a - 1.0, 2.0 * a.sqrt() * alpha);
            (
                [
                    a * (plus - minus * cos + root),
                    sign * 2.0 * a * (minus - plus * cos),
                    a * (plus - minus * cos - root),
                ],
                [plus + minus * cos + root, sign * -2.0 * (minus + plus * cos), plus + minus * cos - root],
            )
        };
        let (b, a) = match shape {
            "peak" => (
                [1.0 + alpha * a, -2.0 * cos, 1.0 - alpha * a],
                [1.0 + alpha / a, -2.0 * cos, 1.0 - alpha / a],
            ),
            "low-shelf" => shelf(cos, 1.0),
            "high-shelf" => shelf(-cos, -1.0),
            "low-cut" => ([(1.0 + cos) / 2.0, -1.0 - cos, (1.0 + cos) / 2.0], plain),
            "high-cut" => ([(1.0 - cos) / 2.0, 1.0 - cos, (1.0 - cos) / 2.0], plain),
            "notch" => ([1.0, -2.0 * cos, 1.0], plain),
            _ => ([alpha, 0.0, -alpha], plain),
        };
        Self { b, a, x: [0.0; 2], y: [0.0; 2] }
    }

    pub fn response(&self, hertz: f64) -> f64 {
        let w = TAU * hertz / RATE as f64;
        let size = |c: [f64; 3]| {
            f64::hypot(
                c[0] + c[1] * w.cos() + c[2] * (2.0 * w).cos(),
                c[1] * w.sin() + c[2] * (2.0 * w).sin(),
            )
        };
        decibels(size(self.b) / size(self.a))
    }

    pub fn next(&mut self, x: f64) -> f64 {
        let y = (self.b[0] * x + self.b[1] * self.x[0] + self.b[2] * self.x[1]
            - self.a[1] * self.y[0]
            - self.a[2] * self.y[1])
            / self.a[0];
        (self.x, self.y) = ([x, self.x[0]], [y, self.y[0]]);
        y
    }
}

/// A soft-knee compressor's output level for an input level, in dB.
pub fn compressed(level: f64, threshold: f64, ratio: f64, knee: f64) -> f64 {
    match level - threshold {
        over if 2.0 * over <= -knee => level,
        over if 2.0 * over >= knee => threshold + over / ratio,
        over => level + (1.0 / ratio - 1.0) * (over + knee / 2.0).powi(2) / (2.0 * knee),
    }
}

fn pace(milliseconds: f64) -> f64 {
    1.0 - (-1000.0 / (milliseconds * RATE as f64)).exp()
}

/// With the default times: an attack of 1 ms, a hold of 50 and a release of 100.
pub fn gate(threshold: f64, ratio: f64, range: f64) -> impl FnMut(f64) -> f64 {
    let (mut peak, mut hold, mut gain) = (0.0_f64, 0, 0.0);
    move |key| {
        let level = key.abs().min(10_f64.powf(threshold / 20.0));
        let is_over = hold == 0;
        hold = if is_over || level >= 0.999 * peak { RATE / 20 } else { hold - 1 };
        peak = if is_over { level } else { peak.max(level) };
        let under = threshold - decibels(peak);
        let reduction =
            if ratio == 100.0 && under > 1e-9 { range } else { (under * (ratio - 1.0)).clamp(0.0, range) };
        let wanted = 10_f64.powf(-reduction / 20.0);
        gain += (wanted - gain) * pace(if wanted > gain { 1.0 } else { 100.0 });
        gain
    }
}

/// With the defaults: a knee of 6 dB, an attack of 10 ms and a release of 100.
pub fn compressor(threshold: f64, ratio: f64) -> impl FnMut(f64) -> f64 {
    let (mut held, mut reduction) = (0.0_f64, 0.0);
    move |key| {
        let level = decibels(key.abs().max(1e-20));
        let wanted = level - compressed(level, threshold, ratio, 6.0);
        held = wanted.max(held + (wanted - held) * pace(100.0));
        reduction = held.min(reduction + (held - reduction) * pace(10.0));
        10_f64.powf(-reduction / 20.0)
    }
}
