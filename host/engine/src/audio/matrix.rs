//! Summing: everything that feeds a bank, as one gain matrix.

use fearless_simd::{f64x8, prelude::*};

use super::{Block, Ramps};

/// No sum passes +120 dBFS, so no chain of gains can reach infinity.
const CEILING: f64 = 1e6;

/// Frames summed at once: enough to hide the latency of an addition, few enough for the registers.
const TILE: usize = 8;

/// One source channel's gains into the eight lanes of a bank.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    pub buffer: usize,
    pub lane: usize,
    pub ramp: usize,
}

/// The columns of one bank. Channels that feed none of its lanes have no column.
#[derive(Debug, Default)]
pub struct Matrix(pub Vec<Column>);

impl Matrix {
    /// Fills the first `frames` of `sum`. Up to a tile more is filled with values of no meaning.
    #[inline(always)]
    pub fn mix<S: Simd>(&self, simd: S, buffers: &[Block], ramps: &Ramps, frames: usize, sum: &mut Block) {
        for (index, tile) in sum.as_chunks_mut::<TILE>().0.iter_mut().enumerate().take(frames.div_ceil(TILE))
        {
            let mut totals = [f64x8::splat(simd, 0.0); TILE];
            for column in &self.0 {
                let source = &buffers[column.buffer].as_chunks::<TILE>().0[index];
                let ramp = ramps.get(column.ramp);
                if ramps.is_moving(column.ramp) {
                    for frame in 0..TILE {
                        let gains = ramp.at(simd, index * TILE + frame);
                        totals[frame] = gains.mul_add(source[frame].0[column.lane], totals[frame]);
                    }
                } else {
                    let gains = ramp.target.load(simd);
                    for frame in 0..TILE {
                        totals[frame] = gains.mul_add(source[frame].0[column.lane], totals[frame]);
                    }
                }
            }
            for (frame, total) in tile.iter_mut().zip(totals) {
                frame.store(total.max(-CEILING).min(CEILING));
            }
        }
    }
}
