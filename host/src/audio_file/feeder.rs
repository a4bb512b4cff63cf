//! Keeps a player's ring full.

use std::time::Duration;

use foldback_protocol::{Frames, Hertz, Refusal};
use rtrb::{Consumer, Producer, RingBuffer};

use super::{AudioFile, Playback};

/// How long the disk may stall before a player falls silent.
const READ_AHEAD: Duration = Duration::from_secs(1);

/// How often a live ring is topped up.
pub const REFILL_INTERVAL: Duration = Duration::from_millis(40);

/// A ring of stereo frames between the audio thread and one that may stall.
pub fn stereo_ring(rate: Hertz) -> (Producer<[f32; 2]>, Consumer<[f32; 2]>) {
    RingBuffer::new(rate.frames_in(READ_AHEAD).0 as usize)
}

/// How far a player has come.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Progress {
    pub position: Duration,
    /// Zero if the file does not say.
    pub length: Duration,
    /// Whether the last frame has been played.
    pub ended: bool,
    /// Whether the ring already holds the start of the next time round.
    pub has_wrapped_ahead: bool,
}

/// Reads a file into a ring as stereo: a mono file on both sides, a wider one's first two channels.
pub struct Feeder {
    playback: Playback,
    ring: Producer<[f32; 2]>,
    rate: Hertz,
    start: Duration,
    length: Duration,
    written: u64,
    at_end: bool,
}

impl Feeder {
    /// Starts at `start`. If that is past the end, the file has ended.
    pub fn new(
        mut file: AudioFile,
        start: Duration,
        rate: Hertz,
        ring: Producer<[f32; 2]>,
    ) -> Result<Self, Refusal> {
        let length = file.rate().duration_of(file.frames().unwrap_or_default());
        let start = if length.is_zero() { start } else { start.min(length) };
        file.seek(start)?;
        Ok(Self { playback: Playback::new(file, rate), ring, rate, start, length, written: 0, at_end: false })
    }

    pub fn fill(&mut self, looping: bool) -> Result<(), Refusal> {
        let channels = self.playback.channels();
        self.at_end &= !looping;
        while !self.at_end && self.ring.slots() >= Playback::CHUNK_FRAMES {
            let chunk = self.playback.next_chunk(looping)?;
            self.at_end = chunk.is_empty();
            let frames = chunk.chunks_exact(channels).map(|frame| [frame[0], frame[1.min(channels - 1)]]);
            let room = self.ring.write_chunk_uninit(frames.len()).expect("there is room for a chunk");
            self.written += room.fill_from_iter(frames) as u64;
        }
        Ok(())
    }

    /// Whether the engine has let go of the ring.
    pub fn is_abandoned(&self) -> bool {
        self.ring.is_abandoned()
    }

    pub fn progress(&self) -> Progress {
        let waiting = (self.ring.buffer().capacity() - self.ring.slots()) as u64;
        let mut position = self.start + self.rate.duration_of(Frames(self.written - waiting));
        if !self.length.is_zero() {
            position = Duration::from_secs_f64(position.as_secs_f64() % self.length.as_secs_f64());
        }
        let has_wrapped_ahead =
            !self.at_end && position + self.rate.duration_of(Frames(waiting)) > self.length;
        Progress { position, length: self.length, ended: self.at_end && waiting == 0, has_wrapped_ahead }
    }
}
