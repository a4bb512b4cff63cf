//! The audio thread's end of a file player. Another thread reads the file into the ring.

use std::sync::{Arc, atomic::Ordering::Relaxed};

use rtrb::Consumer;

use super::{Lanes, vector::admit};
use crate::slots::StripSlots;

/// Plays stereo frames from a ring, fading in and out of a pause.
#[derive(Debug)]
pub struct Player {
    ring: Consumer<[f32; 2]>,
    slots: Arc<StripSlots>,
    gain: f64,
    step: f64,
}

impl Player {
    pub fn new(ring: Consumer<[f32; 2]>, slots: Arc<StripSlots>, playing: bool, ramp_frames: f64) -> Self {
        Self { ring, slots, gain: playing.into(), step: 1.0 / ramp_frames }
    }

    pub fn render(&mut self, block: &mut [Lanes], lane: usize) {
        let step = if self.slots.playing.load(Relaxed) { self.step } else { -self.step };
        for frame in block {
            self.gain = (self.gain + step).clamp(0.0, 1.0);
            let next = if self.gain > 0.0 { self.ring.pop().ok() } else { None };
            if next.is_none() {
                // If the disk fell behind, the sound fades back in when it has caught up.
                self.gain = 0.0;
            }
            frame.0[lane..lane + 2]
                .copy_from_slice(&next.unwrap_or_default().map(|sample| admit(sample) * self.gain));
        }
    }
}
