//! Turns a stream of bytes, cut anywhere, into whole messages.

use foldback_protocol::{
    limits,
    midi::message::{CLOCK, SYSEX, SYSEX_END, length},
};

#[derive(Default)]
pub struct Parser {
    /// The message so far, or the running status alone. While it is empty, data is dropped.
    partial: Vec<u8>,
}

impl Parser {
    pub fn feed(&mut self, bytes: &[u8], mut each: impl FnMut(&[u8])) {
        for &byte in bytes {
            match byte {
                // Real-time bytes may come anywhere, and disturb nothing.
                CLOCK.. => length(byte).into_iter().for_each(|_| each(&[byte])),
                0x80.. => self.begin(byte, &mut each),
                _ if self.partial.len() + 1 >= limits::SYSEX_BYTES => self.partial.clear(),
                _ if self.partial.is_empty() => {}
                _ => self.partial.push(byte),
            }
            if let Some(&status) = self.partial.first()
                && length(status) == Some(self.partial.len())
            {
                each(&self.partial);
                self.partial.truncate((status < SYSEX).into());
            }
        }
    }

    /// Any status ends a SysEx message, as the specification allows.
    fn begin(&mut self, status: u8, each: &mut impl FnMut(&[u8])) {
        if self.partial.first() == Some(&SYSEX) {
            self.partial.push(SYSEX_END);
            each(&self.partial);
        }
        self.partial.clear();
        self.partial.extend((status == SYSEX || length(status).is_some()).then_some(status));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(pieces: &[&[u8]]) -> Vec<Vec<u8>> {
        let (mut parser, mut messages) = (Parser::default(), Vec::new());
        pieces.iter().for_each(|piece| parser.feed(piece, |message| messages.push(message.to_vec())));
        messages
    }

    #[test]
    fn running_status_outlasts_real_time_bytes_but_not_system_messages() {
        let stream: &[u8] = &[9, 0x90, 60, 0xF8, 100, 60, 0, 0xC1, 1, 2, 0xF3, 5, 6, 0xF9, 0xF4, 7];
        let expected: [&[u8]; _] =
            [&[0xF8], &[0x90, 60, 100], &[0x90, 60, 0], &[0xC1, 1], &[0xC1, 2], &[0xF3, 5]];
        assert_eq!(parsed(&[stream]), expected);
    }

    #[test]
    fn sysex_is_joined_from_its_pieces_and_an_endless_one_is_dropped() {
        let expected: [&[u8]; _] = [&[0xFE], &[0xF0, 1, 2, 3, 0xF7], &[0xF0, 4, 0xF7], &[0xD0, 5]];
        assert_eq!(parsed(&[&[0xF0, 1], &[2, 0xFE], &[3, 0xF7, 0xF0, 4], &[0xD0, 5]]), expected);
        assert_eq!(parsed(&[&[0xF0], &vec![1; limits::SYSEX_BYTES], &[0xF7, 0xD0, 5]]), [[0xD0, 5]]);
    }
}
