//! Keeps a sandbox running for each third-party insert of the show.

mod events;
mod inventory;
mod requests;
mod slot;

use std::{
    collections::HashMap,
    sync::Arc,
    time::{Duration, Instant},
};

use foldback_plugins::{Sandbox, Setup};
use foldback_protocol::{Frames, InsertId, Param, TrackId, show::Insert};

use self::slot::{Slot, Status};
use super::Desk;
use crate::scanner::{Inventory, Scanner};

const CHECK_INTERVAL: Duration = Duration::from_secs(1);

pub struct Plugins {
    scanner: Scanner,
    /// `None` until the folders have first been listed.
    inventory: Option<Arc<Inventory>>,
    inventory_changes: i32,
    slots: HashMap<InsertId, Slot>,
    /// Numbers the sandboxes and the questions that they are asked.
    last_number: u64,
    checked: Instant,
}

impl Plugins {
    pub fn new(scanner: Scanner) -> Self {
        let slots = HashMap::new();
        Self {
            scanner,
            inventory: None,
            inventory_changes: 0,
            slots,
            last_number: 0,
            checked: Instant::now(),
        }
    }

    /// For a new show, whose ids mean other inserts.
    pub fn clear(&mut self) {
        self.slots.clear();
    }

    /// For a new engine, which knows no plug-in yet.
    pub fn detach_all(&mut self) {
        self.slots.values_mut().for_each(|slot| slot.attached = None);
    }
}

impl Desk {
    /// Brings the sandboxes and the engine in line with the show, the device and what is installed.
    pub(super) fn sync_plugins(&mut self) {
        for (id, slot) in self.plugins.slots.extract_if(|id, _| self.show.insert(*id).is_err()) {
            self.sound
                .controller
                .iter_mut()
                .for_each(|controller| controller.attach_plugin(slot.track, id, None));
        }
        let inserts =
            self.show.tracks().flat_map(|track| &track.inserts).filter(|insert| insert.is_third_party());
        for id in inserts.map(|insert| insert.id).collect::<Vec<_>>() {
            self.sync_plugin(id);
        }
    }

    fn sync_plugin(&mut self, id: InsertId) {
        let Ok((track, _)) = self.show.insert(id) else { return };
        let slot = self.plugins.slots.entry(id).or_insert_with(|| Slot::new(track));
        // One that is down gets a fresh start if its file has gone, moved or changed.
        let installed = || self.plugins.inventory.as_ref()?.catalog.find(&self.show.insert(id).ok()?.1.uri);
        if slot.status != Status::Running && slot.source.is_some() && slot.source != installed() {
            (slot.sandbox, slot.source) = (None, None);
        }
        if slot.source.is_none() {
            self.start_plugin(id);
        }
        let Ok((_, insert)) = self.show.insert(id) else { return };
        let (setup, block) = (self.setup_for(track, insert), self.sound.block());
        let (Some(slot), Some(controller), Some(setup)) =
            (self.plugins.slots.get_mut(&id), &mut self.sound.controller, setup)
        else {
            return;
        };
        let mut latency = Frames(0);
        if let Some(sandbox) = &slot.sandbox {
            sandbox.set_up(setup);
            let is_buffered = insert.values.is_on(Param::InsertBuffered);
            latency = slot.latency + sandbox.set_buffer(if is_buffered { block } else { Frames(0) });
        }
        let wanted = slot.sandbox.is_some().then_some((slot.number, latency));
        let before = std::mem::replace(&mut slot.attached, wanted);
        if before.map(|(number, _)| number) != wanted.map(|(number, _)| number) {
            controller.attach_plugin(track, id, slot.sandbox.as_ref().map(Sandbox::maker));
            self.midi.is_stale = true;
        }
        if before != wanted {
            controller.set_plugin_latency(id, latency);
            self.publish(id.at(Param::InsertLatency));
        }
    }

    /// Starts it if it is installed. Until there is a device and a list of plug-ins, it waits.
    fn start_plugin(&mut self, id: InsertId) {
        let (Ok((track, insert)), Some(inventory)) = (self.show.insert(id), &self.plugins.inventory) else {
            return;
        };
        let Some(plugin) = inventory.catalog.find(&insert.uri) else {
            return self.set_status(
                id,
                Status::Missing,
                "It is not installed, or is on the block list.".to_owned(),
            );
        };
        let Some(setup) = self.setup_for(track, insert) else { return };
        self.plugins.last_number += 1;
        let (number, desk) = (self.plugins.last_number, self.inbox.handle.clone());
        let tell = move |event| desk.post(move |desk| desk.plugin_spoke(id, number, event));
        self.plugins.slots.entry(id).and_modify(|slot| slot.source = Some(plugin.clone()));
        match (Sandbox::start(plugin, setup, insert.into(), tell), self.plugins.slots.get_mut(&id)) {
            (Ok(sandbox), Some(slot)) => {
                (slot.sandbox, slot.number) = (Some(sandbox), number);
                self.set_status(id, Status::Restarting, String::new());
            }
            (Err(error), _) => {
                self.plugin_went_down(id, &format!("could not be given a sandbox: {error}"), true)
            }
            _ => {}
        }
    }

    fn setup_for(&self, track: TrackId, insert: &Insert) -> Option<Setup> {
        Some(Setup {
            rate: self.sound.controller.as_ref()?.rate().0,
            channels: self.show.track(track).ok()?.channels.into(),
            has_sidechain: insert.sidechain().is_some(),
            is_offline: false,
        })
    }

    fn set_status(&mut self, id: InsertId, status: Status, problem: String) {
        if let Some(slot) =
            self.plugins.slots.get_mut(&id).filter(|slot| (slot.status, &slot.problem) != (status, &problem))
        {
            (slot.status, slot.problem) = (status, problem);
            self.publish(id.at(Param::InsertProblem));
            self.publish(id.at(Param::InsertStatus));
        }
    }

    /// Once a second: reports late blocks, and looks for the files of plug-ins that do not run.
    pub(super) fn check_plugins(&mut self) {
        if self.plugins.checked.elapsed() < CHECK_INTERVAL {
            return;
        }
        self.plugins.checked = Instant::now();
        if self.plugins.slots.values().any(|slot| slot.status != Status::Running) {
            drop(self.plugins.scanner.look(None));
        }
        let late =
            self.plugins.slots.iter_mut().filter_map(|(&id, slot)| slot.count_lateness().then_some(id));
        for id in late.collect::<Vec<_>>() {
            self.publish(id.at(Param::InsertLate));
            self.publish(id.at(Param::InsertProblem));
        }
    }
}
