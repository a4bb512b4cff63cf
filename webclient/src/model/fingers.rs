//! Fingers on the touch synth, as the MIDI that they play.

use foldback_protocol::midi::message::{
    CONTROL, NOTE_OFF, NOTE_ON,
    controller::{MODULATION, PORTAMENTO_FROM},
};

const VELOCITY: u8 = 100;
/// The first channel is left to a keyboard.
const CHANNELS: std::ops::Range<u8> = 1..16;
/// Below this share of the height a finger plays a plain note.
const PLAIN_HEIGHT: f64 = 1.0 / 3.0;

#[derive(Clone, Copy)]
struct Finger {
    id: i32,
    channel: u8,
    key: u8,
    depth: u8,
}

/// Each has a channel of its own, so that its height moves no other finger's note.
#[derive(Clone, Default)]
pub struct Fingers(Vec<Finger>);

impl Fingers {
    /// The key under a finger, if it is down.
    pub fn key_of(&self, id: i32) -> Option<u8> {
        self.0.iter().find(|finger| finger.id == id).map(|finger| finger.key)
    }

    /// Whether any finger is on a key.
    pub fn holds(&self, key: u8) -> bool {
        self.0.iter().any(|finger| finger.key == key)
    }

    /// A finger lands or moves. `height` is 0 at the bottom and 1 at the top.
    pub fn touch(&mut self, id: i32, key: u8, height: f64) -> Vec<[u8; 3]> {
        let depth = (((height - PLAIN_HEIGHT) / (1.0 - PLAIN_HEIGHT)).clamp(0.0, 1.0) * 127.0).round() as u8;
        let Some(finger) = self.0.iter_mut().find(|finger| finger.id == id) else {
            let is_free = |channel: &u8| self.0.iter().all(|finger| finger.channel != *channel);
            let Some(channel) = CHANNELS.into_iter().find(is_free) else { return Vec::new() };
            self.0.push(Finger { id, channel, key, depth });
            return vec![[CONTROL | channel, MODULATION, depth], [NOTE_ON | channel, key, VELOCITY]];
        };
        let (before, channel) = (*finger, finger.channel);
        (finger.key, finger.depth) = (key, depth);
        let rise = (depth != before.depth).then_some([CONTROL | channel, MODULATION, depth]);
        let slide = (key != before.key).then_some([
            [CONTROL | channel, PORTAMENTO_FROM, before.key],
            [NOTE_ON | channel, key, VELOCITY],
            [NOTE_OFF | channel, before.key, 0],
        ]);
        rise.into_iter().chain(slide.into_iter().flatten()).collect()
    }

    /// Lifts one finger, or with `None` all of them.
    pub fn lift(&mut self, id: Option<i32>) -> Vec<[u8; 3]> {
        let lifted = self.0.extract_if(.., |finger| id.is_none_or(|id| finger.id == id));
        lifted.map(|finger| [NOTE_OFF | finger.channel, finger.key, 0]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_finger_has_a_channel_until_it_lifts() {
        let mut fingers = Fingers::default();
        assert_eq!(fingers.touch(7, 60, 0.2), [[0xB1, 1, 0], [0x91, 60, 100]]);
        assert_eq!(fingers.touch(8, 60, 1.0), [[0xB2, 1, 127], [0x92, 60, 100]]);
        assert_eq!(fingers.lift(Some(7)), [[0x81, 60, 0]]);
        assert!(fingers.holds(60));
        assert_eq!(fingers.touch(9, 64, 0.0)[1], [0x91, 64, 100]);
        assert_eq!(fingers.lift(None), [[0x82, 60, 0], [0x81, 64, 0]]);
    }

    #[test]
    fn a_move_sends_only_what_it_changes() {
        let mut fingers = Fingers::default();
        fingers.touch(1, 60, 0.1);
        assert!(fingers.touch(1, 60, 0.3).is_empty());
        assert_eq!(fingers.touch(1, 60, 2.0), [[0xB1, 1, 127]]);
        assert_eq!(fingers.touch(1, 63, 1.0), [[0xB1, 84, 60], [0x91, 63, 100], [0x81, 60, 0]]);
    }
}
