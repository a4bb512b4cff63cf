//! One cycle of a wave, as a finger has drawn it.

use std::{fmt, str::FromStr};

use crate::{Code, Refusal};

/// As text, its 64 heights from -127 to 127. No text at all is a triangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wave(pub [i8; Self::POINTS]);

impl Wave {
    /// The evenly spaced points of the cycle.
    pub const POINTS: usize = 64;
}

impl Default for Wave {
    fn default() -> Self {
        Self(std::array::from_fn(|point| (((point as i32 + 48) % 64 - 32).abs() * 127 / 16 - 127) as i8))
    }
}

impl FromStr for Wave {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        if text.trim().is_empty() {
            return Ok(Self::default());
        }
        let heights: Option<Vec<i8>> =
            text.split_whitespace().map(|word| word.parse().ok().filter(|height| *height >= -127)).collect();
        heights.and_then(|heights| heights.try_into().ok()).map(Self).ok_or_else(|| {
            Code::Invalid.because(format!("a wave is {} whole numbers from -127 to 127", Self::POINTS))
        })
    }
}

impl fmt::Display for Wave {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.map(|height| height.to_string()).join(" "))
    }
}
