//! Filters in series.

use std::ops::Range;

use fearless_simd::{f64x8, prelude::*};

use super::{State, index};
use crate::audio::{Lanes, ramp::Ramp, ramp::View};

/// Runs some of a bank's filters over `audio`.
#[inline(always)]
pub fn filter<S: Simd>(
    simd: S,
    ramps: View<'_>,
    state: &mut State,
    which: Range<usize>,
    audio: &mut [Lanes],
) {
    let (mut active, mut count, mut is_moving) = ([0; 5], 0, false);
    for filter in which {
        let first = index::FILTERS + 6 * filter;
        if ramps.are_zero(first + 3..first + 6) {
            state.filters[filter] = Default::default();
        } else {
            is_moving |= ramps.are_moving(first..first + 6);
            active[count] = filter;
            count += 1;
        }
    }
    // One filter alone waits on its own last result; several in one loop fill those waits.
    match active[..count] {
        [] => {}
        _ if is_moving => {
            for &filter in &active[..count] {
                run::<S, true, 1>(simd, ramps, state, [filter], audio);
            }
        }
        [a] => run::<S, false, 1>(simd, ramps, state, [a], audio),
        [a, b] => run::<S, false, 2>(simd, ramps, state, [a, b], audio),
        [a, b, c] => run::<S, false, 3>(simd, ramps, state, [a, b, c], audio),
        [a, b, c, d] => run::<S, false, 4>(simd, ramps, state, [a, b, c, d], audio),
        _ => run::<S, false, 5>(simd, ramps, state, active, audio),
    }
}

#[inline(always)]
fn run<S: Simd, const MOVING: bool, const N: usize>(
    simd: S,
    ramps: View<'_>,
    state: &mut State,
    filters: [usize; N],
    audio: &mut [Lanes],
) {
    let coefficients: [&[Ramp; 6]; N] = filters.map(|filter| ramps.array(index::FILTERS + 6 * filter));
    let mut integrators = [[f64x8::splat(simd, 0.0); 2]; N];
    for stage in 0..N {
        let [first, second] = &state.filters[filters[stage]];
        integrators[stage] = [first.load(simd), second.load(simd)];
    }
    for (frame, lanes) in audio.iter_mut().enumerate() {
        let mut sample = lanes.load(simd);
        for stage in 0..N {
            let [a1, a2, a3, direct, band_share, low_share] =
                Ramp::all_at::<S, MOVING, 6>(coefficients[stage], simd, frame);
            let [first, second] = integrators[stage];
            let high = sample - second;
            let band = a2.mul_add(high, a1 * first);
            let low = a3.mul_add(high, a2.mul_add(first, second));
            integrators[stage] = [band.mul_sub(2.0, first), low.mul_sub(2.0, second)];
            sample = low_share.mul_add(low, band_share.mul_add(band, direct.mul_add(sample, sample)));
        }
        lanes.store(sample);
    }
    for stage in 0..N {
        for (stored, integrator) in state.filters[filters[stage]].iter_mut().zip(integrators[stage]) {
            stored.store(integrator);
        }
    }
}
