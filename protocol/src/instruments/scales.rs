//! Which keys the touch synth's zones play.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::{Code, Refusal, limits, quoted};

/// From C2 to C7.
pub const ZONE_KEYS: RangeInclusive<u8> = 36..=96;

/// Each built-in scale, in semitones above its tonic.
pub const SCALES: [(&str, &[u8]); 12] = [
    ("Minor pentatonic", &[0, 3, 5, 7, 10]),
    ("Major pentatonic", &[0, 2, 4, 7, 9]),
    ("Blues", &[0, 3, 5, 6, 7, 10]),
    ("Major", &[0, 2, 4, 5, 7, 9, 11]),
    ("Minor", &[0, 2, 3, 5, 7, 8, 10]),
    ("Harmonic minor", &[0, 2, 3, 5, 7, 8, 11]),
    ("Dorian", &[0, 2, 3, 5, 7, 9, 10]),
    ("Phrygian", &[0, 1, 3, 5, 7, 8, 10]),
    ("Lydian", &[0, 2, 4, 6, 7, 9, 11]),
    ("Mixolydian", &[0, 2, 4, 5, 7, 9, 10]),
    ("Whole tone", &[0, 2, 4, 6, 8, 10]),
    ("Chromatic", &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]),
];

const MOST_OWN: usize = 32;

/// A scale that a player has built. It need not repeat in each octave.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OwnScale {
    /// Unlike any other scale's.
    pub name: String,
    /// Some of [`ZONE_KEYS`], rising.
    pub keys: Vec<u8>,
}

/// Reads and checks a JSON list of them.
pub fn own_scales(json: &str) -> Result<Vec<OwnScale>, Refusal> {
    let mut scales: Vec<OwnScale> = serde_json::from_str(json)
        .map_err(|error| Code::Invalid.because(format!("that is not a list of scales: {error}")))?;
    if scales.len() > MOST_OWN {
        return Err(Code::Limit.because(format!("a touch synth keeps at most {MOST_OWN} scales")));
    }
    let mut taken: Vec<String> = SCALES.iter().map(|(name, _)| (*name).to_owned()).collect();
    for OwnScale { name, keys } in &mut scales {
        keys.sort_unstable();
        keys.dedup();
        let objection = if name.trim().is_empty() || name.chars().count() > limits::NAME_CHARS {
            format!("a scale needs a name of up to {} characters", limits::NAME_CHARS)
        } else if taken.contains(name) {
            format!("there is already a scale {}", quoted(name))
        } else if keys.is_empty() || !keys.iter().all(|key| ZONE_KEYS.contains(key)) {
            format!("the scale {} needs some keys, all from 36 (C2) to 96 (C7)", quoted(name))
        } else {
            taken.push(name.clone());
            continue;
        };
        return Err(Code::Invalid.because(objection));
    }
    Ok(scales)
}

/// The keys of a scale, rising. `tonic` counts semitones from A. A scale that is not known has every key.
pub fn scale_keys(name: &str, tonic: u8, own: &[OwnScale]) -> Vec<u8> {
    if let Some(scale) = own.iter().find(|scale| scale.name == name) {
        return scale.keys.clone();
    }
    let degrees = SCALES.iter().find(|(known, _)| *known == name).map(|(_, degrees)| *degrees);
    ZONE_KEYS
        .filter(|key| degrees.is_none_or(|degrees| degrees.contains(&((key + 3 - tonic) % 12))))
        .collect()
}
