//! Quantities that must not be mixed up.

use std::time::Duration;

/// A level or a gain in dB.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Decibels(pub f64);

impl Decibels {
    /// This level and anything below it is exact silence.
    pub const SILENCE: Self = Self(-144.0);

    /// The factor that a sample is multiplied by.
    pub fn to_gain(self) -> f64 {
        if self <= Self::SILENCE { 0.0 } else { 10_f64.powf(self.0 / 20.0) }
    }

    /// The level of an amplitude, where 1 is full scale. Never below [`Self::SILENCE`].
    pub fn from_gain(gain: f64) -> Self {
        Self((20.0 * gain.log10()).max(Self::SILENCE.0))
    }
}

/// A sample rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Hertz(pub u32);

impl Hertz {
    /// The whole number of frames nearest to `time`.
    pub fn frames_in(self, time: Duration) -> Frames {
        Frames((time.as_secs_f64() * f64::from(self.0)).round() as u64)
    }

    /// How long `frames` last.
    pub fn duration_of(self, frames: Frames) -> Duration {
        Duration::from_secs_f64(frames.0 as f64 / f64::from(self.0))
    }
}

/// A length or a point in time, counted in samples of one channel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Frames(pub u64);

impl std::ops::Add for Frames {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}
