//! The one trait behind every insert.

use foldback_protocol::Frames;

/// What a processor is told about a block.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    /// The show's tempo, in beats a minute.
    pub tempo: f64,
}

/// Something that changes a track's sound. It is made off the audio thread for one sample rate.
/// From then on its methods run on an audio thread, and must not allocate, free, lock or do I/O.
pub trait Processor: Send {
    /// Sets a parameter, from 0 to 1. Before the first block it takes effect at once; after that
    /// the processor must make the change without a click.
    fn set_parameter(&mut self, index: usize, value: f64);

    /// Processes one or two channels of equal length, in place. The result must not depend on how
    /// the frames are split into blocks.
    fn process(&mut self, channels: &mut [&mut [f64]], context: &Context);

    /// How much later the sound leaves than it came.
    fn latency(&self) -> Frames {
        Frames(0)
    }

    /// In dB, the most that it has turned the sound down since it was last asked.
    fn take_reduction(&mut self) -> f64 {
        0.0
    }
}
