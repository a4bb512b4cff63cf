//! The built-in instruments. Like an effect, each has parameters from 0 to 1. It also has *data*:
//! named pieces of text for all that is not a number, such as its files and its patterns.

mod division;
mod lane;
mod layers;
mod scales;
mod tables;
mod wave;

use std::collections::BTreeMap;

pub use division::{Division, decimal};
pub use lane::{Lane, Step};
pub use layers::{Layers, Program};
pub use scales::{OwnScale, SCALES, ZONE_KEYS, own_scales, scale_keys};
pub use tables::{GROOVEBOX, SOUNDFONT, TOUCH_SYNTH};
pub use wave::Wave;

use crate::{Key, Refusal, effects::Effect, param::Kind, show::MediaKind};

/// A groovebox's lanes, and its slots.
pub const LANES: usize = 6;
/// The bank that Foldback generates.
pub const OWN_BANK: &str = "builtin:Band";
/// The samples that Foldback generates, which a new groovebox has in its slots.
pub const OWN_SAMPLES: [&str; LANES] =
    ["builtin:Kick", "builtin:Snare", "builtin:Hat", "builtin:Open hat", "builtin:Tom", "builtin:Bell"];
/// Begins the name of a bank that is installed on the host's system.
pub const SYSTEM_PREFIX: &str = "system:";

/// A built-in instrument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instrument {
    /// Plays SF2 and SF3 banks on 16 channels.
    SoundFont,
    /// Six sequencer lanes and six sample slots.
    Groovebox,
    /// A synthesizer for a touch screen.
    TouchSynth,
}

/// What a piece of data holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The name of a file, or nothing. It need not be there.
    File(MediaKind),
    /// [`Layers`].
    Layers,
    /// A [`Lane`].
    Lane,
    /// A [`Wave`].
    Wave,
    /// The name of one of [`SCALES`] or of an [`OwnScale`].
    Scale,
    /// A JSON list of [`OwnScale`]s.
    OwnScales,
}

/// One piece of an instrument's data.
#[derive(Clone, Copy, Debug)]
pub struct Datum {
    /// The end of its address.
    pub key: Key,
    /// What it holds.
    pub form: Form,
    /// Its text on a new insert.
    pub default: &'static str,
}

/// The key of a built-in parameter or piece of data.
pub fn key(name: &str) -> Key {
    Key::new(name).expect("the built-in keys are plain")
}

/// The key for one lane, slot or channel. `index` counts from 0, and the key from 1.
pub fn numbered(name: &str, index: usize) -> Key {
    key(&format!("{name}.{}", index + 1))
}

/// The key of the switch that lets a lane play a slot. Both count from 0.
pub fn crossing(lane: usize, slot: usize) -> Key {
    numbered(&format!("to-{}", slot + 1), lane)
}

impl Instrument {
    /// Every instrument.
    pub const ALL: [Self; 3] = [Self::SoundFont, Self::Groovebox, Self::TouchSynth];

    /// The instrument with this URI.
    pub fn find(uri: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|instrument| instrument.effect().uri == uri)
    }

    /// Its URI, name and parameters.
    pub fn effect(self) -> &'static Effect {
        match self {
            Self::SoundFont => &SOUNDFONT,
            Self::Groovebox => &GROOVEBOX,
            Self::TouchSynth => &TOUCH_SYNTH,
        }
    }

    /// Its data.
    pub fn data(self) -> Vec<Datum> {
        let datum = |key, form, default| Datum { key, form, default };
        let mut data = vec![
            datum(key("tuning"), Form::File(MediaKind::Tuning), ""),
            datum(key("keymap"), Form::File(MediaKind::Keymap), ""),
        ];
        match self {
            Self::SoundFont => {
                data.push(datum(key("bank"), Form::File(MediaKind::Bank), OWN_BANK));
                for channel in 0..16 {
                    data.push(datum(numbered("bank", channel), Form::File(MediaKind::Bank), ""));
                    data.push(datum(numbered("presets", channel), Form::Layers, ""));
                }
            }
            Self::Groovebox => {
                for (index, sample) in OWN_SAMPLES.into_iter().enumerate() {
                    data.push(datum(numbered("sample", index), Form::File(MediaKind::Audio), sample));
                    data.push(datum(numbered("lane", index), Form::Lane, ""));
                }
            }
            Self::TouchSynth => data.extend([
                datum(key("drawn"), Form::Wave, ""),
                datum(key("scale"), Form::Scale, "Minor pentatonic"),
                datum(key("own-scales"), Form::OwnScales, "[]"),
            ]),
        }
        data
    }

    /// What the piece of data with this key holds.
    pub fn form(self, key: Key) -> Option<Form> {
        self.data().into_iter().find(|datum| datum.key == key).map(|datum| datum.form)
    }

    /// The files that some data names, each with its key and its kind.
    pub fn files(self, data: &BTreeMap<Key, String>) -> impl Iterator<Item = (Key, MediaKind, &str)> {
        self.data().into_iter().filter_map(|datum| match (datum.form, data.get(&datum.key)?) {
            (Form::File(kind), name) if !name.is_empty() => Some((datum.key, kind, name.as_str())),
            _ => None,
        })
    }
}

impl Form {
    /// Checks a text, and gives it its one spelling.
    pub fn accept(self, text: &str) -> Result<String, Refusal> {
        match self {
            Self::File(_) | Self::Scale => Kind::Text(255).accept(text.into()).map(|_| text.to_owned()),
            Self::Layers => text.parse().map(|layers: Layers| layers.to_string()),
            Self::Lane => text.parse().map(|lane: Lane| lane.to_string()),
            Self::Wave if text.trim().is_empty() => Ok(String::new()),
            Self::Wave => text.parse().map(|wave: Wave| wave.to_string()),
            Self::OwnScales => own_scales(text).map(|scales| crate::Value::list(scales).text().to_owned()),
        }
    }
}
