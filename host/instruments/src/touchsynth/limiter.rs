//! Keeps a chord or a ringing filter below full scale. It adds no delay, since a finger is waiting.

const CEILING: f32 = 0.891;
/// Longer than a cycle of the lowest note, so that a steady sound gets a steady gain.
const HOLD_SECONDS: f32 = 0.04;
const RELEASE_SECONDS: f32 = 0.15;

pub struct Limiter {
    peak: f32,
    held: u32,
    hold: u32,
    release: f32,
}

impl Limiter {
    pub fn new(rate: f32) -> Self {
        Self {
            peak: CEILING,
            held: 0,
            hold: (HOLD_SECONDS * rate) as u32,
            release: (-1.0 / (RELEASE_SECONDS * rate)).exp(),
        }
    }

    pub fn next(&mut self, sample: f32) -> f32 {
        self.held = if sample.abs() > 0.98 * self.peak { 0 } else { self.held.saturating_add(1) };
        let kept = if self.held > self.hold { self.peak * self.release } else { self.peak };
        self.peak = kept.max(sample.abs()).max(CEILING);
        sample * CEILING / self.peak
    }
}
