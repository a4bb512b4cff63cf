//! The processor round an instrument. It cuts each block into pieces in which nothing happens.

use std::sync::Arc;

use foldback_engine::{Context, Input, LONGEST_BLOCK, MidiEvent, Processor};
use foldback_protocol::{Hertz, effects::Effect};

use super::{Action, CHANNELS, Channel, keyboard::Keyboard};
use crate::{
    dsp::{Smooth, Stereo, gain_of},
    handle::{Line, Report},
    patch::Patch,
};

/// Every so many frames, each voice works out where its gain, pitch and filter should go next.
pub const TICK: usize = 32;

/// As many as the engine gives in one block.
const BLOCK_EVENTS: usize = 256;

/// What an instrument plays from.
pub struct Stage<'a> {
    pub channels: &'a [Channel; CHANNELS],
    pub patch: &'a Arc<Patch>,
    pub line: &'a mut Line,
}

/// Where a piece begins.
pub struct Moment<'a> {
    pub context: &'a Context,
    /// Its place in the block.
    pub frame: usize,
    /// The frames from there to the next tick. No piece is longer.
    pub ahead: usize,
}

impl Moment<'_> {
    pub fn is_tick(&self) -> bool {
        self.ahead == TICK
    }
}

/// What sets one instrument apart from the others.
pub trait Sound: Send {
    /// Takes a parameter other than `level` by its key, in its own unit.
    fn set(&mut self, key: &str, value: f32);

    /// Whether it lets in an event.
    fn listens_to(&self, _bytes: [u8; 3]) -> bool {
        true
    }

    fn begin_block(&mut self, _stage: &mut Stage<'_>, _context: &Context) {}

    fn act(&mut self, action: Action, stage: &mut Stage<'_>);

    /// Does what it has planned for this frame. Returns how many of `most` pass until its next plan.
    fn begin_piece(&mut self, most: usize, _stage: &mut Stage<'_>, _moment: &Moment<'_>) -> usize {
        most
    }

    /// Adds a piece's sound to `output`.
    fn render(&mut self, output: &mut [Stereo], stage: &mut Stage<'_>, moment: &Moment<'_>);

    /// The last word on a frame, after the level.
    fn finish(&mut self, frame: Stereo) -> Stereo {
        frame
    }

    fn sent(&self) -> &[MidiEvent] {
        &[]
    }
}

pub struct Player<S> {
    sound: S,
    effect: &'static Effect,
    keyboard: Box<Keyboard>,
    patch: Arc<Patch>,
    line: Line,
    events: Vec<MidiEvent>,
    since_tick: usize,
    level: f32,
    gain: Smooth,
}

impl<S: Sound> Player<S> {
    pub fn new(sound: S, effect: &'static Effect, rate: Hertz, patch: Arc<Patch>, line: Line) -> Self {
        let (keyboard, events) = (Box::new(Keyboard::new(patch.tuning)), Vec::with_capacity(BLOCK_EVENTS));
        let gain = Smooth::new(rate.0 as f32);
        Self { sound, effect, keyboard, patch, line, events, since_tick: 0, level: 1.0, gain }
    }

    fn staged(&mut self) -> (&mut S, Stage<'_>) {
        (
            &mut self.sound,
            Stage { channels: &self.keyboard.channels, patch: &self.patch, line: &mut self.line },
        )
    }

    fn act(&mut self, action: Option<Action>) {
        let Some(action) = action else { return };
        if let Action::Press { key, velocity, .. } = action {
            self.line.report(Report::Struck(key, velocity));
        }
        let (sound, mut stage) = self.staged();
        sound.act(action, &mut stage);
    }

    fn render(&mut self, output: &mut [Stereo], context: &Context) {
        let (mut frame, mut taken) = (0, 0);
        while frame < output.len() {
            while let Some(&event) = self.events.get(taken).filter(|event| event.frame as usize <= frame) {
                taken += 1;
                if self.sound.listens_to(event.bytes) {
                    let action = self.keyboard.receive(event.bytes);
                    self.act(action);
                }
            }
            let moment = Moment { context, frame, ahead: TICK - self.since_tick };
            let next =
                self.events.get(taken).map_or(output.len(), |event| output.len().min(event.frame as usize));
            let (sound, mut stage) = self.staged();
            let length = sound.begin_piece(moment.ahead.min(next - frame), &mut stage, &moment);
            let piece = &mut output[frame..][..length];
            sound.render(piece, &mut stage, &moment);
            self.gain.set(self.level * self.keyboard.gain);
            for sample in piece {
                let gain = self.gain.next();
                *sample = self.sound.finish(sample.map(|side| side * gain));
            }
            frame += length;
            self.since_tick = (self.since_tick + length) % TICK;
        }
        self.events.clear();
    }
}

impl<S: Sound> Processor for Player<S> {
    fn set_parameter(&mut self, index: usize, value: f64) {
        let param = &self.effect.params[index];
        match (param.key, param.plain(value as f32)) {
            ("level", decibels) => self.level = gain_of(decibels),
            (key, value) => self.sound.set(key, value),
        }
    }

    fn start(&mut self, input: &Input<'_>, _context: &Context) {
        self.events.clear();
        self.events.extend(input.midi.iter().take(BLOCK_EVENTS));
    }

    /// What comes in passes through, so that instruments on one track are layered.
    fn process(&mut self, channels: &mut [&mut [f64]], context: &Context) {
        while let Some(patch) = self.line.take_patch() {
            self.patch = patch;
            let action = self.keyboard.retune(&self.patch.tuning);
            self.act(action);
        }
        let (sound, mut stage) = self.staged();
        sound.begin_block(&mut stage, context);
        let output = &mut [[0.0; 2]; LONGEST_BLOCK][..channels.first().map_or(0, |channel| channel.len())];
        self.render(output, context);
        let is_mono = channels.len() == 1;
        for (side, channel) in channels.iter_mut().enumerate() {
            for (sample, frame) in channel.iter_mut().zip(&*output) {
                *sample += f64::from(if is_mono { (frame[0] + frame[1]) / 2.0 } else { frame[side] });
            }
        }
    }

    fn sent(&self) -> &[MidiEvent] {
        self.sound.sent()
    }
}
