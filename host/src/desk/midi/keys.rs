//! MIDI that clients play into a track's inserts.

use std::collections::HashMap;

use foldback_protocol::{Code, Refusal, TrackId, midi::HeldNotes};

use crate::desk::{ClientId, Desk};

/// What one client is holding on each track, so that a phone which leaves the network leaves no note behind.
#[derive(Default)]
pub struct Keys(HashMap<TrackId, HeldNotes>);

impl Desk {
    pub fn play_midi(&mut self, client: ClientId, track: TrackId, message: [u32; 3]) -> Result<(), Refusal> {
        let [0x80..0xF0, 0..0x80, 0..0x80] = message else {
            return Err(Code::Invalid
                .because("a channel message has a status from 128 to 239, and data from 0 to 127"));
        };
        let (bytes, played) = (message.map(|byte| byte as u8), self.show.track(track)?);
        if self.sound.controller.as_mut().is_some_and(|controller| !controller.send_midi(played, bytes)) {
            return Err(Code::Limit.because("that is more MIDI than the track can take at once"));
        }
        self.clients.get_mut(client).map(|client| client.keys.0.entry(track).or_default().follow(&bytes))
    }

    pub(super) fn release_keys(&mut self, keys: Keys) {
        for (track, mut held) in keys.0 {
            if let (Some(controller), Ok(track)) = (&mut self.sound.controller, self.show.track(track)) {
                held.release().for_each(|release| _ = controller.send_midi(track, release));
            }
        }
    }
}
