//! Summing: everything that feeds a bank, as one gain matrix.

use fearless_simd::{f64x8, prelude::*};

use super::{Block, LANES, Lanes, Ramps};

/// No sum passes +120 dBFS, so no chain of gains can reach infinity.
const CEILING: f64 = 1e6;

/// Frames summed at once: enough to hide the latency of an addition, few enough for the registers.
const TILE: usize = 8;

/// The buffers that one part of a schedule writes.
pub type Buffers = Box<[Block]>;

/// Names a buffer: which part of the schedule writes it, and which of that part's it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BufferId {
    pub owner: usize,
    pub index: usize,
}

/// How a feed's ramps map the lanes of its source onto those of the sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// One ramp takes each lane to the same lane, as most device patches do.
    Straight,
    /// Each ramp is a column: the gains from one lane into all eight.
    Columns,
}

/// All that one buffer adds to a sum.
#[derive(Debug)]
pub struct Feed {
    pub source: BufferId,
    pub shape: Shape,
    /// The source's lane, and the ramp.
    pub ramps: Vec<(usize, usize)>,
}

/// The feeds of one bank. A channel that feeds none of its lanes costs nothing.
#[derive(Debug, Default)]
pub struct Matrix(pub Vec<Feed>);

impl Matrix {
    /// Fills the first `frames` of `sum`. Up to a tile more is filled with values of no meaning.
    #[inline(always)]
    pub fn mix<S: Simd>(&self, simd: S, buffers: &[Buffers], ramps: &Ramps, frames: usize, sum: &mut Block) {
        let tiles = &mut sum.as_chunks_mut::<TILE>().0[..frames.div_ceil(TILE)];
        if self.0.is_empty() {
            tiles.fill([Lanes::default(); TILE]);
        }
        // A source is read once, from end to end, which suits the cache in a show of any size.
        for (position, feed) in self.0.iter().enumerate() {
            let source = buffers[feed.source.owner][feed.source.index].as_chunks::<TILE>().0;
            for (index, (tile, source)) in tiles.iter_mut().zip(source).enumerate() {
                let mut totals = [f64x8::splat(simd, 0.0); TILE];
                if position > 0 {
                    for frame in 0..TILE {
                        totals[frame] = tile[frame].load(simd);
                    }
                }
                feed.add(simd, ramps, index * TILE, source, &mut totals);
                let is_last = position + 1 == self.0.len();
                for frame in 0..TILE {
                    tile[frame].store(if is_last {
                        totals[frame].max(-CEILING).min(CEILING)
                    } else {
                        totals[frame]
                    });
                }
            }
        }
    }
}

impl Feed {
    #[inline(always)]
    fn add<S: Simd>(
        &self,
        simd: S,
        ramps: &Ramps,
        start: usize,
        source: &[Lanes; TILE],
        totals: &mut [f64x8<S>; TILE],
    ) {
        for &(lane, index) in &self.ramps {
            let (ramp, lane) = (ramps.get(index), lane % LANES);
            if ramps.is_moving(index) {
                for frame in 0..TILE {
                    let sample = match self.shape {
                        Shape::Straight => source[frame].load(simd),
                        Shape::Columns => f64x8::splat(simd, source[frame].0[lane]),
                    };
                    totals[frame] = ramp.at::<S, true>(simd, start + frame).mul_add(sample, totals[frame]);
                }
            } else if self.shape == Shape::Straight {
                for frame in 0..TILE {
                    totals[frame] = ramp.target.load(simd).mul_add(source[frame].load(simd), totals[frame]);
                }
            } else {
                for frame in 0..TILE {
                    totals[frame] = ramp.target.load(simd).mul_add(source[frame].0[lane], totals[frame]);
                }
            }
        }
    }
}
