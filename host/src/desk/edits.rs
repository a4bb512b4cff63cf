//! Commands that change the shape of the show.

use foldback_protocol::{
    Node, Param, Refusal, SendId, TrackId,
    show::{Show, Tap, TrackKind},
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
        for param in self.show.track(id)?.params() {
            self.publish(id.at(param));
        }
        self.tracks_changed(id, main);
        Ok(id)
    }

    pub fn remove_track(&mut self, id: TrackId) -> Result<(), Refusal> {
        let main = self.show.main();
        for address in self.show.remove_track(id)? {
            self.changed(address);
        }
        self.sync_player(id);
        self.stop_listeners(|strip| strip == id);
        self.tracks_changed(id, main);
        Ok(())
    }

    pub fn move_track(&mut self, id: TrackId, position: u32) -> Result<(), Refusal> {
        self.show.move_track(id, position as usize)?;
        self.changed(Param::ShowTracks.into());
        Ok(())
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

    pub fn remove_send(&mut self, id: SendId) -> Result<(), Refusal> {
        self.show.remove_send(id).map(|source| self.changed(source.at(Param::TrackSends)))
    }

    pub fn move_send(&mut self, id: SendId, position: u32) -> Result<(), Refusal> {
        self.show.move_send(id, position as usize).map(|source| self.changed(source.at(Param::TrackSends)))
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
