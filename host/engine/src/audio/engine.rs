//! What the device's callback calls.

use std::{sync::Arc, time::Instant};

use fearless_simd::Level;
use foldback_protocol::Frames;
use rtrb::{Consumer, Producer};

use super::{QUANTUM, Schedule, schedule::DeviceBlock, vector::flushing_denormals, workers::Workers};
use crate::{Deadline, midi::Timeline, slots::Clock};

/// The audio thread's half of the mixer.
#[derive(Debug)]
pub struct Engine {
    schedule: Option<Box<Schedule>>,
    incoming: Consumer<Box<Schedule>>,
    retired: Producer<Option<Box<Schedule>>>,
    clock: Arc<Clock>,
    timeline: Arc<Timeline>,
    level: Level,
    workers: Workers,
    deadline: Option<Deadline>,
}

/// A set of vector instructions that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct Instructions(Level);

impl Instructions {
    /// Every set that the engine can use here, the fastest first. That is the one that it picks.
    pub fn available() -> Vec<Self> {
        let best = Level::new();
        let mut levels = vec![best];
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        levels.extend(
            [best.as_avx2().map(Level::Avx2), best.as_sse4_2().map(Level::Sse4_2)].into_iter().flatten(),
        );
        levels.push(Level::baseline());
        levels.dedup_by_key(|level| std::mem::discriminant(level));
        levels.into_iter().map(Self).collect()
    }
}

impl Engine {
    pub(crate) fn new(
        clock: Arc<Clock>,
        timeline: Arc<Timeline>,
        incoming: Consumer<Box<Schedule>>,
        retired: Producer<Option<Box<Schedule>>>,
    ) -> Self {
        Self {
            schedule: None,
            incoming,
            retired,
            clock,
            timeline,
            level: Level::new(),
            workers: Workers::default(),
            deadline: None,
        }
    }

    /// Lets a large show use `threads` in all, the caller's included. The output stays the same to
    /// the bit. Each new thread first calls `on_start`, to ask for its priority.
    pub fn use_threads(&mut self, threads: usize, on_start: fn()) {
        self.workers = Workers::spawn(threads.saturating_sub(1), on_start);
    }

    /// Uses other instructions than the fastest, to test or to measure them.
    pub fn use_instructions(&mut self, instructions: Instructions) {
        self.level = instructions.0;
    }

    /// Says when the callback under way must end. Without one, a processor may take any time.
    pub fn set_deadline(&mut self, deadline: Deadline) {
        self.deadline = Some(deadline);
    }

    /// Says when a callback for `frames` began, which is how live MIDI finds its frames.
    pub fn note_callback(&mut self, began: Instant, frames: usize) {
        self.timeline.note_callback(began, self.clock.get(), frames);
    }

    /// Mixes `frames` of interleaved audio, however many. Each slice's length gives its number of
    /// channels, which may be none, and must stay the same for the life of the engine.
    pub fn process(&mut self, frames: usize, input: &[f32], output: &mut [f32]) {
        output.fill(0.0);
        let (input_channels, output_channels) = (input.len() / frames.max(1), output.len() / frames.max(1));
        flushing_denormals(|| {
            for start in (0..frames).step_by(QUANTUM) {
                let end = frames.min(start + QUANTUM);
                self.process_quantum(&mut DeviceBlock {
                    frames: end - start,
                    deadline: self.deadline,
                    input: &input[start * input_channels..end * input_channels],
                    input_channels,
                    output: &mut output[start * output_channels..end * output_channels],
                    output_channels,
                });
            }
        });
    }

    fn process_quantum(&mut self, device: &mut DeviceBlock<'_>) {
        let now = self.clock.get();
        self.adopt_new_schedule(now);
        if let Some(schedule) = &mut self.schedule {
            schedule.run(self.level, &mut self.workers, now, device);
        }
        self.clock.set(now + Frames(device.frames as u64));
    }

    fn adopt_new_schedule(&mut self, now: Frames) {
        if !self.retired.is_full()
            && let Ok(mut new) = self.incoming.pop()
        {
            if let Some(old) = &mut self.schedule {
                new.take_over(old, now);
            }
            new.follow_changes();
            // Cannot fail, and so cannot free anything here: there was room a moment ago.
            let _ = self.retired.push(self.schedule.replace(new));
        }
    }
}
