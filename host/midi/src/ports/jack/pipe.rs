//! Timed messages of any length between JACK's thread and another, without allocating.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    time::Instant,
};

use foldback_protocol::limits::SYSEX_BYTES;
use rtrb::{Consumer, Producer, RingBuffer};

const MESSAGES: usize = 4096;

pub struct Writer {
    headers: Producer<(Instant, usize)>,
    bytes: Producer<u8>,
    has_overrun: Arc<AtomicBool>,
}

pub struct Reader {
    headers: Consumer<(Instant, usize)>,
    bytes: Consumer<u8>,
    has_overrun: Arc<AtomicBool>,
}

pub fn pipe() -> (Writer, Reader) {
    let (headers, bytes, has_overrun) =
        (RingBuffer::new(MESSAGES), RingBuffer::new(SYSEX_BYTES), Arc::default());
    let writer = Writer { headers: headers.0, bytes: bytes.0, has_overrun: Arc::clone(&has_overrun) };
    (writer, Reader { headers: headers.1, bytes: bytes.1, has_overrun })
}

impl Writer {
    /// A message that does not fit is lost whole.
    pub fn write(&mut self, at: Instant, message: &[u8]) {
        match self.bytes.write_chunk_uninit(message.len()) {
            Ok(room) if !self.headers.is_full() => {
                room.fill_from_iter(message.iter().copied());
                let _ = self.headers.push((at, message.len()));
            }
            _ => self.has_overrun.store(true, Relaxed),
        }
    }
}

impl Reader {
    /// The time and the length of the next message.
    pub fn peek(&self) -> Option<(Instant, usize)> {
        self.headers.peek().ok().copied()
    }

    /// Replaces what `message` holds with the next one.
    pub fn read(&mut self, message: &mut Vec<u8>) -> Option<Instant> {
        let (at, length) = self.headers.pop().ok()?;
        message.clear();
        message.extend(self.bytes.read_chunk(length).ok()?);
        Some(at)
    }

    pub fn take_overrun(&self) -> bool {
        self.has_overrun.swap(false, Relaxed)
    }
}
