//! Which pitch each key plays. An error here is only the cause, to follow "it cannot be used:".

mod anamark;
pub(crate) mod mts;
mod scala;

use foldback_protocol::instruments::{Division, decimal};
pub use scala::Keymap;

/// The keys of MIDI.
pub const KEYS: usize = 128;

/// A pitch for each key that has one, in semitones above key 0 of equal temperament.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuning([Option<f64>; KEYS]);

/// What a tuning file holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Scale {
    /// What it says about itself.
    pub description: String,
    pitches: Pitches,
}

#[derive(Clone, Debug, PartialEq)]
enum Pitches {
    /// In semitones above the first note, which is not listed. The last is the interval of repetition.
    Degrees(Vec<f64>),
    Keys(Box<Tuning>),
}

/// The frequency of a pitch.
pub fn hertz_of(pitch: f64) -> f64 {
    440.0 * ((pitch - 69.0) / 12.0).exp2()
}

fn pitch_of(hertz: f64) -> f64 {
    69.0 + 12.0 * (hertz / 440.0).log2()
}

/// A text's lines, numbered from 1 and trimmed, however they end.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..).zip(
        lines.map(|line| line.trim_matches(|c: char| c.is_whitespace() || "\u{FEFF}\u{1A}\0".contains(c))),
    )
}

impl Default for Tuning {
    fn default() -> Self {
        Self(std::array::from_fn(|key| Some(key as f64)))
    }
}

impl Tuning {
    /// Lays a scale on the keys. Without a scale it is equal temperament, and without a mapping the
    /// scale begins on key 60, at that key's usual pitch.
    pub fn new(scale: Option<&Scale>, keymap: Option<&Keymap>) -> Result<Self, String> {
        let equal: Vec<f64> = (1..=12).map(f64::from).collect();
        let degrees = match (scale.map(|scale| &scale.pitches), keymap) {
            (None, None) => return Ok(Self::default()),
            (Some(Pitches::Keys(tuning)), None) => return Ok(**tuning),
            (Some(Pitches::Keys(_)), Some(_)) => {
                return Err("the tuning has a pitch for every key, and takes no keyboard mapping".to_owned());
            }
            (Some(Pitches::Degrees(degrees)), _) => degrees,
            (None, Some(_)) => &equal,
        };
        Ok(keymap.unwrap_or(&Keymap::default()).lay(degrees))
    }

    /// A key's frequency, unless it is unmapped.
    pub fn hertz(&self, key: u8) -> Option<f64> {
        self.pitch(key).map(hertz_of)
    }

    pub(crate) fn pitch(&self, key: u8) -> Option<f64> {
        *self.0.get(usize::from(key))?
    }
}

impl Scale {
    /// Reads the text of a Scala file.
    pub fn from_scala(text: &str) -> Result<Self, String> {
        scala::read_scale(text)
    }

    /// Reads the text of an AnaMark file.
    pub fn from_anamark(text: &str) -> Result<Self, String> {
        anamark::read(text)
    }

    /// Reads a file of MIDI Tuning Standard messages.
    pub fn from_sysex(bytes: &[u8]) -> Result<Self, String> {
        mts::read_file(bytes)
    }

    /// An interval in equal steps, if `name` is that of a [`Division`].
    pub fn equal(name: &str) -> Option<Result<Self, String>> {
        let scale = |Division { steps, semitones }| {
            let step = semitones / f64::from(steps);
            Self {
                description: format!("{steps} equal steps of {:.2} cents", step * 100.0),
                pitches: Pitches::Degrees((1..=steps).map(|degree| f64::from(degree) * step).collect()),
            }
        };
        Some(Division::named(name)?.map(scale))
    }
}
