//! A processor in a strip's chain: its parameters, its bypass, and its coming and going.

use std::sync::{
    Arc,
    atomic::Ordering::{Acquire, Relaxed},
};

use super::{Lanes, QUANTUM, ramp::Ramp, vector::admit};
use crate::{Context, Processor, effects::Line, slots::InsertSlots};

/// The lanes of an insert's ramp.
pub const PRESENT: usize = 0;
pub const WET: usize = 1;

pub struct Insert {
    processor: Box<dyn Processor>,
    slots: Arc<InsertSlots>,
    /// What the processor was last told.
    parameters: Vec<f64>,
    latency: usize,
    /// The input, kept for as long as the processor keeps it, so that a bypass is in time.
    dry: [Line; 2],
}

impl std::fmt::Debug for Insert {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Insert").field("latency", &self.latency).finish_non_exhaustive()
    }
}

impl Insert {
    pub fn new(processor: Box<dyn Processor>, slots: Arc<InsertSlots>) -> Self {
        let latency = processor.latency().0 as usize;
        let parameters = vec![f64::NAN; slots.parameters.len()];
        Self { processor, slots, parameters, latency, dry: [(); 2].map(|()| Line::new(latency)) }
    }

    /// Processes `channels` lanes from `lane` on, in place. Returns its gain reduction in dB.
    ///
    /// While an insert comes or goes, both its input and its output are faded: the first so that
    /// its delay lines hold no edge, the second so that its tail is not cut off.
    pub fn process(
        &mut self,
        audio: &mut [Lanes],
        lane: usize,
        channels: usize,
        ramp: &Ramp,
        context: &Context,
    ) -> f64 {
        self.follow_parameters();
        let mut planar = [[0.0; QUANTUM]; 2];
        for (frame, lanes) in audio.iter().enumerate() {
            for (side, samples) in planar.iter_mut().enumerate().take(channels) {
                samples[frame] = lanes.0[lane + side] * ramp.lane_at(PRESENT, frame);
            }
        }
        self.processor
            .process(&mut planar.each_mut().map(|samples| &mut samples[..audio.len()])[..channels], context);
        for (frame, lanes) in audio.iter_mut().enumerate() {
            let (present, wet) = (ramp.lane_at(PRESENT, frame), ramp.lane_at(WET, frame));
            for (side, sample) in lanes.0[lane..][..channels].iter_mut().enumerate() {
                self.dry[side].push(*sample * present);
                let through =
                    wet * admit(planar[side][frame]) + (1.0 - wet) * self.dry[side].at(self.latency);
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
