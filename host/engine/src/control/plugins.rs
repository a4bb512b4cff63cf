//! The inserts whose processors are made outside the engine.

use std::{collections::HashMap, sync::Arc};

use foldback_protocol::{InsertId, Param, show::Insert};

use super::route::{Link, Serial};
use crate::{
    Maker, MidiInlet, Processor,
    midi::{Notes, Timeline},
};

#[derive(Debug)]
struct Plugin {
    serial: Serial,
    maker: Box<dyn Maker>,
    latency: usize,
    inlet: MidiInlet,
}

#[derive(Debug)]
pub struct Plugins {
    attached: HashMap<InsertId, Plugin>,
    last_serial: Serial,
    timeline: Arc<Timeline>,
}

impl Plugins {
    pub fn new(timeline: Arc<Timeline>) -> Self {
        Self { attached: HashMap::new(), last_serial: 0, timeline }
    }

    pub fn attach(&mut self, id: InsertId, maker: Option<Box<dyn Maker>>) {
        self.last_serial += 1;
        let latency = self.attached.remove(&id).map_or(0, |old| old.latency);
        if let Some(maker) = maker {
            let inlet = MidiInlet::new(Arc::clone(&self.timeline), maker.takes_sysex());
            self.attached.insert(id, Plugin { serial: self.last_serial, maker, latency, inlet });
        }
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
        } else if insert.is_third_party() || insert.instrument().is_some() {
            self.attached.get(&insert.id).map(|plugin| Link::Plugin(insert.id, plugin.serial))
        } else {
            Some(Link::Insert(insert.id))
        }
    }

    /// A processor, and the MIDI for it.
    pub fn make(&self, id: InsertId) -> Option<(Box<dyn Processor>, Notes)> {
        let plugin = self.attached.get(&id)?;
        Some((plugin.maker.make(), plugin.inlet.take_notes()?))
    }

    pub fn inlet(&self, insert: &Insert) -> Option<&MidiInlet> {
        self.attached
            .get(&insert.id)
            .filter(|_| insert.values.is_on(Param::InsertActive))
            .map(|plugin| &plugin.inlet)
    }
}
