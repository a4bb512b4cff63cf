//! The memory that the host and a child share: rings of audio and MIDI, and two counters.
//!
//! The host writes input and advances `submitted`; the child writes output at the same positions
//! and advances `done`. A plug-in may scribble on any of it, so it is all atomics, which are valid
//! with any bits, and every index is wrapped.

#![expect(unsafe_code, reason = "a mapping is raw memory")]

use std::{
    fs::File,
    io,
    sync::atomic::{
        AtomicU32, AtomicU64,
        Ordering::{Acquire, Relaxed, Release, SeqCst},
    },
    time::Duration,
};

use foldback_engine::MidiEvent;
use memmap2::{MmapOptions, MmapRaw};

use crate::platform::{self, Bell};

/// Frames in each ring.
pub const RING: usize = 4096;
const MIDI_EVENTS: usize = 1024;

/// Among the MIDI messages, this ends every note that is held.
pub const RELEASE_ALL: [u8; 3] = [foldback_protocol::midi::message::RESET, 0, 0];

/// A count of frames, which wraps.
pub type Position = u32;

/// Whether `position` is at or past `mark`.
pub fn has_reached(position: Position, mark: Position) -> bool {
    position.wrapping_sub(mark).cast_signed() >= 0
}

/// One channel.
#[repr(C, align(64))]
pub struct Ring([AtomicU64; RING]);

impl Ring {
    pub fn write(&self, at: Position, samples: &[f64]) {
        for (offset, sample) in samples.iter().enumerate() {
            self.0[(at as usize + offset) % RING].store(sample.to_bits(), Relaxed);
        }
    }

    pub fn read(&self, at: Position, samples: &mut [f64]) {
        for (offset, sample) in samples.iter_mut().enumerate() {
            *sample = f64::from_bits(self.0[(at as usize + offset) % RING].load(Relaxed));
        }
    }
}

#[repr(C, align(64))]
struct Word {
    position: AtomicU32,
    /// Spares the system call while the other side is awake.
    has_sleeper: AtomicU32,
}

#[repr(C)]
pub struct Shared {
    words: [Word; 2],
    /// An `f64`, in beats a minute.
    pub tempo: AtomicU64,
    pub signature: [AtomicU32; 2],
    pub has_sidechain: AtomicU32,
    /// Set by the child while its plug-in is being activated again.
    pub is_paused: AtomicU32,
    midi_written: AtomicU32,
    midi_read: AtomicU32,
    /// The position in the high half, and the bytes in the low half.
    midi: [AtomicU64; MIDI_EVENTS],
    pub input: [Ring; 2],
    pub sidechain: [Ring; 2],
    pub output: [Ring; 2],
}

impl Shared {
    /// A child that is this far behind loses the message.
    pub fn push_midi(&self, at: Position, [status, first, second]: [u8; 3]) {
        let written = self.midi_written.load(Relaxed);
        if (written.wrapping_sub(self.midi_read.load(Acquire)) as usize) < MIDI_EVENTS {
            let bytes = u32::from_le_bytes([status, first, second, 0]);
            self.midi[written as usize % MIDI_EVENTS].store(u64::from(at) << 32 | u64::from(bytes), Relaxed);
            self.midi_written.store(written.wrapping_add(1), Release);
        }
    }

    /// The next message that is due in the block of `frames` at `start`, or was due before it.
    pub fn pop_midi(&self, start: Position, frames: usize) -> Option<MidiEvent> {
        let read = self.midi_read.load(Relaxed);
        if read == self.midi_written.load(Acquire) {
            return None;
        }
        let event = self.midi[read as usize % MIDI_EVENTS].load(Relaxed);
        let frame = ((event >> 32) as Position).wrapping_sub(start).cast_signed().max(0).cast_unsigned();
        let [status, first, second, _] = (event as u32).to_le_bytes();
        ((frame as usize) < frames).then(|| {
            self.midi_read.store(read.wrapping_add(1), Release);
            MidiEvent { frame, bytes: [status, first, second] }
        })
    }
}

/// A position that one side advances and the other waits for.
pub struct Counter<'a>(&'a Word, &'a Bell);

impl Counter<'_> {
    pub fn get(&self) -> Position {
        self.0.position.load(SeqCst)
    }

    pub fn set(&self, position: Position) {
        self.0.position.store(position, SeqCst);
        if self.0.has_sleeper.load(SeqCst) != 0 {
            self.wake();
        }
    }

    pub fn wake(&self) {
        self.1.ring(&self.0.position);
    }

    /// Returns when it is no longer `seen`, after `longest`, or for no reason.
    pub fn sleep(&self, seen: Position, longest: Option<Duration>) {
        self.0.has_sleeper.store(1, SeqCst);
        if self.get() == seen {
            self.1.wait(&self.0.position, seen, longest);
        }
        self.0.has_sleeper.store(0, Relaxed);
    }
}

/// One side's hold on the shared memory.
#[derive(Debug)]
pub struct Exchange {
    mapping: MmapRaw,
    bells: [Bell; 2],
}

impl Exchange {
    /// The memory, which goes away with the last process that holds it.
    pub fn new_file() -> io::Result<File> {
        platform::shared_file(size_of::<Shared>() as u64)
    }

    /// `bells` is a name that both sides use and nothing else on the machine does.
    pub fn open(file: &File, bells: &str) -> io::Result<Self> {
        let mapping = MmapOptions::new().len(size_of::<Shared>()).populate().map_raw(file)?;
        let bells = [Bell::open(&format!("{bells}-submitted"))?, Bell::open(&format!("{bells}-done"))?];
        Ok(Self { mapping, bells })
    }

    pub fn shared(&self) -> &Shared {
        // SAFETY: the mapping is aligned to a page, as long as `Shared`, and lives as long as
        // `self`. Atomics may hold any bits, and may be changed by others at any time.
        unsafe { &*self.mapping.as_ptr().cast() }
    }

    pub fn submitted(&self) -> Counter<'_> {
        Counter(&self.shared().words[0], &self.bells[0])
    }

    pub fn done(&self) -> Counter<'_> {
        Counter(&self.shared().words[1], &self.bells[1])
    }

    /// Drops all that a dead child left undone.
    pub fn reset(&self, position: Position) {
        let shared = self.shared();
        shared.midi_read.store(shared.midi_written.load(Acquire), Release);
        shared.is_paused.store(0, SeqCst);
        self.submitted().set(position);
        self.done().set(position);
    }
}
