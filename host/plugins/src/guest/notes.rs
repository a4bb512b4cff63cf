//! Ends a plug-in's notes one by one, which works in every format.

use foldback_engine::MidiEvent;
use foldback_protocol::midi::HeldNotes;

use crate::exchange::RELEASE_ALL;

#[derive(Clone, Copy, Default)]
pub struct Notes {
    held: HeldNotes,
    is_releasing: bool,
}

impl Notes {
    /// The next message for the plug-in: one from `source`, or one that stands for [`RELEASE_ALL`].
    pub fn next(&mut self, mut source: impl FnMut() -> Option<MidiEvent>, frame: u32) -> Option<MidiEvent> {
        loop {
            let release = self.is_releasing.then(|| self.held.release_next()).flatten();
            self.is_releasing = release.is_some();
            match release.map(|bytes| MidiEvent { frame, bytes }).or_else(&mut source)? {
                MidiEvent { bytes: RELEASE_ALL, .. } => self.is_releasing = true,
                event => {
                    self.held.follow(&event.bytes);
                    return Some(event);
                }
            }
        }
    }
}
