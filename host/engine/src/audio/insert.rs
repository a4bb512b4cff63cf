//! A processor in a strip's chain: its parameters, its bypass, and its coming and going.

use std::sync::{
    Arc,
    atomic::Ordering::{Acquire, Relaxed},
};

use foldback_protocol::Frames;

use super::{Block, Lanes, QUANTUM, Standby, ramp::Ramp, vector::admit};
use crate::{
    Context, Input, MidiEvent, Processor,
    effects::{Head, Line},
    midi::Notes,
    slots::InsertSlots,
};

/// The lanes of an insert's ramp.
pub const PRESENT: usize = 0;
pub const WET: usize = 1;

/// Any more MIDI messages wait for the next block.
const BLOCK_EVENTS: usize = 256;

pub struct Insert {
    processor: Box<dyn Processor>,
    slots: Arc<InsertSlots>,
    /// What the processor was last told.
    parameters: Vec<f64>,
    /// The input, kept for as long as the processor keeps it, so that a bypass is in time.
    dry: [Line; 2],
    head: Head,
    /// The block between its start and its finish.
    planar: [[f64; QUANTUM]; 2],
    standby: Standby,
    midi: Option<Notes>,
    events: Vec<MidiEvent>,
}

impl std::fmt::Debug for Insert {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Insert").field("head", &self.head).finish_non_exhaustive()
    }
}

impl Insert {
    pub fn new(
        processor: Box<dyn Processor>,
        slots: Arc<InsertSlots>,
        (dry, head): ([Line; 2], Head),
        standby: Standby,
        midi: Option<Notes>,
    ) -> Self {
        let parameters = vec![f64::NAN; slots.parameters.len()];
        let events = Vec::with_capacity(if midi.is_some() { BLOCK_EVENTS } else { 0 });
        Self { processor, slots, parameters, dry, head, planar: [[0.0; QUANTUM]; 2], standby, midi, events }
    }

    /// Keeps the dry sound in step with a latency. `longer` are lines for one that its own could not
    /// hold, and get those in exchange.
    pub fn set_latency(&mut self, latency: usize, longer: Option<&mut [Line; 2]>) {
        for (line, longer) in self.dry.iter_mut().zip(longer.into_iter().flatten()) {
            longer.inherit(line);
            std::mem::swap(line, longer);
        }
        self.head.set(latency as f64);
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
        for (frame, lanes) in audio.iter().enumerate() {
            for (side, samples) in self.planar.iter_mut().enumerate().take(channels) {
                samples[frame] = lanes.0[lane + side] * ramp.lane_at(PRESENT, frame);
            }
        }
        let sidechain = sidechain.map(|block| [0, 1].map(|side| block.each_ref().map(|lanes| lanes.0[side])));
        self.take_due_midi(context.now.0, audio.len() as u64);
        let input = Input {
            channels: &self.planar.each_ref().map(|samples| &samples[..audio.len()])[..channels],
            sidechain: sidechain.as_ref().map(|sides| sides.each_ref().map(|side| &side[..audio.len()])),
            midi: &self.events,
        };
        self.processor.start(&input, context);
    }

    /// A message never overtakes one that was sent before it, whatever its frame.
    fn take_due_midi(&mut self, now: u64, frames: u64) {
        self.events.clear();
        while let Some(midi) = self.midi.as_mut().filter(|_| self.events.len() < BLOCK_EVENTS)
            && let Ok(&(at, bytes)) = midi.incoming.peek()
            && at.0 < now + frames
        {
            let earliest = self.events.last().map_or(0, |event| event.frame);
            self.events.push(MidiEvent { frame: earliest.max(at.0.saturating_sub(now) as u32), bytes });
            let _ = midi.incoming.pop();
        }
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
        if let Some(midi) = &mut self.midi {
            for event in self.processor.sent() {
                let _ = midi.outgoing.push((context.now + Frames(event.frame.into()), event.bytes));
            }
        }
        self.standby.begin_block(self.processor.outcome());
        for (frame, lanes) in audio.iter_mut().enumerate() {
            let (present, wet) = (ramp.lane_at(PRESENT, frame), ramp.lane_at(WET, frame));
            self.standby.begin_frame();
            let samples = &mut lanes.0[lane..][..channels];
            self.dry.iter_mut().zip(&*samples).for_each(|(line, sample)| line.push(sample * present));
            let delayed = self.head.next(|age| self.dry.each_ref().map(|line| line.at(age as usize)));
            for (side, (sample, dry)) in samples.iter_mut().zip(delayed).enumerate() {
                let through =
                    wet * self.standby.choose(side, admit(planar[side][frame]), dry) + (1.0 - wet) * dry;
                *sample = (1.0 - present) * *sample + present * through;
            }
        }
        self.processor.take_reduction() * ramp.target.0[WET]
    }

    pub fn follow_parameters(&mut self) {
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
