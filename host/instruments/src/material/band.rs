//! A small General MIDI bank. Each pitched sound is a sum of harmonics that die away at their own
//! speeds, and then loops on one cycle.

use std::{f32::consts::TAU, ops::RangeInclusive};

use foldback_protocol::{instruments::Program, replies::PresetEntry};

use super::{drums, normalised};
use crate::{
    Bank,
    soundfont::{
        bank::{Recording, Zone},
        generator::*,
        modulator::{self, Modulator},
    },
    tuning::hertz_of,
};

/// How long a sound changes before its loop.
const SECONDS: f32 = 0.9;
const HIGHEST_HERTZ: f32 = 11_000.0;
const MOST_HARMONICS: usize = 40;

struct Timbre {
    number: u16,
    name: &'static str,
    /// A harmonic's height at the start, and how many times a second that falls to a third.
    harmonic: fn(f32) -> (f32, f32),
    /// In seconds. With no decay it holds.
    attack: f32,
    decay: Option<f32>,
    release: f32,
    /// In dB.
    attenuation: i16,
    /// With some cents, there is a voice that far off on each side.
    spread: i16,
}

fn drawn(harmonic: f32, heights: &[f32]) -> f32 {
    heights.get(harmonic as usize - 1).copied().unwrap_or(0.0)
}

const PLUCKED: Timbre = Timbre {
    number: 25,
    name: "Guitar",
    harmonic: |n| ((n * 0.55).sin() / n.powf(1.3), 0.35 * (n - 1.0)),
    attack: 0.001,
    decay: Some(9.0),
    release: 0.35,
    attenuation: 2,
    spread: 0,
};

const TIMBRES: [Timbre; 6] = [
    Timbre {
        number: 0,
        name: "Electric piano",
        harmonic: |n| {
            (
                drawn(n, &[1.0, 0.55, 0.22, 0.14, 0.06, 0.03, 0.12, 0.02, 0.0, 0.0, 0.0, 0.0, 0.0, 0.04]),
                1.1 * (n - 1.0),
            )
        },
        decay: Some(14.0),
        attenuation: 5,
        ..PLUCKED
    },
    Timbre {
        number: 8,
        name: "Bells",
        harmonic: |n| (drawn(n, &[1.0, 0.0, 0.1, 0.5, 0.0, 0.0, 0.0, 0.0, 0.0, 0.2]), 1.3 * (n - 1.0)),
        decay: Some(6.0),
        release: 2.5,
        attenuation: 5,
        ..PLUCKED
    },
    Timbre {
        number: 16,
        name: "Organ",
        harmonic: |n| {
            (drawn(n, &[1.0, 0.8, 0.7, 0.45, 0.0, 0.2, 0.0, 0.22]), if n == 3.0 { 1.5 } else { 0.0 })
        },
        attack: 0.006,
        decay: None,
        release: 0.12,
        attenuation: 12,
        spread: 3,
    },
    PLUCKED,
    Timbre {
        number: 32,
        name: "Bass",
        harmonic: |n| ((n * 0.7).sin() / n.powf(1.5), 0.9 * (n - 1.0)),
        attack: 0.004,
        decay: Some(16.0),
        release: 0.15,
        attenuation: 0,
        ..PLUCKED
    },
    Timbre {
        number: 40,
        name: "Strings",
        harmonic: |n| (1.0 / n / (1.0 + n * n / 120.0), 0.0),
        attack: 0.25,
        decay: None,
        release: 1.2,
        attenuation: 9,
        spread: 7,
    },
];

fn timecents(seconds: f32) -> i16 {
    (1200.0 * seconds.log2()) as i16
}

/// A zone that plays the bank's latest sample.
fn zone(bank: &Bank, keys: RangeInclusive<u8>, settings: &[(usize, i16)]) -> Zone {
    let mut generators = instrument_defaults();
    generators[KEY_RANGE] = i16::from_le_bytes([*keys.start(), *keys.end()]);
    settings.iter().for_each(|(generator, value)| generators[*generator] = *value);
    Zone { generators, modulators: modulator::DEFAULTS.to_vec(), target: bank.samples.len() - 1 }
}

fn add_sample(bank: &mut Bank, points: &[f32], looped: usize, rate: f64, root: u8) {
    let span = bank.points.len()..bank.points.len() + points.len();
    bank.points.extend(points.iter().map(|point| (point * 32_767.0).round() as i16));
    bank.samples.push(Recording { looped: span.end - looped..span.end, span, rate, root, cents: 0 });
}

/// Makes a preset of the zones since the last.
fn add_preset(bank: &mut Bank, program: Program, name: &str) {
    let target = bank.instruments.len();
    bank.instruments.push(bank.instruments.last().map_or(0, |last| last.end)..bank.zones.len());
    bank.preset_zones.push(Zone { generators: preset_defaults(), modulators: Vec::new(), target });
    bank.presets.push((PresetEntry { program, name: name.to_owned() }, target..target + 1));
}

impl Timbre {
    /// Its rate is chosen to make a cycle a whole number of points, so that the loop is in tune.
    fn add_sample(&self, bank: &mut Bank, root: u8) {
        let hertz = hertz_of(root.into()) as f32;
        let (period, cycles) = ((44_100.0 / hertz) as usize, (SECONDS * hertz) as usize);
        let sine: Vec<f32> = (0..period).map(|point| (TAU * point as f32 / period as f32).sin()).collect();
        let mut points = vec![0.0; (cycles + 2) * period];
        for number in 1..=MOST_HARMONICS.min((HIGHEST_HERTZ / hertz) as usize) {
            let (mut height, dying) = (self.harmonic)(number as f32);
            let kept = (-dying / (hertz * period as f32)).exp();
            let wave = (0..period).map(|point| sine[point * number % period]).collect::<Vec<_>>();
            for (index, cycle) in points.chunks_mut(period).enumerate() {
                for (point, wave) in cycle.iter_mut().zip(&wave) {
                    *point += height * wave;
                    height *= if index < cycles { kept } else { 1.0 };
                }
            }
        }
        add_sample(bank, &normalised(points), period, hertz_of(root.into()) * period as f64, root);
    }

    fn add_to(&self, bank: &mut Bank) {
        for root in (30..=102).step_by(12) {
            self.add_sample(bank, root);
            let keys = if root == 30 { 0 } else { root - 6 }..=if root == 102 { 127 } else { root + 5 };
            for side in if self.spread == 0 { &[0][..] } else { &[-1, 1] } {
                let settings = [
                    (LOOP_MODE, 1),
                    (VOLUME_ENVELOPE + ATTACK, timecents(self.attack)),
                    (VOLUME_ENVELOPE + DECAY, self.decay.map_or(0, timecents)),
                    (VOLUME_ENVELOPE + KEY_TO_DECAY, 25),
                    (VOLUME_ENVELOPE + SUSTAIN, self.decay.map_or(0, |_| 1000)),
                    (VOLUME_ENVELOPE + RELEASE, timecents(self.release)),
                    (ATTENUATION, self.attenuation * 25),
                    (FINE_TUNE, side * self.spread),
                    (PAN, side * 300),
                    (VIBRATO + 1, -700),
                    (CUTOFF, 9900),
                ];
                let mut zone = zone(bank, keys.clone(), &settings);
                zone.modulators.push(Modulator::new(modulator::VELOCITY, CUTOFF, 3600));
                bank.zones.push(zone);
            }
        }
        add_preset(bank, Program { bank: 0, number: self.number }, self.name);
    }
}

fn add_kit(bank: &mut Bank) {
    let [kick, snare, hat, open_hat, tom, bell] = drums::KIT;
    // Each sound, its General MIDI keys, the key at which it is at its own pitch, its attenuation in dB and its class.
    let pieces = [
        (kick, &[35_u8, 36][..], 36, 0, 0),
        (snare, &[37, 38, 39, 40], 38, 1, 0),
        (hat, &[42, 44, 54, 69, 70], 44, 8, 1),
        (open_hat, &[46], 46, 8, 1),
        (tom, &[41, 43, 45, 47, 48, 50, 60, 61, 62, 63, 64], 45, 2, 0),
        (|| drums::cymbal(0.45), &[49, 51, 52, 55, 57, 59], 62, 8, 0),
        (bell, &[53, 56], 30, 8, 0),
    ];
    for (sound, keys, root, attenuation, class) in pieces {
        add_sample(bank, &sound(), 0, drums::RATE.0.into(), root);
        let settings = [
            (ATTENUATION, attenuation * 25),
            (EXCLUSIVE_CLASS, class),
            (SCALE_TUNING, if keys[0] == 42 { 10 } else { 70 }),
            (VOLUME_ENVELOPE + RELEASE, timecents(30.0)),
        ];
        for &key in keys {
            bank.zones.push(zone(bank, key..=key, &settings));
        }
    }
    add_preset(bank, Program { bank: Program::DRUMS, number: 0 }, "Drums");
}

pub fn bank() -> Bank {
    let mut bank = Bank { name: "Foldback's band".to_owned(), ..Bank::default() };
    TIMBRES.iter().for_each(|timbre| timbre.add_to(&mut bank));
    add_kit(&mut bank);
    bank
}
