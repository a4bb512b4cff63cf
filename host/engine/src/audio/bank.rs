//! Up to eight channels of one graph level, taken through the strip side by side.

use fearless_simd::prelude::*;

use super::{Block, Matrix, Meters, Ramps};

/// The strips of one bank. Buffers and ramps are indices into the schedule's.
#[derive(Debug)]
pub struct Bank {
    pub inputs: Matrix,
    /// Trim and polarity.
    pub trim: usize,
    /// Fader and mute.
    pub fader: usize,
    /// 1 where the meter reads before the fader.
    pub soloed: usize,
    pub pre_fader: usize,
    pub post_fader: usize,
    pub meters: Meters,
}

impl Bank {
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        buffers: &mut [Block],
        ramps: &Ramps,
        frames: usize,
        sum: &mut Block,
    ) {
        self.inputs.mix(simd, buffers, ramps, frames, sum);
        let Ok([pre_fader, post_fader]) = buffers.get_disjoint_mut([self.pre_fader, self.post_fader]) else {
            return;
        };
        apply_gain(simd, ramps, self.trim, &sum[..frames], pre_fader);
        apply_gain(simd, ramps, self.fader, &pre_fader[..frames], post_fader);
        self.meters.measure(simd, &sum[..frames], pre_fader, post_fader, &ramps.get(self.soloed).target);
    }
}

#[inline(always)]
fn apply_gain<S: Simd>(simd: S, ramps: &Ramps, index: usize, from: &[super::Lanes], to: &mut Block) {
    let ramp = ramps.get(index);
    if ramps.is_moving(index) {
        for (frame, (from, to)) in from.iter().zip(to).enumerate() {
            to.store(from.load(simd) * ramp.at(simd, frame));
        }
    } else {
        let gains = ramp.target.load(simd);
        for (from, to) in from.iter().zip(to) {
            to.store(from.load(simd) * gains);
        }
    }
}
