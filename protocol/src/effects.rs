//! The built-in effects' parameters. Like any plug-in's they travel and are stored as 0 to 1, so
//! a range or a list here can never change without a new format version.

use crate::{
    Key,
    instruments::Instrument,
    param::{
        Kind, Taper,
        Unit::{Decibels, Hertz, Milliseconds, Percent},
    },
};

/// A built-in effect or instrument.
#[derive(Debug)]
pub struct Effect {
    /// What names it in a show.
    pub uri: &'static str,
    /// What people call it.
    pub name: &'static str,
    /// Its parameters, in the order that its processor numbers them.
    pub params: &'static [EffectParam],
}

/// One parameter of an effect.
#[derive(Clone, Copy, Debug)]
pub struct EffectParam {
    /// The end of its address.
    pub key: &'static str,
    /// Its name in the interface.
    pub name: &'static str,
    /// A number, a switch or a choice.
    pub kind: Kind,
}

impl Effect {
    /// Every built-in effect.
    pub const ALL: [&Self; 5] = [&REVERB, &DELAY, &CHORUS, &GRAPHIC_EQ, &LIMITER];

    /// Every built-in effect, and then every instrument.
    pub fn with_instruments() -> impl Iterator<Item = &'static Self> {
        Self::ALL.into_iter().chain(Instrument::ALL.map(Instrument::effect))
    }

    /// The effect or instrument with this URI.
    pub fn find(uri: &str) -> Option<&'static Self> {
        Self::with_instruments().find(|effect| effect.uri == uri)
    }

    /// The parameter with this key.
    pub fn param(&self, key: &str) -> Option<&'static EffectParam> {
        self.params.iter().find(|param| param.key == key)
    }
}

impl EffectParam {
    /// Its key, for an address.
    pub fn key(&self) -> Key {
        Key::new(self.key).expect("the built-in keys are plain")
    }

    /// The quantity, the index of the choice, or 0 or 1 for a switch, that 0 to 1 stands for.
    pub fn plain(&self, value: f32) -> f32 {
        match self.kind {
            Kind::Number(range) => range.value_at(value),
            Kind::Choice(words) => (value * (words.len() - 1) as f32).round(),
            _ => value.round(),
        }
    }

    /// The reverse of [`EffectParam::plain`].
    pub fn normalised(&self, plain: f32) -> f32 {
        match self.kind {
            Kind::Number(range) => range.position(plain),
            Kind::Choice(words) => plain / (words.len() - 1) as f32,
            _ => plain,
        }
    }

    /// Its value on a new insert, from 0 to 1.
    pub fn default(&self) -> f32 {
        self.normalised(self.kind.default_value().number() as f32)
    }
}

pub(crate) const fn param(key: &'static str, name: &'static str, kind: Kind) -> EffectParam {
    EffectParam { key, name, kind }
}

const fn mix(default: f32) -> EffectParam {
    param("mix", "Mix", Kind::linear(0.0, 100.0, default, Percent))
}

const LOW_CUT: EffectParam = param("low-cut", "Low cut", Kind::logarithmic(20.0, 1000.0, 100.0, Hertz));
const HIGH_CUT: EffectParam =
    param("high-cut", "High cut", Kind::logarithmic(1000.0, 20_000.0, 8000.0, Hertz));

/// A hall, a plate or a room. `decay` is the time to fall by 60 dB in the middle frequencies.
pub const REVERB: Effect = Effect {
    uri: "builtin:reverb",
    name: "Reverb",
    params: &[
        param("type", "Type", Kind::Choice(&["Hall", "Plate", "Room"])),
        param("decay", "Decay", Kind::logarithmic(300.0, 12_000.0, 1800.0, Milliseconds)),
        param("predelay", "Pre-delay", Kind::number(0.0, 250.0, 20.0, Milliseconds, Taper::Square)),
        param("damping", "Damping", Kind::linear(0.0, 100.0, 35.0, Percent)),
        LOW_CUT,
        HIGH_CUT,
        param("width", "Width", Kind::linear(0.0, 100.0, 100.0, Percent)),
        mix(25.0),
    ],
};

/// The length of each of the delay's `note` choices in beats. The last means "use `time`".
pub const NOTE_BEATS: [f64; 8] = [1.0, 0.75, 0.5, 1.0 / 3.0, 0.25, 1.5, 2.0, 0.0];

/// An echo, at a note value of the show's tempo or at a free time.
pub const DELAY: Effect = Effect {
    uri: "builtin:delay",
    name: "Tempo delay",
    params: &[
        param(
            "note",
            "Note",
            Kind::Choice(&[
                "1/4",
                "1/8 dotted",
                "1/8",
                "1/8 triplet",
                "1/16",
                "1/4 dotted",
                "1/2",
                "Free time",
            ]),
        ),
        param("time", "Time", Kind::logarithmic(10.0, 4000.0, 350.0, Milliseconds)),
        param("feedback", "Feedback", Kind::linear(0.0, 95.0, 30.0, Percent)),
        param("ping-pong", "Ping-pong", Kind::Switch(false)),
        LOW_CUT,
        HIGH_CUT,
        mix(25.0),
    ],
};

/// Three voices a side, each on a slowly moving delay.
pub const CHORUS: Effect = Effect {
    uri: "builtin:chorus",
    name: "Chorus",
    params: &[
        param("rate", "Rate", Kind::logarithmic(0.05, 5.0, 0.6, Hertz)),
        param("depth", "Depth", Kind::linear(0.0, 100.0, 40.0, Percent)),
        mix(50.0),
    ],
};

macro_rules! bands {
    ($($key:literal $name:literal)*) => { &[$(param($key, $name, Kind::linear(-12.0, 12.0, 0.0, Decibels))),*] };
}

/// A peak filter on each third of an octave. A band's key is its nominal frequency.
pub const GRAPHIC_EQ: Effect = Effect {
    uri: "builtin:graphic-eq",
    name: "Graphic EQ",
    params: bands!(
        "20" "20 Hz" "25" "25 Hz" "31.5" "31.5 Hz" "40" "40 Hz" "50" "50 Hz" "63" "63 Hz" "80" "80 Hz"
        "100" "100 Hz" "125" "125 Hz" "160" "160 Hz" "200" "200 Hz" "250" "250 Hz" "315" "315 Hz"
        "400" "400 Hz" "500" "500 Hz" "630" "630 Hz" "800" "800 Hz" "1000" "1 kHz" "1250" "1.25 kHz"
        "1600" "1.6 kHz" "2000" "2 kHz" "2500" "2.5 kHz" "3150" "3.15 kHz" "4000" "4 kHz" "5000" "5 kHz"
        "6300" "6.3 kHz" "8000" "8 kHz" "10000" "10 kHz" "12500" "12.5 kHz" "16000" "16 kHz" "20000" "20 kHz"
    ),
};

/// No sample leaves it above the ceiling, and below that it changes nothing but the time.
pub const LIMITER: Effect = Effect {
    uri: "builtin:limiter",
    name: "Limiter",
    params: &[
        param("gain", "Gain", Kind::linear(0.0, 24.0, 0.0, Decibels)),
        param("ceiling", "Ceiling", Kind::linear(-32.0, 0.0, -1.0, Decibels)),
        param("release", "Release", Kind::logarithmic(5.0, 1000.0, 80.0, Milliseconds)),
    ],
};
