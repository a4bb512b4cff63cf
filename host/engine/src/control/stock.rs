//! The things that outlive a schedule: each strip's slots, and rings on their way to the engine.

use std::{
    collections::HashMap,
    sync::{Arc, atomic::Ordering::Relaxed},
};

use foldback_protocol::{Hertz, Param, TrackId, show::Show};
use rtrb::{Consumer, Producer};

use super::route::{GeneratorId, Serial};
use crate::{
    audio::{Generator, PinkFilter, Player, RAMP_TIME, Signal},
    slots::StripSlots,
};

/// Rings that have been attached, and wait for the next schedule.
#[derive(Debug)]
pub struct Waiting<T> {
    rings: HashMap<Serial, T>,
    next_serial: Serial,
}

impl<T> Waiting<T> {
    pub fn new() -> Self {
        Self { rings: HashMap::new(), next_serial: 0 }
    }

    pub fn replace(&mut self, serial: &mut Option<Serial>, ring: Option<T>) {
        if let Some(old) = serial.take() {
            self.rings.remove(&old);
        }
        if let Some(ring) = ring {
            self.next_serial += 1;
            self.rings.insert(*serial.insert(self.next_serial), ring);
        }
    }

    pub fn clear(&mut self) {
        self.rings.clear();
    }
}

/// Supplies what a new schedule needs and the one before did not have.
#[derive(Debug)]
pub struct Stock {
    pub rate: Hertz,
    pink: PinkFilter,
    pub slots: HashMap<TrackId, Arc<StripSlots>>,
    pub players: Waiting<Consumer<[f32; 2]>>,
    pub listeners: Waiting<Producer<[f32; 2]>>,
}

impl Stock {
    pub fn new(rate: Hertz) -> Self {
        Self {
            rate,
            pink: PinkFilter::new(rate),
            slots: HashMap::new(),
            players: Waiting::new(),
            listeners: Waiting::new(),
        }
    }

    /// Writes the values that are not gains.
    pub fn share(&mut self, show: &Show, id: TrackId) {
        let Ok(track) = show.track(id) else { return };
        let (slots, rate) = (self.slots(id), f64::from(self.rate.0));
        // At a low rate, a sine above the Nyquist frequency would fold back down.
        slots.signal_frequency.set((track.values.number(Param::SignalFreq) / rate).min(0.49));
        slots.signal_pulse.set(track.values.number(Param::SignalPulse) / 60.0 / rate);
        slots.playing.store(track.values.is_on(Param::PlayerPlaying), Relaxed);
    }

    pub fn slots(&mut self, strip: TrackId) -> Arc<StripSlots> {
        Arc::clone(self.slots.entry(strip).or_default())
    }

    pub fn generator(&mut self, strip: TrackId, id: GeneratorId) -> Generator {
        let slots = self.slots(strip);
        match id {
            GeneratorId::Sine(_) => Generator::Signal(Box::new(Signal::sine(self.rate, slots))),
            GeneratorId::Pink(_) => {
                Generator::Signal(Box::new(Signal::pink(self.rate, slots, self.pink.clone(), strip.0)))
            }
            GeneratorId::Player(serial) => {
                let ring = self.players.rings.remove(&serial).unwrap_or_else(|| rtrb::RingBuffer::new(0).1);
                let playing = slots.playing.load(Relaxed);
                Generator::Player(Player::new(ring, slots, playing, self.rate.frames_in(RAMP_TIME).0 as f64))
            }
        }
    }

    pub fn listener(&mut self, serial: Serial) -> Producer<[f32; 2]> {
        self.listeners.rings.remove(&serial).unwrap_or_else(|| rtrb::RingBuffer::new(0).0)
    }
}
