//! Test signals at full scale; the route into the track sets the level.

use std::{f64::consts::TAU, sync::Arc};

use foldback_protocol::{Frames, Hertz};

use super::Lanes;
use crate::slots::StripSlots;

/// Rounds off a burst's edge, and any jump when the pulse rate is changed.
const ATTACK_SECONDS: f64 = 0.002;

/// Turns white noise pink: a pole every two octaves with a zero halfway to the next, which
/// averages out at 3 dB an octave.
#[derive(Clone, Debug)]
pub struct PinkFilter {
    /// Pole, zero and state.
    sections: [(f64, f64, f64); 7],
    gain: f64,
}

impl PinkFilter {
    /// A filter whose noise has the RMS level of a full-scale sine.
    pub fn new(rate: Hertz) -> Self {
        let radius = |hertz: f64| (-TAU * hertz / f64::from(rate.0)).exp();
        let pole = |index: usize| 10.0 * 4_f64.powi(index as i32);
        let sections = std::array::from_fn(|index| (radius(pole(index)), radius(2.0 * pole(index)), 0.0));
        let mut probe = Self { sections, gain: 1.0 };
        let energy: f64 = (0..rate.0 / 4).map(|frame| probe.next(f64::from(frame == 0)).powi(2)).sum();
        let (sine_power, uniform_power) = (1.0 / 2.0, 1.0 / 3.0);
        Self { sections, gain: (sine_power / (uniform_power * energy)).sqrt() }
    }

    fn next(&mut self, white: f64) -> f64 {
        self.sections.iter_mut().fold(white * self.gain, |input, (pole, zero, state)| {
            let output = input + *state;
            *state = *pole * output - *zero * input;
            output
        })
    }
}

#[derive(Debug)]
enum Wave {
    Sine { phase: f64 },
    Pink { random: u64, filter: PinkFilter },
}

/// One track's test signal.
#[derive(Debug)]
pub struct Signal {
    wave: Wave,
    slots: Arc<StripSlots>,
    /// `None` until the first frame, which starts on its target.
    envelope: Option<f64>,
    attack: f64,
}

impl Signal {
    pub fn sine(rate: Hertz, slots: Arc<StripSlots>) -> Self {
        Self::new(rate, slots, Wave::Sine { phase: 0.0 })
    }

    /// Different seeds give unrelated noise, and the same seed the same noise in every render.
    pub fn pink(rate: Hertz, slots: Arc<StripSlots>, filter: PinkFilter, seed: u32) -> Self {
        Self::new(rate, slots, Wave::Pink { random: u64::from(seed) << 32, filter })
    }

    fn new(rate: Hertz, slots: Arc<StripSlots>, wave: Wave) -> Self {
        Self {
            wave,
            slots,
            envelope: None,
            attack: 1.0 - (-1.0 / (ATTACK_SECONDS * f64::from(rate.0))).exp(),
        }
    }

    pub fn render(&mut self, now: Frames, block: &mut [Lanes], lane: usize) {
        let (frequency, pulse) = (self.slots.signal_frequency.get(), self.slots.signal_pulse.get());
        for (time, frame) in (now.0..).zip(block) {
            // Reckoned from the engine's clock, so that bursts on all tracks fall together.
            let target = (1.0 - (time as f64 * pulse).fract()).powi(4);
            let envelope = self.envelope.get_or_insert(target);
            *envelope += (target - *envelope) * self.attack;
            frame.0[lane] = *envelope
                * match &mut self.wave {
                    Wave::Sine { phase } => {
                        let sample = (*phase * TAU).sin();
                        *phase = (*phase + frequency).fract();
                        sample
                    }
                    Wave::Pink { random, filter } => filter.next(uniform(random)),
                };
        }
    }
}

/// Evenly spread from -1 to 1, by SplitMix64.
fn uniform(state: &mut u64) -> f64 {
    *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mut bits = *state;
    for (shift, factor) in [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB)] {
        bits = (bits ^ (bits >> shift)).wrapping_mul(factor);
    }
    (bits ^ (bits >> 31)) as i64 as f64 / i64::MAX as f64
}
