//! The inserts whose processors are made outside the engine.

use std::collections::HashMap;

use foldback_protocol::{InsertId, Param, show::Insert};

use super::route::{Link, Serial};
use crate::{Maker, Processor};

#[derive(Debug, Default)]
pub struct Plugins {
    makers: HashMap<InsertId, (Serial, Box<dyn Maker>)>,
    last_serial: Serial,
}

impl Plugins {
    pub fn attach(&mut self, id: InsertId, maker: Option<Box<dyn Maker>>) {
        self.last_serial += 1;
        self.makers.remove(&id);
        self.makers.extend(maker.map(|maker| (id, (self.last_serial, maker))));
    }

    pub fn clear(&mut self) {
        self.makers.clear();
    }

    /// What any insert is in its strip's chain; `None` if it is not active, or is missing.
    pub fn link(&self, insert: &Insert) -> Option<Link> {
        if !insert.values.is_on(Param::InsertActive) {
            None
        } else if insert.is_third_party() {
            self.makers.get(&insert.id).map(|&(serial, _)| Link::Plugin(insert.id, serial))
        } else {
            Some(Link::Insert(insert.id))
        }
    }

    pub fn make(&self, id: InsertId) -> Option<Box<dyn Processor>> {
        self.makers.get(&id).map(|(_, maker)| maker.make())
    }
}
