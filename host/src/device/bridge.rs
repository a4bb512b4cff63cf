//! Joins the input stream to the output stream, which cpal runs apart.
//!
//! The ring's fill is a poor guide, because it jumps by a block at each callback. The reader
//! steers by the *backlog* instead: all that has been captured by now and not yet read, including
//! what the device has yet to deliver. That is the input's latency, and it holds still.
//!
//! Times are seconds on any clock that both ends share.

use std::sync::{
    Arc,
    atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed},
};

use foldback_protocol::Hertz;
use rtrb::{Consumer, Producer, RingBuffer};

use super::drift::Drift;

/// Over this long the backlog is averaged, and the size of callbacks remembered.
const WINDOW_SECONDS: f64 = 0.5;
const FADE_IN_FRAMES: f32 = 128.0;

/// How the two streams' clocks relate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clocks {
    /// One server calls both once a cycle, in either order.
    Lockstep,
    /// One crystal, but two threads with their own timing.
    Shared,
    /// Two crystals.
    Separate,
}

#[derive(Default)]
struct Shared {
    /// Frames written, less the time of writing in frames. One value, so it cannot tear.
    offset: AtomicU64,
    block: AtomicUsize,
}

/// The input callback's end.
pub struct Writer {
    ring: Producer<f32>,
    shared: Arc<Shared>,
    channels: usize,
    rate: f64,
    written: u64,
}

/// The output callback's end.
pub struct Reader {
    ring: Consumer<f32>,
    shared: Arc<Shared>,
    channels: usize,
    rate: f64,
    output_rate: f64,
    clocks: Clocks,
    drift: Option<Drift>,
    read: u64,
    flowing: bool,
    fade: f32,
    window: Window,
    /// The longest input and output callbacks of the last window, in input frames.
    blocks: [f64; 2],
}

#[derive(Default)]
struct Window {
    seconds: f64,
    /// The backlog's excess over its target, times the seconds that it lasted.
    excess: f64,
    blocks: [f64; 2],
}

pub fn new(channels: usize, input_rate: Hertz, output_rate: Hertz, clocks: Clocks) -> (Writer, Reader) {
    let (rate, output_rate) = (f64::from(input_rate.0), f64::from(output_rate.0));
    let (producer, consumer) = RingBuffer::new(channels * (input_rate.0 as usize / 2).max(1 << 15));
    let shared = Arc::new(Shared::default());
    let writer = Writer { ring: producer, shared: Arc::clone(&shared), channels, rate, written: 0 };
    let reader = Reader {
        ring: consumer,
        shared,
        channels,
        rate,
        output_rate,
        clocks,
        drift: (clocks == Clocks::Separate).then(|| Drift::new(output_rate / rate, channels)),
        read: 0,
        flowing: false,
        fade: 0.0,
        window: Window::default(),
        blocks: [0.0; 2],
    };
    (writer, reader)
}

impl Writer {
    /// Adds a callback's samples, or drops them if the reader has stopped.
    pub fn write(&mut self, now: f64, samples: impl ExactSizeIterator<Item = f32>) {
        let frames = samples.len() / self.channels;
        if let Ok(room) = self.ring.write_chunk_uninit(frames * self.channels) {
            room.fill_from_iter(samples);
            self.written += frames as u64;
        }
        self.shared.offset.store((self.written as f64 - now * self.rate).to_bits(), Relaxed);
        self.shared.block.store(frames, Relaxed);
    }
}

impl Reader {
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// Prepares for an output callback of `frames`. Returns whether the input lost something.
    pub fn begin(&mut self, now: f64, frames: usize) -> bool {
        let seconds = frames as f64 / self.output_rate;
        let blocks = [self.shared.block.load(Relaxed) as f64, seconds * self.rate];
        for (side, block) in blocks.into_iter().enumerate() {
            self.window.blocks[side] = self.window.blocks[side].max(block);
            self.blocks[side] = self.blocks[side].max(block);
        }
        let longest = self.blocks[0].max(self.blocks[1]);
        let for_jitter = if self.clocks == Clocks::Lockstep { 0.0 } else { longest / 2.0 + 16.0 };
        let backlog = f64::from_bits(self.shared.offset.load(Relaxed)) + now * self.rate - self.read as f64;
        let excess = backlog - (self.blocks[0] + self.blocks[1] + for_jitter);

        self.window.seconds += seconds;
        let mut has_crept = false;
        if self.flowing {
            self.window.excess += excess * seconds;
            if let Some(drift) = &mut self.drift {
                // A stall is mended by skipping, and says nothing about the clocks.
                drift.steer(excess.clamp(-longest / 2.0, longest / 2.0) / self.rate, seconds);
            }
        }
        if self.window.seconds >= WINDOW_SECONDS {
            let window = std::mem::take(&mut self.window);
            has_crept = self.flowing && window.excess / window.seconds > 0.75 * longest + for_jitter / 2.0;
            self.blocks = window.blocks;
        }
        if has_crept || !self.flowing {
            self.start_flowing(excess, blocks[1]);
        }
        has_crept
    }

    /// Fills at most a chunk of the callback. Returns whether the input ran dry just now.
    pub fn read(&mut self, samples: &mut [f32]) -> bool {
        let mut take = |samples: &mut [f32]| {
            let taken = self.ring.pop_entire_slice(samples).is_ok();
            self.read += if taken { (samples.len() / self.channels) as u64 } else { 0 };
            taken
        };
        let filled = self.flowing
            && match &mut self.drift {
                Some(drift) => drift.resample(samples, take),
                None => take(samples),
            };
        if !filled {
            samples.fill(0.0);
            return std::mem::take(&mut self.flowing);
        }
        for frame in
            samples.chunks_exact_mut(self.channels).take(if self.fade < 1.0 { usize::MAX } else { 0 })
        {
            self.fade = (self.fade + 1.0 / FADE_IN_FRAMES).min(1.0);
            frame.iter_mut().for_each(|sample| *sample *= self.fade);
        }
        false
    }

    /// Skips ahead to the target backlog, or waits for it to build up.
    fn start_flowing(&mut self, excess: f64, needed: f64) {
        // In lockstep the backlog is a whole number of blocks, and the rest is jitter.
        let excess =
            if self.clocks == Clocks::Lockstep { (excess / needed).round() * needed } else { excess };
        let spare = (self.ring.slots() / self.channels) as f64 - needed;
        self.flowing = excess >= 0.0 && spare >= 0.0;
        if self.flowing {
            let skipped = excess.min(spare).round() as usize;
            if let Ok(stale) = self.ring.read_chunk(skipped * self.channels) {
                stale.commit_all();
                self.read += skipped as u64;
            }
            self.window.excess = 0.0;
            self.fade = 0.0;
        }
    }
}

#[cfg(test)]
mod tests;
