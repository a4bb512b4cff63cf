//! Inserts, and adding, moving and removing them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Show, Tap, TrackKind, check_room, edit::move_item};
use crate::{
    Address, Code, InsertId, Key, Param, Refusal, TrackId, Value, Values,
    effects::Effect,
    limits,
    param::{Scope, StoredValues},
    quoted,
};

/// A processor in a track's chain.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Insert {
    /// Its id in the show.
    pub id: InsertId,
    /// What it runs.
    pub uri: String,
    /// The stored values that every insert has.
    pub values: Values,
    /// Its own parameters, from 0 to 1.
    pub params: BTreeMap<Key, f32>,
}

/// An insert as a show or a preset holds it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct StoredInsert {
    id: InsertId,
    uri: String,
    #[serde(default)]
    values: StoredValues,
    #[serde(default)]
    params: BTreeMap<Key, f32>,
}

impl Insert {
    fn new(id: InsertId, uri: &str) -> Result<Self, Refusal> {
        Param::InsertUri.spec().kind.accept(uri.into()).map_err(|refusal| refusal.at("uri"))?;
        let mut insert =
            Self { id, uri: uri.to_owned(), values: Values::new(&[Scope::Insert]), params: BTreeMap::new() };
        if let Some(effect) = Effect::find(uri) {
            insert.values.set(Param::InsertName, effect.name.into())?;
            insert.params.extend(effect.params.iter().map(|param| (param.key(), param.default())));
        }
        Ok(insert)
    }

    /// Every address of this insert.
    pub fn addresses(&self) -> impl Iterator<Item = Address> {
        let own = self.params.keys().map(|&key| self.id.param(key));
        Param::within(&[Scope::Insert]).map(|param| self.id.at(param)).chain(own)
    }

    pub(super) fn read(&self, track: TrackId, param: Param) -> Option<Value> {
        Some(match param {
            Param::InsertUri => self.uri.as_str().into(),
            Param::InsertTrack => Value::Integer(track.0 as i32),
            Param::InsertStatus => {
                if Effect::find(&self.uri).is_some() { "running" } else { "missing" }.into()
            }
            _ => self.values.get(param)?.clone(),
        })
    }
}

impl TryFrom<StoredInsert> for Insert {
    type Error = Refusal;

    fn try_from(stored: StoredInsert) -> Result<Self, Refusal> {
        let mut insert = Self::new(stored.id, &stored.uri)?;
        insert.values.restore(stored.values)?;
        let is_known = Effect::find(&stored.uri).is_some();
        for (key, value) in stored.params {
            if insert.params.insert(key, value.clamp(0.0, 1.0)).is_none() && is_known {
                return Err(Code::Invalid.because(format!(
                    "{} has no parameter {}",
                    stored.uri,
                    key.as_str()
                )));
            }
        }
        Ok(insert)
    }
}

impl Show {
    /// An insert and the id of the track that it is on.
    pub fn insert(&self, id: InsertId) -> Result<(TrackId, &Insert), Refusal> {
        let (track, index) = self.locate_insert(id)?;
        Ok((track, &self.tracks[&track].inserts[index]))
    }

    /// Adds an insert at the end of a track's chain.
    pub fn add_insert(&mut self, track: TrackId, uri: &str) -> Result<InsertId, Refusal> {
        Effect::find(uri)
            .ok_or_else(|| Code::NotFound.because(format!("there is no plug-in {}", quoted(uri))))?;
        let mut insert = Insert::new(InsertId(self.free_id()?), uri)?;
        // The dry sound of an effect return reaches the mix by the tracks that send to it.
        if self.track(track)?.kind == TrackKind::Fx
            && let Some(mix) = Key::new("mix").and_then(|key| insert.params.get_mut(&key))
        {
            *mix = 1.0;
        }
        let id = insert.id;
        self.attach_insert(track, insert)?;
        self.next_id += 1;
        Ok(id)
    }

    /// Removes an insert. Sends that tapped it now tap what came before it. Returns its track.
    pub fn remove_insert(&mut self, id: InsertId) -> Result<TrackId, Refusal> {
        let (track_id, index) = self.locate_insert(id)?;
        self.insert_tracks.remove(&id);
        let track = self.track_mut(track_id)?;
        track.inserts.remove(index);
        let before = track.inserts[..index].last().map_or(Tap::PreInsert, |insert| Tap::Insert(insert.id));
        for send in track.sends.iter_mut().filter(|send| send.tap() == Tap::Insert(id)) {
            send.values.set(Param::SendTap, Value::Text(before.to_string()))?;
        }
        Ok(track_id)
    }

    /// Moves an insert to `position` in its chain, and returns its track.
    pub fn move_insert(&mut self, id: InsertId, position: usize) -> Result<TrackId, Refusal> {
        let (track, index) = self.locate_insert(id)?;
        move_item(&mut self.track_mut(track)?.inserts, index, position);
        Ok(track)
    }

    pub(super) fn attach_insert(&mut self, track: TrackId, insert: Insert) -> Result<(), Refusal> {
        check_room(self.insert_tracks.len(), limits::INSERTS, "inserts")?;
        check_room(self.track(track)?.inserts.len(), limits::TRACK_INSERTS, "inserts on a track")?;
        self.insert_tracks.insert(insert.id, track);
        self.track_mut(track)?.inserts.push(insert);
        Ok(())
    }

    pub(super) fn insert_mut(&mut self, id: InsertId) -> Result<&mut Insert, Refusal> {
        let (track, index) = self.locate_insert(id)?;
        Ok(&mut self.track_mut(track)?.inserts[index])
    }

    /// A send can tap only an insert of its own track.
    pub(super) fn check_tap(&self, source: TrackId, tap: Tap) -> Result<(), Refusal> {
        match tap {
            Tap::Insert(id) if self.locate_insert(id)?.0 != source => {
                Err(Code::Invalid.because(format!("insert {id} is not on track {source}")))
            }
            _ => Ok(()),
        }
    }

    fn locate_insert(&self, id: InsertId) -> Result<(TrackId, usize), Refusal> {
        self.insert_tracks
            .get(&id)
            .and_then(|track| {
                Some((*track, self.tracks[track].inserts.iter().position(|insert| insert.id == id)?))
            })
            .ok_or_else(|| Code::NotFound.because(format!("there is no insert {id}")))
    }
}
