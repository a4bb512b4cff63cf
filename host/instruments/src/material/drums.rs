//! A kit made of swept sines and filtered noise.

use std::f32::consts::TAU;

use foldback_protocol::{Hertz, instruments::LANES};

use super::normalised;
use crate::dsp::{Filter, FilterState};

pub const RATE: Hertz = Hertz(48_000);

/// In the order of their names.
pub const KIT: [fn() -> Vec<f32>; LANES] = [kick, snare, || cymbal(0.022), || cymbal(0.16), tom, bell];

/// A sound as a function of seconds. It is faded to nothing at its end.
fn strike(seconds: f32, mut sound: impl FnMut(f32) -> f32) -> Vec<f32> {
    let times = (0..(seconds * RATE.0 as f32) as u32).map(|frame| frame as f32 / RATE.0 as f32);
    normalised(
        times
            .map(|time| {
                sound(time) * (time * 4000.0).min(1.0) * ((seconds - time) / (0.3 * seconds)).min(1.0)
            })
            .collect(),
    )
}

fn dying(time: f32, constant: f32) -> f32 {
    (-time / constant).exp()
}

/// A drum's head, which begins `sharp` Hz high and settles.
fn head(time: f32, hertz: f32, sharp: f32, settling: f32) -> f32 {
    (TAU * (hertz * time + sharp * settling * (1.0 - dying(time, settling)))).sin()
}

/// Noise between two frequencies, the same each time.
fn noise(low: f32, high: f32) -> impl FnMut() -> f32 {
    let [low, high] = [low, high].map(|hertz| Filter::new(hertz / RATE.0 as f32, 0.8));
    let (mut seed, mut states): (u32, [FilterState; 2]) = (1, Default::default());
    move || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let thinned = low.high_pass(&mut states[0], seed as i32 as f32 / 2_f32.powi(31), 0.8);
        high.low_pass(&mut states[1], thinned)
    }
}

fn kick() -> Vec<f32> {
    let mut beater = noise(1500.0, 5000.0);
    strike(0.45, |time| {
        (1.6 * head(time, 52.0, 130.0, 0.02) * dying(time, 0.11)).tanh() + 0.6 * beater() * dying(time, 0.005)
    })
}

fn snare() -> Vec<f32> {
    let mut wires = noise(1400.0, 9500.0);
    strike(0.35, |time| {
        let shell = head(time, 185.0, 60.0, 0.012) * dying(time, 0.045)
            + 0.5 * head(time, 332.0, 0.0, 1.0) * dying(time, 0.03);
        0.7 * shell + 1.5 * wires() * dying(time, 0.06)
    })
}

/// `ring` is the time to fall to a third.
pub fn cymbal(ring: f32) -> Vec<f32> {
    let mut wash = noise(6500.0, 15_000.0);
    strike(ring * 6.0, |time| {
        let metal: f32 =
            [5310.0, 6870.0, 7940.0, 9130.0, 10_460.0].iter().map(|hertz| head(time, *hertz, 0.0, 1.0)).sum();
        (wash() + 0.04 * metal) * dying(time, ring)
    })
}

fn tom() -> Vec<f32> {
    let mut stick = noise(800.0, 4000.0);
    strike(0.7, |time| {
        head(time, 110.0, 55.0, 0.05) * dying(time, 0.16)
            + 0.3 * head(time, 175.0, 80.0, 0.05) * dying(time, 0.07)
            + 0.6 * stick() * dying(time, 0.008)
    })
}

/// A struck bar at middle C.
fn bell() -> Vec<f32> {
    let partials = [(1.0, 1.0, 0.6), (2.0, 0.25, 0.35), (4.0, 0.45, 0.18), (9.9, 0.12, 0.04)];
    strike(2.2, |time| {
        partials
            .iter()
            .map(|(ratio, height, ring)| {
                height * head(time, 261.625_57 * ratio, 0.0, 1.0) * dying(time, *ring)
            })
            .sum()
    })
}
