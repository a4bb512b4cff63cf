//! The strip's own processors, for eight channels at once.
//!
//! Every setting is a ramp, down to the filters' coefficients. Each kernel is compiled twice: with
//! `MOVING` for the 20 ms after a change, and without for all the rest. A stage that is off in
//! every lane of a bank is skipped, and its state is cleared.

mod compressor;
mod controls;
mod filters;
mod gate;

pub use compressor::compress;
pub use controls::{CompressorControls, Controls, GateControls, index};
use fearless_simd::{f64x8, prelude::*};
pub use filters::filter;
pub use gate::gate;

use super::Lanes;

/// What a bank's processors remember, a lane for each channel.
#[derive(Debug, Default)]
pub struct State {
    /// Two integrators for each filter, in the order of [`Controls::filters`].
    pub filters: [[Lanes; 2]; controls::FILTERS],
    pub gate: [Lanes; 3],
    pub compressor: [Lanes; 2],
}

impl State {
    /// Takes over one channel from the schedule before.
    pub fn inherit(&mut self, lane: usize, old: &Self, old_lane: usize) {
        let from = old.filters.as_flattened().iter().chain(&old.gate).chain(&old.compressor);
        let to = self.filters.as_flattened_mut().iter_mut().chain(&mut self.gate).chain(&mut self.compressor);
        to.zip(from).for_each(|(to, from)| to.0[lane] = from.0[old_lane]);
    }
}

/// The size of each sample, or of the greater of a stereo pair, so that both sides move as one.
#[inline(always)]
fn linked_level<S: Simd>(samples: f64x8<S>, is_stereo: f64x8<S>) -> f64x8<S> {
    let level = samples.abs();
    level.max(level.slide_within_blocks::<1>(level) * is_stereo)
}
