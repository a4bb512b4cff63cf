//! A resonant filter of two poles. It is a state-variable one with trapezoidal integration, which
//! stays stable and quiet while its cut-off moves. It runs on single numbers or on vectors.

use std::ops::{Add, Mul, Sub};

/// Above this share of the sample rate, a cut-off stays put.
const HIGHEST: f32 = 0.45;

#[derive(Clone, Copy, Debug, Default)]
pub struct Filter<T = f32>(pub [T; 3]);

/// What a filter remembers of one signal.
pub type FilterState<T = f32> = [T; 2];

impl Filter {
    /// `cutoff` is a share of the sample rate.
    pub fn new(cutoff: f32, q: f32) -> Self {
        let slope = (std::f32::consts::PI * cutoff.min(HIGHEST)).tan();
        let first = 1.0 / (1.0 + slope * (slope + 1.0 / q));
        Self([first, first * slope, first * slope * slope])
    }

    /// `q` must be the one that it was made with.
    #[inline(always)]
    pub fn high_pass(&self, state: &mut FilterState, input: f32, q: f32) -> f32 {
        let (band, low) = self.step(state, input);
        input - band / q - low
    }
}

impl<T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Filter<T> {
    #[inline(always)]
    pub fn low_pass(&self, state: &mut FilterState<T>, input: T) -> T {
        self.step(state, input).1
    }

    #[inline(always)]
    fn step(&self, state: &mut FilterState<T>, input: T) -> (T, T) {
        let ([first, second, third], [near, far]) = (self.0, *state);
        let rest = input - far;
        let band = first * near + second * rest;
        let low = far + second * near + third * rest;
        *state = [band + band - near, low + low - far];
        (band, low)
    }
}
