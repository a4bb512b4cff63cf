//! All that the desk knows of one instrument, beyond what the show stores.

use std::{
    collections::BTreeMap,
    sync::{Arc, atomic::Ordering::Relaxed},
};

use foldback_instruments::{Assets, Handle};
use foldback_protocol::{
    Key, Param, TrackId, Value, instruments::Instrument, replies::Contents, show::Insert,
};

use super::files::{File, Files, Name};

/// Those that it holds.
pub const VALUES: [Param; 5] = [
    Param::InstrumentProblem,
    Param::InstrumentRevision,
    Param::InstrumentLoading,
    Param::InstrumentPosition,
    Param::InstrumentKeys,
];

pub struct Rack {
    pub track: TrackId,
    pub instrument: Instrument,
    pub handle: Handle,
    pub is_attached: bool,
    /// The insert's data as it was last seen, the files that it names, and whether the handle has yet to see it.
    data: BTreeMap<Key, String>,
    pub wanted: BTreeMap<Key, Name>,
    is_changed: bool,
    assets: Assets,
    /// Why the mapping does not fit the tuning.
    mismatch: Option<String>,
    revision: i32,
    /// What the clients were last told.
    pub reported: Vec<Option<Value>>,
}

impl Rack {
    pub fn new(track: TrackId, instrument: Instrument) -> Self {
        Self {
            track,
            instrument,
            handle: Handle::new(instrument),
            is_attached: false,
            data: BTreeMap::new(),
            wanted: BTreeMap::new(),
            is_changed: false,
            assets: Assets::new(),
            mismatch: None,
            revision: 0,
            reported: vec![None; VALUES.len()],
        }
    }

    pub fn look_at(&mut self, insert: &Insert) {
        if self.data != insert.data {
            let files = self.instrument.files(&insert.data);
            self.wanted = files.map(|(key, kind, name)| (key, (kind, name.to_owned()))).collect();
            (self.data, self.is_changed) = (insert.data.clone(), true);
        }
    }

    /// It goes on playing what it has until the file that replaces it has been read.
    pub fn take_files(&mut self, insert: &Insert, files: &Files) {
        let asset = |(key, name): (&Key, &Name)| match files.get(name) {
            Some(File::Read(asset, _)) => Some((*key, Arc::clone(asset))),
            Some(File::Failed(_)) => None,
            Some(File::Reading(_)) | None => Some((*key, Arc::clone(self.assets.get(key)?))),
        };
        let assets: Assets = self.wanted.iter().filter_map(asset).collect();
        let identities = |assets: &Assets| {
            assets.iter().map(|(key, asset)| (*key, Arc::as_ptr(asset))).collect::<Vec<_>>()
        };
        if identities(&assets) != identities(&self.assets) {
            (self.assets, self.is_changed) = (assets, true);
            crate::desk::count_up(&mut self.revision);
        }
        if std::mem::take(&mut self.is_changed) {
            self.mismatch = self.handle.update(insert, &self.assets);
        }
    }

    pub fn contents(&self, key: Key, files: &Files) -> Arc<Contents> {
        match self.wanted.get(&key).and_then(|name| files.get(name)) {
            Some(File::Read(_, contents)) => Arc::clone(contents),
            _ => Arc::default(),
        }
    }

    pub fn value(&self, param: Param, files: &Files) -> Option<Value> {
        let own = self.wanted.values().map(|name| files.get(name));
        Some(match param {
            Param::InstrumentLoading => {
                let left = own.map(|file| match file {
                    Some(File::Reading(percent)) => 100 - percent.load(Relaxed).min(99),
                    Some(_) => 0,
                    None => 100,
                });
                f32::from(left.max().unwrap_or(0)).into()
            }
            Param::InstrumentProblem => {
                let failures = own
                    .filter_map(|file| if let File::Failed(why) = file? { Some(&why.message) } else { None });
                let mut problems: Vec<&str> = failures.chain(&self.mismatch).map(String::as_str).collect();
                problems.sort_unstable();
                problems.dedup();
                Value::Text(problems.join("; ").chars().take(2000).collect())
            }
            Param::InstrumentRevision => Value::Integer(self.revision),
            Param::InstrumentPosition => self.handle.position().into(),
            Param::InstrumentKeys => Value::list(self.handle.keys()),
            _ => return None,
        })
    }
}
