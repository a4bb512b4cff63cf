//! Controls and their messages, both ways.

use foldback_protocol::midi::{
    Control,
    message::{BEND, CONTROL, NOTE_OFF, NOTE_ON, controller, wide},
};

/// The highest value of any control, in 14 bits.
pub const TOP: u16 = 16_383;

/// Seven bits as fourteen, so that 127 is the top.
pub fn widened(value: u8) -> u16 {
    wide(value, value)
}

/// What one channel of one source has said so far.
#[derive(Default)]
pub struct Decoder {
    /// The upper half of each 14-bit controller, once it is known.
    coarse: [Option<u8>; 32],
    /// The two halves of the selected NRPN's number.
    selected: [Option<u8>; 2],
    entered: u16,
}

impl Decoder {
    /// Each control that a message may have come from, with its value.
    pub fn hear(&mut self, [status, first, second]: [u8; 3]) -> Vec<(Control, u16)> {
        match status & 0xF0 {
            NOTE_ON => vec![(Control::Note(first), TOP)],
            NOTE_OFF => vec![(Control::Note(first), 0)],
            BEND => vec![(Control::Bend, wide(second, first))],
            CONTROL => match self.parameter(first, second) {
                Some(entry) => vec![entry],
                None => [(Control::Controller(first), widened(second))]
                    .into_iter()
                    .chain(self.pair(first, second))
                    .collect(),
            },
            _ => Vec::new(),
        }
    }

    fn pair(&mut self, number: u8, value: u8) -> Option<(Control, u16)> {
        let coarse = self.coarse.get_mut(usize::from(number % 32)).filter(|_| number < 64)?;
        *coarse = if number < 32 { Some(value) } else { *coarse };
        Some((Control::Wide(number % 32), wide((*coarse)?, value)))
    }

    fn parameter(&mut self, number: u8, value: u8) -> Option<(Control, u16)> {
        match number {
            controller::NRPN => self.selected[0] = Some(value),
            controller::NRPN_FINE => self.selected[1] = Some(value),
            controller::RPN | controller::RPN_FINE => self.selected = [None; 2],
            _ => {}
        }
        let selected = wide(self.selected[0]?, self.selected[1]?);
        self.entered = match number {
            controller::DATA => widened(value),
            controller::DATA_FINE => wide((self.entered >> 7) as u8, value),
            _ => return None,
        };
        Some((Control::Nrpn(selected), self.entered))
    }
}

/// The messages that put a control at a value. The channel is counted from 0.
pub fn encode(control: Control, channel: u8, value: u16) -> Vec<[u8; 3]> {
    let halves = |value: u16| [(value >> 7) as u8, (value & 0x7F) as u8];
    let ([coarse, fine], change) =
        (halves(value), |number: u8, value: u8| [CONTROL | channel, number, value]);
    match control {
        Control::Controller(number) => vec![change(number, coarse)],
        Control::Wide(number) => vec![change(number, coarse), change(number + 32, fine)],
        Control::Nrpn(number) => {
            let numbers = [controller::NRPN, controller::NRPN_FINE, controller::DATA, controller::DATA_FINE];
            numbers
                .into_iter()
                .zip([halves(number), [coarse, fine]].concat())
                .map(|(number, value)| change(number, value))
                .collect()
        }
        Control::Bend => vec![[BEND | channel, fine, coarse]],
        // Surfaces put a light out on a note-on with no velocity, and many ignore a note-off.
        Control::Note(key) => vec![[NOTE_ON | channel, key, coarse]],
    }
}
