//! The side of an instrument that is not on the audio thread.

use std::{
    collections::VecDeque,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU32, AtomicU64, Ordering::Relaxed},
    },
};

use foldback_engine::{Maker, Processor};
use foldback_protocol::{
    Hertz,
    instruments::{Instrument, Layers},
    replies::Struck,
    show::Insert,
};
use rtrb::{Consumer, Producer, RingBuffer};

use crate::{
    groovebox::Groovebox,
    patch::{Assets, Patch},
    playing::{CHANNELS, Player},
    soundfont::SoundFont,
    touchsynth::TouchSynth,
};

const PATCHES: usize = 8;
const REPORTS: usize = 512;
const KEYS_KEPT: usize = 8;
const NO_SEEK: u32 = u32::MAX;

/// What a processor tells its handle.
#[derive(Clone, Copy, Debug)]
pub enum Report {
    /// A key and its velocity.
    Struck(u8, u8),
    /// MIDI has changed a channel's presets, which had been chosen so many times in other ways.
    Chosen(usize, (u32, Layers)),
}

/// What a handle and its processors share. A processor touches only the atomics.
#[derive(Debug)]
struct Shared {
    post: Mutex<Post>,
    /// The bits of an `f32`.
    position: AtomicU32,
    seek: AtomicU32,
    /// The bits of an `f64`: how far a groovebox that keeps the mixer's time is ahead of it, or else NaN.
    lead: AtomicU64,
}

#[derive(Debug, Default)]
struct Post {
    latest: Arc<Patch>,
    is_sent: bool,
    /// Those that a processor may still have, so that it is never the one to free them.
    earlier: Vec<Arc<Patch>>,
    rings: Option<(Producer<Arc<Patch>>, Consumer<Report>)>,
}

impl Shared {
    fn post(&self) -> MutexGuard<'_, Post> {
        self.post.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A processor's line to its handle.
pub struct Line {
    patches: Consumer<Arc<Patch>>,
    reports: Producer<Report>,
    shared: Arc<Shared>,
}

impl Line {
    pub fn take_patch(&mut self) -> Option<Arc<Patch>> {
        self.patches.pop().ok()
    }

    /// Keys leave half of the room to what must not be lost.
    pub fn report(&mut self, report: Report) {
        if matches!(report, Report::Chosen(..)) || self.reports.slots() > REPORTS / 2 {
            let _ = self.reports.push(report);
        }
    }

    pub fn take_seek(&self) -> Option<f32> {
        Some(self.shared.seek.swap(NO_SEEK, Relaxed)).filter(|bits| *bits != NO_SEEK).map(f32::from_bits)
    }

    /// In quarter notes, as the processor before this one left it.
    pub fn lead(&self) -> Option<f64> {
        Some(f64::from_bits(self.shared.lead.load(Relaxed))).filter(|lead| !lead.is_nan())
    }

    pub fn leave_lead(&self, lead: Option<f64>) {
        self.shared.lead.store(lead.unwrap_or(f64::NAN).to_bits(), Relaxed);
    }

    pub fn show_position(&self, position: f32) {
        self.shared.position.store(position.to_bits(), Relaxed);
    }
}

/// One insert's instrument. It outlives the processors that are made for it.
#[derive(Debug)]
pub struct Handle {
    instrument: Instrument,
    shared: Arc<Shared>,
    /// The presets that the processor is known to play.
    playing: [Layers; CHANNELS],
    keys: VecDeque<Struck>,
}

impl Handle {
    /// It has nothing to play until [`Handle::update`].
    pub fn new(instrument: Instrument) -> Self {
        let shared = Shared {
            post: Mutex::default(),
            position: 0.into(),
            seek: NO_SEEK.into(),
            lead: f64::NAN.to_bits().into(),
        };
        Self { instrument, shared: Arc::new(shared), playing: Default::default(), keys: VecDeque::new() }
    }

    /// What the engine makes its processors with.
    pub fn maker(&self, rate: Hertz) -> Box<dyn Maker> {
        Box::new(Workshop { instrument: self.instrument, rate, shared: Arc::clone(&self.shared) })
    }

    /// Takes over an insert's data and its files. Says why its mapping does not fit its tuning, if it does not.
    pub fn update(&mut self, insert: &Insert, assets: &Assets) -> Option<String> {
        let mut post = self.shared.post();
        let (mut patch, problem) = Patch::new(insert, assets, &post.latest);
        for ((count, layers), playing) in patch.layers.iter_mut().zip(&mut self.playing) {
            *count += u32::from(std::mem::replace(playing, *layers) != *layers);
        }
        let before = std::mem::replace(&mut post.latest, Arc::new(patch));
        post.earlier.push(before);
        post.is_sent = false;
        post.deliver();
        problem
    }

    /// To be called several times a second. Frees what is no longer played, and returns each channel
    /// whose presets MIDI has changed. The caller writes those into the insert.
    pub fn tend(&mut self) -> Vec<(usize, Layers)> {
        let mut post = self.shared.post();
        post.deliver();
        let before = self.playing;
        while let Some(report) = post.rings.as_mut().and_then(|(_, reports)| reports.pop().ok()) {
            match report {
                Report::Chosen(channel, (count, _)) if count != post.latest.layers[channel].0 => {}
                Report::Chosen(channel, (_, layers)) => self.playing[channel] = layers,
                Report::Struck(key, velocity) => {
                    let serial = self.keys.back().map_or(1, |last| last.serial.wrapping_add(1));
                    self.keys.push_back(Struck { serial, key, velocity });
                    self.keys.drain(..self.keys.len().saturating_sub(KEYS_KEPT));
                }
            }
        }
        self.playing.into_iter().enumerate().filter(|(channel, layers)| before[*channel] != *layers).collect()
    }

    /// The last few keys that it was played, as of [`Handle::tend`].
    pub fn keys(&self) -> impl Iterator<Item = Struck> {
        self.keys.iter().copied()
    }

    /// A groovebox's place in its cycle, from 0 to 1.
    pub fn position(&self) -> f32 {
        f32::from_bits(self.shared.position.load(Relaxed))
    }

    /// Moves a groovebox to a place in its first cycle.
    pub fn seek(&self, position: f32) {
        if self.instrument == Instrument::Groovebox {
            self.shared.seek.store(position.to_bits(), Relaxed);
            self.shared.position.store(position.to_bits(), Relaxed);
        }
    }
}

impl Post {
    fn deliver(&mut self) {
        if let Some((patches, _)) = self.rings.as_mut().filter(|_| !self.is_sent) {
            self.is_sent = patches.push(Arc::clone(&self.latest)).is_ok();
        }
        self.earlier.retain(|patch| Arc::strong_count(patch) > 1);
    }
}

#[derive(Debug)]
struct Workshop {
    instrument: Instrument,
    rate: Hertz,
    shared: Arc<Shared>,
}

impl Maker for Workshop {
    fn make(&self) -> Box<dyn Processor> {
        let ((to_processor, patches), (reports, from_processor)) =
            (RingBuffer::new(PATCHES), RingBuffer::new(REPORTS));
        let mut post = self.shared.post();
        (post.rings, post.is_sent) = (Some((to_processor, from_processor)), true);
        let (patch, line) =
            (Arc::clone(&post.latest), Line { patches, reports, shared: Arc::clone(&self.shared) });
        let (effect, rate) = (self.instrument.effect(), self.rate);
        match self.instrument {
            Instrument::SoundFont => {
                Box::new(Player::new(SoundFont::new(rate, &patch), effect, rate, patch, line))
            }
            Instrument::Groovebox => Box::new(Player::new(Groovebox::new(rate), effect, rate, patch, line)),
            Instrument::TouchSynth => {
                Box::new(Player::new(TouchSynth::new(rate, &patch), effect, rate, patch, line))
            }
        }
    }

    fn takes_sysex(&self) -> bool {
        true
    }
}
