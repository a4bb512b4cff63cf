//! The rules of what may feed what.

use super::{Show, TrackKind, check_room, graph};
use crate::{Address, Code, Node, Param, Refusal, TrackId, limits};

impl Show {
    /// Connects two nodes; connecting them again changes nothing. Returns the address of the list
    /// that holds the connection.
    pub fn connect(&mut self, from: Node, to: Node) -> Result<Address, Refusal> {
        let (address, entry) = self.place_of(from, to)?;
        if !self.list_mut(address)?.contains(&entry) {
            check_room(self.connection_count(), limits::CONNECTIONS, "connections")?;
            if let (Node::Track(source), Node::Track(target)) = (from, to) {
                self.check_no_loop(source, target)?;
            }
            self.list_mut(address)?.push(entry);
        }
        Ok(address)
    }

    /// Undoes [`Show::connect`].
    pub fn disconnect(&mut self, from: Node, to: Node) -> Result<Address, Refusal> {
        let (address, entry) = self.place_of(from, to)?;
        let list = self.list_mut(address)?;
        let index = list.iter().position(|node| *node == entry);
        list.remove(index.ok_or_else(|| Code::NotFound.because(format!("{from} is not connected to {to}")))?);
        Ok(address)
    }

    /// The highest device output that anything is connected to, or 0.
    pub fn highest_output(&self) -> u16 {
        let nodes = self.tracks().flat_map(|track| &track.outputs).chain(&self.solo_outputs);
        nodes
            .filter_map(|node| if let Node::Output(port) = node { port.channels().max() } else { None })
            .max()
            .unwrap_or(0)
    }

    /// Checks that the kinds of the two ends fit, and says which list would hold which entry.
    pub(super) fn place_of(&self, from: Node, to: Node) -> Result<(Address, Node), Refusal> {
        let kind = |node: Node| node.track().map(|id| self.track(id).map(|track| track.kind)).transpose();
        let (from_kind, to_kind) = (kind(from)?, kind(to)?);
        let rule = match (from, to) {
            (Node::Input(_), Node::Track(id)) if to_kind == Some(TrackKind::Audio) => {
                return Ok((id.at(Param::TrackInputs), from));
            }
            (Node::Input(_), _) => "a device input feeds audio tracks",
            (Node::Solo, Node::Output(_)) => return Ok((Param::SoloOutputs.into(), to)),
            (Node::Solo, _) => "the solo bus feeds device outputs",
            (Node::Track(id), Node::Output(_)) if from_kind == Some(TrackKind::Output) => {
                return Ok((id.at(Param::TrackOutputs), to));
            }
            (Node::Track(source), _) if from_kind == Some(TrackKind::Output) => {
                // A loop is the better explanation: the send suggested below would be refused too.
                if let (Node::Track(target), Some(true)) = (to, to_kind.map(TrackKind::is_bus)) {
                    self.check_no_loop(source, target)?;
                }
                "an output track feeds device outputs, and reaches other buses by a send"
            }
            (Node::Track(id), _) if to_kind.is_some_and(TrackKind::is_bus) => {
                return Ok((id.at(Param::TrackOutputs), to));
            }
            (Node::Track(_), _) => "this track feeds bus, fx and output tracks",
            (Node::Output(_), _) => "a device output feeds nothing",
        };
        Err(Code::Invalid.because(format!("{from} cannot feed {to}: {rule}")))
    }

    pub(super) fn check_send(&self, source: TrackId, target: TrackId) -> Result<(), Refusal> {
        check_room(self.send_sources.len(), limits::SENDS, "sends")?;
        self.track(source)?;
        let target = self.track(target)?;
        if !target.kind.is_bus() {
            let target = target.describe();
            return Err(
                Code::Invalid.because(format!("{target} takes no sends: choose a bus, fx or output track"))
            );
        }
        Ok(())
    }

    /// A side-chain is computed before the track that it drives, so it too can close a loop.
    pub(super) fn check_sidechain(&self, source: TrackId, target: TrackId) -> Result<(), Refusal> {
        self.track(target)?;
        if source.0 == 0 {
            Ok(())
        } else {
            self.track(source).and_then(|_| self.check_no_loop(source, target))
        }
    }

    /// Lets each track know whose side-chain it is.
    pub(super) fn index_sidechains(&mut self) {
        let mut pairs = Vec::new();
        for track in self.tracks.values_mut() {
            track.keyed.clear();
            pairs.extend(track.sidechains().map(|source| (source, track.id)));
        }
        for (source, target) in pairs {
            self.tracks.get_mut(&source).map(|source| source.keyed.insert(target));
        }
    }

    pub(super) fn check_no_loop(&self, source: TrackId, target: TrackId) -> Result<(), Refusal> {
        let Some(path) = graph::path(target, source, |id| self.tracks[&id].feeds()) else {
            return Ok(());
        };
        let names: Vec<String> = [source].iter().chain(&path).map(|id| self.tracks[id].describe()).collect();
        Err(Code::Cycle.because(format!("that would make a loop: {}", names.join(" → "))))
    }

    pub(super) fn connection_count(&self) -> usize {
        self.solo_outputs.len()
            + self.tracks.values().map(|track| track.inputs.len() + track.outputs.len()).sum::<usize>()
    }

    pub(super) fn list_mut(&mut self, address: Address) -> Result<&mut Vec<Node>, Refusal> {
        Ok(match (address.owner, address.param) {
            (crate::Owner::Track(id), Param::TrackInputs) => &mut self.track_mut(id)?.inputs,
            (crate::Owner::Track(id), _) => &mut self.track_mut(id)?.outputs,
            _ => &mut self.solo_outputs,
        })
    }
}
