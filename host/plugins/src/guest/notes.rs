//! Keeps count of the notes that a plug-in is holding, so that all can be ended in any format.

use foldback_engine::MidiEvent;

use crate::exchange::RELEASE_ALL;

const SUSTAIN: u8 = 64;

#[derive(Clone, Copy, Default)]
pub struct HeldNotes {
    /// For each channel, a bit for each key.
    keys: [u128; 16],
    /// A bit for each channel.
    pedals: u16,
    is_releasing: bool,
}

impl HeldNotes {
    /// The next message for the plug-in: one from `source`, or one that stands for [`RELEASE_ALL`].
    pub fn next(&mut self, mut source: impl FnMut() -> Option<MidiEvent>) -> Option<MidiEvent> {
        loop {
            let release = self
                .is_releasing
                .then(|| self.any_release())
                .flatten()
                .map(|bytes| MidiEvent { frame: 0, bytes });
            self.is_releasing = release.is_some();
            match release.or_else(&mut source)? {
                MidiEvent { bytes: RELEASE_ALL, .. } => self.is_releasing = true,
                event => {
                    self.follow(event.bytes);
                    return Some(event);
                }
            }
        }
    }

    fn any_release(&self) -> Option<[u8; 3]> {
        let key = self.keys.iter().zip(0..).find(|(keys, _)| **keys != 0);
        let key = key.map(|(keys, channel)| [0x80 | channel, keys.trailing_zeros() as u8, 0]);
        key.or_else(|| (self.pedals != 0).then(|| [0xB0 | self.pedals.trailing_zeros() as u8, SUSTAIN, 0]))
    }

    fn follow(&mut self, [status, first, second]: [u8; 3]) {
        let (channel, key) = (status & 0x0F, 1 << (first & 0x7F));
        match (status & 0xF0, second > 0) {
            (0x90, true) => self.keys[usize::from(channel)] |= key,
            (0x80 | 0x90, _) => self.keys[usize::from(channel)] &= !key,
            (0xB0, is_down) if first == SUSTAIN => {
                self.pedals = self.pedals & !(1 << channel) | u16::from(is_down) << channel
            }
            _ => {}
        }
    }
}
