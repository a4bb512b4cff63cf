//! MIDI that clients play into a track's inserts, or into one of them.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use foldback_protocol::{
    Code, Frames, Owner, Refusal,
    midi::{
        Endpoint, HeldNotes,
        message::{NOTE_OFF, NOTE_ON},
    },
    param::Permission,
};

use crate::desk::{ClientId, Desk};

/// The web client pings every second. One that has walked out of range is gone long before its socket says so.
const SILENCE_LIMIT: Duration = Duration::from_millis(3500);

/// What one client is holding, so that a phone which leaves the network leaves no note behind.
#[derive(Default)]
pub struct Keys(HashMap<Endpoint, HeldNotes>);

fn is_lift([status, _, velocity]: [u8; 3]) -> bool {
    matches!((status & 0xF0, velocity), (NOTE_OFF, _) | (NOTE_ON, 0))
}

impl Desk {
    pub fn play_midi(&mut self, client: ClientId, to: Endpoint, message: [u32; 3]) -> Result<(), Refusal> {
        let [0x80..0xF0, 0..0x80, 0..0x80] = message else {
            return Err(Code::Invalid
                .because("a channel message has a status from 128 to 239, and data from 0 to 127"));
        };
        let bytes = message.map(|byte| byte as u8);
        let held = self.clients.get_mut(client)?.keys.0.get_mut(&to);
        held.filter(|_| is_lift(bytes)).into_iter().for_each(|held| held.follow(&bytes));
        self.send_midi(&to, bytes)?;
        self.clients.get_mut(client).map(|client| client.keys.0.entry(to).or_default().follow(&bytes))
    }

    /// A note lasts until the last of its players lets go.
    fn send_midi(&mut self, to: &Endpoint, bytes: [u8; 3]) -> Result<(), Refusal> {
        let mut others = self.clients.iter().filter_map(|client| client.keys.0.get(to));
        if is_lift(bytes) && others.any(|held| held.has_key(bytes[0] & 0x0F, bytes[1])) {
            return Ok(());
        }
        let controller = self.sound.controller.as_mut();
        let had_room = match *to {
            Endpoint::Track(track) => {
                let track = self.show.track(track)?;
                controller.is_none_or(|controller| controller.send_midi(track, bytes))
            }
            Endpoint::Insert(insert) => {
                let (_, insert) = self.show.insert(insert)?;
                let inlet = controller.and_then(|controller| controller.midi_inlet(insert));
                inlet.is_none_or(|inlet| inlet.play_at(Frames(0), &bytes))
            }
            _ => true,
        };
        had_room
            .then_some(())
            .ok_or_else(|| Code::Limit.because("that is more MIDI than the track can take at once"))
    }

    pub fn note_ping(&mut self, client: ClientId) -> Result<(), Refusal> {
        self.release_barred_keys(client)?;
        self.clients.get_mut(client).map(|client| client.pinged = client.origin.is_browser.then(Instant::now))
    }

    /// Someone who has lost a track could not end their own notes on it.
    fn release_barred_keys(&mut self, id: ClientId) -> Result<(), Refusal> {
        let client = self.clients.get_mut(id)?;
        let barred = client.keys.0.extract_if(|to, _| {
            let owner = match *to {
                Endpoint::Insert(insert) => Owner::Insert(insert),
                Endpoint::Track(track) => Owner::Track(track),
                _ => Owner::Mixer,
            };
            client.rights.check(Permission::Play, self.show.target(owner)).is_err()
        });
        let barred = Keys(barred.collect());
        self.release_keys(barred);
        Ok(())
    }

    pub(in crate::desk) fn release_lost_keys(&mut self) {
        let lost = self.clients.iter_mut().filter_map(|client| {
            client
                .pinged
                .take_if(|pinged| pinged.elapsed() > SILENCE_LIMIT)
                .map(|_| std::mem::take(&mut client.keys))
        });
        lost.collect::<Vec<_>>().into_iter().for_each(|keys| self.release_keys(keys));
    }

    pub(super) fn release_keys(&mut self, keys: Keys) {
        for (to, mut held) in keys.0 {
            held.release().for_each(|release| _ = self.send_midi(&to, release));
        }
    }
}
