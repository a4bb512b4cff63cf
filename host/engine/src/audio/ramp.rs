//! Gains that glide to their targets, so that no change clicks.

use std::{ops::Range, sync::Arc, time::Duration};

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
    /// The values at a frame of the current block. Without `MOVING`, the ramp must be at rest.
    #[inline(always)]
    pub fn at<S: Simd, const MOVING: bool>(&self, simd: S, frame: usize) -> f64x8<S> {
        let target = self.target.load(simd);
        if MOVING {
            target - self.step.load(simd) * (self.remaining.load(simd) - (frame + 1) as f64).max(0.0)
        } else {
            target
        }
    }

    #[inline(always)]
    pub fn all_at<S: Simd, const MOVING: bool, const N: usize>(
        ramps: &[Self; N],
        simd: S,
        frame: usize,
    ) -> [f64x8<S>; N] {
        let mut values = [f64x8::splat(simd, 0.0); N];
        for (value, ramp) in values.iter_mut().zip(ramps) {
            *value = ramp.at::<S, MOVING>(simd, frame);
        }
        values
    }

    #[inline(always)]
    pub fn lane_at(&self, lane: usize, frame: usize) -> f64 {
        self.target.0[lane] - self.step.0[lane] * (self.remaining.0[lane] - (frame + 1) as f64).max(0.0)
    }

    fn head_for(&mut self, target: Lanes, frames: f64) {
        for lane in (0..LANES).filter(|&lane| target.0[lane] != self.target.0[lane]) {
            let now = self.target.0[lane] - self.step.0[lane] * self.remaining.0[lane];
            self.step.0[lane] = (target.0[lane] - now) / frames;
            self.remaining.0[lane] = frames;
        }
        self.target = target;
    }

    fn motion(&self) -> Motion {
        match (self.remaining.0 == [0.0; LANES], self.target.0 == [0.0; LANES]) {
            (false, _) => Motion::Moving,
            (true, false) => Motion::Resting,
            (true, true) => Motion::Zero,
        }
    }
}

/// The ramps of one bank.
#[derive(Clone, Copy)]
pub struct View<'a> {
    ramps: &'a [Ramp],
    motions: &'a [Motion],
}

impl<'a> View<'a> {
    #[inline(always)]
    pub fn get(self, index: usize) -> &'a Ramp {
        &self.ramps[index]
    }

    #[inline(always)]
    pub fn array<const N: usize>(self, first: usize) -> &'a [Ramp; N] {
        self.ramps[first..].first_chunk().expect("a bank has all its ramps")
    }

    #[inline(always)]
    pub fn are_moving(self, which: Range<usize>) -> bool {
        self.motions[which].contains(&Motion::Moving)
    }

    /// Whether all these ramps are at rest at zero, in every lane.
    #[inline(always)]
    pub fn are_zero(self, which: Range<usize>) -> bool {
        self.motions[which].iter().all(|motion| *motion == Motion::Zero)
    }
}

/// What a ramp is doing, kept apart so that a stage can be skipped without reading its ramps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Motion {
    Zero,
    Resting,
    Moving,
}

/// Every ramp of a schedule.
#[derive(Debug)]
pub struct Ramps {
    ramps: Vec<Ramp>,
    motions: Vec<Motion>,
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
            motions: vec![Motion::Zero; count],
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
        self.motions[index] == Motion::Moving
    }

    #[inline(always)]
    pub fn view(&self, first: usize) -> View<'_> {
        View { ramps: &self.ramps[first..], motions: &self.motions[first..] }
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
    }

    pub fn targets(&self) -> Arc<Targets> {
        Arc::clone(&self.targets)
    }

    /// Starts toward any targets that the controller has set. In a new schedule that is all of them.
    pub fn follow_targets(&mut self) {
        self.targets.take_changes(|index, target| {
            self.ramps[index].head_for(target, self.length);
            self.motions[index] = self.ramps[index].motion();
            self.any_moving |= self.motions[index] == Motion::Moving;
        });
    }

    /// Moves on past a block.
    pub fn advance(&mut self, frames: usize) {
        if !std::mem::take(&mut self.any_moving) {
            return;
        }
        for (ramp, motion) in
            self.ramps.iter_mut().zip(&mut self.motions).filter(|(_, motion)| **motion == Motion::Moving)
        {
            ramp.remaining.0 = ramp.remaining.0.map(|left| (left - frames as f64).max(0.0));
            *motion = ramp.motion();
            self.any_moving |= *motion == Motion::Moving;
        }
    }
}
