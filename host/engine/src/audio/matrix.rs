//! Summing: everything that feeds a bank, as one gain matrix.

use fearless_simd::{f64x8, prelude::*};

use super::{Block, LANES, Lanes, Ramps};

/// No sum passes +120 dBFS, so no chain of gains can reach infinity.
const CEILING: f64 = 1e6;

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
    /// The source is a partial sum, and is added as it is.
    Whole,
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
    /// Fills the first `frames` of `sum`. A source is read from end to end before the next, which
    /// suits the cache in a show of any size. `buffers` starts with those of the owner `first_owner`.
    #[inline(always)]
    pub fn mix<S: Simd>(
        &self,
        simd: S,
        (first_owner, buffers): (usize, &[Buffers]),
        ramps: &Ramps,
        frames: usize,
        sum: &mut Block,
    ) {
        let sum = &mut sum[..frames];
        sum.fill(Lanes::default());
        for feed in &self.0 {
            feed.add(simd, ramps, &buffers[feed.source.owner - first_owner][feed.source.index], sum);
        }
        for lanes in sum {
            lanes.store(lanes.load(simd).max(-CEILING).min(CEILING));
        }
    }
}

impl Feed {
    /// However the columns are grouped, they are added in one order, so the sum is the same to the bit.
    #[inline(always)]
    fn add<S: Simd>(&self, simd: S, ramps: &Ramps, source: &Block, sum: &mut [Lanes]) {
        if self.shape == Shape::Whole {
            for (total, part) in sum.iter_mut().zip(source) {
                total.store(total.load(simd) + part.load(simd));
            }
        }
        let mut rest = self.ramps.as_slice();
        while let [(lane, index), after @ ..] = rest {
            let resting = rest.iter().take(LANES).take_while(|(_, index)| !ramps.is_moving(*index)).count();
            rest = match (self.shape, resting) {
                (Shape::Columns, 8) => add_columns::<S, 8>(simd, ramps, rest, source, sum),
                (Shape::Columns, 4..) => add_columns::<S, 4>(simd, ramps, rest, source, sum),
                (Shape::Columns, 2..) => add_columns::<S, 2>(simd, ramps, rest, source, sum),
                (Shape::Columns, 1) => add_columns::<S, 1>(simd, ramps, rest, source, sum),
                (shape, _) => {
                    let (ramp, resting_gains) = (ramps.get(*index), ramps.get(*index).target.load(simd));
                    for (frame, (total, source)) in sum.iter_mut().zip(source).enumerate() {
                        let gains = if resting > 0 { resting_gains } else { ramp.at::<S, true>(simd, frame) };
                        let sample = if shape == Shape::Straight {
                            source.load(simd)
                        } else {
                            f64x8::splat(simd, source.0[lane % LANES])
                        };
                        total.store(gains.mul_add(sample, total.load(simd)));
                    }
                    after
                }
            };
        }
    }
}

/// Adds the first `N` columns, which are at rest, with their gains held in registers. Returns the others.
#[inline(always)]
fn add_columns<'a, S: Simd, const N: usize>(
    simd: S,
    ramps: &Ramps,
    columns: &'a [(usize, usize)],
    source: &Block,
    sum: &mut [Lanes],
) -> &'a [(usize, usize)] {
    let (mut lanes, mut gains) = ([0; N], [f64x8::splat(simd, 0.0); N]);
    for (column, &(lane, index)) in columns[..N].iter().enumerate() {
        (lanes[column], gains[column]) = (lane % LANES, ramps.get(index).target.load(simd));
    }
    for (stored, source) in sum.iter_mut().zip(source) {
        let mut total = stored.load(simd);
        for column in 0..N {
            total = gains[column].mul_add(source.0[lanes[column]], total);
        }
        stored.store(total);
    }
    &columns[N..]
}
