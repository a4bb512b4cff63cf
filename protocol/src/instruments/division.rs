//! Tunings that divide an interval into equal steps.

use crate::quoted;

const MOST_STEPS: u32 = 10_000;

/// An interval in equal steps.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Division {
    /// How many there are.
    pub steps: u32,
    /// The whole interval.
    pub semitones: f64,
}

/// A number with a point or a comma.
pub fn decimal(word: &str) -> Option<f64> {
    word.trim().replacen(',', ".", 1).parse().ok().filter(|number: &f64| number.is_finite())
}

impl Division {
    /// `None` unless `name` has the form of one: `19edo`, `13ed3`, `9ed3/2` or `8ed1404.0c`.
    pub fn named(name: &str) -> Option<Result<Self, String>> {
        let name = name.trim().to_ascii_lowercase();
        let (steps, interval) = name.split_once("ed")?;
        let steps: u32 = steps.trim_end_matches(['-', ' ']).parse().ok()?;
        let semitones = match (interval, interval.strip_suffix('c'), interval.split_once('/')) {
            ("o", ..) => 12.0,
            (_, Some(cents), _) => decimal(cents)? / 100.0,
            (_, _, Some((upper, lower))) => 12.0 * (decimal(upper)? / decimal(lower)?).log2(),
            _ => 12.0 * decimal(interval)?.log2(),
        };
        Some(if !(1..=MOST_STEPS).contains(&steps) {
            Err(format!("an interval is divided into 1 to {MOST_STEPS} steps"))
        } else if !(semitones > 0.0 && semitones <= 120.0) {
            Err(format!("the interval {} is not between a unison and ten octaves", quoted(interval)))
        } else {
            Ok(Self { steps, semitones })
        })
    }
}
