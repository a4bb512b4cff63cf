//! A track, send, insert or group with all that ties it into its show, so that its removal can be undone.

use super::{Group, Insert, Send, Show, Tap, Track, check_room, edit::move_item};
use crate::{Address, Code, GroupId, Node, Owner, Param, Refusal, TrackId, Value, limits};

/// Something that was in a show.
#[derive(Clone, Debug)]
pub struct Piece {
    body: Body,
    /// Among its like.
    position: usize,
    ties: Vec<Tie>,
}

#[derive(Clone, Debug)]
enum Body {
    Track(Box<Track>),
    Send(TrackId, Send),
    Insert(TrackId, Insert),
    Group(Group),
}

#[derive(Clone, Debug)]
enum Tie {
    Connection(Node, Node),
    Send(TrackId, usize, Send),
    Member(GroupId, TrackId),
    /// A value that names something: a side-chain, a tap, or the main output.
    Naming(Address, Value),
}

impl Piece {
    /// What it is.
    pub fn owner(&self) -> Owner {
        match &self.body {
            Body::Track(track) => Owner::Track(track.id),
            Body::Send(_, send) => Owner::Send(send.id),
            Body::Insert(_, insert) => Owner::Insert(insert.id),
            Body::Group(group) => Owner::Group(group.id),
        }
    }

    /// Its own values.
    pub fn addresses(&self) -> Vec<Address> {
        match &self.body {
            Body::Track(track) => track.addresses().collect(),
            Body::Send(_, send) => send.id.addresses().collect(),
            Body::Insert(_, insert) => insert.addresses().collect(),
            Body::Group(group) => group.addresses().collect(),
        }
    }

    /// The values, its own and others', that hold its ties.
    pub fn tie_addresses(&self) -> Vec<Address> {
        let each = |tie: &Tie| match tie {
            Tie::Connection(Node::Track(from), _) => vec![from.at(Param::TrackOutputs)],
            Tie::Connection(..) => Vec::new(),
            Tie::Send(source, _, send) => send.id.addresses().chain([source.at(Param::TrackSends)]).collect(),
            Tie::Member(_, track) => vec![track.at(Param::TrackGroups)],
            Tie::Naming(address, _) => vec![*address],
        };
        self.ties.iter().flat_map(each).collect()
    }
}

impl Show {
    /// The list that something is in, and its place there.
    pub fn place(&self, owner: Owner) -> Result<(Address, usize), Refusal> {
        let (list, id) = match owner {
            Owner::Track(id) => (Param::ShowTracks.into(), self.track(id)?.id.0),
            Owner::Send(id) => (self.send(id)?.0.id.at(Param::TrackSends), id.0),
            Owner::Insert(id) => (self.insert(id)?.0.at(Param::TrackInserts), id.0),
            Owner::Group(id) => (Param::ShowGroups.into(), self.group(id)?.id.0),
            Owner::Mixer | Owner::InsertParam(..) => return Err(Code::Invalid.because("that is in no list")),
        };
        Ok((list, self.read(list)?.items::<u32>().iter().position(|other| *other == id).unwrap_or(0)))
    }

    /// A copy of something as it is now.
    pub fn piece(&self, owner: Owner) -> Result<Piece, Refusal> {
        let position = self.place(owner)?.1;
        let naming = |address: Address| self.read(address).map(|value| Tie::Naming(address, value));
        let (body, ties) = match owner {
            Owner::Track(id) => {
                (Body::Track(Box::new(self.track(id)?.clone())), self.ties_of(self.track(id)?))
            }
            Owner::Send(id) => {
                self.send(id).map(|(source, send)| (Body::Send(source.id, send.clone()), Vec::new()))?
            }
            Owner::Insert(id) | Owner::InsertParam(id, _) => {
                let (track, insert) = self.insert(id)?;
                let taps = self
                    .track(track)?
                    .sends
                    .iter()
                    .filter(|send| send.tap() == Tap::Insert(id))
                    .map(|send| send.id.at(Param::SendTap));
                (
                    Body::Insert(track, insert.clone()),
                    taps.chain([id.at(Param::InsertSidechain)]).flat_map(naming).collect(),
                )
            }
            Owner::Group(id) => (
                Body::Group(self.group(id)?.clone()),
                self.members(id).into_iter().map(|track| Tie::Member(id, track)).collect(),
            ),
            Owner::Mixer => unreachable!("it has no place"),
        };
        Ok(Piece { body, position, ties })
    }

    fn ties_of(&self, own: &Track) -> Vec<Tie> {
        let (node, mut ties) = (Node::Track(own.id), Vec::new());
        ties.extend(own.inputs.iter().map(|input| Tie::Connection(*input, node)));
        ties.extend(own.groups.iter().map(|group| Tie::Member(*group, own.id)));
        for track in self.tracks() {
            let touches = |other: TrackId| track.id == own.id || other == own.id;
            let outputs = track.outputs.iter().filter(|output| track.id == own.id || **output == node);
            ties.extend(outputs.map(|output| Tie::Connection(Node::Track(track.id), *output)));
            let sends = track.sends.iter().enumerate().filter(|(_, send)| touches(send.target));
            ties.extend(sends.map(|(position, send)| Tie::Send(track.id, position, send.clone())));
            let keys =
                track.inserts.iter().map(|insert| (insert.id.at(Param::InsertSidechain), insert.sidechain()));
            for (address, source) in keys.chain([(track.id.at(Param::CompSidechain), track.sidechain())]) {
                ties.extend(
                    source
                        .filter(|source| touches(*source))
                        .map(|source| Tie::Naming(address, Value::Integer(source.0 as i32))),
                );
            }
        }
        ties.extend(
            (self.main() == Some(own.id))
                .then(|| Tie::Naming(Param::ShowMain.into(), Value::Integer(own.id.0 as i32))),
        );
        ties
    }

    /// Puts back what has been removed from this show, with its ids. A tie is left out if its other end
    /// has gone, if it would make a loop, or if `may_set` denies the value that holds it. Returns how many were.
    pub fn put_back(&mut self, piece: Piece, may_set: impl Fn(Address) -> bool) -> Result<usize, Refusal> {
        if self.place(piece.owner()).is_ok() {
            return Err(Code::Invalid.because("it is there already"));
        }
        // A limit may be met halfway, and a refusal must change nothing.
        let mut changed = self.clone();
        changed.put_body(piece.body, piece.position)?;
        changed.check_plugin_room(None, 0)?;
        *self = changed;
        let mut tie = |tie: Tie| match tie {
            Tie::Connection(from, to) => self.connect(from, to).is_ok(),
            Tie::Send(source, position, send) => self.put_send(source, send, position).is_ok(),
            Tie::Member(group, track) => self.assign(group, track, true).is_ok(),
            Tie::Naming(address, value) => may_set(address) && self.set(address, value).is_ok(),
        };
        Ok(piece.ties.into_iter().map(&mut tie).filter(|is_tied| !is_tied).count())
    }

    fn put_body(&mut self, body: Body, position: usize) -> Result<(), Refusal> {
        match body {
            Body::Track(old) => {
                check_room(self.order.len(), limits::TRACKS, "tracks")?;
                let mut track =
                    Track { values: old.values, ..Track::new(old.id, old.kind, old.channels.into())? };
                track.values.set(Param::CompSidechain, Value::Integer(0))?;
                // Someone may be checking a line by now, and its return must not take over their headphones.
                track.values.set(Param::Solo, false.into())?;
                self.order.insert(position.min(self.order.len()), old.id);
                self.tracks.insert(old.id, track);
                old.inserts
                    .into_iter()
                    .try_for_each(|insert| self.put_body(Body::Insert(old.id, insert), usize::MAX))
            }
            Body::Send(source, send) => self.put_send(source, send, position),
            Body::Insert(track, mut insert) => {
                let id = insert.id;
                insert.set_sidechain(None);
                self.attach_insert(track, insert).and_then(|()| self.move_insert(id, position)).map(drop)
            }
            Body::Group(group) => {
                let last = self.groups.len();
                self.attach_group(group).map(|()| move_item(&mut self.groups, last, position))
            }
        }
    }

    fn put_send(&mut self, source: TrackId, send: Send, position: usize) -> Result<(), Refusal> {
        self.check_send(source, send.target)?;
        self.check_tap(source, send.tap())?;
        self.check_no_loop(source, send.target)?;
        self.send_sources.insert(send.id, source);
        self.track_mut(source).map(|track| track.sends.insert(position.min(track.sends.len()), send))
    }
}
