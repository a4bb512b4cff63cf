//! The presets that one channel of a SoundFont player plays.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::{Code, Refusal, quoted};

/// Names a preset within a bank file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Program {
    /// What bank select chooses.
    pub bank: u16,
    /// What a program change chooses, counted from 0.
    pub number: u16,
}

/// As text, `BANK:NUMBER` for each. With none, a channel plays [`Program::at_rest`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Layers([Option<Program>; Self::MOST]);

impl Program {
    /// The bank of the drum kits.
    pub const DRUMS: u16 = 128;

    /// What a channel, counted from 0, plays until it is told otherwise.
    pub fn at_rest(channel: usize) -> Self {
        Self { bank: if channel == 9 { Self::DRUMS } else { 0 }, number: 0 }
    }
}

impl Layers {
    /// How many presets a channel can play at once.
    pub const MOST: usize = 8;

    /// Those that were chosen.
    pub fn chosen(&self) -> impl Iterator<Item = Program> + use<> {
        self.0.into_iter().flatten()
    }

    /// Those that sound on a channel, counted from 0.
    pub fn sounding(&self, channel: usize) -> impl Iterator<Item = Program> + use<> {
        self.chosen().chain(self.0[0].is_none().then(|| Program::at_rest(channel)))
    }
}

/// Leaves out repeats, and any beyond [`Layers::MOST`]. It never allocates.
impl FromIterator<Program> for Layers {
    fn from_iter<I: IntoIterator<Item = Program>>(programs: I) -> Self {
        let mut layers = Self::default();
        for program in programs {
            let place = layers.0.iter_mut().find(|layer| layer.is_none_or(|there| there == program));
            place.into_iter().for_each(|place| *place = Some(program));
        }
        layers
    }
}

impl FromStr for Layers {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        if text.split_whitespace().count() > Self::MOST {
            return Err(Code::Limit.because(format!("a channel plays at most {} presets", Self::MOST)));
        }
        let parse = |word: &str| {
            let (bank, number) = word.split_once(':')?;
            Some(Program { bank: bank.parse().ok()?, number: number.parse().ok()? })
        };
        let refuse = |word| Code::Invalid.because(format!("{} is not a preset such as 0:48", quoted(word)));
        text.split_whitespace().map(|word| parse(word).ok_or_else(|| refuse(word))).collect()
    }
}

impl fmt::Display for Layers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words: Vec<_> =
            self.chosen().map(|Program { bank, number }| format!("{bank}:{number}")).collect();
        f.write_str(&words.join(" "))
    }
}
