//! The player's own reverb and chorus, which are the mixer's. Each rests while nothing feeds it.

use foldback_engine::{Processor, create_effect};
use foldback_protocol::{Hertz, effects::Effect};

use crate::{
    dsp::{Smooth, Stereo},
    playing::{Moment, TICK},
};

pub struct Return {
    effect: Box<dyn Processor>,
    level: Smooth,
    is_up: bool,
    /// In ticks: how long it takes to die away, and how much of that is left.
    tail: u32,
    left: u32,
}

impl Return {
    pub fn new(effect: &'static Effect, tail_seconds: u32, rate: Hertz) -> Self {
        let mut processor = create_effect(effect, rate);
        for (index, param) in effect.params.iter().enumerate() {
            processor.set_parameter(index, if param.key == "mix" { 1.0 } else { param.default().into() });
        }
        let tail = tail_seconds * rate.0 / TICK as u32;
        Self { effect: processor, level: Smooth::new(rate.0 as f32), is_up: false, tail, left: 0 }
    }

    pub fn set_level(&mut self, level: f32) {
        self.level.set(level);
        self.is_up = level > 0.0;
    }

    /// Tells it that a voice feeds it.
    pub fn wake(&mut self) {
        if self.is_up {
            self.left = self.tail;
        }
    }

    pub fn add(&mut self, input: impl Iterator<Item = f32>, output: &mut [Stereo], moment: &Moment<'_>) {
        self.left = self.left.saturating_sub(moment.is_tick().into());
        if self.left == 0 {
            return;
        }
        let mut left = [0.0; TICK];
        left.iter_mut().zip(input).for_each(|(to, sample)| *to = sample.into());
        let mut right = left;
        self.effect.process(&mut [&mut left[..output.len()], &mut right[..output.len()]], moment.context);
        for (frame, wet) in output.iter_mut().zip(left.into_iter().zip(right)) {
            let level = self.level.next();
            *frame = [frame[0] + level * wet.0 as f32, frame[1] + level * wet.1 as f32];
        }
    }
}
