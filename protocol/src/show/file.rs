//! The show as JSON.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::{
    Group, GroupKind, Insert, Scene, Send, Show, Track, TrackKind, check_room, inserts::StoredInsert,
    midi::StoredMidi, scenes::StoredScene,
};
use crate::{Code, GroupId, Node, Refusal, SendId, TrackId, Values, limits, param::StoredValues};

/// The version that this release writes. It goes up whenever a file could hold something that
/// the release before would refuse, such as a new parameter.
pub const FORMAT_VERSION: u32 = 3;

/// Why a file could not be read.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum FileError {
    /// A later release wrote it. It is not damaged, and must be left alone.
    #[error("it was saved by a newer Foldback (format {found}; this one reads up to {known})")]
    Newer {
        /// The file's version.
        found: u64,
        /// The latest version that this release reads.
        known: u32,
    },
    /// It breaks the format.
    #[error("{0}")]
    Damaged(String),
}

impl From<serde_json::Error> for FileError {
    fn from(error: serde_json::Error) -> Self {
        Self::Damaged(error.to_string())
    }
}

impl From<Refusal> for FileError {
    fn from(refusal: Refusal) -> Self {
        Self::Damaged(refusal.message)
    }
}

/// Reads only a JSON file's `version`, since nothing else about a newer file can be assumed.
pub fn check_version(json: &str, known: u32) -> Result<(), FileError> {
    #[derive(Deserialize)]
    #[serde(expecting = "a Foldback file")]
    struct Header {
        version: u64,
    }
    match serde_json::from_str::<Header>(json)?.version {
        0 => Err(FileError::Damaged("there is no format version 0".to_owned())),
        found if found > known.into() => Err(FileError::Newer { found, known }),
        _ => Ok(()),
    }
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
struct Written<'a> {
    version: u32,
    name: &'a str,
    next_id: u32,
    values: &'a Values,
    solo_outputs: &'a [Node],
    groups: &'a [Group],
    tracks: Vec<&'a Track>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    scenes: &'a [Scene],
    #[serde(skip_serializing_if = "StoredMidi::is_empty")]
    midi: StoredMidi,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
struct StoredShow {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(default)]
    name: String,
    #[serde(default)]
    next_id: u32,
    #[serde(default)]
    values: StoredValues,
    #[serde(default)]
    solo_outputs: Vec<Node>,
    #[serde(default)]
    groups: Vec<StoredGroup>,
    tracks: Vec<StoredTrack>,
    #[serde(default)]
    scenes: Vec<StoredScene>,
    #[serde(default)]
    midi: StoredMidi,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredGroup {
    id: GroupId,
    kind: GroupKind,
    #[serde(default)]
    values: StoredValues,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredTrack {
    id: TrackId,
    kind: TrackKind,
    channels: u32,
    #[serde(default)]
    values: StoredValues,
    #[serde(default)]
    inputs: Vec<Node>,
    #[serde(default)]
    outputs: Vec<Node>,
    #[serde(default)]
    sends: Vec<StoredSend>,
    #[serde(default)]
    inserts: Vec<StoredInsert>,
    #[serde(default)]
    groups: Vec<GroupId>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredSend {
    id: SendId,
    target: TrackId,
    #[serde(default)]
    values: StoredValues,
}

impl Show {
    /// The show as its file holds it.
    pub fn to_json(&self) -> String {
        let written = Written {
            version: FORMAT_VERSION,
            name: &self.name,
            next_id: self.next_id,
            values: &self.values,
            solo_outputs: &self.solo_outputs,
            groups: &self.groups,
            tracks: self.tracks().collect(),
            scenes: &self.scenes,
            midi: self.stored_midi(),
        };
        serde_json::to_string_pretty(&written).expect("a show always serialises") + "\n"
    }

    /// Reads a show, holding it to the same rules as edits.
    pub fn from_json(json: &str) -> Result<Self, FileError> {
        check_version(json, FORMAT_VERSION)?;
        let mut stored: StoredShow = serde_json::from_str(json)?;
        let mut loader = Loader { show: Self::new(&stored.name), ids: HashSet::new(), connections: 0 };
        for group in stored.groups {
            let id = group.id;
            loader.group(group).map_err(|refusal| refusal.at(format_args!("group {id}")))?;
        }
        for track in &mut stored.tracks {
            loader.track(track).map_err(|refusal| refusal.at(format_args!("track {}", track.id)))?;
        }
        // Routing comes second, because it may point at tracks further down the file.
        for track in stored.tracks {
            let id = track.id;
            loader.routing(track).map_err(|refusal| refusal.at(format_args!("track {id}")))?;
        }
        for node in stored.solo_outputs {
            loader.connection(Node::Solo, node)?;
        }
        for entry in stored.midi.entries() {
            let id = entry.id();
            let loaded = loader.claim(id).and_then(|()| loader.show.put_midi((id, Some(entry))));
            loaded.map_err(|refusal| refusal.at(format_args!("MIDI route or mapping {id}")))?;
        }
        let Loader { mut show, ids, .. } = loader;
        show.next_id = stored.next_id.max(ids.iter().max().map_or(1, |id| id + 1));
        show.values.restore(stored.values)?;
        show.main().map_or(Ok(()), |id| show.check_main(id)).map_err(|refusal| refusal.at("show/main"))?;
        show.check_no_loops()?;
        stored.scenes.into_iter().try_for_each(|scene| show.load_scene(scene))?;
        Ok(show)
    }

    /// One pass finds out whether there is a loop; only then is it searched for, to name it.
    fn check_no_loops(&self) -> Result<(), Refusal> {
        let sorted: HashSet<TrackId> = self.levels().into_iter().flatten().collect();
        let mut feeder = std::collections::HashMap::new();
        for track in self.tracks().filter(|track| !sorted.contains(&track.id)) {
            feeder.extend(track.feeds().map(|target| (target, track.id)));
        }
        // Every track left over has a feeder that is left over, so walking back ends in a loop.
        let Some(&start) = feeder.keys().min() else { return Ok(()) };
        let inside = (0..feeder.len()).fold(start, |id, _| feeder[&id]);
        self.check_no_loop(feeder[&inside], inside)
    }
}

/// Builds a show without the per-edit searches, which would make a large file slow to open.
struct Loader {
    show: Show,
    ids: HashSet<u32>,
    connections: usize,
}

impl Loader {
    fn claim(&mut self, id: u32) -> Result<(), Refusal> {
        if id == 0 || i32::try_from(id).is_err() {
            Err(Code::Invalid.because(format!("ids run from 1 to {}", i32::MAX)))
        } else if !self.ids.insert(id) {
            Err(Code::Invalid.because(format!("the id {id} is used twice")))
        } else {
            Ok(())
        }
    }

    fn group(&mut self, stored: StoredGroup) -> Result<(), Refusal> {
        self.claim(stored.id.0)?;
        let mut group = Group::new(stored.id, stored.kind);
        group.values.restore(stored.values)?;
        self.show.attach_group(group)
    }

    fn track(&mut self, stored: &mut StoredTrack) -> Result<(), Refusal> {
        check_room(self.show.order.len(), limits::TRACKS, "tracks")?;
        self.claim(stored.id.0)?;
        let mut track = Track::new(stored.id, stored.kind, stored.channels)?;
        track.values.restore(std::mem::take(&mut stored.values))?;
        self.show.order.push(track.id);
        self.show.tracks.insert(track.id, track);
        for insert in std::mem::take(&mut stored.inserts) {
            let insert = Insert::try_from(insert)?;
            self.claim(insert.id.0)?;
            self.show.attach_insert(stored.id, insert)?;
        }
        stored.groups.iter().try_for_each(|&group| self.show.assign(group, stored.id, true))
    }

    fn routing(&mut self, stored: StoredTrack) -> Result<(), Refusal> {
        for source in self.show.track(stored.id)?.sidechains().collect::<Vec<_>>() {
            self.show.track_mut(source)?.keyed.insert(stored.id);
        }
        let node = Node::Track(stored.id);
        for input in stored.inputs {
            self.connection(input, node)?;
        }
        for output in stored.outputs {
            self.connection(node, output)?;
        }
        for send in stored.sends {
            let id = send.id;
            self.send(stored.id, send).map_err(|refusal| refusal.at(format_args!("send {id}")))?;
        }
        Ok(())
    }

    fn connection(&mut self, from: Node, to: Node) -> Result<(), Refusal> {
        check_room(self.connections, limits::CONNECTIONS, "connections")?;
        self.connections += 1;
        let (address, entry) = self.show.place_of(from, to)?;
        let list = self.show.list_mut(address)?;
        if !list.contains(&entry) {
            list.push(entry);
        }
        Ok(())
    }

    fn send(&mut self, source: TrackId, stored: StoredSend) -> Result<(), Refusal> {
        self.claim(stored.id.0)?;
        self.show.check_send(source, stored.target)?;
        let mut send = Send::new(stored.id, stored.target);
        send.values.restore(stored.values)?;
        self.show.check_tap(source, send.tap())?;
        self.show.send_sources.insert(send.id, source);
        self.show.track_mut(source)?.sends.push(send);
        Ok(())
    }
}
