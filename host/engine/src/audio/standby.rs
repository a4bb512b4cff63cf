//! What a track plays while one of its processors has no output.

use crate::Outcome;

/// The step into a stand-by dies away in this share of the time that the way back takes.
const SMOOTHING: f64 = 0.1;

/// Switches between a processor's output and the sound that stands in for it, without a click.
///
/// A failure comes unannounced, so there is nothing left to fade from. The last difference between
/// the two is held instead, and dies away.
#[derive(Debug)]
pub struct Standby {
    /// Whether the dry sound stands in after a failure, or silence.
    passes_dry: bool,
    outcome: Outcome,
    /// The processor's share of the sound, and the dry sound's share of the rest.
    share: f64,
    dry_gain: f64,
    step: f64,
    /// The last frame that was chosen, and the dry one.
    last: [(f64, f64); 2],
    held: [f64; 2],
}

impl Standby {
    /// The processor fades back in over `fade_frames`.
    pub fn new(passes_dry: bool, fade_frames: f64) -> Self {
        let step = 1.0 / fade_frames.max(1.0);
        Self {
            passes_dry,
            outcome: Outcome::Done,
            share: 1.0,
            dry_gain: 0.0,
            step,
            last: [(0.0, 0.0); 2],
            held: [0.0; 2],
        }
    }

    pub fn begin_block(&mut self, outcome: Outcome) {
        if std::mem::replace(&mut self.outcome, outcome) != outcome && outcome != Outcome::Done {
            (self.share, self.dry_gain) = (0.0, (self.passes_dry && outcome == Outcome::Failed).into());
            self.held = self.last.map(|(chosen, dry)| chosen - self.dry_gain * dry);
        }
    }

    #[inline]
    pub fn begin_frame(&mut self) {
        if self.share < 1.0 {
            self.share = if self.outcome == Outcome::Done { (self.share + self.step).min(1.0) } else { 0.0 };
            self.held = self.held.map(|held| held * (1.0 - (self.step / SMOOTHING).min(1.0)));
        }
    }

    /// `processed` must be finite, even when it is not used.
    #[inline]
    pub fn choose(&mut self, side: usize, processed: f64, dry: f64) -> f64 {
        let chosen = if self.share < 1.0 {
            self.share * processed + (1.0 - self.share) * (self.dry_gain * dry + self.held[side])
        } else {
            processed
        };
        self.last[side] = (chosen, dry);
        chosen
    }
}
