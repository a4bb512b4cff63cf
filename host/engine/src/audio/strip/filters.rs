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
    let ramps: [&[Ramp; 6]; N] = filters.map(|filter| ramps.array(index::FILTERS + 6 * filter));
    let zero = f64x8::splat(simd, 0.0);
    let (mut coefficients, mut integrators) = ([[zero; 6]; N], [[zero; 2]; N]);
    for stage in 0..N {
        let [u, v] = &state.filters[filters[stage]];
        integrators[stage] = [u.load(simd), v.load(simd)];
        coefficients[stage] = Ramp::all_at::<S, false, 6>(ramps[stage], simd, 0);
    }
    for (frame, lanes) in audio.iter_mut().enumerate() {
        let mut x = lanes.load(simd);
        for stage in 0..N {
            let [p, q, r, a, b, c] = if MOVING {
                Ramp::all_at::<S, true, 6>(ramps[stage], simd, frame)
            } else {
                coefficients[stage]
            };
            let [u, v] = integrators[stage];
            integrators[stage] = [q.mul_add(x - v, p * u), r.mul_add(x - v, q.mul_add(u, v))];
            x = (a + 1.0).mul_add(x, c.mul_add(v, b * u));
        }
        lanes.store(x);
    }
    for stage in 0..N {
        for (stored, integrator) in state.filters[filters[stage]].iter_mut().zip(integrators[stage]) {
            stored.store(integrator);
        }
    }
}
