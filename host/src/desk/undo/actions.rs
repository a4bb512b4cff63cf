//! Changes that know their opposites.

use std::collections::HashSet;

use foldback_protocol::{
    Address, GroupId, Node, Owner, Param, Refusal, TrackId, Value,
    param::Scope,
    quoted,
    show::{MidiChange, Piece, Preset, Scene, Subject},
};

use crate::desk::Desk;

pub enum Action {
    Set(Vec<(Address, Value)>),
    Remove(Owner),
    /// With what it was called.
    PutBack(Box<Piece>, String),
    Move(Owner, usize),
    Connect(Node, Node, bool),
    Assign(GroupId, TrackId, bool),
    Paste(Subject, Box<Preset>),
    /// Takes back the change from the first of these to the second.
    Scenes(Vec<Scene>, Vec<Scene>),
    Midi(Vec<MidiChange>),
}

impl Action {
    pub(super) fn is_nothing(&self) -> bool {
        matches!(self, Self::Set(values) if values.is_empty())
    }
}

impl Desk {
    /// Returns what takes it back.
    pub fn perform(&mut self, action: Action) -> Result<Action, Refusal> {
        self.perform_sparing(action, &HashSet::new()).map(|(undo, _)| undo)
    }

    /// Also returns how many ties of what was put back were left out.
    pub(super) fn perform_sparing(
        &mut self,
        action: Action,
        spared: &HashSet<Address>,
    ) -> Result<(Action, usize), Refusal> {
        let (mut left_out, nothing) = (0, Action::Set(Vec::new()));
        let undo = match action {
            Action::Set(values) => Action::Set(self.set_together(values)),
            Action::Remove(owner) => {
                let undo = Action::PutBack(Box::new(self.show.piece(owner)?), self.owner_name(owner));
                self.remove(owner).map(|()| undo)?
            }
            Action::PutBack(piece, _) => {
                let owner = piece.owner();
                left_out = self.put_back(*piece, spared)?;
                Action::Remove(owner)
            }
            Action::Move(owner, position) => {
                let undo = Action::Move(owner, self.show.place(owner)?.1);
                self.move_to(owner, position).map(|()| undo)?
            }
            Action::Connect(from, to, false) => {
                self.disconnect(from, to).map(|()| Action::Connect(from, to, true))?
            }
            Action::Connect(from, to, true) => {
                let before = self.show.read(list_of(from, to));
                self.connect(from, to)?;
                if self.show.read(list_of(from, to)) == before {
                    nothing
                } else {
                    Action::Connect(from, to, false)
                }
            }
            Action::Assign(group, track, is_member) => {
                let was_member = self.show.track(track)?.groups.contains(&group);
                self.assign(group, track, is_member)?;
                if was_member == is_member { nothing } else { Action::Assign(group, track, was_member) }
            }
            Action::Paste(subject, preset) => {
                let undo = self.settings_of(subject)?;
                self.paste(subject, *preset).map(|()| undo)?
            }
            Action::Midi(changes) => {
                self.change_midi(|show, undo| {
                    changes
                        .into_iter()
                        .try_for_each(|change| show.put_midi(change).map(|before| undo.push(before)))
                })?
                .1
            }
            Action::Scenes(before, after) => {
                self.change_scenes(|show| show.revert_scenes(&before, &after))?
            }
        };
        Ok((undo, left_out))
    }

    /// What would give a strip or an insert the settings that it has now. They count as changed from here on.
    pub fn settings_of(&mut self, subject: Subject) -> Result<Action, Refusal> {
        let undo = Action::Paste(subject, Box::new(self.show.copy(subject)?.with_its_ids()));
        self.overwritten_by(&undo)?.into_iter().for_each(|address| self.history.authors.note(address));
        Ok(undo)
    }

    /// The values that an action would change or take away, and cannot do without.
    pub(super) fn overwritten_by(&self, action: &Action) -> Result<Vec<Address>, Refusal> {
        Ok(match *action {
            Action::Set(_) | Action::PutBack(..) | Action::Scenes(..) => Vec::new(),
            Action::Remove(owner) => {
                self.show.piece(owner).map(|piece| [piece.addresses(), piece.tie_addresses()].concat())?
            }
            Action::Midi(_) => vec![Param::MidiRoutes.into()],
            Action::Move(owner, _) => vec![self.show.place(owner)?.0],
            Action::Connect(from, to, _) => vec![list_of(from, to)],
            Action::Assign(_, track, _) => vec![track.at(Param::TrackGroups)],
            Action::Paste(subject, _) => {
                let is_pasted = |address: &Address| {
                    matches!(address.owner, Owner::Insert(_) | Owner::InsertParam(..))
                        || address.param == Param::TrackInserts
                        || address.param.spec().scope == Scope::Strip
                };
                self.show.piece(subject.into())?.addresses().into_iter().filter(is_pasted).collect()
            }
        })
    }

    /// Says what was done, from what would take it back.
    pub(super) fn label(&self, undo: &Action) -> String {
        let node = |node: Node| {
            node.track().map_or_else(|| node.to_string(), |track| self.owner_name(Owner::Track(track)))
        };
        match undo {
            Action::Set(_) => format!("recalling {}", quoted(self.show.values().text(Param::CurrentScene))),
            Action::Remove(owner) => format!("adding {}", self.owner_name(*owner)),
            Action::PutBack(_, name) => format!("removing {name}"),
            Action::Move(owner, _) => format!("moving {}", self.owner_name(*owner)),
            Action::Connect(from, to, false) => format!("connecting {} to {}", node(*from), node(*to)),
            Action::Connect(from, to, true) => format!("disconnecting {} from {}", node(*from), node(*to)),
            Action::Assign(group, ..) => {
                format!("changing the members of {}", self.owner_name(Owner::Group(*group)))
            }
            Action::Paste(subject, _) => {
                format!("loading settings into {}", self.owner_name((*subject).into()))
            }
            Action::Midi(_) => "changing a MIDI route or mapping".to_owned(),
            Action::Scenes(..) => "changing the scenes".to_owned(),
        }
    }
}

/// The list that would hold a connection.
fn list_of(from: Node, to: Node) -> Address {
    match (from, to) {
        (Node::Track(from), _) => from.at(Param::TrackOutputs),
        (Node::Input(_), Node::Track(to)) => to.at(Param::TrackInputs),
        _ => Param::SoloOutputs.into(),
    }
}
