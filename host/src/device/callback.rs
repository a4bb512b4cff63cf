//! What runs on the audio thread around the engine, whichever device calls it.

use std::{
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
    time::Instant,
};

use foldback_engine::Engine;
use foldback_protocol::ChannelSet;

/// The most frames converted at a time. A callback can have any length, whatever was asked for.
pub const CHUNK: usize = 256;

/// Totals since the host started, across every device that it has used.
#[derive(Debug, Default)]
pub struct Counters {
    pub frames: AtomicU64,
    pub busy_nanoseconds: AtomicU64,
    pub dropouts: AtomicU64,
}

impl Counters {
    pub fn count_dropout(&self) {
        self.dropouts.fetch_add(1, Relaxed);
    }
}

/// Interleaved samples for a chunk, and which channels are switched off.
struct Side {
    samples: Vec<f32>,
    channels: usize,
    inactive: Vec<usize>,
}

impl Side {
    fn new(channels: usize, active: &ChannelSet) -> Self {
        let inactive = (0..channels).filter(|&index| !active.contains(index as u16 + 1)).collect();
        Self { samples: vec![0.0; CHUNK * channels], channels, inactive }
    }

    fn chunk(&mut self, frames: usize) -> &mut [f32] {
        &mut self.samples[..frames * self.channels]
    }

    fn silence_inactive(&mut self, frames: usize) {
        for &channel in &self.inactive {
            self.samples[channel..]
                .iter_mut()
                .step_by(self.channels)
                .take(frames)
                .for_each(|sample| *sample = 0.0);
        }
    }
}

/// The engine with its buffers and counters.
pub struct Callback {
    engine: Engine,
    counters: Arc<Counters>,
    input: Side,
    output: Side,
}

impl Callback {
    /// `inputs` and `outputs` give the channels in the stream, and those of them in use.
    pub fn new(
        engine: Engine,
        counters: Arc<Counters>,
        inputs: (usize, &ChannelSet),
        outputs: (usize, &ChannelSet),
    ) -> Self {
        Self {
            engine,
            counters,
            input: Side::new(inputs.0, inputs.1),
            output: Side::new(outputs.0, outputs.1),
        }
    }

    /// Mixes `frames` in chunks. `read` fills each chunk's input; `write` takes its output.
    pub fn run(&mut self, frames: usize, mut read: impl FnMut(&mut [f32]), mut write: impl FnMut(&[f32])) {
        let began = Instant::now();
        for start in (0..frames).step_by(CHUNK) {
            let frames = CHUNK.min(frames - start);
            read(self.input.chunk(frames));
            self.input.silence_inactive(frames);
            self.engine.process(frames, self.input.chunk(frames), self.output.chunk(frames));
            self.output.silence_inactive(frames);
            write(self.output.chunk(frames));
        }
        self.counters.frames.fetch_add(frames as u64, Relaxed);
        self.counters.busy_nanoseconds.fetch_add(began.elapsed().as_nanos() as u64, Relaxed);
    }
}
