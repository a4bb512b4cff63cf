//! How MIDI reaches an insert at its own frame, and leaves it, for any thread but the audio thread.

use std::{
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use foldback_protocol::{
    Frames, Hertz,
    midi::message::{self, CONTROL, NOTE_OFF, RESET, SYSEX, SYSEX_END},
};
use rtrb::{Consumer, Producer, RingBuffer};

use crate::slots::Slot;

/// The messages that can wait for one insert.
const BACKLOG: usize = 1024;
/// More room, only for those that let go of something, so that a flood leaves no note behind.
const RESERVE: usize = 2048;

/// A longer SysEx message is nothing that an instrument knows.
const LONGEST_SYSEX: usize = 1024;

/// A message and its frame.
type Timed = (Frames, [u8; 3]);

/// An insert's ends of its two rings.
#[derive(Debug)]
pub struct Notes {
    /// In the order sent, each with the frame that it is meant for.
    pub incoming: Consumer<Timed>,
    pub outgoing: Producer<Timed>,
}

/// What an insert has sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sent {
    /// A channel message, with its frame and that frame's time of day.
    Message(Frames, Instant, [u8; 3]),
    /// Its processor is gone, and will not end the notes that it began.
    Break,
}

/// Relates the time of day to the engine's frames.
#[derive(Debug)]
pub struct Timeline {
    origin: Instant,
    rate: f64,
    /// When frame 0 would have begun, in seconds from the origin.
    start: Slot,
    /// The frames in a callback.
    period: AtomicU64,
    /// No message is put after this frame, or one sent during a stall would hold up all that follow it.
    horizon: AtomicU64,
}

impl Timeline {
    pub fn new(rate: Hertz) -> Self {
        let (period, horizon) = Default::default();
        Self { origin: Instant::now(), rate: rate.0.into(), start: Slot::default(), period, horizon }
    }

    /// A callback is often late and never early, so the earliest ones are believed. The slow creep
    /// follows a card whose clock is slower than the system's, and the jump follows a dropout.
    pub fn note_callback(&self, began: Instant, first: Frames, frames: usize) {
        let (start, period) = (self.start.get(), self.period.load(Relaxed));
        let lateness = self.seconds(began) - first.0 as f64 / self.rate - start;
        let is_usual = (0.0..period as f64 / self.rate).contains(&lateness);
        self.start.set(start + if is_usual { lateness / 256.0 } else { lateness });
        self.period.store((period - period.div_ceil(64)).max(frames as u64), Relaxed);
        self.horizon.store(first.0 + 3 * frames as u64 + (self.rate / 16.0) as u64, Relaxed);
    }

    /// One period on, which is the soonest that keeps the spacing of all that can come.
    fn frame_at(&self, time: Instant) -> Frames {
        let frame = ((self.seconds(time) - self.start.get()) * self.rate).round() as u64;
        Frames((frame + self.period.load(Relaxed)).min(self.horizon.load(Relaxed)))
    }

    fn time_at(&self, frame: Frames) -> Instant {
        self.origin + Duration::from_secs_f64((self.start.get() + frame.0 as f64 / self.rate).max(0.0))
    }

    fn seconds(&self, time: Instant) -> f64 {
        time.saturating_duration_since(self.origin).as_secs_f64()
    }
}

#[derive(Debug)]
struct Ends {
    producer: Producer<Timed>,
    sent: Consumer<Timed>,
    /// Whether these took the place of others, and nobody has been told.
    is_successor: bool,
    /// Until a processor is made, so that what is played before then is not lost.
    unplayed: Option<Notes>,
}

impl Ends {
    fn new(is_successor: bool) -> Self {
        let ((producer, incoming), (outgoing, sent)) =
            (RingBuffer::new(BACKLOG + RESERVE), RingBuffer::new(BACKLOG));
        Self { producer, sent, is_successor, unplayed: Some(Notes { incoming, outgoing }) }
    }
}

/// The way into one insert. Only senders share its lock.
#[derive(Clone, Debug)]
pub struct MidiInlet {
    ends: Arc<Mutex<Ends>>,
    timeline: Arc<Timeline>,
    takes_sysex: bool,
}

impl MidiInlet {
    pub(crate) fn new(timeline: Arc<Timeline>, takes_sysex: bool) -> Self {
        Self { ends: Arc::new(Mutex::new(Ends::new(false))), timeline, takes_sysex }
    }

    /// Plays a message that happened at `time`, one callback later. Returns whether there was room.
    pub fn play(&self, time: Instant, bytes: &[u8]) -> bool {
        self.play_at(self.timeline.frame_at(time), bytes)
    }

    /// Plays a message at a frame, or as soon after it as can be. One that the insert cannot take is passed over.
    pub fn play_at(&self, frame: Frames, bytes: &[u8]) -> bool {
        if self.takes_sysex && bytes.len() <= LONGEST_SYSEX && matches!(bytes, [SYSEX, .., SYSEX_END]) {
            let piece = |bytes: &[u8]| (frame, [0, 1, 2].map(|at| *bytes.get(at).unwrap_or(&SYSEX_END)));
            let producer = &mut self.live_ends().producer;
            return producer.slots() > RESERVE + bytes.len() / 3
                && bytes.chunks(3).all(|bytes| producer.push(piece(bytes)).is_ok());
        }
        let Some(bytes) = message::padded(bytes).or((bytes == [RESET]).then_some([RESET, 0, 0])) else {
            return true;
        };
        let lets_go = matches!((bytes[0] & 0xF0, bytes[2]), (NOTE_OFF, _) | (CONTROL | 0xF0, 0));
        let mut ends = self.live_ends();
        (lets_go || ends.producer.slots() > RESERVE) && ends.producer.push((frame, bytes)).is_ok()
    }

    /// What the insert has sent since this was last called.
    pub fn take_sent(&self) -> Vec<Sent> {
        let mut ends = self.live_ends();
        let gone = std::mem::take(&mut ends.is_successor).then_some(Sent::Break);
        let messages = std::iter::from_fn(|| ends.sent.pop().ok());
        gone.into_iter()
            .chain(messages.map(|(at, bytes)| Sent::Message(at, self.timeline.time_at(at), bytes)))
            .collect()
    }

    /// Whether both lead to the same attachment of an insert.
    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.ends, &other.ends)
    }

    /// For a new processor. The one before gets nothing more.
    pub(crate) fn take_notes(&self) -> Option<Notes> {
        let mut ends = self.ends();
        if ends.unplayed.is_none() {
            *ends = Ends::new(true);
        }
        ends.unplayed.take()
    }

    fn live_ends(&self) -> MutexGuard<'_, Ends> {
        let mut ends = self.ends();
        if ends.producer.is_abandoned() {
            *ends = Ends::new(true);
        }
        ends
    }

    fn ends(&self) -> MutexGuard<'_, Ends> {
        self.ends.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
