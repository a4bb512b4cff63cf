//! A show's routing, compiled into the order of work for one block.

use std::{ops::Range, sync::Arc};

use fearless_simd::{Level, dispatch, prelude::*};
use foldback_protocol::Frames;
use rtrb::Producer;

use super::{
    Block, Buffers, LANES, Lanes, Matrix, Player, QUANTUM, Ramps, Signal,
    bank::{Bank, Work},
    pulse::Pulse,
    vector::{admit, flushing_denormals},
    workers::Workers,
};
use crate::{
    Context, Deadline,
    slots::{Cell, Metre},
};

/// Below this weight a block takes less time than waking another thread.
const WORTH_SHARING: usize = 24;

/// Eight neighbouring device inputs, of which at least one is in use.
#[derive(Debug)]
pub struct DeviceInput {
    /// Counted from 0.
    pub first_channel: usize,
    pub buffer: usize,
}

/// Eight neighbouring device outputs, of which at least one is in use.
#[derive(Debug)]
pub struct DeviceOutput {
    /// Counted from 0.
    pub first_channel: usize,
    pub inputs: Matrix,
}

/// Something that cannot be made twice, and so moves from one schedule to the next.
#[derive(Debug)]
pub enum Carried<T> {
    Here(T),
    /// In the schedule before, it is in this bank, if it belongs to one, at this index.
    Elsewhere((usize, usize)),
}

impl<T> Carried<T> {
    fn fetch<'a>(&mut self, find: impl FnOnce(usize, usize) -> &'a mut Self)
    where
        T: 'a,
    {
        if let Self::Elsewhere((bank, index)) = *self {
            std::mem::swap(self, find(bank, index));
        }
    }
}

/// A source of sound inside the mixer.
#[derive(Debug)]
pub enum Generator {
    Signal(Box<Signal>),
    Player(Player),
}

/// A generator and where it writes.
#[derive(Debug)]
pub struct SourceLanes {
    pub generator: Carried<Generator>,
    pub buffer: usize,
    pub lane: usize,
}

/// A stereo copy of a strip, on its way to a browser.
#[derive(Debug)]
pub struct Listener {
    pub ring: Carried<Producer<[f32; 2]>>,
    pub inputs: Matrix,
}

/// The banks of one level, which are fed by earlier levels alone.
///
/// A wide level is run in batches, each of which also sums what it adds to later banks. So the
/// sound is still in the cache, and only those few sums have to cross between cores.
#[derive(Debug)]
pub struct Stage {
    pub banks: Range<usize>,
    /// Banks in a batch.
    pub batch: usize,
    /// Whether it waits for other processes. They need the cores that workers would take.
    pub has_plugins: bool,
}

/// Interleaved device audio for one quantum.
pub struct DeviceBlock<'a> {
    pub frames: usize,
    pub deadline: Option<Deadline>,
    pub input: &'a [f32],
    pub input_channels: usize,
    pub output: &'a mut [f32],
    pub output_channels: usize,
}

/// Everything that the engine needs, allocated ahead.
#[derive(Debug)]
pub struct Schedule {
    /// Those of the device inputs and generators, and then those of each bank.
    pub buffers: Vec<Buffers>,
    pub sum: Box<Block>,
    pub ramps: Ramps,
    /// Each lane of a ramp that carries on, with where it was in the schedule before.
    pub inherited_cells: Vec<(Cell, Cell)>,
    /// Likewise the bank and lane of each channel.
    pub inherited_lanes: Vec<[(usize, usize); 2]>,
    pub metre: Arc<Metre>,
    pub pulse: Pulse,
    pub device_inputs: Vec<DeviceInput>,
    pub sources: Vec<SourceLanes>,
    pub banks: Vec<Bank>,
    pub levels: Vec<Stage>,
    /// A rough measure of the work: the number of banks and inserts.
    pub weight: usize,
    pub device_outputs: Vec<DeviceOutput>,
    pub listeners: Vec<Listener>,
}

impl Schedule {
    /// Carries on from where `old` stopped.
    pub fn take_over(&mut self, old: &mut Self, now: Frames) {
        self.pulse = old.pulse;
        for &(cell, old_cell) in &self.inherited_cells {
            self.ramps.inherit(cell, &old.ramps, old_cell);
        }
        for &[(bank, lane), (old_bank, old_lane)] in &self.inherited_lanes {
            self.banks[bank].state.inherit(lane, &old.banks[old_bank].state, old_lane);
        }
        for source in &mut self.sources {
            source.generator.fetch(|_, index| &mut old.sources[index].generator);
        }
        for listener in &mut self.listeners {
            listener.ring.fetch(|_, index| &mut old.listeners[index].ring);
        }
        for bank in &mut self.banks {
            for place in &mut bank.inserts {
                place.insert.fetch(|bank, index| &mut old.banks[bank].inserts[index].insert);
                if let Carried::Here(insert) = &mut place.insert {
                    insert.set_latency(place.latency, place.longer_lines.as_mut());
                }
            }
            for place in &mut bank.histories {
                place.history.fetch(|bank, index| &mut old.banks[bank].histories[index].history);
            }
        }
        for bank in &mut old.banks {
            bank.meters.publish(now);
        }
    }

    /// A new schedule must do this before its first block, whatever the controller is doing.
    pub fn follow_changes(&mut self) {
        self.ramps.follow_targets();
        for place in self.banks.iter_mut().flat_map(|bank| &mut bank.inserts) {
            if let Carried::Here(insert) = &mut place.insert {
                insert.follow_parameters();
            }
        }
    }

    pub fn run(&mut self, level: Level, workers: &mut Workers, now: Frames, device: &mut DeviceBlock<'_>) {
        let frames = device.frames;
        let workers = (self.weight >= WORTH_SHARING && !workers.is_empty()).then_some(workers);
        if !self.levels.iter().any(|level| level.has_plugins) {
            workers.as_ref().inspect(|workers| workers.wake());
        }
        self.ramps.targets().try_batch(|| self.follow_changes());
        dispatch!(level, _ => self.read_device(device));
        self.generate(now, frames);
        self.run_banks(level, workers, now, device);
        dispatch!(level, simd => self.write_device(simd, device));
        dispatch!(level, simd => self.feed_listeners(simd, frames));
        self.ramps.advance(frames);
    }

    /// A bank's result does not depend on which thread runs it, so neither does the output.
    fn run_banks(
        &mut self,
        level: Level,
        mut workers: Option<&mut Workers>,
        now: Frames,
        device: &DeviceBlock<'_>,
    ) {
        let (tempo, signature) = self.metre.get();
        let quarters = self.pulse.quarters(now, tempo);
        let (frames, context) =
            (device.frames, Context { now, tempo, quarters, signature, deadline: device.deadline });
        for Stage { banks, batch, has_plugins } in &self.levels {
            let (earlier, later) = self.buffers.split_at_mut(banks.start + 1);
            let work = Work { frames, earlier, ramps: &self.ramps, context };
            let (banks, own) = (&mut self.banks[banks.clone()], &mut later[..banks.len()]);
            let run = |index: usize, banks: &mut [Bank], own: &mut [Buffers]| {
                run_batch(level, &work, earlier.len() + index * batch, banks, own)
            };
            match &mut workers {
                Some(workers) if banks.len() > *batch && !has_plugins => {
                    workers.for_each_chunk(banks, own, *batch, |index, banks, own| {
                        flushing_denormals(|| run(index, banks, own))
                    });
                }
                _ => banks
                    .chunks_mut(*batch)
                    .zip(own.chunks_mut(*batch))
                    .enumerate()
                    .for_each(|(index, (banks, own))| run(index, banks, own)),
            }
        }
    }

    #[inline(always)]
    fn read_device(&mut self, device: &DeviceBlock<'_>) {
        // A channel that the device lacks stays patched, and silent.
        for DeviceInput { first_channel, buffer } in
            self.device_inputs.iter().filter(|input| input.first_channel < device.input_channels)
        {
            for (lanes, frame) in
                self.buffers[0][*buffer].iter_mut().zip(device.input.chunks_exact(device.input_channels))
            {
                let present = &frame[*first_channel..];
                match present.first_chunk::<LANES>() {
                    Some(all) => lanes.0 = all.map(admit),
                    None => lanes.0.iter_mut().zip(present).for_each(|(lane, &sample)| *lane = admit(sample)),
                }
            }
        }
    }

    fn generate(&mut self, now: Frames, frames: usize) {
        for source in &mut self.sources {
            let block = &mut self.buffers[0][source.buffer][..frames];
            match &mut source.generator {
                Carried::Here(Generator::Signal(signal)) => signal.render(now, block, source.lane),
                Carried::Here(Generator::Player(player)) => player.render(block, source.lane),
                Carried::Elsewhere(_) => {}
            }
        }
    }

    #[inline(always)]
    fn write_device<S: Simd>(&mut self, simd: S, device: &mut DeviceBlock<'_>) {
        for DeviceOutput { first_channel, inputs } in &self.device_outputs {
            if *first_channel >= device.output_channels {
                continue;
            }
            inputs.mix(simd, (0, &self.buffers), &self.ramps, device.frames, &mut self.sum);
            for (frame, lanes) in device.output.chunks_exact_mut(device.output_channels).zip(self.sum.iter())
            {
                let (present, samples) = (&mut frame[*first_channel..], lanes.0.map(|lane| lane as f32));
                match present.first_chunk_mut() {
                    Some(all) => *all = samples,
                    None => present.iter_mut().zip(samples).for_each(|(slot, sample)| *slot = sample),
                }
            }
        }
    }

    #[inline(always)]
    fn feed_listeners<S: Simd>(&mut self, simd: S, frames: usize) {
        for Listener { ring, inputs } in &mut self.listeners {
            // When the reader is behind, the block is dropped: a listener never holds up the mix.
            if let Carried::Here(ring) = ring
                && let Ok(room) = ring.write_chunk_uninit(frames)
            {
                inputs.mix(simd, (0, &self.buffers), &self.ramps, frames, &mut self.sum);
                room.fill_from_iter(self.sum.iter().map(|lanes| [lanes.0[0] as f32, lanes.0[1] as f32]));
            }
        }
    }
}

/// The one place where the strip is compiled for each instruction set.
#[inline(never)]
fn run_batch(level: Level, work: &Work<'_>, first_owner: usize, banks: &mut [Bank], own: &mut [Buffers]) {
    for (bank, own) in banks.iter_mut().zip(&mut *own) {
        dispatch!(level, simd => bank.process(simd, work, own));
    }
    for (matrix, buffer) in banks.last().into_iter().flat_map(|bank| &bank.partial_sums) {
        let mut sum = [Lanes::default(); QUANTUM];
        dispatch!(level, simd => matrix.mix(simd, (first_owner, own), work.ramps, work.frames, &mut sum));
        own[banks.len() - 1][*buffer] = sum;
    }
}
