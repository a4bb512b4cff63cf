//! The real-time graph: turns a show into sound.
//!
//! [`new`] makes a pair. The [`Engine`] belongs to the audio thread and its workers, where it never allocates,
//! frees, locks, logs or does I/O. The [`Controller`] belongs to whoever owns the show: it passes
//! values through latest-value slots, and compiles routing into schedules that the engine swaps in
//! between blocks and hands back to be freed.
//!
//! The crate depends only on `foldback-protocol`, and has no files, sockets or async runtime.

mod audio;
mod control;
mod effects;
mod midi;
mod processor;
mod slots;

use std::sync::Arc;

pub use audio::{Engine, Instructions, flushing_denormals};
use control::Stock;
pub use control::{Controller, Probe, Start};
pub use effects::create as create_effect;
use foldback_protocol::Hertz;
pub use midi::{MidiInlet, Sent};
pub use processor::{
    Context, Deadline, Input, LONGEST_BLOCK, Maker, MidiEvent, Outcome, Processor, Signature,
};

/// An engine that is silent until its controller has been given a show.
pub fn new(rate: Hertz, start: Start) -> (Controller, Engine) {
    // One schedule is under way at a time, so neither ring can be full.
    let (to_engine, incoming) = rtrb::RingBuffer::new(1);
    let (retired, from_engine) = rtrb::RingBuffer::new(1);
    let clock = Arc::new(slots::Clock::default());
    let timeline = Arc::new(midi::Timeline::new(rate));
    let controller = Controller::new(
        Stock::new(rate, Arc::clone(&timeline)),
        start,
        Arc::clone(&clock),
        to_engine,
        from_engine,
    );
    (controller, Engine::new(clock, timeline, incoming, retired))
}
