//! The steps of one of a groovebox's lanes.

use std::{fmt, str::FromStr};

use crate::{Code, Refusal, quoted};

/// A step that is not a rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// From 0 to 127.
    pub key: u8,
    /// From 1 to 127.
    pub velocity: u8,
    /// How often it plays, in percent.
    pub probability: u8,
}

/// As text, a word for each step: `-` for a rest, or `KEY:VELOCITY:PROBABILITY`, where the end may
/// be left out. It keeps the steps beyond the lane's count, for when that goes up again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lane(pub [Option<Step>; Self::STEPS]);

impl Default for Step {
    fn default() -> Self {
        Self { key: 60, velocity: 100, probability: 100 }
    }
}

impl Step {
    fn parse(word: &str) -> Option<Self> {
        let mut parts = word.split(':');
        let mut next = |default, allowed: std::ops::RangeInclusive<u8>| {
            parts.next().map_or(Some(default), |part| part.parse().ok().filter(|n| allowed.contains(n)))
        };
        let Self { key, velocity, probability } = Self::default();
        let step = Self {
            key: next(key, 0..=127)?,
            velocity: next(velocity, 1..=127)?,
            probability: next(probability, 0..=100)?,
        };
        parts.next().is_none().then_some(step)
    }
}

impl Lane {
    /// The most steps that it has.
    pub const STEPS: usize = 64;
}

impl Default for Lane {
    fn default() -> Self {
        Self([None; Self::STEPS])
    }
}

impl FromStr for Lane {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let mut lane = Self::default();
        for (index, word) in text.split_whitespace().enumerate() {
            let step = (lane.0.get_mut(index))
                .ok_or_else(|| Code::Limit.because(format!("a lane has at most {} steps", Self::STEPS)))?;
            if word != "-" {
                *step = Some(Step::parse(word).ok_or_else(|| {
                    Code::Invalid.because(format!(
                        "step {} is {}, and not - or KEY:VELOCITY:PROBABILITY, up to 127:127:100",
                        index + 1,
                        quoted(word)
                    ))
                })?);
            }
        }
        Ok(lane)
    }
}

impl fmt::Display for Lane {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let used = self.0.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let words = self.0[..used].iter().map(|step| match step {
            None => "-".to_owned(),
            Some(Step { key, velocity, probability: 100 }) => format!("{key}:{velocity}"),
            Some(Step { key, velocity, probability }) => format!("{key}:{velocity}:{probability}"),
        });
        f.write_str(&words.collect::<Vec<_>>().join(" "))
    }
}
