//! The events of one track chunk.

use std::ops::Range;

use foldback_protocol::midi::message::{SYSEX, SYSEX_END, is_short, length};

use crate::{bytes::Bytes, parser::Parser};

const META: u8 = 0xFF;
const END_OF_TRACK: u8 = 0x2F;
const SET_TEMPO: u8 = 0x51;

pub enum Event {
    /// Where its bytes are.
    Message(Range<u32>),
    /// In microseconds a quarter note.
    Tempo(u32),
    End,
}

/// Each event with its tick.
pub struct Track(pub Vec<(u64, Event)>);

struct Reader<'a> {
    rest: Bytes<'a>,
    store: &'a mut Vec<u8>,
    events: Vec<(u64, Event)>,
    tick: u64,
    running: Option<u8>,
    /// Joins a SysEx message that is spread over several events.
    escapes: Parser,
}

impl Track {
    /// Adds its messages' bytes to `store`. An error follows the words "track 3".
    pub fn read(chunk: &[u8], store: &mut Vec<u8>) -> Result<Self, String> {
        let escapes = Parser::default();
        let mut reader =
            Reader { rest: Bytes(chunk), store, events: Vec::new(), tick: 0, running: None, escapes };
        while !reader.rest.0.is_empty() {
            let offset = chunk.len() - reader.rest.0.len();
            reader.event().ok_or_else(|| format!("has a broken event {offset} bytes in"))?;
        }
        reader.events.push((reader.tick, Event::End));
        Ok(Self(reader.events))
    }
}

impl Reader<'_> {
    fn event(&mut self) -> Option<()> {
        self.tick += u64::from(self.rest.variable()?);
        let status = if self.rest.0.first()?.is_ascii() { self.running? } else { self.rest.u8()? };
        let (tick, events, store) = (self.tick, &mut self.events, &mut *self.store);
        let mut keep = |message: &[u8]| {
            store.extend(message);
            events.push((tick, Event::Message((store.len() - message.len()) as u32..store.len() as u32)));
        };
        match status {
            META => return self.meta(),
            SYSEX | SYSEX_END => {
                let count = self.rest.variable()?;
                self.escapes.feed((status == SYSEX).then_some(SYSEX).as_slice(), &mut keep);
                self.escapes.feed(self.rest.take(count as usize)?, keep);
            }
            _ => {
                let message = [&[status], self.rest.take(length(status).unwrap_or(1) - 1)?].concat();
                // System messages do not belong in a file, and are passed over.
                if status < SYSEX {
                    is_short(&message).then(|| keep(&message))?;
                    self.running = Some(status);
                }
            }
        }
        Some(())
    }

    fn meta(&mut self) -> Option<()> {
        let (kind, count) = (self.rest.u8()?, self.rest.variable()?);
        match (kind, self.rest.take(count as usize)?) {
            (END_OF_TRACK, _) => self.rest.0 = &[],
            (SET_TEMPO, &[high, middle, low]) if [high, middle, low] != [0; 3] => {
                self.events.push((self.tick, Event::Tempo(u32::from_be_bytes([0, high, middle, low]))))
            }
            _ => {}
        }
        Some(())
    }
}
