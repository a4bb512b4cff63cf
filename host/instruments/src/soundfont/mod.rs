//! The SoundFont player.

pub(crate) mod bank;
mod cursor;
mod file;
pub(crate) mod generator;
mod kernel;
pub(crate) mod modulator;
mod sends;
mod voice;

use std::sync::Arc;

pub use bank::Bank;
use fearless_simd::{Level, Simd, dispatch};
pub use file::Progress;
use foldback_engine::Context;
use foldback_protocol::{
    Hertz,
    effects::{CHORUS, REVERB},
    instruments::{Layers, Program},
    midi::message::{self, controller},
};
use kernel::{Bench, Group, LANES, OUTPUTS};
use sends::Return;
use voice::{Origin, ZoneVoice};

use crate::{
    dsp::{Stereo, interpolation::SHORT},
    handle::Report,
    patch::Patch,
    playing::{Action, CHANNELS, Moment, Note, Sound, Stage, TICK, Voices},
};

const VOICES: usize = 256;
/// The most that one preset starts for one note.
const ZONES_AT_ONCE: usize = 64;

/// Each switch, and the kind of message that it keeps out.
const SWITCHES: [(&str, u8); 7] = [
    ("ignore-note-off", message::NOTE_OFF),
    ("ignore-key-pressure", message::KEY_PRESSURE),
    ("ignore-controllers", message::CONTROL),
    ("ignore-programs", message::PROGRAM),
    ("ignore-pressure", message::PRESSURE),
    ("ignore-bend", message::BEND),
    ("ignore-sysex", message::SYSEX),
];

pub struct SoundFont {
    rate: Hertz,
    level: Level,
    voices: Voices<ZoneVoice>,
    /// The voice in place `n` has lane `n % LANES` of group `n / LANES`.
    groups: Vec<Group>,
    bench: Box<Bench>,
    returns: [Return; 2],
    /// As in the patch, or as MIDI has chosen since.
    layers: [(u32, Layers); CHANNELS],
    /// By the upper half of a status.
    ignored: [bool; 16],
    /// A bit for each key whose note-off was ignored. Its note ends when they no longer are.
    lifted: [u128; CHANNELS],
}

impl SoundFont {
    pub fn new(rate: Hertz, patch: &Patch) -> Self {
        Self {
            rate,
            level: Level::new(),
            voices: Voices::new(VOICES),
            groups: vec![Group::default(); 2 * VOICES / LANES],
            bench: Box::new(Bench::new(&SHORT)),
            returns: [Return::new(&REVERB, 6, rate), Return::new(&CHORUS, 1, rate)],
            layers: patch.layers,
            ignored: [false; 16],
            lifted: [0; CHANNELS],
        }
    }

    fn ignores(&self, status: u8) -> bool {
        self.ignored[usize::from(status >> 4)]
    }

    fn choose(&mut self, channel: usize, layers: Layers, stage: &mut Stage<'_>) {
        if std::mem::replace(&mut self.layers[channel].1, layers) != layers {
            stage.line.report(Report::Chosen(channel, self.layers[channel]));
        }
    }

    fn press(&mut self, channel: usize, struck: u8, velocity: u8, stage: &Stage<'_>) {
        let (Some(bank), state) = (stage.patch.bank(channel), &stage.channels[channel]) else { return };
        for preset in self.layers[channel].1.sounding(channel).filter_map(|program| bank.find(program)) {
            let is_drum = bank.presets[preset].0.program.bank == Program::DRUMS;
            let nearest = state.tuning.pitch(struck).map(|pitch| pitch.round().clamp(0.0, 127.0) as u8);
            let Some(key) = (if is_drum { Some(struck) } else { nearest }) else { continue };
            for zones in bank.pairs(preset, key, velocity).take(ZONES_AT_ONCE) {
                let origin = Origin { patch: Arc::clone(stage.patch), preset, zones, key, is_drum };
                let mut note = Note::new(channel, struck, velocity, self.rate);
                let sound = ZoneVoice::new(origin, bank, &mut note, state, self.rate.0 as f32);
                for rival in self.voices.iter_mut().filter(|_| sound.class != 0) {
                    let is_twin = rival.note.age == 0 && rival.note.key == struck;
                    if (rival.note.channel, rival.sound.origin.preset, rival.sound.class)
                        == (channel, preset, sound.class)
                        && !is_twin
                    {
                        rival.note.fade();
                    }
                }
                let place = self.voices.start(note, sound);
                self.groups[place / LANES].clear(place % LANES);
            }
        }
    }

    fn steer(&mut self, stage: &Stage<'_>, moment: &Moment<'_>) {
        for (index, place) in self.voices.places().iter_mut().enumerate() {
            let Some(voice) = place.as_mut().filter(|voice| voice.note.is_stale || moment.is_tick()) else {
                continue;
            };
            let (group, lane) = (&mut self.groups[index / LANES], index % LANES);
            if moment.is_tick() && voice.sound.is_over() {
                *place = None;
                group.clear(lane);
                continue;
            }
            if std::mem::take(&mut voice.note.is_stale) {
                voice.sound.refresh(&voice.note, &stage.channels[voice.note.channel]);
            }
            voice.sound.steer(&voice.note, moment.ahead, group, lane);
            self.returns
                .iter_mut()
                .zip(voice.sound.sends())
                .filter(|(_, is_fed)| *is_fed)
                .for_each(|(fed, _)| fed.wake());
        }
    }

    #[inline(always)]
    fn mix<S: Simd>(&mut self, simd: S, frames: usize) {
        for (places, group) in self.voices.places().chunks_mut(LANES).zip(&mut self.groups) {
            let Some(fastest) = places.iter().flatten().map(|voice| voice.sound.cursor.step).max() else {
                continue;
            };
            let mut from = 0;
            while from < frames {
                let length = Bench::frames_at(fastest).min(frames - from);
                for (lane, place) in places.iter_mut().enumerate() {
                    if let Some(voice) = place
                        && let Some(bank) = voice.sound.origin.patch.bank(voice.note.channel)
                    {
                        self.bench.load(lane, &voice.sound.cursor, bank, length);
                        voice.sound.cursor.advance(length);
                        voice.note.age += length as u64;
                    }
                }
                self.bench.mix(simd, group, from..from + length);
                from += length;
            }
        }
    }
}

impl Sound for SoundFont {
    fn set(&mut self, key: &str, value: f32) {
        match SWITCHES.iter().find(|(switch, _)| *switch == key) {
            Some((_, status)) => self.ignored[usize::from(status >> 4)] = value > 0.5,
            None => self.returns[usize::from(key == "chorus")].set_level(value / 100.0),
        }
    }

    /// Panic always gets through, and so does the release of a pedal that may have been down before.
    /// A note-off is let in to be remembered.
    fn listens_to(&self, [status, number, value]: [u8; 3]) -> bool {
        let is_pedal = matches!(number, controller::SUSTAIN | controller::SOSTENUTO);
        match status & 0xF0 {
            ..0x80 => !self.ignores(message::SYSEX),
            message::NOTE_OFF => true,
            message::CONTROL if is_pedal && value < 64 => true,
            _ => status == message::RESET || !self.ignores(status),
        }
    }

    fn begin_block(&mut self, stage: &mut Stage<'_>, _context: &Context) {
        for (playing, chosen) in self.layers.iter_mut().zip(&stage.patch.layers) {
            if playing.0 != chosen.0 {
                *playing = *chosen;
            }
        }
        if !self.ignores(message::NOTE_OFF) {
            for (channel, keys) in self.lifted.iter_mut().enumerate().filter(|(_, keys)| **keys != 0) {
                let keys = std::mem::take(keys);
                for key in (0..128).filter(|key| keys >> key & 1 == 1) {
                    self.voices.follow(Action::Lift { channel, key }, stage.channels);
                }
            }
        }
    }

    fn act(&mut self, action: Action, stage: &mut Stage<'_>) {
        match action {
            Action::Lift { channel, key } if self.ignores(message::NOTE_OFF) => {
                return self.lifted[channel] |= 1 << key;
            }
            Action::Press { channel, key, .. } => self.lifted[channel] &= !(1 << key),
            _ => {}
        }
        self.voices.follow(action, stage.channels);
        match action {
            Action::Press { channel, key, velocity } => self.press(channel, key, velocity, stage),
            Action::Program { channel, number } => {
                // 120 and 121 are General MIDI 2's kits and melodic banks, and 127 is XG's kits.
                let bank = match stage.channels[channel].controller(controller::BANK) {
                    121 => stage.channels[channel].controller(controller::BANK_FINE).into(),
                    bank if matches!(bank, 120 | 127) || channel == 9 => Program::DRUMS,
                    bank => bank.into(),
                };
                self.choose(channel, Layers::from_iter([Program { bank, number: number.into() }]), stage);
            }
            Action::Reset if !self.ignores(message::PROGRAM) => {
                (0..CHANNELS).for_each(|channel| self.choose(channel, Layers::default(), stage));
            }
            _ => {}
        }
    }

    fn render(&mut self, output: &mut [Stereo], stage: &mut Stage<'_>, moment: &Moment<'_>) {
        self.steer(stage, moment);
        dispatch!(self.level, simd => self.mix(simd, output.len()));
        let mut sums = [[0.0; OUTPUTS]; TICK];
        for (index, (frame, sum)) in output.iter_mut().zip(&mut sums).enumerate() {
            *sum = self.bench.take(index);
            *frame = [sum[0], sum[1]];
        }
        for (index, effect) in self.returns.iter_mut().enumerate() {
            effect.add(sums.iter().map(|sum| sum[2 + index]), output, moment);
        }
    }
}
