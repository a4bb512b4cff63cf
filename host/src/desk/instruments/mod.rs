//! Keeps each built-in instrument of the show supplied with its data and its files.

mod files;
mod rack;

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use foldback_protocol::{
    Address, Code, InsertId, Key, Owner, Refusal, Value,
    instruments::{Form, Instrument, numbered},
    replies::Contents,
};

use self::{
    files::Files,
    rack::{Rack, VALUES},
};
use super::Desk;

#[derive(Default)]
pub struct Instruments {
    racks: HashMap<InsertId, Rack>,
    files: Files,
    /// Whether the inserts, their data, their files or the engine may have changed.
    pub is_stale: bool,
    /// They are looked after on every other tick.
    is_due: bool,
}

impl Instruments {
    /// For a new show, whose ids mean other inserts. The files that it shares with the old one stay.
    pub fn clear(&mut self) {
        self.racks.clear();
        self.try_again();
    }

    /// For a new engine, which knows no instrument yet.
    pub fn detach_all(&mut self) {
        self.racks.values_mut().for_each(|rack| rack.is_attached = false);
        self.is_stale = true;
    }

    /// A file that was missing may be there now.
    pub fn try_again(&mut self) {
        self.files.forget_failures();
        self.is_stale = true;
    }
}

impl Desk {
    pub fn media_listed(&mut self, names: &HashSet<String>) {
        self.instruments.is_stale |= self.instruments.files.forget_absences(names);
    }

    pub(super) fn sync_instruments(&mut self) {
        let Instruments { racks, files, is_stale, .. } = &mut self.instruments;
        if !std::mem::take(is_stale) {
            return;
        }
        let inserts =
            self.show.tracks().flat_map(|track| track.inserts.iter().map(|insert| (track.id, insert)));
        let present: Vec<_> =
            inserts.filter_map(|(track, insert)| Some((track, insert, insert.instrument()?))).collect();
        let is_there = |id: InsertId, rack: &Rack| {
            present.iter().any(|(track, insert, instrument)| {
                (*track, insert.id, *instrument) == (rack.track, id, rack.instrument)
            })
        };
        for (id, rack) in racks.extract_if(|id, rack| !is_there(*id, rack)) {
            self.sound
                .controller
                .iter_mut()
                .for_each(|controller| controller.attach_plugin(rack.track, id, None));
        }
        for &(track, insert, instrument) in &present {
            racks.entry(insert.id).or_insert_with(|| Rack::new(track, instrument)).look_at(insert);
        }
        let wanted = racks.values().flat_map(|rack| rack.wanted.values()).collect();
        files.keep(&wanted, &self.players.media, &self.inbox.handle);
        for (track, insert, _) in present {
            let Some(rack) = racks.get_mut(&insert.id) else { continue };
            rack.take_files(insert, files);
            if let Some(controller) = self.sound.controller.as_mut().filter(|_| !rack.is_attached) {
                controller.attach_plugin(track, insert.id, Some(rack.handle.maker(controller.rate())));
                (rack.is_attached, self.midi.is_stale) = (true, true);
            }
        }
        self.report_instruments();
    }

    /// Stores the presets that MIDI has chosen, and tells the clients what is new.
    pub(super) fn tend_instruments(&mut self) {
        self.instruments.is_due ^= true;
        if !self.instruments.is_due {
            return;
        }
        let mut chosen = Vec::new();
        for (id, rack) in &mut self.instruments.racks {
            for (channel, layers) in rack.handle.tend() {
                chosen.push((id.data(numbered("presets", channel)), Value::Text(layers.to_string())));
            }
        }
        if !chosen.is_empty() {
            self.by_midi(|desk| desk.set_together(chosen));
        }
        self.report_instruments();
    }

    fn report_instruments(&mut self) {
        let (Instruments { racks, files, .. }, mut news) = (&mut self.instruments, Vec::new());
        for (id, rack) in racks {
            for (index, param) in VALUES.into_iter().enumerate() {
                let value = rack.value(param, files);
                if std::mem::replace(&mut rack.reported[index], value) != rack.reported[index] {
                    news.push(id.at(param));
                }
            }
        }
        news.into_iter().for_each(|address| self.publish(address));
    }

    /// The value at an address, if an instrument's rack holds it.
    pub(super) fn instrument_value(&self, address: Address) -> Option<Value> {
        let Owner::Insert(id) = address.owner else { return None };
        self.instruments.racks.get(&id)?.value(address.param, &self.instruments.files)
    }

    pub(super) fn seek_groovebox(&self, id: InsertId, position: f32) -> Result<(), Refusal> {
        self.show.insert(id)?;
        let rack = self.instruments.racks.get(&id).filter(|rack| rack.instrument == Instrument::Groovebox);
        rack.map(|rack| rack.handle.seek(position))
            .ok_or_else(|| Code::Invalid.because(format!("insert {id} is not a groovebox")))
    }

    pub fn contents(&self, id: InsertId, key: Key) -> Result<Arc<Contents>, Refusal> {
        self.show.insert(id)?;
        let rack = self
            .instruments
            .racks
            .get(&id)
            .filter(|rack| matches!(rack.instrument.form(key), Some(Form::File(_))));
        rack.map(|rack| rack.contents(key, &self.instruments.files))
            .ok_or_else(|| Code::NotFound.because(format!("insert {id} has no file under {key}")))
    }
}
