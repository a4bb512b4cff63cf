//! Keeps count of the keys and pedals that are down, so that all can be let go.

use super::message::{
    CONTROL, NOTE_OFF, NOTE_ON,
    controller::{SOSTENUTO, SUSTAIN},
    padded,
};

const PEDALS: [u8; 2] = [SUSTAIN, SOSTENUTO];

/// What a stream of messages is holding. It never allocates.
#[derive(Clone, Copy, Debug, Default)]
pub struct HeldNotes {
    /// For each channel, a bit for each key.
    keys: [u128; 16],
    /// For each pedal, a bit for each channel.
    pedals: [u16; 2],
}

impl HeldNotes {
    /// Takes note of any message. "All notes off" lets nothing go, since not every instrument obeys it.
    pub fn follow(&mut self, bytes: &[u8]) {
        let Some([status, first, second]) = padded(bytes) else { return };
        let (channel, key) = (status & 0x0F, 1 << (first & 0x7F));
        match (status & 0xF0, PEDALS.iter().position(|pedal| *pedal == first)) {
            (NOTE_ON, _) => self.keys[usize::from(channel)] |= key,
            (NOTE_OFF, _) => self.keys[usize::from(channel)] &= !key,
            (CONTROL, Some(pedal)) => {
                self.pedals[pedal] = self.pedals[pedal] & !(1 << channel) | u16::from(second > 0) << channel
            }
            _ => {}
        }
    }

    /// Whether a key is down. The channel is counted from 0.
    pub fn has_key(&self, channel: u8, key: u8) -> bool {
        self.keys[usize::from(channel)] >> key & 1 == 1
    }

    /// Lets go of one key, or else of one pedal, and returns the message that says so.
    pub fn release_next(&mut self) -> Option<[u8; 3]> {
        let key = self.keys.iter().zip(0..).find(|(keys, _)| **keys != 0);
        let pedal = self.pedals.iter().zip(PEDALS).find(|(channels, _)| **channels != 0);
        let release = (key.map(|(keys, channel)| [NOTE_OFF | channel, keys.trailing_zeros() as u8, 0]))
            .or(pedal.map(|(channels, pedal)| [CONTROL | channels.trailing_zeros() as u8, pedal, 0]))?;
        self.follow(&release);
        Some(release)
    }

    /// Lets go of everything.
    pub fn release(&mut self) -> impl Iterator<Item = [u8; 3]> {
        std::iter::from_fn(|| self.release_next())
    }
}
