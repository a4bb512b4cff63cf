//! One note of one slot.

use std::{f32::consts::SQRT_2, sync::Arc};

use foldback_protocol::{Hertz, midi::message::controller::PAN};

use super::{Sample, sample::MARGIN};
use crate::{
    dsp::{Smooth, Stereo, gain_of, interpolation::Sinc, pan},
    patch::Patch,
    playing::{Channel, Moment, Note, TICK},
    tuning::hertz_of,
};

/// Where the start or the end cuts into the sound, it is faded over this long.
const EDGE_SECONDS: f64 = 0.002;

/// Each in its parameter's unit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slot {
    pub start: f32,
    pub end: f32,
    pub is_reversed: bool,
    pub attack: f32,
    pub release: f32,
    pub gain: f32,
    pub pan: f32,
    pub root: f32,
}

pub struct SlotVoice {
    patch: Arc<Patch>,
    rate: f64,
    /// In the sample's frames: where it began, its length, and how much of that it has played.
    origin: f64,
    length: f64,
    played: f64,
    /// 1 or -1.
    direction: f64,
    /// Whether it begins, and ends, within the sound.
    is_cut: [bool; 2],
    speed: f64,
    levels: [Smooth; 2],
    wanted: Stereo,
    gains: Stereo,
    slopes: Stereo,
    is_silent: bool,
}

impl SlotVoice {
    pub fn new(patch: Arc<Patch>, sample: &Sample, slot: &Slot, rate: Hertz) -> Self {
        let (low, high) = (slot.start.min(slot.end), slot.start.max(slot.end));
        let [first, end] =
            [low, high].map(|percent| (f64::from(percent) / 100.0 * sample.frames as f64).round());
        let (is_late, is_early) = (low > 0.0, high < 100.0);
        Self {
            patch,
            rate: rate.0.into(),
            origin: if slot.is_reversed { end - 1.0 } else { first },
            length: end - first,
            played: 0.0,
            direction: if slot.is_reversed { -1.0 } else { 1.0 },
            is_cut: if slot.is_reversed { [is_early, true] } else { [is_late, is_early] },
            speed: 1.0,
            levels: [Smooth::new(rate.0 as f32 / TICK as f32); 2],
            wanted: [0.0; 2],
            gains: [0.0; 2],
            slopes: [0.0; 2],
            is_silent: false,
        }
    }

    pub fn is_over(&self) -> bool {
        self.is_silent || self.played >= self.length
    }

    pub fn steer(&mut self, note: &mut Note, slot: &Slot, channel: &Channel, moment: &Moment<'_>) {
        if std::mem::take(&mut note.is_stale) {
            if let (Some(sample), Some(pitch)) =
                (self.patch.sample(note.channel), channel.bent_pitch(note.key))
            {
                self.speed = hertz_of(pitch) / f64::from(slot.root) * f64::from(sample.rate.0) / self.rate;
            }
            // In the middle a sample is as loud as its file.
            let gain = gain_of(slot.gain) * note.strength() * channel.gain() * SQRT_2;
            self.wanted =
                pan(slot.pan + f32::from(channel.controller(PAN)) / 64.0 - 1.0).map(|side| side * gain);
        } else if !moment.is_tick() {
            return;
        }
        let levels = [0, 1].map(|side| self.levels[side].toward(self.wanted[side]));
        if note.age == 0 && note.envelope.attack < 1.0 {
            self.gains = levels;
        }
        let gain = note.gain(moment.ahead);
        self.is_silent = gain == 0.0 && note.is_past_its_peak();
        self.slopes = [0, 1].map(|side| (levels[side] * gain - self.gains[side]) / moment.ahead as f32);
    }

    #[inline(always)]
    pub fn render(&mut self, slot: usize, output: &mut [Stereo]) {
        let Some(sample) = self.patch.sample(slot) else { return };
        let (channels, scale) = sample.octave_for(self.speed);
        let sinc = Sinc::for_speed(self.speed * scale);
        let edge = 1.0 / (EDGE_SECONDS * self.rate * self.speed);
        for frame in output {
            if self.played >= self.length {
                break;
            }
            let place = MARGIN as f64 + (self.origin + self.direction * self.played) * scale;
            let left = sinc.read(&channels[0], place);
            let right = if let Some(right) = channels.get(1) { sinc.read(right, place) } else { left };
            let fade =
                |is_cut: bool, distance: f64| if is_cut { (distance * edge).min(1.0) as f32 } else { 1.0 };
            let fade = fade(self.is_cut[0], self.played) * fade(self.is_cut[1], self.length - self.played);
            for (side, sound) in [left, right].into_iter().enumerate() {
                self.gains[side] += self.slopes[side];
                frame[side] += sound * fade * self.gains[side];
            }
            self.played += self.speed;
        }
    }
}
