//! An envelope of six stages. It keeps no state: its level follows from a note's age, so it can be
//! asked about any frame, and comes out the same however the frames are split into blocks.

use super::gain_of;

/// The decibels between a level of 1 and one of 0, as SoundFont 2.04 has it.
const RANGE: f32 = 100.0;

/// The times are in frames. `decay` and `release` are those of a fall all the way from 1 to 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct Envelope {
    pub delay: f32,
    pub attack: f32,
    pub hold: f32,
    pub decay: f32,
    pub sustain: f32,
    pub release: f32,
}

enum Stage {
    /// How far the attack has come.
    Rising(f32),
    /// The level.
    Falling(f32),
}

impl Envelope {
    /// One that stays up for as long as its key is down, and then takes `release` to fall by 60 dB.
    pub fn gate(attack: f32, release: f32) -> Self {
        Self { attack, sustain: 1.0, release: release * RANGE / 60.0, ..Self::default() }
    }

    /// As a gain: the attack is straight in amplitude, and the rest in decibels.
    #[inline]
    pub fn gain(&self, age: u64, released: Option<u64>) -> f32 {
        match self.stage(age, released, |risen| 1.0 + 20.0 * risen.log10() / RANGE) {
            Stage::Rising(risen) => risen,
            Stage::Falling(level) if level <= 0.0 => 0.0,
            Stage::Falling(level) => gain_of((level - 1.0) * RANGE),
        }
    }

    /// From 0 to 1, with an attack that `curve` bends.
    #[inline]
    pub fn level(&self, age: u64, released: Option<u64>, curve: fn(f32) -> f32) -> f32 {
        match self.stage(age, released, curve) {
            Stage::Rising(risen) => curve(risen),
            Stage::Falling(level) => level.max(0.0),
        }
    }

    /// Whether it has yet to reach its peak.
    pub fn is_rising(&self, age: u64) -> bool {
        age as f32 <= self.delay + self.attack
    }

    #[inline]
    fn stage(&self, age: u64, released: Option<u64>, curve: impl Fn(f32) -> f32) -> Stage {
        let Some(released) = released.filter(|released| *released < age) else { return self.held(age) };
        let from = match self.held(released) {
            Stage::Rising(risen) => curve(risen),
            Stage::Falling(level) => level,
        };
        Stage::Falling(from - (age - released) as f32 / self.release.max(1.0))
    }

    #[inline]
    fn held(&self, age: u64) -> Stage {
        let time = age as f32 - self.delay;
        if time < self.attack {
            return Stage::Rising(time.max(0.0) / self.attack.max(1.0));
        }
        let fallen = (time - self.attack - self.hold).max(0.0) / self.decay.max(1.0);
        Stage::Falling((1.0 - fallen).max(self.sustain))
    }
}
