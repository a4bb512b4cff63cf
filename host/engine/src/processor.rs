//! The one trait behind every insert.

use std::time::{Duration, Instant};

use foldback_protocol::Frames;

/// The most frames that a processor is given at once.
pub const LONGEST_BLOCK: usize = crate::audio::QUANTUM;

/// When a device needs its sound.
#[derive(Clone, Copy, Debug)]
pub struct Deadline {
    /// The whole callback must be over by then.
    pub at: Instant,
    /// How much sooner than that a callback usually is.
    pub spare: Duration,
}

/// A time signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature {
    /// The upper figure.
    pub beats: u16,
    /// The lower figure.
    pub unit: u16,
}

impl Signature {
    /// Four-four.
    pub const COMMON: Self = Self { beats: 4, unit: 4 };

    /// The quarter notes in a bar.
    pub fn quarters(self) -> f64 {
        f64::from(self.beats) * 4.0 / f64::from(self.unit)
    }
}

/// What a processor is told about a block.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    /// The engine's count of the block's first frame.
    pub now: Frames,
    /// The show's tempo, in quarter notes a minute.
    pub tempo: f64,
    /// The quarter notes that have passed at that tempo, and at those before it.
    pub quarters: f64,
    /// The show's time signature.
    pub signature: Signature,
    /// `None` in a render, which has all the time that it needs.
    pub deadline: Option<Deadline>,
}

/// A MIDI channel message, or a reset, which ends every note. Where [`Maker::takes_sysex`], it may
/// be three bytes of a SysEx message, whose pieces come in a row, and whose last is padded with its end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MidiEvent {
    /// Its place in the block.
    pub frame: u32,
    /// The status and the data, padded with zero.
    pub bytes: [u8; 3],
}

/// All that reaches a processor in one block.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    /// One or two channels of equal length.
    pub channels: &'a [&'a [f64]],
    /// Left and right, if a track feeds the insert's side-chain.
    pub sidechain: Option<[&'a [f64]; 2]>,
    /// In order of time.
    pub midi: &'a [MidiEvent],
}

/// What has become of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It was processed.
    Done,
    /// The processor is well, and is being set up anew. The track dips for that moment, since the
    /// dry sound may be far louder than what a limiter makes of it.
    Paused,
    /// The track must carry on without the processor.
    Failed,
}

/// Something that changes a track's sound. It is made off the audio thread for one sample rate.
/// From then on its methods run on an audio thread, and must not allocate, free, lock or do I/O.
pub trait Processor: Send {
    /// Sets a parameter, from 0 to 1. Before the first block it takes effect at once; after that
    /// the processor must make the change without a click.
    fn set_parameter(&mut self, _index: usize, _value: f64) {}

    /// Shows it the block that [`Processor::process`] is about to get. Neighbouring tracks' inserts
    /// all start before any of them processes, so those that work elsewhere do so side by side.
    fn start(&mut self, _input: &Input<'_>, _context: &Context) {}

    /// Processes one or two channels of equal length, in place. The result must not depend on how
    /// the frames are split into blocks.
    fn process(&mut self, channels: &mut [&mut [f64]], context: &Context);

    /// The channel messages that it sent in the last block, in order of time.
    fn sent(&self) -> &[MidiEvent] {
        &[]
    }

    /// What became of the last block.
    fn outcome(&self) -> Outcome {
        Outcome::Done
    }

    /// How much later the sound leaves than it came. It never changes. For a processor from a
    /// [`Maker`], the controller is told instead.
    fn latency(&self) -> Frames {
        Frames(0)
    }

    /// In dB, the most that it has turned the sound down since it was last asked.
    fn take_reduction(&mut self) -> f64 {
        0.0
    }
}

/// Makes the processor of an insert that is not a built-in effect, whenever the insert joins its chain.
/// The one that it made before is silent by then.
pub trait Maker: Send + std::fmt::Debug {
    /// A new processor.
    fn make(&self) -> Box<dyn Processor>;

    /// Whether its processors are given SysEx.
    fn takes_sysex(&self) -> bool {
        false
    }
}
