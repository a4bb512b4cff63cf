//! A processor in a strip's chain: its parameters, its bypass, and its coming and going.

use std::sync::{
    Arc,
    atomic::Ordering::{Acquire, Relaxed},
};

use rtrb::Consumer;

use super::{Block, Lanes, QUANTUM, Standby, ramp::Ramp, vector::admit};
use crate::{Context, Input, MidiEvent, Processor, effects::Line, slots::InsertSlots};

/// The lanes of an insert's ramp.
pub const PRESENT: usize = 0;
pub const WET: usize = 1;

/// Any more MIDI messages wait for the next block.
const BLOCK_EVENTS: usize = 32;

pub struct Insert {
    processor: Box<dyn Processor>,
    slots: Arc<InsertSlots>,
    /// What the processor was last told.
    parameters: Vec<f64>,
    latency: usize,
    /// The input, kept for as long as the processor keeps it, so that a bypass is in time.
    dry: [Line; 2],
    /// The block between its start and its finish.
    planar: [[f64; QUANTUM]; 2],
    standby: Standby,
    midi: Option<Consumer<[u8; 3]>>,
}

impl std::fmt::Debug for Insert {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Insert").field("latency", &self.latency).finish_non_exhaustive()
    }
}

impl Insert {
    pub fn new(
        processor: Box<dyn Processor>,
        slots: Arc<InsertSlots>,
        standby: Standby,
        midi: Option<Consumer<[u8; 3]>>,
    ) -> Self {
        let latency = processor.latency().0 as usize;
        let parameters = vec![f64::NAN; slots.parameters.len()];
        let (dry, planar) = ([(); 2].map(|()| Line::new(latency)), [[0.0; QUANTUM]; 2]);
        Self { processor, slots, parameters, latency, dry, planar, standby, midi }
    }

    /// Shows the processor `channels` lanes from `lane` on, and the first two of `sidechain`.
    ///
    /// While an insert comes or goes, both its input and its output are faded: the first so that
    /// its delay lines hold no edge, the second so that its tail is not cut off.
    pub fn start(
        &mut self,
        audio: &[Lanes],
        (lane, channels): (usize, usize),
        sidechain: Option<&Block>,
        ramp: &Ramp,
        context: &Context,
    ) {
        self.follow_parameters();
        for (frame, lanes) in audio.iter().enumerate() {
            for (side, samples) in self.planar.iter_mut().enumerate().take(channels) {
                samples[frame] = lanes.0[lane + side] * ramp.lane_at(PRESENT, frame);
            }
        }
        let sidechain = sidechain.map(|block| [0, 1].map(|side| block.each_ref().map(|lanes| lanes.0[side])));
        let (mut midi, mut count) = ([MidiEvent::default(); BLOCK_EVENTS], 0);
        while count < BLOCK_EVENTS
            && let Some(Ok(bytes)) = self.midi.as_mut().map(Consumer::pop)
        {
            midi[count].bytes = bytes;
            count += 1;
        }
        let input = Input {
            channels: &self.planar.each_ref().map(|samples| &samples[..audio.len()])[..channels],
            sidechain: sidechain.as_ref().map(|sides| sides.each_ref().map(|side| &side[..audio.len()])),
            midi: &midi[..count],
        };
        self.processor.start(&input, context);
    }

    /// Processes what it was started on, in place. Returns its gain reduction in dB.
    pub fn finish(
        &mut self,
        audio: &mut [Lanes],
        (lane, channels): (usize, usize),
        ramp: &Ramp,
        context: &Context,
    ) -> f64 {
        let planar = &mut self.planar;
        self.processor
            .process(&mut planar.each_mut().map(|samples| &mut samples[..audio.len()])[..channels], context);
        self.standby.begin_block(self.processor.has_output());
        for (frame, lanes) in audio.iter_mut().enumerate() {
            let (present, wet) = (ramp.lane_at(PRESENT, frame), ramp.lane_at(WET, frame));
            self.standby.begin_frame();
            for (side, sample) in lanes.0[lane..][..channels].iter_mut().enumerate() {
                self.dry[side].push(*sample * present);
                let dry = self.dry[side].at(self.latency);
                let through =
                    wet * self.standby.choose(side, admit(planar[side][frame]), dry) + (1.0 - wet) * dry;
                *sample = (1.0 - present) * *sample + present * through;
            }
        }
        self.processor.take_reduction() * ramp.target.0[WET]
    }

    fn follow_parameters(&mut self) {
        if self.slots.changed.load(Relaxed) && self.slots.changed.swap(false, Acquire) {
            for (index, (slot, known)) in self.slots.parameters.iter().zip(&mut self.parameters).enumerate() {
                let value = slot.get();
                if value != std::mem::replace(known, value) {
                    self.processor.set_parameter(index, value);
                }
            }
        }
    }
}
