//! Gains that glide to their targets, so that no change clicks.

use std::{sync::Arc, time::Duration};

use fearless_simd::{f64x8, prelude::*};

use super::{LANES, Lanes};
use crate::slots::{Cell, Targets};

/// How long every change takes. Just over the time between a browser's frames, so that a dragged
/// fader never comes to rest between two messages.
pub const RAMP_TIME: Duration = Duration::from_millis(20);

/// Eight straight lines, each on its own schedule.
///
/// A value is reckoned back from its target, not summed up from its start. So it lands exactly,
/// and does not depend on how the frames were split into blocks.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ramp {
    pub target: Lanes,
    step: Lanes,
    /// In frames, before the current block.
    remaining: Lanes,
}

impl Ramp {
    /// The gains at a frame of the current block.
    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, frame: usize) -> f64x8<S> {
        let remaining = (self.remaining.load(simd) - (frame + 1) as f64).max(0.0);
        self.target.load(simd) - self.step.load(simd) * remaining
    }

    fn head_for(&mut self, target: Lanes, frames: f64) {
        for lane in (0..LANES).filter(|&lane| target.0[lane] != self.target.0[lane]) {
            let now = self.target.0[lane] - self.step.0[lane] * self.remaining.0[lane];
            self.step.0[lane] = (target.0[lane] - now) / frames;
            self.remaining.0[lane] = frames;
        }
        self.target = target;
    }

    fn is_moving(&self) -> bool {
        self.remaining.0.iter().any(|&frames| frames > 0.0)
    }
}

/// Every ramp of a schedule.
#[derive(Debug)]
pub struct Ramps {
    ramps: Vec<Ramp>,
    moving: Vec<bool>,
    any_moving: bool,
    targets: Arc<Targets>,
    /// [`RAMP_TIME`] in frames.
    length: f64,
}

impl Ramps {
    /// `count` ramps at rest at zero.
    pub fn new(count: usize, targets: Arc<Targets>, length: f64) -> Self {
        Self {
            ramps: vec![Ramp::default(); count],
            moving: vec![false; count],
            any_moving: false,
            targets,
            length,
        }
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> &Ramp {
        &self.ramps[index]
    }

    #[inline(always)]
    pub fn is_moving(&self, index: usize) -> bool {
        self.moving[index]
    }

    /// Puts a lane at rest on `value`.
    pub fn start_at(&mut self, cell: Cell, value: f64) {
        self.ramps[cell.ramp].target.0[cell.lane] = value;
    }

    /// Takes over a lane from the schedule before, in mid-glide if need be.
    pub fn inherit(&mut self, cell: Cell, old: &Self, old_cell: Cell) {
        let (ramp, from) = (&mut self.ramps[cell.ramp], &old.ramps[old_cell.ramp]);
        ramp.target.0[cell.lane] = from.target.0[old_cell.lane];
        ramp.step.0[cell.lane] = from.step.0[old_cell.lane];
        ramp.remaining.0[cell.lane] = from.remaining.0[old_cell.lane];
        self.moving[cell.ramp] |= old.moving[old_cell.ramp];
        self.any_moving |= old.any_moving;
    }

    /// Starts toward any targets that the controller has set.
    pub fn follow_targets(&mut self) {
        self.targets.take_changes(|index, target| {
            self.ramps[index].head_for(target, self.length);
            self.moving[index] = self.ramps[index].is_moving();
            self.any_moving |= self.moving[index];
        });
    }

    /// Moves on past a block.
    pub fn advance(&mut self, frames: usize) {
        if !std::mem::take(&mut self.any_moving) {
            return;
        }
        for (ramp, moving) in self.ramps.iter_mut().zip(&mut self.moving).filter(|(_, moving)| **moving) {
            ramp.remaining.0 = ramp.remaining.0.map(|left| (left - frames as f64).max(0.0));
            *moving = ramp.is_moving();
            self.any_moving |= *moving;
        }
    }
}
