//! The settings of a strip or an insert, apart from any show: what is copied, pasted and stored.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::{FORMAT_VERSION, FileError, Insert, MidiEntry, Show, check_version, inserts::StoredInsert};
use crate::{
    Code, InsertId, Owner, Refusal, TrackId, Values,
    id::parse_positive,
    midi::{Endpoint, Route},
    param::{Scope, StoredValues},
    quoted,
};

/// What a preset is taken from or given to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// A track's processing and inserts: `track/7`.
    Strip(TrackId),
    /// An insert's own parameters: `insert/9`.
    Insert(InsertId),
}

impl From<Subject> for Owner {
    fn from(subject: Subject) -> Self {
        match subject {
            Subject::Strip(id) => Self::Track(id),
            Subject::Insert(id) => Self::Insert(id),
        }
    }
}

/// A strip's values and inserts, or one insert alone.
#[derive(Clone, Debug, Serialize)]
pub struct Preset {
    version: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<Values>,
    inserts: Vec<Insert>,
    /// From one of those inserts to another.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    routes: Vec<Route>,
    #[serde(skip)]
    keeps_ids: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    #[serde(rename = "version")]
    _version: u32,
    values: Option<StoredValues>,
    #[serde(default)]
    inserts: Vec<StoredInsert>,
    #[serde(default)]
    routes: Vec<Route>,
}

impl Preset {
    /// The preset as its file holds it.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a preset always serialises") + "\n"
    }

    /// Reads a preset.
    pub fn from_json(json: &str) -> Result<Self, FileError> {
        check_version(json, FORMAT_VERSION)?;
        let stored: Stored = serde_json::from_str(json)?;
        let restore = |stored| {
            let mut values = Values::new(&[Scope::Strip]);
            values.restore(stored).map(|()| values)
        };
        let inserts = stored.inserts.into_iter().map(Insert::try_from).collect::<Result<_, _>>()?;
        let values = stored.values.map(restore).transpose()?;
        Ok(Self { version: FORMAT_VERSION, values, inserts, routes: stored.routes, keeps_ids: false })
    }

    /// For pasting back where it was copied from. Its inserts get their ids again, and so their routes and mappings.
    #[must_use]
    pub fn with_its_ids(self) -> Self {
        Self { keeps_ids: true, ..self }
    }
}

impl Show {
    /// Which presets fit a subject: `strip`, or the insert's URI.
    pub fn preset_family(&self, subject: Subject) -> Result<&str, Refusal> {
        match subject {
            Subject::Strip(id) => self.track(id).map(|_| "strip"),
            Subject::Insert(id) => self.insert(id).map(|(_, insert)| insert.uri.as_str()),
        }
    }

    /// A subject's settings.
    pub fn copy(&self, subject: Subject) -> Result<Preset, Refusal> {
        let (values, mut inserts) = match subject {
            Subject::Strip(id) => {
                self.track(id).map(|track| (Some(track.values.only(Scope::Strip)), track.inserts.clone()))?
            }
            Subject::Insert(id) => (None, vec![self.insert(id)?.1.clone()]),
        };
        // A track's id would mean another track in another show.
        inserts.iter_mut().for_each(|insert| insert.set_sidechain(None));
        let routes = self.routes_among(&inserts);
        Ok(Preset { version: FORMAT_VERSION, values, inserts, routes, keeps_ids: false })
    }

    fn routes_among(&self, inserts: &[Insert]) -> Vec<Route> {
        let is_own = |end: &Endpoint| inserts.iter().any(|insert| *end == Endpoint::Insert(insert.id));
        self.routes().filter(|route| is_own(&route.from) && is_own(&route.to)).cloned().collect()
    }

    /// Gives a subject a preset's settings, and returns the track that changed.
    pub fn paste(&mut self, subject: Subject, preset: Preset) -> Result<TrackId, Refusal> {
        // A limit may be met halfway, and a refusal must change nothing.
        let mut changed = self.clone();
        let track = match (subject, preset.values, preset.inserts.as_slice()) {
            (Subject::Strip(id), Some(values), _) => {
                changed.track_mut(id)?.values.adopt(values);
                let given: Vec<_> = preset.inserts.iter().map(|insert| Endpoint::Insert(insert.id)).collect();
                changed.replace_inserts(id, preset.inserts, preset.keeps_ids)?;
                changed.replace_routes(id, &given, preset.routes)?;
                id
            }
            (Subject::Insert(id), None, [from]) if from.uri == self.insert(id)?.1.uri => {
                let insert = changed.insert_mut(id)?;
                (insert.params, insert.state) = (from.params.clone(), from.state.clone());
                insert.data.clone_from(&from.data);
                self.insert(id)?.0
            }
            _ => {
                let family = self.preset_family(subject)?;
                return Err(Code::Invalid.because(format!("those are not settings for {family}")));
            }
        };
        changed.check_plugin_room(None, 0)?;
        *self = changed;
        Ok(track)
    }

    /// `given` is what the routes call the track's inserts.
    fn replace_routes(
        &mut self,
        track: TrackId,
        given: &[Endpoint],
        routes: Vec<Route>,
    ) -> Result<(), Refusal> {
        let inserts = self.track(track)?.inserts.clone();
        let renamed = |end: &Endpoint| {
            let place = given.iter().position(|given| given == end);
            place
                .map(|place| Endpoint::Insert(inserts[place].id))
                .ok_or_else(|| Code::Invalid.because(format!("the preset has no {end}")))
        };
        for old in self.routes_among(&inserts) {
            self.put_midi((old.id, None))?;
        }
        for route in routes {
            self.add_midi(MidiEntry::Route(Route {
                from: renamed(&route.from)?,
                to: renamed(&route.to)?,
                ..route
            }))?;
        }
        Ok(())
    }

    /// An insert of a kind that is wanted again keeps its id, and so its tail, its side-chain and its sends.
    fn replace_inserts(
        &mut self,
        track: TrackId,
        inserts: Vec<Insert>,
        keeps_ids: bool,
    ) -> Result<(), Refusal> {
        let mut spare: Vec<&Insert> = self.track(track)?.inserts.iter().collect();
        let mut reuse = |new: &Insert| {
            spare
                .iter()
                .position(|old| old.uri == new.uri && (!keeps_ids || old.id == new.id))
                .map(|index| spare.remove(index).id)
        };
        let reused: Vec<Option<InsertId>> = inserts.iter().map(&mut reuse).collect();
        for id in spare.iter().map(|insert| insert.id).collect::<Vec<_>>() {
            self.remove_insert(id)?;
        }
        for (position, (mut insert, reused)) in inserts.into_iter().zip(reused).enumerate() {
            insert.set_sidechain(reused.and_then(|id| self.insert(id).ok()?.1.sidechain()));
            let id =
                reused.or(keeps_ids.then_some(insert.id)).map_or_else(|| self.free_id().map(InsertId), Ok)?;
            if reused.is_some() {
                *self.insert_mut(id)? = Insert { id, ..insert };
            } else {
                self.attach_insert(track, Insert { id, ..insert })?;
                self.next_id += u32::from(!keeps_ids);
            }
            self.move_insert(id, position)?;
        }
        Ok(())
    }
}

impl FromStr for Subject {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        match text.split_once('/').and_then(|(kind, id)| Some((kind, parse_positive(id)?))) {
            Some(("track", id)) => Ok(Self::Strip(TrackId(id))),
            Some(("insert", id)) => Ok(Self::Insert(InsertId(id))),
            _ => Err(Code::Invalid.because(format!("{} is neither track/ID nor insert/ID", quoted(text)))),
        }
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Strip(id) => write!(f, "track/{id}"),
            Self::Insert(id) => write!(f, "insert/{id}"),
        }
    }
}
