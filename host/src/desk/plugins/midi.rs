//! MIDI that clients play into a track's inserts.

use std::collections::HashSet;

use foldback_protocol::{Code, Refusal, TrackId};

use super::Desk;
use crate::desk::ClientId;

const NOTE_OFF: u8 = 0x80;
const NOTE_ON: u8 = 0x90;
const CONTROL: u8 = 0xB0;
const SUSTAIN: u8 = 64;

/// The messages that would end all that one client is holding, so that a phone which leaves the
/// network leaves no note behind.
#[derive(Default)]
pub struct HeldNotes(HashSet<(TrackId, [u8; 3])>);

impl HeldNotes {
    fn follow(&mut self, track: TrackId, [status, first, second]: [u8; 3]) {
        let (release, is_held) = match (status & 0xF0, first) {
            (kind @ (NOTE_ON | NOTE_OFF), _) => {
                ([NOTE_OFF | status & 0x0F, first, 0], kind == NOTE_ON && second > 0)
            }
            (CONTROL, SUSTAIN) => ([status, SUSTAIN, 0], second > 0),
            _ => return,
        };
        if is_held {
            self.0.insert((track, release))
        } else {
            self.0.remove(&(track, release))
        };
    }
}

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
        self.clients.get_mut(client).map(|client| client.held_notes.follow(track, bytes))
    }

    pub(in crate::desk) fn release_notes(&mut self, held: HeldNotes) {
        for (track, release) in held.0 {
            if let (Some(controller), Ok(track)) = (&mut self.sound.controller, self.show.track(track)) {
                controller.send_midi(track, release);
            }
        }
    }
}
