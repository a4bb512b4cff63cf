//! Delay compensation: the recent past of one point in a strip, for the routes that must wait.

use super::{Lanes, QUANTUM};
use crate::effects::Line;

#[derive(Debug)]
pub struct History {
    lines: Vec<Line>,
    /// A history that starts in mid-signal fades it in, or the edge would come out as a click.
    gain: f64,
    step: f64,
}

impl History {
    /// `fade_frames` is 0 for one that starts with the sound.
    pub fn new(channels: usize, longest: usize, fade_frames: f64) -> Self {
        Self {
            lines: (0..channels).map(|_| Line::new(longest + QUANTUM)).collect(),
            gain: 0.0,
            step: 1.0 / fade_frames.max(1.0),
        }
    }

    pub fn record(&mut self, audio: &[Lanes], lane: usize) {
        for lanes in audio {
            self.gain = (self.gain + self.step).min(1.0);
            self.lines
                .iter_mut()
                .zip(&lanes.0[lane..])
                .for_each(|(line, sample)| line.push(sample * self.gain));
        }
    }

    /// Writes the block that was just recorded, `delay` frames late.
    pub fn play(&self, delay: usize, audio: &mut [Lanes], lane: usize) {
        for (side, line) in self.lines.iter().enumerate() {
            for (age, lanes) in audio.iter_mut().rev().enumerate() {
                lanes.0[lane + side] = line.at(delay + age);
            }
        }
    }
}
