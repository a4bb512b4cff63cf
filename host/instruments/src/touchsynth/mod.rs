//! The touch synthesizer. Its page plays it by plain MIDI: a channel for each finger, controller 1
//! for the finger's height, and controller 84 before a note-on to slide a note to another key.

mod limiter;
mod voice;
mod wavetable;

use std::{
    f32::consts::FRAC_1_SQRT_2,
    sync::{Arc, LazyLock},
};

use foldback_protocol::{Hertz, midi::message::controller::PORTAMENTO_FROM};
use limiter::Limiter;
use voice::Finger;
use wavetable::PLAIN;
pub use wavetable::Wavetable;

use crate::{
    dsp::{Envelope, Filter, FilterState, Smooth, Stereo, interpolation::SHORT},
    patch::Patch,
    playing::{Action, CHANNELS, Moment, Note, Sound, Stage, TICK, Voices},
};

const VOICES: usize = 32;
/// The quickest attack or release, and the time that a change of wave takes.
const QUICKEST_MILLISECONDS: f32 = 1.0;
const BLEND_SECONDS: f32 = 0.01;
const MOST_HIGH_RESONANCE: f32 = 16.0;

#[derive(Clone, Copy, Default)]
enum Height {
    #[default]
    Vibrato,
    Filter,
    Nothing,
}

/// The resonances are from 0 to 1, and the times in frames.
#[derive(Default)]
struct Settings {
    wave: usize,
    low_pass: f32,
    low_resonance: f32,
    attack: f32,
    release: f32,
    glide: f32,
    height: Height,
}

/// A choice of wave, with the patch that holds the drawn one.
#[derive(Clone)]
struct Shape(usize, Arc<Patch>);

impl Shape {
    fn table(&self) -> &Wavetable {
        PLAIN.get(self.0).or(self.1.drawn.as_ref().map(|(_, table)| &**table)).unwrap_or(&PLAIN[0])
    }
}

pub struct TouchSynth {
    rate: Hertz,
    settings: Settings,
    voices: Voices<Finger>,
    /// The wave before and the wave now, and how much of the first is left.
    shapes: [Shape; 2],
    blend: f32,
    /// The key from which each channel's next note slides.
    slides: [Option<u8>; CHANNELS],
    /// The high-pass, with its Q, and its settings in octaves and from 0 to 1.
    high_pass: (Filter, f32, FilterState),
    high_cutoff: Smooth,
    high_resonance: Smooth,
    limiter: Limiter,
}

impl TouchSynth {
    pub fn new(rate: Hertz, patch: &Arc<Patch>) -> Self {
        LazyLock::force(&PLAIN);
        LazyLock::force(&SHORT);
        let smooth = Smooth::new(rate.0 as f32 / TICK as f32);
        Self {
            rate,
            settings: Settings::default(),
            voices: Voices::new(VOICES),
            shapes: [0, 0].map(|wave| Shape(wave, Arc::clone(patch))),
            blend: 0.0,
            slides: [None; CHANNELS],
            high_pass: Default::default(),
            high_cutoff: smooth,
            high_resonance: smooth,
            limiter: Limiter::new(rate.0 as f32),
        }
    }

    fn press(&mut self, channel: usize, key: u8, velocity: u8, stage: &Stage<'_>) {
        let (tuning, from) = (&stage.channels[channel].tuning, self.slides[channel].take());
        let Some(pitch) = tuning.pitch(key) else { return };
        let distance = from.and_then(|from| tuning.pitch(from)).map_or(0.0, |from| pitch - from);
        let is_sliding = |note: &Note| (note.channel, Some(note.key)) == (channel, from) && note.is_held();
        if let Some(voice) = self.voices.iter_mut().find(|voice| is_sliding(&voice.note)) {
            (voice.note.key, voice.note.is_stale) = (key, true);
            return voice.sound.slide(distance, self.settings.glide);
        }
        let (mut note, mut finger) =
            (Note::new(channel, key, velocity, self.rate), Finger::new(self.rate.0 as f32));
        note.envelope = Envelope::gate(self.settings.attack, self.settings.release);
        finger.slide(distance, self.settings.glide);
        self.voices.start(note, finger);
    }

    fn follow_settings(&mut self, stage: &Stage<'_>) {
        let q = FRAC_1_SQRT_2 * MOST_HIGH_RESONANCE.powf(self.high_resonance.next());
        (self.high_pass.0, self.high_pass.1) =
            (Filter::new(self.high_cutoff.next().exp2() / self.rate.0 as f32, q), q);
        if self.blend == 0.0 {
            self.shapes = [self.shapes[1].clone(), Shape(self.settings.wave, Arc::clone(stage.patch))];
            let is_heard = self.voices.iter_mut().any(|voice| voice.note.age > 0);
            self.blend = f32::from(u8::from(
                is_heard && !std::ptr::eq(self.shapes[0].table(), self.shapes[1].table()),
            ));
        }
    }
}

impl Sound for TouchSynth {
    fn set(&mut self, key: &str, value: f32) {
        let (settings, frames) =
            (&mut self.settings, value.max(QUICKEST_MILLISECONDS) * self.rate.0 as f32 / 1000.0);
        match key {
            "wave" => settings.wave = value as usize,
            "low-pass" => settings.low_pass = value,
            "low-resonance" => settings.low_resonance = value / 100.0,
            "high-pass" => self.high_cutoff.set(value.log2()),
            "high-resonance" => self.high_resonance.set(value / 100.0),
            "attack" => settings.attack = frames,
            "release" => settings.release = frames,
            "glide" => settings.glide = frames,
            "height" => settings.height = [Height::Vibrato, Height::Filter, Height::Nothing][value as usize],
            // The rest lay out the page.
            _ => {}
        }
    }

    fn act(&mut self, action: Action, stage: &mut Stage<'_>) {
        self.voices.follow(action, stage.channels);
        match action {
            Action::Press { channel, key, velocity } => self.press(channel, key, velocity, stage),
            Action::Control { channel, number: PORTAMENTO_FROM } => {
                self.slides[channel] = Some(stage.channels[channel].controller(PORTAMENTO_FROM));
            }
            _ => {}
        }
    }

    fn render(&mut self, output: &mut [Stereo], stage: &mut Stage<'_>, moment: &Moment<'_>) {
        if moment.is_tick() {
            self.follow_settings(stage);
        }
        let mut blend = [0.0; TICK];
        for left in &mut blend[..output.len()] {
            self.blend = (self.blend - 1.0 / (BLEND_SECONDS * self.rate.0 as f32)).max(0.0);
            *left = self.blend;
        }
        for place in self.voices.places() {
            place.take_if(|voice| moment.is_tick() && voice.sound.is_over);
            if let Some(voice) = place {
                if std::mem::take(&mut voice.note.is_stale) || moment.is_tick() {
                    voice.sound.steer(
                        &voice.note,
                        &self.settings,
                        &stage.channels[voice.note.channel],
                        moment,
                    );
                }
                voice.sound.render(self.shapes.each_ref().map(Shape::table), &blend, output);
                voice.note.age += output.len() as u64;
            }
        }
        let (filter, q, state) = &mut self.high_pass;
        output.iter_mut().for_each(|frame| frame[0] = filter.high_pass(state, frame[0], *q));
    }

    fn finish(&mut self, frame: Stereo) -> Stereo {
        [self.limiter.next(frame[0]); 2]
    }
}
