//! Turns eight voices into sound at once, one in each lane of a vector.

use fearless_simd::{f32x4, f32x8, prelude::*};

use super::{
    Bank,
    cursor::{Cursor, FRACTION_BITS, RUN},
};
use crate::{
    dsp::{
        Filter,
        interpolation::{PHASE_BITS, POINTS, Weights},
    },
    playing::TICK,
};

pub const LANES: usize = 8;
/// Left, right, reverb and chorus.
pub const OUTPUTS: usize = 4;

/// The points that a place of 32 bits can reach.
const REACH: usize = 1 << (32 - FRACTION_BITS);
/// Nine octaves up, so that a frame never leaves the window.
pub const LONGEST_STEP: u32 = 512 << FRACTION_BITS;

type Lanes = [f32; LANES];

/// What eight voices keep from frame to frame.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
pub struct Group {
    gains: [Lanes; OUTPUTS],
    slopes: [Lanes; OUTPUTS],
    filter: [Lanes; 3],
    state: [Lanes; 2],
}

impl Group {
    pub fn clear(&mut self, lane: usize) {
        let rows =
            self.gains.iter_mut().chain(&mut self.slopes).chain(&mut self.filter).chain(&mut self.state);
        rows.for_each(|row| row[lane] = 0.0);
    }

    /// Sets a lane's gains on a straight way to these.
    pub fn head_for(&mut self, lane: usize, gains: [f32; OUTPUTS], frames: usize) {
        let share = 1.0 / frames as f32;
        for (output, gain) in gains.into_iter().enumerate() {
            self.slopes[output][lane] = (gain - self.gains[output][lane]) * share;
        }
    }

    pub fn set_filter(&mut self, lane: usize, filter: Filter) {
        self.filter.iter_mut().zip(filter.0).for_each(|(row, coefficient)| row[lane] = coefficient);
    }
}

/// Room to work in, and the sums so far.
#[repr(align(64))]
pub struct Bench {
    /// Each lane's stretch of its sample.
    windows: [[f32; REACH + RUN]; LANES],
    sums: [[Lanes; OUTPUTS]; TICK],
    places: [u32; LANES],
    steps: [u32; LANES],
    weights: &'static Weights,
}

impl Bench {
    pub fn new(weights: &'static Weights) -> Self {
        let (places, steps) = Default::default();
        Self { windows: [[0.0; REACH + RUN]; LANES], sums: Default::default(), places, steps, weights }
    }

    /// How many frames fit in a window at this step.
    pub fn frames_at(step: u32) -> usize {
        ((u32::MAX - (1 << FRACTION_BITS)) / step.max(1)) as usize
    }

    /// Gives a lane its sound for the next frames. A lane that is given none must be clear.
    #[inline(always)]
    pub fn load(&mut self, lane: usize, cursor: &Cursor, bank: &Bank, frames: usize) {
        (self.places[lane], self.steps[lane]) = (cursor.fraction(), cursor.step);
        let last = (cursor.fraction() + cursor.step * (frames as u32 - 1)) >> FRACTION_BITS;
        cursor.unroll(bank, &mut self.windows[lane][..(last as usize + POINTS).next_multiple_of(RUN)]);
    }

    #[inline(always)]
    pub fn mix<S: Simd>(&mut self, simd: S, group: &mut Group, frames: std::ops::Range<usize>) {
        let (mut gains, slopes) = (load(simd, &group.gains), load(simd, &group.slopes));
        let (filter, mut state) = (Filter(load(simd, &group.filter)), load(simd, &group.state));
        for frame in frames {
            let sound = filter.low_pass(&mut state, self.four(simd, 0).combine(self.four(simd, 4)));
            for output in 0..OUTPUTS {
                gains[output] += slopes[output];
                let sum = &mut self.sums[frame % TICK][output];
                sound.mul_add(gains[output], f32x8::load_array_ref(simd, sum)).store_array(sum);
            }
        }
        gains.into_iter().zip(&mut group.gains).for_each(|(vector, row)| vector.store_array(row));
        state.into_iter().zip(&mut group.state).for_each(|(vector, row)| vector.store_array(row));
    }

    /// The next frame of four lanes.
    #[inline(always)]
    fn four<S: Simd>(&mut self, simd: S, first: usize) -> f32x4<S> {
        let (a, b) = self.terms(simd, first).deinterleave(self.terms(simd, first + 1));
        let (c, d) = self.terms(simd, first + 2).deinterleave(self.terms(simd, first + 3));
        let (even, odd) = (a + b).deinterleave(c + d);
        even + odd
    }

    /// Four numbers that add up to one lane's next frame.
    #[inline(always)]
    fn terms<S: Simd>(&mut self, simd: S, lane: usize) -> f32x4<S> {
        let place = self.places[lane];
        self.places[lane] = place.wrapping_add(self.steps[lane]);
        let points = &self.windows[lane][(place >> FRACTION_BITS) as usize..][..POINTS];
        let weights = &self.weights.0[(place >> (FRACTION_BITS - PHASE_BITS)) as usize % (1 << PHASE_BITS)];
        let early = f32x4::from_slice(simd, &points[..4]) * f32x4::from_slice(simd, &weights[..4]);
        f32x4::from_slice(simd, &points[4..]).mul_add(f32x4::from_slice(simd, &weights[4..]), early)
    }

    /// What all the groups came to in one frame. It leaves that frame empty.
    pub fn take(&mut self, frame: usize) -> [f32; OUTPUTS] {
        std::mem::take(&mut self.sums[frame]).map(|lanes| lanes.iter().sum())
    }
}

#[inline(always)]
fn load<S: Simd, const N: usize>(simd: S, rows: &[Lanes; N]) -> [f32x8<S>; N] {
    let mut vectors = [f32x8::splat(simd, 0.0); N];
    for (vector, row) in vectors.iter_mut().zip(rows) {
        *vector = f32x8::load_array_ref(simd, row);
    }
    vectors
}
