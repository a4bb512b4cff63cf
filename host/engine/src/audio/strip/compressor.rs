//! The compressor: feed-forward, on peaks, and smoothed in decibels.
//!
//! The wanted reduction is first held and let go at the release rate, and that is then approached
//! at the attack rate. So both times are exact, and a tone settles on the static curve as long as
//! its peaks come much faster than the release.

use fearless_simd::{f64x8, prelude::*};

use super::{State, index, linked_level};
use crate::audio::{
    Block, Lanes, QUANTUM,
    ramp::{Ramp, View},
    vector::{exp2, log2},
};

/// Compresses `audio`, driven by `sidechain` in the lanes that have one. Returns the highest level
/// that drove it, and the reduction at the end as a base-2 logarithm.
#[inline(always)]
pub fn compress<S: Simd>(
    simd: S,
    ramps: View<'_>,
    state: &mut State,
    is_stereo: &Lanes,
    sidechain: Option<&Block>,
    audio: &mut [Lanes],
) -> [Lanes; 2] {
    let controls = ramps.array(index::COMPRESSOR);
    if ramps.are_zero(index::COMPRESSOR..index::COMPRESSOR + 1) {
        state.compressor = Default::default();
        Default::default()
    } else if ramps.are_moving(index::COMPRESSOR..index::FILTERS) {
        run::<S, true>(simd, controls, state, is_stereo, sidechain, audio)
    } else {
        run::<S, false>(simd, controls, state, is_stereo, sidechain, audio)
    }
}

#[inline(always)]
fn run<S: Simd, const MOVING: bool>(
    simd: S,
    controls: &[Ramp; 8],
    state: &mut State,
    is_stereo: &Lanes,
    sidechain: Option<&Block>,
    audio: &mut [Lanes],
) -> [Lanes; 2] {
    let (zero, is_stereo) = (f64x8::splat(simd, 0.0), is_stereo.load(simd));
    let (mut held, mut reduction) = (state.compressor[0].load(simd), state.compressor[1].load(simd));
    let resting = Ramp::all_at::<S, false, 8>(controls, simd, 0);
    let mut loudest = zero;
    // Three short passes run faster than one long one: more frames fit in the processor at once.
    let mut scratch = [zero; QUANTUM];
    for (frame, (level, lanes)) in scratch.iter_mut().zip(&*audio).enumerate() {
        let mut heard = lanes.load(simd);
        if let Some(other) = sidechain {
            heard = controls[7].at::<S, MOVING>(simd, frame).mul_add(other[frame].load(simd) - heard, heard);
        }
        let peak = linked_level(heard, is_stereo);
        loudest = loudest.max(peak);
        *level = log2(peak);
    }
    for (frame, value) in scratch[..audio.len()].iter_mut().enumerate() {
        let [amount, threshold, slope, knee, attack, release, makeup, _] =
            if MOVING { Ramp::all_at::<S, true, 8>(controls, simd, frame) } else { resting };
        let into_knee = (*value - knee.mul_add(-0.5, threshold)).max(0.0);
        let within = into_knee.min(knee);
        let wanted =
            slope * (within * within).mul_add(f64x8::splat(simd, 0.5) / knee.max(1e-9), into_knee - within);
        held = wanted.max((-release + 1.0).mul_add(held, release * wanted));
        reduction = held.min((-attack + 1.0).mul_add(reduction, attack * held));
        if MOVING {
            // While it is being turned on it attacks at once, or the make-up would arrive alone.
            reduction = amount.simd_lt(resting[0]).select(held, reduction);
        }
        *value = amount * (makeup - reduction);
    }
    for (gain, lanes) in scratch.iter().zip(audio) {
        lanes.store(lanes.load(simd) * exp2(*gain));
    }
    state.compressor[0].store(held);
    state.compressor[1].store(reduction);
    let amount = controls[0].target.load(simd);
    [Lanes((loudest * amount).to_array()), Lanes((reduction * amount).to_array())]
}
