//! Commands that change the shape of the show.

use std::collections::HashSet;

use foldback_protocol::{
    Address, Code, GroupId, InsertId, Node, Owner, Param, Refusal, SendId, TrackId,
    show::{GroupKind, Piece, Preset, Show, Subject, Tap, TrackKind},
};

use super::Desk;

impl Desk {
    pub fn show(&self) -> &Show {
        &self.show
    }

    pub fn add_track(
        &mut self,
        kind: TrackKind,
        name: &str,
        channels: u32,
        after: Option<TrackId>,
    ) -> Result<TrackId, Refusal> {
        let main = self.show.main();
        let id = self.show.add_track(kind, name, channels, after)?;
        self.show.track(id)?.addresses().for_each(|address| self.publish(address));
        self.tracks_changed(id, main);
        Ok(id)
    }

    pub fn remove_track(&mut self, id: TrackId) -> Result<(), Refusal> {
        let main = self.show.main();
        for address in self.show.remove_track(id)? {
            self.changed(address);
        }
        self.sync_player(id);
        self.sync_plugins();
        self.stop_listeners(|strip| strip == id);
        self.tracks_changed(id, main);
        Ok(())
    }

    pub(super) fn remove(&mut self, owner: Owner) -> Result<(), Refusal> {
        match owner {
            Owner::Track(id) => self.remove_track(id),
            Owner::Send(id) => {
                self.show.remove_send(id).map(|source| self.changed(source.at(Param::TrackSends)))
            }
            Owner::Insert(id) => self.remove_insert(id),
            Owner::Group(id) => self.remove_group(id),
            Owner::Mixer | Owner::InsertParam(..) => Err(Code::Invalid.because("that cannot be removed")),
        }
    }

    pub(super) fn move_to(&mut self, owner: Owner, position: usize) -> Result<(), Refusal> {
        match owner {
            Owner::Track(id) => self.show.move_track(id, position),
            Owner::Send(id) => self.show.move_send(id, position).map(drop),
            Owner::Insert(id) => self.show.move_insert(id, position).map(drop),
            _ => Err(Code::Invalid.because("that cannot be moved")),
        }?;
        self.show.place(owner).map(|(list, _)| self.changed(list))
    }

    /// Leaves `spared` values as they are. Returns how many of its ties were left out.
    pub(super) fn put_back(&mut self, piece: Piece, spared: &HashSet<Address>) -> Result<usize, Refusal> {
        let (owner, own, ties) = (piece.owner(), piece.addresses(), piece.tie_addresses());
        let left_out = self.show.put_back(piece, |address| !spared.contains(&address))?;
        self.sync_plugins();
        self.sync_faces();
        own.into_iter().for_each(|address| self.publish(address));
        ties.into_iter().for_each(|address| self.changed(address));
        if let Owner::Track(id) = owner {
            self.sound.touch(id);
            self.sync_player(id);
            self.cue_soundcheck();
            self.warn_if_recorded(id);
        }
        self.show.place(owner).map(|(list, _)| self.changed(list))?;
        Ok(left_out)
    }

    pub fn connect(&mut self, from: Node, to: Node) -> Result<(), Refusal> {
        self.show.connect(from, to).map(|list| self.changed(list))
    }

    pub fn disconnect(&mut self, from: Node, to: Node) -> Result<(), Refusal> {
        self.show.disconnect(from, to).map(|list| self.changed(list))
    }

    pub fn add_send(
        &mut self,
        source: TrackId,
        target: TrackId,
        tap: Tap,
        gain: Option<f32>,
    ) -> Result<SendId, Refusal> {
        let id = self.show.add_send(source, target, tap)?;
        if let Some(gain) = gain {
            self.show.set(id.at(Param::SendGain), gain.into())?;
        }
        id.addresses().for_each(|address| self.publish(address));
        self.changed(source.at(Param::TrackSends));
        Ok(id)
    }

    pub fn add_insert(&mut self, track: TrackId, uri: &str) -> Result<InsertId, Refusal> {
        let id = self.show.add_insert(track, uri)?;
        self.insert_added(id).map(|()| id)
    }

    pub(super) fn insert_added(&mut self, id: InsertId) -> Result<(), Refusal> {
        let (track, insert) = self.show.insert(id)?;
        insert.addresses().for_each(|address| self.publish(address));
        self.changed(track.at(Param::TrackInserts));
        Ok(())
    }

    pub fn remove_insert(&mut self, id: InsertId) -> Result<(), Refusal> {
        let track = self.show.remove_insert(id)?;
        self.show.track(track)?.sends.iter().for_each(|send| self.publish(send.id.at(Param::SendTap)));
        self.changed(track.at(Param::TrackInserts));
        Ok(())
    }

    pub fn add_group(&mut self, kind: GroupKind, name: &str) -> Result<GroupId, Refusal> {
        let id = self.show.add_group(kind, name)?;
        self.show.group(id)?.addresses().for_each(|address| self.publish(address));
        self.changed(Param::ShowGroups.into());
        Ok(id)
    }

    pub fn remove_group(&mut self, id: GroupId) -> Result<(), Refusal> {
        self.show.remove_group(id)?.into_iter().for_each(|track| self.changed(track.at(Param::TrackGroups)));
        self.changed(Param::ShowGroups.into());
        Ok(())
    }

    pub fn assign(&mut self, group: GroupId, track: TrackId, is_member: bool) -> Result<(), Refusal> {
        self.show.assign(group, track, is_member).map(|()| self.changed(track.at(Param::TrackGroups)))
    }

    pub fn paste(&mut self, subject: Subject, preset: Preset) -> Result<(), Refusal> {
        let track = self.show.paste(subject, preset)?;
        self.pass_settings_on(track, subject);
        self.sync_plugins();
        self.show.track(track)?.addresses().for_each(|address| self.publish(address));
        self.changed(track.at(Param::TrackInserts));
        self.publish(Param::MidiRoutes.into());
        Ok(())
    }

    pub fn clear_solos(&mut self) -> Result<(), Refusal> {
        let soloed = self.show.tracks().filter(|track| track.values.is_on(Param::Solo));
        for address in soloed.map(|track| track.id.at(Param::Solo)).collect::<Vec<_>>() {
            self.show.set(address, false.into())?;
            self.changed(address);
        }
        Ok(())
    }

    fn tracks_changed(&mut self, id: TrackId, main_before: Option<TrackId>) {
        self.sound.touch(id);
        self.changed(Param::ShowTracks.into());
        if self.show.main() != main_before {
            self.publish(Param::ShowMain.into());
        }
    }
}
