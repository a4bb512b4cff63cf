//! What a track plays while one of its processors has no output.

/// The step into a stand-by dies away in this share of the time that the way back takes.
const SMOOTHING: f64 = 0.1;

/// Switches between a processor's output and the sound that stands in for it, without a click.
///
/// A failure comes unannounced, so there is nothing left to fade from. The last difference between
/// the two is held instead, and dies away.
#[derive(Debug)]
pub struct Standby {
    /// 1 if the dry sound stands in, 0 if silence does.
    dry_gain: f64,
    /// The processor's share of the sound.
    share: f64,
    step: f64,
    /// By how much the last frame differed from the stand-in.
    difference: [f64; 2],
    held: [f64; 2],
    has_output: bool,
}

impl Standby {
    /// The processor fades back in over `fade_frames`.
    pub fn new(passes_dry: bool, fade_frames: f64) -> Self {
        Self {
            dry_gain: passes_dry.into(),
            share: 1.0,
            step: 1.0 / fade_frames.max(1.0),
            difference: [0.0; 2],
            held: [0.0; 2],
            has_output: true,
        }
    }

    pub fn begin_block(&mut self, has_output: bool) {
        if std::mem::replace(&mut self.has_output, has_output) && !has_output {
            (self.share, self.held) = (0.0, self.difference);
        }
    }

    #[inline]
    pub fn begin_frame(&mut self) {
        if self.share < 1.0 {
            self.share = if self.has_output { (self.share + self.step).min(1.0) } else { 0.0 };
            self.held = self.held.map(|held| held * (1.0 - (self.step / SMOOTHING).min(1.0)));
        }
    }

    /// `processed` must be finite, even when it is not used.
    #[inline]
    pub fn choose(&mut self, side: usize, processed: f64, dry: f64) -> f64 {
        let stand_in = self.dry_gain * dry;
        let chosen = if self.share < 1.0 {
            self.share * processed + (1.0 - self.share) * (stand_in + self.held[side])
        } else {
            processed
        };
        self.difference[side] = chosen - stand_in;
        chosen
    }
}
