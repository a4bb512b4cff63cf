//! A show's routing, compiled into the order of work for one block.

use fearless_simd::prelude::*;
use foldback_protocol::Frames;
use rtrb::Producer;

use super::{Bank, Block, LANES, Matrix, Player, Ramps, Signal, vector::admit};
use crate::slots::Cell;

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
    /// It is at this index in the schedule before.
    Elsewhere(usize),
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

/// Interleaved device audio for one quantum.
pub struct DeviceBlock<'a> {
    pub frames: usize,
    pub input: &'a [f32],
    pub input_channels: usize,
    pub output: &'a mut [f32],
    pub output_channels: usize,
}

/// Everything that the engine needs, allocated ahead.
#[derive(Debug)]
pub struct Schedule {
    pub buffers: Vec<Block>,
    pub sum: Box<Block>,
    pub ramps: Ramps,
    /// Each lane of a ramp that carries on, with where it was in the schedule before.
    pub inherited: Vec<(Cell, Cell)>,
    pub device_inputs: Vec<DeviceInput>,
    pub sources: Vec<SourceLanes>,
    /// Every bank comes after all that feed it.
    pub banks: Vec<Bank>,
    pub device_outputs: Vec<DeviceOutput>,
    pub listeners: Vec<Listener>,
}

impl Schedule {
    /// Carries on from where `old` stopped.
    pub fn take_over(&mut self, old: &mut Self, now: Frames) {
        for &(cell, old_cell) in &self.inherited {
            self.ramps.inherit(cell, &old.ramps, old_cell);
        }
        for source in &mut self.sources {
            if let Carried::Elsewhere(index) = source.generator {
                std::mem::swap(&mut source.generator, &mut old.sources[index].generator);
            }
        }
        for listener in &mut self.listeners {
            if let Carried::Elsewhere(index) = listener.ring {
                std::mem::swap(&mut listener.ring, &mut old.listeners[index].ring);
            }
        }
        for bank in &mut old.banks {
            bank.meters.publish(now);
        }
    }

    #[inline(always)]
    pub fn run<S: Simd>(&mut self, simd: S, now: Frames, device: &mut DeviceBlock<'_>) {
        let frames = device.frames;
        self.ramps.follow_targets();
        self.read_device(device);
        self.generate(now, frames);
        for bank in &mut self.banks {
            bank.process(simd, &mut self.buffers, &self.ramps, frames, &mut self.sum);
            if bank.meters.is_due() {
                bank.meters.publish(now + Frames(frames as u64));
            }
        }
        self.write_device(simd, device);
        self.feed_listeners(simd, frames);
        self.ramps.advance(frames);
    }

    #[inline(always)]
    fn read_device(&mut self, device: &DeviceBlock<'_>) {
        for DeviceInput { first_channel, buffer } in &self.device_inputs {
            // A channel that the device lacks stays patched, and silent.
            let present = device.input_channels.saturating_sub(*first_channel).min(LANES);
            if present == 0 {
                continue;
            }
            for (lanes, frame) in
                self.buffers[*buffer].iter_mut().zip(device.input.chunks_exact(device.input_channels))
            {
                for (lane, &sample) in lanes.0.iter_mut().zip(&frame[*first_channel..][..present]) {
                    *lane = admit(sample);
                }
            }
        }
    }

    fn generate(&mut self, now: Frames, frames: usize) {
        for source in &mut self.sources {
            let block = &mut self.buffers[source.buffer][..frames];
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
            inputs.mix(simd, &self.buffers, &self.ramps, device.frames, &mut self.sum);
            for (frame, lanes) in device.output.chunks_exact_mut(device.output_channels).zip(self.sum.iter())
            {
                for (sample, lane) in frame[*first_channel..].iter_mut().zip(lanes.0) {
                    *sample = lane as f32;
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
                inputs.mix(simd, &self.buffers, &self.ramps, frames, &mut self.sum);
                room.fill_from_iter(self.sum.iter().map(|lanes| [lanes.0[0] as f32, lanes.0[1] as f32]));
            }
        }
    }
}
