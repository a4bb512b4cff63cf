//! Memory that both threads touch. Each slot holds only its newest value, so no flood of changes
//! can overflow anything.

use std::sync::atomic::{
    AtomicBool, AtomicU32, AtomicU64,
    Ordering::{Acquire, Relaxed, Release},
};

use foldback_protocol::{Frames, Param, Values};

use crate::{
    Signature,
    audio::{LANES, Lanes},
};

/// One number.
#[derive(Debug, Default)]
pub struct Slot(AtomicU64);

impl Slot {
    pub fn get(&self) -> f64 {
        f64::from_bits(self.0.load(Relaxed))
    }

    pub fn set(&self, value: f64) {
        self.0.store(value.to_bits(), Relaxed);
    }
}

/// The tempo, and the two figures of the time signature.
#[derive(Debug, Default)]
pub struct Metre([Slot; 3]);

impl Metre {
    pub fn get(&self) -> (f64, Signature) {
        let [tempo, beats, unit] = self.0.each_ref().map(Slot::get);
        (tempo, Signature { beats: beats as u16, unit: unit as u16 })
    }

    pub fn set(&self, show: &Values) {
        for (slot, param) in self.0.iter().zip([Param::Tempo, Param::Beats, Param::BeatUnit]) {
            slot.set(show.number(param));
        }
    }
}

/// The frames that the engine has finished.
#[derive(Debug, Default)]
pub struct Clock(AtomicU64);

impl Clock {
    pub fn get(&self) -> Frames {
        Frames(self.0.load(Acquire))
    }

    pub fn set(&self, time: Frames) {
        self.0.store(time.0, Release);
    }
}

/// One lane of one ramp.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub ramp: usize,
    pub lane: usize,
}

/// Where every ramp of a schedule is heading.
#[derive(Debug, Default)]
pub struct Targets {
    values: Vec<[Slot; LANES]>,
    /// A bit for each ramp, so that the engine need not read them all in every block.
    changed: Vec<AtomicU64>,
    /// Whether either thread is in the middle of a batch.
    is_busy: AtomicBool,
}

impl Targets {
    pub fn new(ramps: usize) -> Self {
        Self {
            values: (0..ramps).map(|_| Default::default()).collect(),
            changed: (0..ramps.div_ceil(64)).map(|_| AtomicU64::new(0)).collect(),
            is_busy: AtomicBool::new(false),
        }
    }

    pub fn set(&self, cell: Cell, value: f64) {
        self.values[cell.ramp][cell.lane].set(value);
        self.changed[cell.ramp / 64].fetch_or(1 << (cell.ramp % 64), Release);
    }

    /// Runs `work` unless the other thread is running its own, and returns whether it did. So what is
    /// set in one batch is taken in one block, and the engine never waits: it takes it a block later.
    pub fn try_batch(&self, work: impl FnOnce()) -> bool {
        let is_free = !self.is_busy.swap(true, Acquire);
        if is_free {
            work();
            self.is_busy.store(false, Release);
        }
        is_free
    }

    /// Calls `each` with every ramp that was set since the last call.
    pub fn take_changes(&self, mut each: impl FnMut(usize, Lanes)) {
        for (word, bits) in self.changed.iter().enumerate().filter(|(_, bits)| bits.load(Relaxed) != 0) {
            let mut bits = bits.swap(0, Acquire);
            while bits != 0 {
                let ramp = word * 64 + bits.trailing_zeros() as usize;
                each(ramp, Lanes(self.values[ramp].each_ref().map(Slot::get)));
                bits &= bits - 1;
            }
        }
    }
}

/// The highest amplitude since it was last taken.
#[derive(Debug, Default)]
pub struct Peak(AtomicU32);

impl Peak {
    /// Non-negative floats sort as their bits do.
    pub fn raise(&self, amplitude: f64) {
        let bits = (amplitude as f32).abs().to_bits();
        // Reading is far cheaper than the exchange, and a missed race loses one window at most.
        if bits > self.0.load(Relaxed) {
            self.0.fetch_max(bits, Relaxed);
        }
    }

    pub fn take(&self) -> f32 {
        f32::from_bits(self.0.swap(0, Relaxed))
    }
}

/// What one strip shares, across every schedule that it is in.
#[derive(Debug, Default)]
pub struct StripSlots {
    pub peak: [Peak; 2],
    pub mean_square: [Slot; 2],
    pub key: Peak,
    /// In dB: by the gate, the compressor and the inserts.
    pub reduction: [Peak; 3],
    pub clipping_until: Clock,
    /// In cycles a frame.
    pub signal_frequency: Slot,
    /// In bursts a frame.
    pub signal_pulse: Slot,
    pub playing: AtomicBool,
}

/// One insert's parameters.
#[derive(Debug)]
pub struct InsertSlots {
    pub parameters: Vec<Slot>,
    pub changed: AtomicBool,
}

impl InsertSlots {
    pub fn new(count: usize) -> Self {
        Self { parameters: (0..count).map(|_| Slot::default()).collect(), changed: AtomicBool::new(false) }
    }

    pub fn set(&self, values: impl IntoIterator<Item = f64>) {
        self.parameters.iter().zip(values).for_each(|(slot, value)| slot.set(value));
        self.changed.store(true, Release);
    }
}
