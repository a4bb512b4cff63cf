//! The gate and expander.

use fearless_simd::{f64x8, prelude::*};

use super::{State, filter, index, linked_level};
use crate::audio::{
    Block, Lanes, QUANTUM,
    ramp::{Ramp, View},
    vector::{exp2, log2},
};

/// A peak this close to the one being held renews the hold: a steady tone's samples never quite
/// repeat their highest.
const RENEWS: f64 = 0.999;

/// Gates `audio`. Returns the share of the sound that it is taking away at the end.
#[inline(always)]
pub fn gate<S: Simd>(
    simd: S,
    ramps: View<'_>,
    state: &mut State,
    is_stereo: &Lanes,
    audio: &mut [Lanes],
) -> Lanes {
    let key_filter = index::FILTERS + 6 * index::KEY_FILTER.start;
    if ramps.are_zero(index::GATE..index::GATE + 1) {
        state.gate = Default::default();
        state.filters[index::KEY_FILTER].fill(Default::default());
        return Lanes::default();
    }
    let mut filtered: Block;
    let key = if ramps.are_zero(key_filter + 3..key_filter + 6) {
        state.filters[index::KEY_FILTER].fill(Default::default());
        None
    } else {
        filtered = [Lanes::default(); QUANTUM];
        filtered[..audio.len()].copy_from_slice(audio);
        filter(simd, ramps, state, index::KEY_FILTER, &mut filtered[..audio.len()]);
        Some(&filtered)
    };
    let controls = ramps.array(index::GATE);
    if ramps.are_moving(index::GATE..index::COMPRESSOR) {
        run::<S, true, true>(simd, controls, state, is_stereo, key, audio)
    } else if ramps.are_zero(index::GATE + 3..index::GATE + 4) {
        run::<S, false, false>(simd, controls, state, is_stereo, key, audio)
    } else {
        run::<S, false, true>(simd, controls, state, is_stereo, key, audio)
    }
}

#[inline(always)]
fn run<S: Simd, const MOVING: bool, const EXPANDS: bool>(
    simd: S,
    controls: &[Ramp; 7],
    state: &mut State,
    is_stereo: &Lanes,
    key: Option<&Block>,
    audio: &mut [Lanes],
) -> Lanes {
    let (zero, one, is_stereo) = (f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0), is_stereo.load(simd));
    let [held, waiting, open] = &mut state.gate;
    let (mut peak, mut frames_left, mut gain, mut taken) =
        (held.load(simd), waiting.load(simd), open.load(simd), zero);
    let resting = Ramp::all_at::<S, false, 7>(controls, simd, 0);
    for (frame, lanes) in audio.iter_mut().enumerate() {
        let [amount, threshold, floor, expansion, attack, hold, release] =
            if MOVING { Ramp::all_at::<S, true, 7>(controls, simd, frame) } else { resting };
        let sample = lanes.load(simd);
        let heard = if let Some(key) = key { key[frame].load(simd) } else { sample };
        // Above the threshold every level is alike, so any peak there renews the hold.
        let level = linked_level(heard, is_stereo).min(threshold);
        let is_over = frames_left.simd_le(0.0);
        frames_left = (level.simd_ge(peak * RENEWS) | is_over).select(hold, frames_left - 1.0);
        peak = is_over.select(level, peak.max(level));

        let mut wanted = floor;
        if EXPANDS {
            let expanded = exp2(expansion * (log2(peak) - log2(threshold))).max(floor);
            wanted = expansion.simd_gt(0.0).select(expanded, floor);
        }
        wanted = peak.simd_ge(threshold).select(one, wanted);
        let distance = wanted - gain;
        gain = wanted.simd_gt(gain).select(attack, release).mul_add(distance, gain);
        if MOVING {
            // A gate that is being turned on starts open, so it cannot swallow a note that it would pass.
            gain = gain.max(one - amount);
        }
        taken = amount * (one - gain);
        lanes.store(sample - sample * taken);
    }
    held.store(peak);
    waiting.store(frames_left);
    open.store(gain);
    Lanes(taken.to_array())
}
