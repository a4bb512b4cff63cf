//! Inserts, and adding, moving and removing them.

use std::{collections::BTreeMap, sync::Arc};

use serde::{Deserialize, Serialize};

use super::{Show, Tap, TrackKind, check_room, edit::move_item};
use crate::{
    Address, Code, InsertId, Key, Param, Refusal, TrackId, Value, Values,
    effects::Effect,
    instruments::Instrument,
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
    /// A built-in instrument's data.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub data: BTreeMap<Key, String>,
    /// What a third-party plug-in last gave as its state, in Base64. `params` may be newer.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub state: Option<Arc<str>>,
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
    #[serde(default)]
    data: BTreeMap<Key, String>,
    state: Option<Arc<str>>,
}

/// The most that one parameter takes in a file.
const PARAM_BYTES: usize = 56;

fn scopes(uri: &str) -> &'static [Scope] {
    match Effect::find(uri) {
        Some(_) if Instrument::find(uri).is_some() => Scope::INSTRUMENT,
        Some(_) => &[Scope::Insert],
        None => Scope::PLUGIN,
    }
}

impl Insert {
    fn new(id: InsertId, uri: &str) -> Result<Self, Refusal> {
        Param::InsertUri.spec().kind.accept(uri.into()).map_err(|refusal| refusal.at("uri"))?;
        let mut insert = Self {
            id,
            uri: uri.to_owned(),
            values: Values::new(scopes(uri)),
            params: BTreeMap::new(),
            data: BTreeMap::new(),
            state: None,
        };
        if let Some(effect) = Effect::find(uri) {
            insert.values.set(Param::InsertName, effect.name.into())?;
            insert.params.extend(effect.params.iter().map(|param| (param.key(), param.default())));
        }
        let data = insert.instrument().into_iter().flat_map(Instrument::data);
        insert.data.extend(data.map(|datum| (datum.key, datum.default.to_owned())));
        Ok(insert)
    }

    /// The built-in instrument that it runs.
    pub fn instrument(&self) -> Option<Instrument> {
        Instrument::find(&self.uri)
    }

    /// A piece of its data; empty if it has no such piece.
    pub fn datum(&self, key: Key) -> &str {
        self.data.get(&key).map_or("", String::as_str)
    }

    pub(super) fn set_datum(&mut self, key: Key, text: &str) -> Result<(), Refusal> {
        let form = (self.instrument().and_then(|instrument| instrument.form(key)))
            .ok_or_else(|| Code::NotFound.because(format!("{} has no data {key}", self.uri)))?;
        form.accept(text).map(|text| drop(self.data.insert(key, text)))
    }

    /// Every address of this insert.
    pub fn addresses(&self) -> impl Iterator<Item = Address> {
        let own = self.params.keys().map(|&key| self.id.param(key));
        let own = own.chain(self.data.keys().map(|&key| self.id.data(key)));
        Param::within(scopes(&self.uri)).map(|param| self.id.at(param)).chain(own)
    }

    /// Whether it runs something other than a built-in effect or instrument.
    pub fn is_third_party(&self) -> bool {
        Effect::find(&self.uri).is_none()
    }

    /// The track that feeds its side-chain input.
    pub fn sidechain(&self) -> Option<TrackId> {
        Some(TrackId(self.values.number(Param::InsertSidechain) as u32)).filter(|id| id.0 != 0)
    }

    /// Has no effect on a built-in effect.
    pub(super) fn set_sidechain(&mut self, source: Option<TrackId>) {
        let _ = self.values.set(Param::InsertSidechain, Value::Integer(source.map_or(0, |id| id.0 as i32)));
    }

    fn stored_bytes(&self) -> usize {
        let texts = self.data.values().map(String::len).chain(self.state.as_deref().map(str::len));
        texts.sum::<usize>() + (self.params.len() + self.data.len()) * PARAM_BYTES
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
        let is_known = !insert.is_third_party();
        if is_known && stored.state.is_some() {
            return Err(Code::Invalid.because(format!("{} has no state", stored.uri)));
        }
        insert.state = stored.state;
        for (key, text) in stored.data {
            insert.set_datum(key, &text).map_err(|refusal| refusal.at(key))?;
        }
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
        self.check_plugin_room(None, insert.stored_bytes())?;
        // The dry sound of an effect return reaches the mix by the tracks that send to it.
        if self.track(track)?.kind == TrackKind::Fx
            && let Some(mix) = Key::new("mix").and_then(|key| insert.params.get_mut(&key))
        {
            *mix = 1.0;
        }
        self.attach_new_insert(track, insert)
    }

    /// Adds a third-party plug-in at the end of a track's chain. Its parameters follow once it runs.
    pub fn add_plugin(&mut self, track: TrackId, uri: &str, name: &str) -> Result<InsertId, Refusal> {
        let mut insert = Insert::new(InsertId(self.free_id()?), uri)?;
        insert.values.set(Param::InsertName, Value::Text(name.chars().take(limits::NAME_CHARS).collect()))?;
        self.check_plugin_room(None, 1)?;
        self.attach_new_insert(track, insert)
    }

    /// Stores the values that a plug-in reports, adding any parameters that are new.
    pub fn store_params(&mut self, id: InsertId, values: &[(Key, f32)]) -> Result<(), Refusal> {
        let insert = self.insert(id)?.1;
        let new = values.iter().filter(|(key, _)| !insert.params.contains_key(key)).count();
        if new > 0 {
            self.check_plugin_room(None, new * PARAM_BYTES)?;
        }
        self.insert_mut(id).map(|insert| insert.params.extend(values.iter().copied()))
    }

    /// Stores the state that a plug-in reports.
    pub fn store_state(&mut self, id: InsertId, state: Arc<str>) -> Result<(), Refusal> {
        self.check_plugin_room(Some(id), self.insert(id)?.1.params.len() * PARAM_BYTES + state.len())?;
        self.insert_mut(id).map(|insert| insert.state = Some(state))
    }

    /// Checks that there is room for `more` bytes beside those of every insert but one.
    pub(super) fn check_plugin_room(&self, except: Option<InsertId>, more: usize) -> Result<(), Refusal> {
        let others =
            self.tracks.values().flat_map(|track| &track.inserts).filter(|insert| Some(insert.id) != except);
        if others.map(Insert::stored_bytes).sum::<usize>() + more <= limits::PLUGIN_BYTES {
            return Ok(());
        }
        Err(Code::Limit
            .because(format!("a show holds at most {} MB of plug-in settings", limits::PLUGIN_BYTES >> 20)))
    }

    fn attach_new_insert(&mut self, track: TrackId, insert: Insert) -> Result<InsertId, Refusal> {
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
        self.index_sidechains();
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
