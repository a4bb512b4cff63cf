//! One finger's note.

use std::f32::consts::TAU;

use foldback_protocol::midi::message::controller::MODULATION;

use super::{
    Height, Settings,
    wavetable::{LENGTH_BITS, Wavetable},
};
use crate::{
    dsp::{
        Filter, FilterState, Smooth, Stereo,
        interpolation::{POINTS, SHORT},
    },
    playing::{Channel, Moment, Note, TICK},
    tuning::hertz_of,
};

/// Three notes together stay clear of the limiter.
const GAIN: f32 = 0.4;
const VIBRATO_HERTZ: f32 = 5.5;
/// What a finger at the top does.
const VIBRATO_SEMITONES: f32 = 0.7;
const FILTER_OCTAVES: f32 = 4.0;
/// The two stages of a Butterworth low-pass, and what full resonance makes of the second.
const FLAT: [f32; 2] = [0.5412, 1.3066];
const MOST_RESONANCE: f32 = 12.0;

pub struct Finger {
    rate: f32,
    /// In units of 2⁻³² cycles.
    phase: u32,
    step: u32,
    /// How far it still is from its key, in semitones, and how much of that goes in a frame.
    away: f64,
    glide: f64,
    height: Smooth,
    cutoff: Smooth,
    resonance: Smooth,
    level: Smooth,
    filters: [(Filter, FilterState); 2],
    gain: f32,
    slope: f32,
    /// The age up to which it has been steered.
    steered: u64,
    pub is_over: bool,
}

impl Finger {
    pub fn new(rate: f32) -> Self {
        // Slower than most, since a finger's moves come only as often as a screen is drawn.
        let smooth = Smooth::new(3.0 * rate / TICK as f32);
        Self {
            rate,
            phase: 0,
            step: 0,
            away: 0.0,
            glide: 0.0,
            height: smooth,
            cutoff: smooth,
            resonance: smooth,
            level: smooth,
            filters: Default::default(),
            gain: 0.0,
            slope: 0.0,
            steered: 0,
            is_over: false,
        }
    }

    /// Its key has moved by `semitones`, and its pitch is to follow within `frames`.
    pub fn slide(&mut self, semitones: f64, frames: f32) {
        self.away -= semitones;
        self.glide = self.away.abs() / f64::from(frames.max(1.0));
    }

    pub fn steer(&mut self, note: &Note, settings: &Settings, channel: &Channel, moment: &Moment<'_>) {
        let until = note.age + moment.ahead as u64;
        let glided = self.glide * (until - std::mem::replace(&mut self.steered, until)) as f64;
        self.away -= self.away.clamp(-glided, glided);
        let height = self.height.toward(f32::from(channel.controller(MODULATION)) / 127.0);
        let (depth, octaves) = match settings.height {
            Height::Vibrato => (height * VIBRATO_SEMITONES, 0.0),
            Height::Filter => (0.0, height * FILTER_OCTAVES),
            Height::Nothing => (0.0, 0.0),
        };
        let turns = (until as f64 * f64::from(VIBRATO_HERTZ / self.rate)).fract() as f32;
        let mut is_audible = true;
        if let Some(pitch) = channel.bent_pitch(note.key) {
            let speed =
                hertz_of(pitch + self.away + f64::from(depth * (TAU * turns).sin())) / f64::from(self.rate);
            is_audible = speed < 0.5;
            self.step = (speed.min(0.5) * 2_f64.powi(32)) as u32;
        }

        let cutoff = self.cutoff.toward(settings.low_pass.log2() + octaves).exp2() / self.rate;
        let sharpness = MOST_RESONANCE.powf(self.resonance.toward(settings.low_resonance));
        self.filters[0].0 = Filter::new(cutoff, FLAT[0]);
        self.filters[1].0 = Filter::new(cutoff, FLAT[1] * sharpness);

        let envelope = note.gain(moment.ahead);
        self.is_over = envelope == 0.0 && note.is_past_its_peak();
        let level = self.level.toward(if is_audible { GAIN * note.strength() * channel.gain() } else { 0.0 });
        self.slope = (envelope * level - self.gain) / moment.ahead as f32;
    }

    /// Adds to the left side. `blend` gives, for each frame, how much of the first wave is left.
    pub fn render(&mut self, waves: [&Wavetable; 2], blend: &[f32], output: &mut [Stereo]) {
        let (cycles, weights) = (waves.map(|wave| wave.cycle(self.step as f32 / 2_f32.powi(32))), &*SHORT);
        for (frame, &blend) in output.iter_mut().zip(blend) {
            let (point, fraction) = ((self.phase >> (32 - LENGTH_BITS)) as usize, self.phase << LENGTH_BITS);
            let read = |cycle: &[f32]| weights.read(&cycle[point..][..POINTS], fraction);
            let mut sound = read(cycles[1]);
            if blend > 0.0 {
                sound += (read(cycles[0]) - sound) * blend;
            }
            self.phase = self.phase.wrapping_add(self.step);
            self.gain += self.slope;
            frame[0] += self.gain
                * self.filters.iter_mut().fold(sound, |sound, (filter, state)| filter.low_pass(state, sound));
        }
    }
}
