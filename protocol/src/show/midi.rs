//! The show's MIDI routes and mappings.
//!
//! One whose track, send, insert or group is removed lies dormant, unseen and unsaved. Ids are
//! never used again, so it wakes only if that removal is undone.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Show, check_room};
use crate::{
    Code, Refusal,
    instruments::Instrument,
    limits,
    midi::{Endpoint, Mapping, Route},
};

/// A route or a mapping.
#[derive(Clone, Debug, PartialEq)]
pub enum MidiEntry {
    /// A connection of the matrix.
    Route(Route),
    /// A control's hold on a value.
    Mapping(Mapping),
}

/// What there is to be under an id.
pub type MidiChange = (u32, Option<MidiEntry>);

pub(super) type MidiEntries = BTreeMap<u32, MidiEntry>;

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct StoredMidi {
    routes: Vec<Route>,
    mappings: Vec<Mapping>,
}

impl MidiEntry {
    pub(super) fn id(&self) -> u32 {
        match self {
            Self::Route(route) => route.id,
            Self::Mapping(mapping) => mapping.id,
        }
    }

    fn with_id(self, id: u32) -> Self {
        match self {
            Self::Route(route) => Self::Route(Route { id, ..route }),
            Self::Mapping(mapping) => Self::Mapping(Mapping { id, ..mapping }),
        }
    }
}

impl StoredMidi {
    pub fn is_empty(&self) -> bool {
        self.routes.is_empty() && self.mappings.is_empty()
    }

    pub fn entries(self) -> impl Iterator<Item = MidiEntry> {
        self.routes.into_iter().map(MidiEntry::Route).chain(self.mappings.into_iter().map(MidiEntry::Mapping))
    }
}

impl Show {
    /// The routes of the MIDI matrix, the oldest first.
    pub fn routes(&self) -> impl Iterator<Item = &Route> {
        self.midi.values().filter_map(|entry| match entry {
            MidiEntry::Route(route) if self.check_ties(entry).is_ok() => Some(route),
            _ => None,
        })
    }

    /// The mappings, the oldest first.
    pub fn mappings(&self) -> impl Iterator<Item = &Mapping> {
        self.awake()
            .filter_map(|entry| if let MidiEntry::Mapping(mapping) = entry { Some(mapping) } else { None })
    }

    /// One route or mapping.
    pub fn midi_entry(&self, id: u32) -> Result<&MidiEntry, Refusal> {
        let entry = self.midi.get(&id).filter(|entry| self.check_ties(entry).is_ok());
        entry.ok_or_else(|| Code::NotFound.because(format!("there is no MIDI route or mapping {id}")))
    }

    /// Adds a route or a mapping under a new id, and returns that.
    pub fn add_midi(&mut self, entry: MidiEntry) -> Result<u32, Refusal> {
        let id = self.free_id()?;
        self.put_midi((id, Some(entry.with_id(id))))?;
        self.next_id += 1;
        Ok(id)
    }

    /// Replaces, removes or brings back a route or a mapping. Returns what takes that back.
    pub fn put_midi(&mut self, (id, entry): MidiChange) -> Result<MidiChange, Refusal> {
        let Some(entry) = entry else { return Ok((id, self.midi.remove(&id))) };
        match &entry {
            MidiEntry::Route(route) => route.check(),
            MidiEntry::Mapping(mapping) => mapping.check(),
        }?;
        self.check_ties(&entry)?;
        if let MidiEntry::Route(Route { from: Endpoint::Insert(id), .. }) = entry
            && self.insert(id)?.1.instrument() != Some(Instrument::Groovebox)
        {
            return Err(Code::Invalid.because(format!("insert {id} sends no MIDI: only a groovebox does")));
        }
        if let MidiEntry::Route(new) = &entry
            && self.routes().any(|old| {
                old.id != id
                    && old.from == new.from
                    && old.to == new.to
                    && Route { id, ..old.clone() } == *new
            })
        {
            return Err(Code::Invalid.because("there is such a route already"));
        }
        if !self.midi.contains_key(&id) && self.midi.len() >= limits::MIDI_ENTRIES {
            check_room(self.awake().count(), limits::MIDI_ENTRIES, "MIDI routes and mappings")?;
            self.midi = self.awake().map(|entry| (entry.id(), entry.clone())).collect();
        }
        Ok((id, self.midi.insert(id, entry)))
    }

    pub(super) fn stored_midi(&self) -> StoredMidi {
        StoredMidi { routes: self.routes().cloned().collect(), mappings: self.mappings().cloned().collect() }
    }

    fn awake(&self) -> impl Iterator<Item = &MidiEntry> {
        self.midi.values().filter(|entry| self.check_ties(entry).is_ok())
    }

    fn check_ties(&self, entry: &MidiEntry) -> Result<(), Refusal> {
        let is_there = |endpoint: &Endpoint| match *endpoint {
            Endpoint::Track(id) => self.track(id).map(drop),
            Endpoint::Insert(id) => self.insert(id).map(drop),
            _ => Ok(()),
        };
        match entry {
            MidiEntry::Route(route) => is_there(&route.from).and(is_there(&route.to)),
            MidiEntry::Mapping(mapping) if !mapping.address.param.is_stored() => is_there(&mapping.source),
            MidiEntry::Mapping(mapping) => {
                is_there(&mapping.source).and(self.read(mapping.address).map(drop))
            }
        }
    }
}
