//! The groovebox: six lanes of steps, played on six slots.

mod sample;
mod sequencer;
mod voice;

use std::sync::{Arc, LazyLock};

use fearless_simd::{Level, dispatch};
use foldback_engine::{Context, MidiEvent};
use foldback_protocol::{
    Hertz,
    instruments::LANES,
    midi::message::{NOTE_OFF, NOTE_ON, controller::ends_notes},
};
pub use sample::Sample;
use sequencer::{Sequencer, dice};
use voice::{Slot, SlotVoice};

use crate::{
    dsp::{Envelope, Stereo, interpolation::SINCS},
    playing::{Action, Moment, Note, Sound, Stage, Voices},
};

const VOICES: usize = 96;
const KEYS_HELD: usize = 32;
/// Enough for every lane to end and begin notes on every slot, several times in a block.
const SENT: usize = 512;

/// What a key on a slot's channel does. On any other it transposes.
#[derive(Clone, Copy, Default)]
enum Keys {
    #[default]
    TransposeWhilePlaying,
    Play,
    Transpose,
}

#[derive(Default)]
struct Settings {
    is_playing: bool,
    bars: f64,
    has_own_tempo: bool,
    tempo: f64,
    seed: u64,
    keys: Keys,
    /// For each lane, whether it plays each slot.
    matrix: [[bool; LANES]; LANES],
    slots: [Slot; LANES],
}

pub struct Groovebox {
    rate: Hertz,
    level: Level,
    settings: Settings,
    sequencer: Sequencer,
    is_playing: bool,
    /// Whether it waits for Play. If not, on the mixer's tempo it keeps time while it is stopped, so
    /// that it comes back in step with the others.
    is_parked: bool,
    has_begun: bool,
    voices: Voices<SlotVoice>,
    /// The key that each lane holds until its next step, and on which slots.
    sounding: [Option<(u8, [bool; LANES])>; LANES],
    /// The channels and keys that transpose, the first held first.
    held: Vec<(usize, u8)>,
    sent: Vec<MidiEvent>,
}

impl Groovebox {
    pub fn new(rate: Hertz) -> Self {
        LazyLock::force(&SINCS);
        Self {
            rate,
            level: Level::new(),
            settings: Settings::default(),
            sequencer: Sequencer::default(),
            is_playing: false,
            is_parked: true,
            has_begun: false,
            voices: Voices::new(VOICES),
            sounding: [None; LANES],
            held: Vec::with_capacity(KEYS_HELD),
            sent: Vec::with_capacity(SENT),
        }
    }

    fn start(&mut self, index: usize, key: u8, velocity: u8, lane: Option<usize>, stage: &Stage<'_>) {
        let Some(sample) =
            stage.patch.sample(index).filter(|_| stage.channels[index].tuning.pitch(key).is_some())
        else {
            return;
        };
        let (slot, per_millisecond) = (&self.settings.slots[index], self.rate.0 as f32 / 1000.0);
        let mut note = Note::new(index, key, velocity, self.rate);
        note.lane = lane;
        note.envelope =
            Envelope::gate(slot.attack * per_millisecond, slot.release.max(3.0) * per_millisecond);
        self.voices.start(note, SlotVoice::new(Arc::clone(stage.patch), sample, slot, self.rate));
    }

    fn send(&mut self, frame: usize, slots: [bool; LANES], [status, key, velocity]: [u8; 3]) {
        for (slot, _) in (0..).zip(slots).filter(|(_, is_played)| *is_played).take(SENT - self.sent.len()) {
            self.sent.push(MidiEvent { frame: frame as u32, bytes: [status | slot, key, velocity] });
        }
    }

    fn lift(&mut self, lane: usize, frame: usize) {
        if let Some((key, slots)) = self.sounding[lane].take() {
            self.voices
                .iter_mut()
                .filter(|voice| voice.note.lane == Some(lane))
                .for_each(|voice| voice.note.release());
            self.send(frame, slots, [NOTE_OFF, key, 0]);
        }
    }

    fn strike(&mut self, lane: usize, count: u64, frame: usize, stage: &Stage<'_>) {
        let step = stage.patch.lanes[lane].0[(count % u64::from(self.sequencer.steps[lane])) as usize];
        let Some(step) = step.filter(|step| dice(self.settings.seed, lane, count) < step.probability) else {
            return;
        };
        let transposed = (step.key + self.held.first().map_or(60, |(_, key)| *key)).checked_sub(60);
        let Some(key) = transposed.filter(|key| *key < 128) else { return };
        let slots = self.settings.matrix[lane];
        self.sounding[lane] = Some((key, slots));
        self.send(frame, slots, [NOTE_ON, key, step.velocity]);
        (0..LANES)
            .filter(|slot| slots[*slot])
            .for_each(|slot| self.start(slot, key, step.velocity, Some(lane), stage));
    }

    fn set_numbered(&mut self, name: &str, index: usize, value: f32) {
        let slot = &mut self.settings.slots[index];
        match name {
            "steps" => self.sequencer.steps[index] = value as u32,
            "start" => slot.start = value,
            "end" => slot.end = value,
            "reverse" => slot.is_reversed = value > 0.5,
            "attack" => slot.attack = value,
            "release" => slot.release = value,
            "gain" => slot.gain = value,
            "pan" => slot.pan = value,
            "root" => slot.root = value,
            crossing => self.settings.matrix[index][last_figure(crossing)] = value > 0.5,
        }
        self.voices.iter_mut().for_each(|voice| voice.note.is_stale = true);
    }
}

/// The index that the figure at the end of a key stands for.
fn last_figure(key: &str) -> usize {
    key.bytes().last().map_or(0, |figure| usize::from(figure - b'1'))
}

impl Sound for Groovebox {
    fn set(&mut self, key: &str, value: f32) {
        let settings = &mut self.settings;
        match key {
            "playing" => settings.is_playing = value > 0.5,
            "bars" => settings.bars = value.into(),
            "clock" => settings.has_own_tempo = value > 0.5,
            // A parameter has 24 bits, and 120.00001 beats a minute would drift from 120.
            "tempo" => settings.tempo = (f64::from(value) * 1000.0).round() / 1000.0,
            "seed" => settings.seed = value as u64,
            "keys" => {
                settings.keys = [Keys::TransposeWhilePlaying, Keys::Play, Keys::Transpose][value as usize]
            }
            _ => self.set_numbered(key.split('.').next().unwrap_or(key), last_figure(key), value),
        }
    }

    fn begin_block(&mut self, stage: &mut Stage<'_>, context: &Context) {
        self.sent.clear();
        let Settings { is_playing, has_own_tempo, tempo, bars, .. } = self.settings;
        self.sequencer.cycle = bars * context.signature.quarters();
        self.sequencer
            .set_speed(if has_own_tempo { tempo } else { context.tempo } / 60.0 / f64::from(self.rate.0));
        if std::mem::replace(&mut self.is_playing, is_playing) && !is_playing {
            (0..LANES).for_each(|lane| self.lift(lane, 0));
            self.voices.iter_mut().for_each(|voice| voice.note.fade());
        }
        // One that is switched on, brought back or pasted in the middle of a song falls in with the others.
        if !std::mem::replace(&mut self.has_begun, true)
            && let Some(lead) = stage.line.lead().or(is_playing.then_some(0.0)).filter(|_| !has_own_tempo)
        {
            self.sequencer.seek((context.quarters + lead).max(0.0));
            self.is_parked = false;
        }
        if let Some(position) = stage.line.take_seek() {
            self.sequencer.seek(f64::from(position) * self.sequencer.cycle);
            self.is_parked = true;
        }
        self.is_parked = !is_playing && (self.is_parked || has_own_tempo);
        stage.line.leave_lead(
            (!self.is_parked && !has_own_tempo).then(|| self.sequencer.time(0.0) - context.quarters),
        );
        if is_playing || self.is_parked {
            stage.line.show_position(self.sequencer.position() as f32);
        }
    }

    fn act(&mut self, action: Action, stage: &mut Stage<'_>) {
        self.voices.follow(action, stage.channels);
        match action {
            Action::Press { channel, key, velocity } => {
                match (channel, self.settings.keys, self.is_playing) {
                    (..LANES, Keys::Play, _) | (..LANES, Keys::TransposeWhilePlaying, false) => {
                        self.start(channel, key, velocity, None, stage);
                    }
                    _ if self.held.len() < KEYS_HELD => self.held.push((channel, key)),
                    _ => {}
                }
            }
            Action::Lift { channel, key } => self.held.retain(|held| *held != (channel, key)),
            Action::Control { channel, number } if ends_notes(number) => {
                self.held.retain(|held| held.0 != channel)
            }
            Action::Panic | Action::Reset => self.held.clear(),
            _ => {}
        }
    }

    fn begin_piece(&mut self, most: usize, stage: &mut Stage<'_>, moment: &Moment<'_>) -> usize {
        if self.is_parked {
            return most;
        }
        let due: [_; LANES] =
            std::array::from_fn(|lane| self.sequencer.due(lane, 0).filter(|_| self.is_playing));
        // All the ends come first, since two lanes may play the same key on the same channel.
        (0..LANES).filter(|lane| due[*lane].is_some()).for_each(|lane| self.lift(lane, moment.frame));
        for (lane, count) in due.into_iter().enumerate() {
            count.into_iter().for_each(|count| self.strike(lane, count, moment.frame, stage));
        }
        self.sequencer.advance(most)
    }

    fn render(&mut self, output: &mut [Stereo], stage: &mut Stage<'_>, moment: &Moment<'_>) {
        for place in self.voices.places() {
            place.take_if(|voice| moment.is_tick() && voice.sound.is_over());
            if let Some(voice) = place {
                let slot = voice.note.channel;
                voice.sound.steer(&mut voice.note, &self.settings.slots[slot], &stage.channels[slot], moment);
                dispatch!(self.level, _ => voice.sound.render(slot, output));
                voice.note.age += output.len() as u64;
            }
        }
    }

    fn sent(&self) -> &[MidiEvent] {
        &self.sent
    }
}
