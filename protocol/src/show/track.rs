//! Tracks and their sends.

use serde::Serialize;

use super::{Insert, Source, Tap, TrackKind};
use crate::{
    Address, Code, GroupId, Node, Param, Refusal, SendId, TrackId, Value, Values, param::Scope, quoted,
};

/// One strip of the mixer, with everything that leaves it.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Track {
    /// Its id in the show.
    pub id: TrackId,
    /// What feeds it and what it may feed.
    pub kind: TrackKind,
    /// 1 or 2.
    pub channels: u8,
    /// Its stored parameters.
    pub values: Values,
    /// The device inputs connected to it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub inputs: Vec<Node>,
    /// The buses or device outputs that it is connected to.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub outputs: Vec<Node>,
    /// Its sends, in the order shown.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sends: Vec<Send>,
    /// Its inserts, in the order that the sound passes them.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub inserts: Vec<Insert>,
    /// The groups that it is in.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub groups: Vec<GroupId>,
    /// The tracks whose side-chain it is, which follows from their values.
    #[serde(skip)]
    pub(super) keyed: std::collections::BTreeSet<TrackId>,
}

/// A feed from one track to a bus, with its own level, pan and mute.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Send {
    /// Its id in the show.
    pub id: SendId,
    /// The bus that it feeds.
    pub target: TrackId,
    /// Its stored parameters.
    pub values: Values,
}

impl Track {
    pub(super) fn new(id: TrackId, kind: TrackKind, channels: u32) -> Result<Self, Refusal> {
        if !matches!(channels, 1 | 2) {
            return Err(Code::Invalid.because(format!("a track has 1 or 2 channels, not {channels}")));
        }
        let mut values = Values::new(scopes(kind));
        values.set(Param::Color, kind.color().into())?;
        let channels = channels as u8;
        Ok(Self {
            id,
            kind,
            channels,
            values,
            inputs: Vec::new(),
            outputs: Vec::new(),
            sends: Vec::new(),
            inserts: Vec::new(),
            groups: Vec::new(),
            keyed: [].into(),
        })
    }

    /// The name on the strip.
    pub fn name(&self) -> &str {
        self.values.text(Param::Name)
    }

    /// What it plays, if it is an audio track.
    pub fn source(&self) -> Option<Source> {
        (self.kind == TrackKind::Audio).then(|| self.values.text(Param::Source).parse().ok()).flatten()
    }

    /// The tracks that it feeds, by connection, by send or as a side-chain.
    pub fn feeds(&self) -> impl Iterator<Item = TrackId> {
        let by_send = self.sends.iter().map(|send| send.target);
        self.outputs.iter().filter_map(|node| node.track()).chain(by_send).chain(self.keyed.iter().copied())
    }

    /// The track that drives its compressor, if that is not itself.
    pub fn sidechain(&self) -> Option<TrackId> {
        Some(TrackId(self.values.number(Param::CompSidechain) as u32)).filter(|id| id.0 != 0)
    }

    /// The tracks that drive its compressor or its inserts.
    pub(super) fn sidechains(&self) -> impl Iterator<Item = TrackId> {
        self.sidechain().into_iter().chain(self.inserts.iter().filter_map(Insert::sidechain))
    }

    /// Every address of this track, after those of its sends and inserts.
    pub fn addresses(&self) -> impl Iterator<Item = Address> {
        let parts = self
            .sends
            .iter()
            .flat_map(|send| send.id.addresses())
            .chain(self.inserts.iter().flat_map(Insert::addresses));
        parts.chain(Param::within(scopes(self.kind)).map(|param| self.id.at(param)))
    }

    pub(super) fn read(&self, param: Param) -> Option<Value> {
        Some(match param {
            Param::TrackKind => self.kind.as_str().into(),
            Param::TrackChannels => Value::Integer(self.channels.into()),
            Param::TrackInputs if self.kind == TrackKind::Audio => Value::list(&self.inputs),
            Param::TrackInserts => Value::list(self.inserts.iter().map(|insert| insert.id)),
            Param::TrackGroups => Value::list(&self.groups),
            Param::TrackOutputs => Value::list(&self.outputs),
            Param::TrackSends => Value::list(self.sends.iter().map(|send| send.id)),
            _ => self.values.get(param)?.clone(),
        })
    }

    /// How messages refer to it.
    pub(super) fn describe(&self) -> String {
        format!("{} (track/{})", quoted(self.name()), self.id)
    }
}

impl Send {
    pub(super) fn new(id: SendId, target: TrackId) -> Self {
        Self { id, target, values: Values::new(&[Scope::Send]) }
    }

    /// Where it leaves its source's chain.
    pub fn tap(&self) -> Tap {
        self.values.text(Param::SendTap).parse().unwrap_or(Tap::PostFader)
    }

    pub(super) fn read(&self, source: TrackId, param: Param) -> Option<Value> {
        Some(match param {
            Param::SendSource => Value::Integer(source.0 as i32),
            Param::SendTarget => Value::Integer(self.target.0 as i32),
            _ => self.values.get(param)?.clone(),
        })
    }
}

fn scopes(kind: TrackKind) -> &'static [Scope] {
    if kind == TrackKind::Audio { Scope::AUDIO_TRACK } else { &[Scope::Track, Scope::Strip] }
}
