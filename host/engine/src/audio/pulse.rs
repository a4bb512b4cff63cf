//! Musical time.

use foldback_protocol::{Frames, Hertz};

/// Counts from the last change of tempo, so that no error adds up.
#[derive(Clone, Copy, Debug)]
pub struct Pulse {
    frames_a_minute: f64,
    tempo: f64,
    changed: (Frames, f64),
}

impl Pulse {
    pub fn new(rate: Hertz) -> Self {
        Self { frames_a_minute: 60.0 * f64::from(rate.0), tempo: 0.0, changed: (Frames(0), 0.0) }
    }

    /// The quarter notes up to `now`, from when `tempo` holds.
    pub fn quarters(&mut self, now: Frames, tempo: f64) -> f64 {
        let (then, before) = self.changed;
        let quarters = before + (now.0 - then.0) as f64 * self.tempo / self.frames_a_minute;
        if tempo != self.tempo {
            (self.tempo, self.changed) = (tempo, (now, quarters));
        }
        quarters
    }
}
