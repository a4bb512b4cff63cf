//! The inserts whose processors are made outside the engine.

use std::collections::HashMap;

use foldback_protocol::{InsertId, Param, show::Insert};
use rtrb::{Consumer, Producer, RingBuffer};

use super::route::{Link, Serial};
use crate::{Maker, Processor};

/// MIDI on its way to a plug-in.
type Notes = Consumer<[u8; 3]>;

/// The MIDI messages that can wait for one insert.
const MIDI_BACKLOG: usize = 1024;

#[derive(Debug)]
struct Plugin {
    serial: Serial,
    maker: Box<dyn Maker>,
    latency: usize,
    midi: Producer<[u8; 3]>,
    /// Until a processor is made, so that what is played before then is not lost.
    unplayed: Option<Notes>,
}

impl Plugin {
    fn renew_midi(&mut self) {
        let (midi, unplayed) = RingBuffer::new(MIDI_BACKLOG);
        (self.midi, self.unplayed) = (midi, Some(unplayed));
    }
}

#[derive(Debug, Default)]
pub struct Plugins {
    attached: HashMap<InsertId, Plugin>,
    last_serial: Serial,
}

impl Plugins {
    pub fn attach(&mut self, id: InsertId, maker: Option<Box<dyn Maker>>) {
        self.last_serial += 1;
        let latency = self.attached.remove(&id).map_or(0, |old| old.latency);
        let (serial, (midi, unplayed)) = (self.last_serial, RingBuffer::new(MIDI_BACKLOG));
        self.attached.extend(
            maker.map(|maker| (id, Plugin { serial, maker, latency, midi, unplayed: Some(unplayed) })),
        );
    }

    pub fn clear(&mut self) {
        self.attached.clear();
    }

    pub fn latency(&self, id: InsertId) -> usize {
        self.attached.get(&id).map_or(0, |plugin| plugin.latency)
    }

    /// Returns whether that is a change.
    pub fn set_latency(&mut self, id: InsertId, latency: usize) -> bool {
        self.attached
            .get_mut(&id)
            .is_some_and(|plugin| std::mem::replace(&mut plugin.latency, latency) != latency)
    }

    /// What any insert is in its strip's chain; `None` if it is not active, or is missing.
    pub fn link(&self, insert: &Insert) -> Option<Link> {
        if !insert.values.is_on(Param::InsertActive) {
            None
        } else if insert.is_third_party() {
            self.attached.get(&insert.id).map(|plugin| Link::Plugin(insert.id, plugin.serial))
        } else {
            Some(Link::Insert(insert.id))
        }
    }

    /// A processor, and the MIDI for it.
    pub fn make(&mut self, id: InsertId) -> Option<(Box<dyn Processor>, Notes)> {
        let plugin = self.attached.get_mut(&id)?;
        plugin.unplayed.is_none().then(|| plugin.renew_midi());
        Some((plugin.maker.make(), plugin.unplayed.take()?))
    }

    /// Returns false if the insert would have taken the message, but had no room.
    pub fn send_midi(&mut self, insert: &Insert, bytes: [u8; 3]) -> bool {
        let plugin = self.attached.get_mut(&insert.id).filter(|_| insert.values.is_on(Param::InsertActive));
        plugin.is_none_or(|plugin| {
            plugin.midi.is_abandoned().then(|| plugin.renew_midi());
            plugin.midi.push(bytes).is_ok()
        })
    }
}
