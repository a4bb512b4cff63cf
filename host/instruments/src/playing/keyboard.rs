//! Turns MIDI's bytes into what an instrument has to do.

use foldback_protocol::midi::message::{controller::*, *};

use super::{CHANNELS, Channel};
use crate::tuning::{Tuning, mts};

/// As long as the longest that the engine passes on, with its padding.
const SYSEX_BYTES: usize = 1026;

/// A channel counts from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Press {
        channel: usize,
        key: u8,
        velocity: u8,
    },
    Lift {
        channel: usize,
        key: u8,
    },
    /// The channel has the new value by now.
    Control {
        channel: usize,
        number: u8,
    },
    /// Bend or pressure.
    Move {
        channel: usize,
    },
    Program {
        channel: usize,
        number: u8,
    },
    Retune,
    /// Every note ends now.
    Panic,
    /// A GM, GS or XG reset: every note ends, and every channel is as new.
    Reset,
}

pub struct Keyboard {
    pub channels: [Channel; CHANNELS],
    /// From the universal master volume.
    pub gain: f32,
    /// The show's, which a channel has until MIDI retunes it.
    tuning: Tuning,
    sysex: Vec<u8>,
}

impl Keyboard {
    pub fn new(tuning: Tuning) -> Self {
        let channels = std::array::from_fn(|_| Channel::new(tuning));
        Self { channels, gain: 1.0, tuning, sysex: Vec::with_capacity(SYSEX_BYTES) }
    }

    pub fn retune(&mut self, tuning: &Tuning) -> Option<Action> {
        (self.tuning != *tuning).then(|| {
            self.tuning = *tuning;
            self.channels.iter_mut().for_each(|channel| channel.tuning = *tuning);
            Action::Retune
        })
    }

    pub fn receive(&mut self, bytes: [u8; 3]) -> Option<Action> {
        let [status, first, second] = bytes;
        if matches!(status, ..0x80 | SYSEX | SYSEX_END) {
            return self.gather(bytes);
        }
        let (channel, first, second) = (usize::from(status & 0x0F), first & 0x7F, second & 0x7F);
        let state = &mut self.channels[channel];
        match status & 0xF0 {
            NOTE_ON if second > 0 => return Some(Action::Press { channel, key: first, velocity: second }),
            NOTE_ON | NOTE_OFF => return Some(Action::Lift { channel, key: first }),
            PROGRAM => return Some(Action::Program { channel, number: first }),
            CONTROL => {
                state.control(first, second);
                return Some(Action::Control { channel, number: first });
            }
            KEY_PRESSURE => state.key_pressure[usize::from(first)] = second,
            PRESSURE => state.pressure = first,
            BEND => state.bend = f32::from(wide(second, first)) / 8192.0 - 1.0,
            _ if status == RESET => {
                self.channels.iter_mut().for_each(|channel| channel.control(RESET_CONTROLLERS, 0));
                return Some(Action::Panic);
            }
            _ => return None,
        }
        Some(Action::Move { channel })
    }

    fn gather(&mut self, piece: [u8; 3]) -> Option<Action> {
        if piece[0] == SYSEX || self.sysex.len() + piece.len() > SYSEX_BYTES {
            self.sysex.clear();
        }
        let end = piece.iter().position(|byte| *byte == SYSEX_END);
        self.sysex.extend(&piece[..=end.unwrap_or(2)]);
        let action = end.and_then(|_| self.obey());
        if end.is_some() {
            self.sysex.clear();
        }
        action
    }

    fn obey(&mut self) -> Option<Action> {
        match self.sysex[..] {
            [SYSEX, 0x7E, _, 0x09, 0x01 | 0x03, _]
            | [SYSEX, 0x41, _, 0x42, 0x12, 0x40, 0x00, 0x7F, 0x00, _, _]
            | [SYSEX, 0x43, _, 0x4C, 0x00, 0x00, 0x7E, 0x00, _] => {
                self.channels.fill(Channel::new(self.tuning));
                self.gain = 1.0;
                Some(Action::Reset)
            }
            [SYSEX, 0x7F, _, 0x04, 0x01, fine, coarse, _] => {
                self.gain = (f32::from(wide(coarse, fine)) / 16_383.0).powi(2);
                None
            }
            _ => {
                for (index, channel) in self.channels.iter_mut().enumerate() {
                    mts::apply(&self.sysex, index, &mut channel.tuning)?;
                }
                Some(Action::Retune)
            }
        }
    }
}
