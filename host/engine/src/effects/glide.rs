//! An effect's own ramps, and a filter that is steered by one.

use foldback_protocol::{Hertz, curves::Filter, show::Shape};

use super::Stereo;
use crate::audio::RAMP_TIME;

/// Numbers that move in a straight line to their targets, or jump there before their first use.
pub struct Glide<const N: usize = 1> {
    target: [f64; N],
    step: [f64; N],
    remaining: f64,
    length: f64,
    has_started: bool,
}

impl<const N: usize> Glide<N> {
    pub fn new(rate: Hertz) -> Self {
        let length = rate.frames_in(RAMP_TIME).0 as f64;
        Self { target: [0.0; N], step: [0.0; N], remaining: 0.0, length, has_started: false }
    }

    pub fn head_for(&mut self, target: [f64; N]) {
        if self.has_started {
            let now = self.now();
            self.step = std::array::from_fn(|index| (target[index] - now[index]) / self.length);
            self.remaining = self.length;
        }
        self.target = target;
    }

    #[inline]
    pub fn advance(&mut self) -> [f64; N] {
        self.has_started = true;
        if self.remaining == 0.0 {
            return self.target;
        }
        self.remaining -= 1.0;
        self.now()
    }

    fn now(&self) -> [f64; N] {
        std::array::from_fn(|index| self.target[index] - self.step[index] * self.remaining)
    }
}

impl Glide {
    pub fn set(&mut self, target: f64) {
        self.head_for([target]);
    }

    #[inline]
    pub fn next(&mut self) -> f64 {
        self.advance()[0]
    }
}

/// A stereo [`Filter`].
pub struct GlidingFilter {
    coefficients: Glide<6>,
    state: [Stereo; 2],
}

impl GlidingFilter {
    pub fn new(rate: Hertz) -> Self {
        Self { coefficients: Glide::new(rate), state: Default::default() }
    }

    pub fn set(&mut self, filter: Filter) {
        self.coefficients.head_for(filter.coefficients());
    }

    #[inline]
    pub fn next(&mut self, input: Stereo) -> Stereo {
        let [p, q, r, a, b, c] = self.coefficients.advance();
        [0, 1].map(|side| {
            let (x, [u, v]) = (input[side], self.state[side]);
            self.state[side] = [p * u + q * (x - v), v + q * u + r * (x - v)];
            x + a * x + b * u + c * v
        })
    }
}

/// The `low-cut` and `high-cut` of a wet signal.
pub struct Tone {
    rate: Hertz,
    cuts: [GlidingFilter; 2],
}

impl Tone {
    pub fn new(rate: Hertz) -> Self {
        Self { rate, cuts: [(); 2].map(|()| GlidingFilter::new(rate)) }
    }

    pub fn set(&mut self, key: &str, hertz: f64) {
        let (index, shape) = if key == "low-cut" { (0, Shape::LowCut) } else { (1, Shape::HighCut) };
        self.cuts[index].set(Filter::butterworth(shape, hertz, self.rate));
    }

    #[inline]
    pub fn next(&mut self, input: Stereo) -> Stereo {
        self.cuts.iter_mut().fold(input, |frame, cut| cut.next(frame))
    }
}
