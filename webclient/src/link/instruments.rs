//! The built-in instruments of the show. Every reading function here is reactive.

use std::str::FromStr;

use foldback_protocol::{
    Address, InsertId, Key, Owner, Param,
    instruments::{Instrument, key, numbered},
    osc::Command,
    replies::Contents,
    rights::Permission,
};
use leptos::{prelude::*, task::spawn_local};

use super::{answer, is_live, number, quantities::quantity, rights, run, text, tracks};

/// An instrument's insert, with short ways to its addresses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Rig(pub InsertId);

pub fn kind(insert: InsertId) -> Option<Instrument> {
    Instrument::find(&text(insert.at(Param::InsertUri)))
}

/// In the order of the tracks.
pub fn all() -> Vec<InsertId> {
    tracks::all().into_iter().flat_map(tracks::inserts).filter(|&insert| kind(insert).is_some()).collect()
}

/// Those that this user may play.
pub fn playable() -> Vec<InsertId> {
    all()
        .into_iter()
        .filter(|&insert| rights::check(Permission::Play, Owner::Insert(insert)).is_ok())
        .collect()
}

/// A piece of data, such as a lane.
pub fn read<T: FromStr + Default>(address: Address) -> T {
    text(address).parse().unwrap_or_default()
}

/// Why it may not be sounding as it should, in a word.
pub fn trouble(insert: InsertId) -> Option<&'static str> {
    kind(insert)?;
    let is_loading = number(insert.at(Param::InstrumentLoading)) > 0.0;
    is_loading
        .then_some("Loading")
        .or((!text(insert.at(Param::InstrumentProblem)).is_empty()).then_some("Bad file"))
}

impl Rig {
    pub fn param(self, name: &str) -> Address {
        self.0.param(key(name))
    }

    /// For a lane or a slot, counted from 0.
    pub fn param_of(self, name: &str, index: usize) -> Address {
        self.0.param(numbered(name, index))
    }

    pub fn data(self, name: &str) -> Address {
        self.0.data(key(name))
    }

    /// For a lane, a slot or a channel, counted from 0.
    pub fn data_of(self, name: &str, index: usize) -> Address {
        self.0.data(numbered(name, index))
    }

    /// A whole number, or the index of a choice.
    pub fn whole(self, name: &str) -> usize {
        quantity(self.param(name)).round() as usize
    }

    /// Plays it alone, and no other insert of its track. Nothing is sent while offline.
    pub fn play(self, [status, first, second]: [u8; 3]) {
        if untrack(is_live) {
            let (status, first, second) = (status.into(), first.into(), Some(second.into()));
            run(Command::InsertMidi { id: self.0, status, first, second });
        }
    }

    /// What is in the file under a key, kept up to date while the calling component lives.
    pub fn contents(self, key: impl Fn() -> Key + Send + Sync + 'static) -> RwSignal<Contents> {
        let (contents, key) = (RwSignal::default(), Memo::new(move |_| key()));
        Effect::new(move || {
            number(self.0.at(Param::InstrumentRevision));
            if is_live() {
                let answer = answer(Command::InsertContents { id: self.0, key: key.get() });
                spawn_local(async move {
                    _ = answer.await.map(|now| {
                        contents.try_maybe_update(|known| (std::mem::replace(known, now) != *known, ()))
                    })
                });
            }
        });
        contents
    }
}
