//! The show: tracks, sends, routing and their values.
//!
//! Every edit either succeeds whole or is refused and changes nothing, so a [`Show`] never holds
//! a loop, a dangling id or a value out of range.

mod demo;
mod edit;
mod file;
pub mod graph;
mod groups;
mod inserts;
mod midi;
mod piece;
mod preset;
mod routing;
mod scenes;
mod starters;
mod tap;
mod track;
pub(crate) mod words;

use std::collections::HashMap;

pub use file::{FORMAT_VERSION, FileError, check_version};
pub use groups::Group;
pub use inserts::Insert;
pub use midi::{MidiChange, MidiEntry};
pub use piece::Piece;
pub use preset::{Preset, Subject};
pub use scenes::{Scene, SceneEntry};
pub use tap::Tap;
pub use track::{Send, Track};
pub use words::{GroupKind, MediaKind, Shape, Source, Starter, TrackKind, UploadKind};

use crate::{
    Address, Code, InsertId, Node, Owner, Param, Refusal, SendId, TrackId, Value, Values, meters::SOLO_BUS,
    param::Scope, rights::Target,
};

/// Everything about a mix that is saved.
#[derive(Clone, Debug, PartialEq)]
pub struct Show {
    /// What the user calls it.
    pub name: String,
    next_id: u32,
    values: Values,
    solo_outputs: Vec<Node>,
    order: Vec<TrackId>,
    tracks: HashMap<TrackId, Track>,
    send_sources: HashMap<SendId, TrackId>,
    insert_tracks: HashMap<InsertId, TrackId>,
    groups: Vec<Group>,
    scenes: Vec<Scene>,
    midi: midi::MidiEntries,
}

impl Show {
    /// A show with no tracks.
    pub fn new(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            next_id: 1,
            values: Values::new(&[Scope::Show]),
            solo_outputs: Vec::new(),
            order: Vec::new(),
            tracks: HashMap::new(),
            send_sources: HashMap::new(),
            insert_tracks: HashMap::new(),
            groups: Vec::new(),
            scenes: Vec::new(),
            midi: [].into(),
        }
    }

    /// The tracks in the order shown.
    pub fn tracks(&self) -> impl ExactSizeIterator<Item = &Track> {
        self.order.iter().map(|id| &self.tracks[id])
    }

    /// One track.
    pub fn track(&self, id: TrackId) -> Result<&Track, Refusal> {
        self.tracks.get(&id).ok_or_else(|| no_track(id))
    }

    /// A send and the track that it taps.
    pub fn send(&self, id: SendId) -> Result<(&Track, &Send), Refusal> {
        let (source, index) = self.locate_send(id)?;
        let track = self.track(source)?;
        Ok((track, &track.sends[index]))
    }

    /// The show's own stored parameters.
    pub fn values(&self) -> &Values {
        &self.values
    }

    /// The device outputs that the solo bus feeds.
    pub fn solo_outputs(&self) -> &[Node] {
        &self.solo_outputs
    }

    /// The output track that is the main mix.
    pub fn main(&self) -> Option<TrackId> {
        Some(TrackId(self.values.number(Param::ShowMain) as u32)).filter(|id| id.0 != 0)
    }

    /// The value at an address, if the show is what holds it.
    pub fn read(&self, address: Address) -> Result<Value, Refusal> {
        let Address { owner, param } = address;
        match owner {
            Owner::Track(id) => self.track(id)?.read(param),
            Owner::Send(id) => self.send(id).map(|(source, send)| send.read(source.id, param))?,
            Owner::Insert(id) => self.insert(id).map(|(track, insert)| insert.read(track, param))?,
            Owner::InsertParam(id, key) if param == Param::InsertData => {
                self.insert(id)?.1.data.get(&key).map(|text| text.as_str().into())
            }
            Owner::InsertParam(id, key) => self
                .insert(id)?
                .1
                .params
                .get(&key)
                .filter(|_| param == Param::InsertParam)
                .map(|&value| value.into()),
            Owner::Group(id) if param == Param::GroupKind => Some(self.group(id)?.kind.as_str().into()),
            Owner::Group(id) => self.group(id)?.values.get(param).cloned(),
            Owner::Mixer => match param {
                Param::ShowGroups => Some(Value::list(self.groups.iter().map(|group| group.id))),
                Param::Scenes => Some(Value::list(
                    self.scenes.iter().map(|scene| SceneEntry { name: scene.name.clone(), fade: scene.fade }),
                )),
                Param::MidiRoutes => Some(Value::list(self.routes())),
                Param::MidiMappings => Some(Value::list(self.mappings())),
                Param::ShowName => Some(self.name.as_str().into()),
                Param::ShowTracks => Some(Value::list(&self.order)),
                Param::SoloOutputs => Some(Value::list(&self.solo_outputs)),
                _ => self.values.get(param).cloned(),
            },
        }
        .ok_or_else(|| Code::NotFound.because("there is no such value here"))
    }

    /// Checks, clamps and stores a value.
    pub fn set(&mut self, address: Address, value: Value) -> Result<(), Refusal> {
        let Address { owner, param } = address;
        let value = param.spec().kind.accept(value)?;
        let other_track = TrackId(value.number() as u32);
        match owner {
            Owner::Track(id) if param == Param::CompSidechain => {
                self.check_sidechain(other_track, id)?;
                self.track_mut(id)?.values.set(param, value).map(|()| self.index_sidechains())
            }
            Owner::Insert(id) if param == Param::InsertSidechain => {
                self.check_sidechain(other_track, self.insert(id)?.0)?;
                self.insert_mut(id)?.values.set(param, value).map(|()| self.index_sidechains())
            }
            Owner::Track(id) => self.track_mut(id)?.values.set(param, value),
            Owner::Send(id) => {
                let (source, index) = self.locate_send(id)?;
                if param == Param::SendTap {
                    self.check_tap(source, value.text().parse()?)?;
                }
                self.track_mut(source)?.sends[index].values.set(param, value)
            }
            Owner::Insert(id) => self.insert_mut(id)?.values.set(param, value),
            Owner::InsertParam(id, key) if param == Param::InsertData => {
                self.check_plugin_room(None, value.text().len())?;
                self.insert_mut(id)?.set_datum(key, value.text())
            }
            Owner::InsertParam(id, key) => {
                self.read(address)?;
                self.insert_mut(id)?.params.insert(key, value.number() as f32);
                Ok(())
            }
            Owner::Group(id) => {
                self.group_index(id).and_then(|index| self.groups[index].values.set(param, value))
            }
            Owner::Mixer => {
                if param == Param::ShowMain {
                    self.check_main(other_track)?;
                }
                self.values.set(param, value)
            }
        }
    }

    /// The tracks whose sound depends on a value. [`SOLO_BUS`] stands for the show's own values.
    pub fn tracks_behind(&self, owner: Owner) -> Vec<TrackId> {
        match owner {
            Owner::Mixer => vec![SOLO_BUS],
            Owner::Track(id) => vec![id],
            Owner::Send(id) => Vec::from_iter(self.send_sources.get(&id).copied()),
            Owner::Insert(id) | Owner::InsertParam(id, _) => {
                Vec::from_iter(self.insert_tracks.get(&id).copied())
            }
            Owner::Group(id) => self.members(id),
        }
    }

    /// The track whose crew may change a value.
    pub fn target_track(&self, owner: Owner) -> Option<TrackId> {
        match owner {
            Owner::Track(id) => Some(id),
            Owner::Send(id) => Some(self.send(id).ok()?.1.target),
            Owner::Insert(id) | Owner::InsertParam(id, _) => Some(self.insert(id).ok()?.0),
            Owner::Mixer | Owner::Group(_) => None,
        }
    }

    /// What rights need to know of that track.
    pub fn target(&self, owner: Owner) -> Option<Target<'_>> {
        let track = self.track(self.target_track(owner)?).ok()?;
        Some(Target { kind: track.kind, crew: track.values.text(Param::Crew) })
    }

    /// Every address of the show. The list of tracks comes last, after all that it refers to.
    pub fn addresses(&self) -> impl Iterator<Item = Address> {
        let of_groups = self.groups.iter().flat_map(Group::addresses);
        of_groups
            .chain(self.tracks().flat_map(Track::addresses))
            .chain(Param::within(&[Scope::Show]).map(Address::from))
    }

    fn check_main(&self, id: TrackId) -> Result<(), Refusal> {
        if id.0 != 0 && self.track(id)?.kind != TrackKind::Output {
            return Err(Code::Invalid.because(format!("{} is not an output", self.track(id)?.describe())));
        }
        Ok(())
    }

    fn track_mut(&mut self, id: TrackId) -> Result<&mut Track, Refusal> {
        self.tracks.get_mut(&id).ok_or_else(|| no_track(id))
    }

    fn locate_send(&self, id: SendId) -> Result<(TrackId, usize), Refusal> {
        self.send_sources
            .get(&id)
            .and_then(|source| {
                Some((*source, self.tracks[source].sends.iter().position(|send| send.id == id)?))
            })
            .ok_or_else(|| Code::NotFound.because(format!("there is no send {id}")))
    }
}

impl SendId {
    /// Every address of this send.
    pub fn addresses(self) -> impl Iterator<Item = Address> {
        Param::within(&[Scope::Send]).map(move |param| self.at(param))
    }
}

fn no_track(id: TrackId) -> Refusal {
    Code::NotFound.because(format!("there is no track {id}"))
}

fn check_room(count: usize, limit: usize, things: &str) -> Result<(), Refusal> {
    if count < limit {
        Ok(())
    } else {
        Err(Code::Limit.because(format!("a show holds at most {limit} {things}")))
    }
}
