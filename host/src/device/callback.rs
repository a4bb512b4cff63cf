//! What runs on the audio thread around the engine, whichever device calls it.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
    time::{Duration, Instant},
};

use foldback_engine::{Controller, Deadline, Engine, Start};
use foldback_protocol::{ChannelSet, Frames, Hertz};

use super::platform;

/// The most frames converted at a time. A callback can have any length, whatever was asked for.
pub const CHUNK: usize = 256;

/// The share of its period that a callback may take. The rest is for the driver and for waking up.
const USABLE: f64 = 0.85;

/// What every engine of a host shares: totals since the start, across all its devices.
#[derive(Debug, Default)]
pub struct Counters {
    pub frames: AtomicU64,
    pub busy_nanoseconds: AtomicU64,
    pub dropouts: AtomicU64,
    pub is_priority_refused: AtomicBool,
    /// The most threads that an engine may use.
    pub threads: usize,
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
    has_run: bool,
    rate: Hertz,
    /// The share of its period that a callback usually takes.
    usual_load: f64,
    /// How late a callback may end, if the device has a buffer that makes up for it.
    pub leeway: Duration,
}

impl Callback {
    /// Makes a fresh engine. `inputs` and `outputs` give the channels in the stream, and those of
    /// them in use.
    pub fn new(
        rate: Hertz,
        counters: &Arc<Counters>,
        inputs: (usize, &ChannelSet),
        outputs: (usize, &ChannelSet),
    ) -> (Self, Controller) {
        let (controller, mut engine) = foldback_engine::new(rate, Start::FadeIn);
        // A worker is refused exactly when the audio thread is, which reports it.
        engine.use_threads(counters.threads, || _ = platform::make_real_time());
        let (input, output) = (Side::new(inputs.0, inputs.1), Side::new(outputs.0, outputs.1));
        let (counters, leeway) = (Arc::clone(counters), Duration::ZERO);
        (Self { engine, counters, input, output, has_run: false, rate, usual_load: 0.0, leeway }, controller)
    }

    /// Mixes `frames` in chunks. `read` fills each chunk's input; `write` takes its output.
    pub fn run(&mut self, frames: usize, mut read: impl FnMut(&mut [f32]), mut write: impl FnMut(&[f32])) {
        // The device's thread can be reached from nowhere else. Nothing sounds yet.
        if !std::mem::replace(&mut self.has_run, true) {
            self.counters.is_priority_refused.store(!platform::make_real_time(), Relaxed);
        }
        let (began, period) = (Instant::now(), self.rate.duration_of(Frames(frames as u64)));
        self.engine.note_callback(began, frames);
        let spare = period.mul_f64((USABLE - self.usual_load).max(0.0)) + self.leeway;
        self.engine.set_deadline(Deadline { at: began + period.mul_f64(USABLE) + self.leeway, spare });
        for start in (0..frames).step_by(CHUNK) {
            let frames = CHUNK.min(frames - start);
            read(self.input.chunk(frames));
            self.input.silence_inactive(frames);
            self.engine.process(frames, self.input.chunk(frames), self.output.chunk(frames));
            self.output.silence_inactive(frames);
            write(self.output.chunk(frames));
        }
        self.usual_load += (began.elapsed().div_duration_f64(period).min(1.0) - self.usual_load) / 64.0;
        self.counters.frames.fetch_add(frames as u64, Relaxed);
        self.counters.busy_nanoseconds.fetch_add(began.elapsed().as_nanos() as u64, Relaxed);
    }
}
