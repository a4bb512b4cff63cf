//! Adding, removing and reordering tracks and sends.

use super::{Send, Show, Tap, Track, TrackKind, check_room};
use crate::{Address, Code, Node, Param, Refusal, SendId, TrackId, Value, limits};

impl Show {
    /// Adds an unconnected track after `after`, or at the end.
    pub fn add_track(
        &mut self,
        kind: TrackKind,
        name: &str,
        channels: u32,
        after: Option<TrackId>,
    ) -> Result<TrackId, Refusal> {
        check_room(self.order.len(), limits::TRACKS, "tracks")?;
        let position = after.map_or(Ok(self.order.len()), |id| self.position(id).map(|index| index + 1))?;
        let id = TrackId(self.free_id()?);
        let mut track = Track::new(id, kind, channels)?;
        track.values.set(Param::Name, name.into()).map_err(|refusal| refusal.at("name"))?;
        self.next_id += 1;
        self.tracks.insert(id, track);
        self.order.insert(position, id);
        self.choose_main();
        Ok(id)
    }

    /// Removes a track with every connection and send that touches it. Returns the addresses of
    /// other tracks that changed as a result.
    pub fn remove_track(&mut self, id: TrackId) -> Result<Vec<Address>, Refusal> {
        let position = self.position(id)?;
        self.order.remove(position);
        self.tracks.remove(&id);
        self.send_sources.retain(|_, source| *source != id);
        self.insert_tracks.retain(|_, track| *track != id);
        let mut changed = Vec::new();
        for track in self.tracks.values_mut() {
            track.keyed.remove(&id);
            if track.sidechain() == Some(id) {
                track.values.set(Param::CompSidechain, Value::Integer(0))?;
                changed.push(track.id.at(Param::CompSidechain));
            }
            for insert in track.inserts.iter_mut().filter(|insert| insert.sidechain() == Some(id)) {
                insert.set_sidechain(None);
                changed.push(insert.id.at(Param::InsertSidechain));
            }
            if track.outputs.extract_if(.., |node| *node == Node::Track(id)).count() > 0 {
                changed.push(track.id.at(Param::TrackOutputs));
            }
            for send in track.sends.extract_if(.., |send| send.target == id) {
                self.send_sources.remove(&send.id);
                changed.push(track.id.at(Param::TrackSends));
            }
        }
        if self.main() == Some(id) {
            self.values.set(Param::ShowMain, Value::Integer(0))?;
            self.choose_main();
        }
        Ok(changed)
    }

    /// Moves a track to `position`, counted from 0; past the end means last.
    pub fn move_track(&mut self, id: TrackId, position: usize) -> Result<(), Refusal> {
        let from = self.position(id)?;
        move_item(&mut self.order, from, position);
        Ok(())
    }

    /// Adds a send at 0 dB.
    pub fn add_send(&mut self, source: TrackId, target: TrackId, tap: Tap) -> Result<SendId, Refusal> {
        self.check_send(source, target)?;
        self.check_tap(source, tap)?;
        self.check_no_loop(source, target)?;
        let id = SendId(self.free_id()?);
        let mut send = Send::new(id, target);
        send.values.set(Param::SendTap, Value::Text(tap.to_string()))?;
        self.next_id += 1;
        self.track_mut(source)?.sends.push(send);
        self.send_sources.insert(id, source);
        Ok(id)
    }

    /// Removes a send, and returns the track that it tapped.
    pub fn remove_send(&mut self, id: SendId) -> Result<TrackId, Refusal> {
        let (source, index) = self.locate_send(id)?;
        self.track_mut(source)?.sends.remove(index);
        self.send_sources.remove(&id);
        Ok(source)
    }

    /// Moves a send to `position` among its track's sends, and returns that track.
    pub fn move_send(&mut self, id: SendId, position: usize) -> Result<TrackId, Refusal> {
        let (source, index) = self.locate_send(id)?;
        move_item(&mut self.track_mut(source)?.sends, index, position);
        Ok(source)
    }

    fn position(&self, id: TrackId) -> Result<usize, Refusal> {
        self.order.iter().position(|&other| other == id).ok_or_else(|| super::no_track(id))
    }

    /// Ids travel as OSC's signed 32-bit integers.
    pub(super) fn free_id(&self) -> Result<u32, Refusal> {
        match i32::try_from(self.next_id) {
            Ok(_) => Ok(self.next_id),
            Err(_) => Err(Code::Limit.because("this show has used up its ids")),
        }
    }

    fn choose_main(&mut self) {
        let first_output = || self.tracks().find(|track| track.kind == TrackKind::Output);
        if self.main().is_none()
            && let Some(id) = first_output().map(|track| track.id)
        {
            self.values.set(Param::ShowMain, Value::Integer(id.0 as i32)).expect("any id fits show/main");
        }
    }
}

pub(super) fn move_item<T>(items: &mut Vec<T>, from: usize, to: usize) {
    let item = items.remove(from);
    items.insert(to.min(items.len()), item);
}
