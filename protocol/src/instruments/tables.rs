//! The instruments' parameters. As with an effect's, a range or a list here is part of the format.

use crate::{
    effects::{Effect, EffectParam, param},
    param::{
        Kind, Taper,
        Unit::{Decibels, Hertz, Milliseconds, Pan, PerMinute, Percent, Plain},
    },
};

const OFF: Kind = Kind::Switch(false);
const LEVEL: EffectParam = param("level", "Level", Kind::linear(-48.0, 12.0, -6.0, Decibels));

const fn whole(min: u16, max: u16, default: u16) -> Kind {
    Kind::number(min as f32, max as f32, default as f32, Plain, Taper::Whole)
}

const fn share(default: f32) -> Kind {
    Kind::linear(0.0, 100.0, default, Percent)
}

const fn time(longest: f32, default: f32) -> Kind {
    Kind::number(0.0, longest, default, Milliseconds, Taper::Square)
}

/// `reverb` and `chorus` are the returns of its own effects, which the bank's sends feed.
pub const SOUNDFONT: Effect = Effect {
    uri: "builtin:soundfont",
    name: "SoundFont player",
    params: &[
        LEVEL,
        param("reverb", "Reverb", share(50.0)),
        param("chorus", "Chorus", share(50.0)),
        param("ignore-note-off", "Ignore note-off", OFF),
        param("ignore-controllers", "Ignore controllers", OFF),
        param("ignore-programs", "Ignore program changes", OFF),
        param("ignore-bend", "Ignore pitch bend", OFF),
        param("ignore-pressure", "Ignore channel pressure", OFF),
        param("ignore-key-pressure", "Ignore key pressure", OFF),
        param("ignore-sysex", "Ignore SysEx", OFF),
    ],
};

/// From key 0 to key 127, so that each key is a 127th of the travel.
const ROOT: Kind = Kind::logarithmic(8.175_799, 12_543.854, 261.625_58, Hertz);

macro_rules! groovebox_params {
    ($($n:literal)*) => { &[
        LEVEL,
        param("playing", "Play", OFF),
        param("bars", "Bars", whole(1, 16, 1)),
        param("clock", "Clock", Kind::Choice(&["Mixer's tempo", "Own tempo"])),
        param("tempo", "Tempo", Kind::linear(30.0, 300.0, 120.0, PerMinute)),
        param("seed", "Seed", whole(0, 999, 0)),
        param("keys", "Keys", Kind::Choice(&["Transpose while playing", "Play the slots", "Transpose"])),
        $(
            param(concat!("steps.", $n), concat!("Lane ", $n, " steps"), whole(1, 64, 16)),
            param(concat!("to-1.", $n), concat!("Lane ", $n, " to slot 1"), Kind::Switch($n == 1)),
            param(concat!("to-2.", $n), concat!("Lane ", $n, " to slot 2"), Kind::Switch($n == 2)),
            param(concat!("to-3.", $n), concat!("Lane ", $n, " to slot 3"), Kind::Switch($n == 3)),
            param(concat!("to-4.", $n), concat!("Lane ", $n, " to slot 4"), Kind::Switch($n == 4)),
            param(concat!("to-5.", $n), concat!("Lane ", $n, " to slot 5"), Kind::Switch($n == 5)),
            param(concat!("to-6.", $n), concat!("Lane ", $n, " to slot 6"), Kind::Switch($n == 6)),
            param(concat!("start.", $n), concat!("Slot ", $n, " start"), share(0.0)),
            param(concat!("end.", $n), concat!("Slot ", $n, " end"), share(100.0)),
            param(concat!("reverse.", $n), concat!("Slot ", $n, " reverse"), OFF),
            param(concat!("attack.", $n), concat!("Slot ", $n, " attack"), time(5000.0, 0.0)),
            param(concat!("release.", $n), concat!("Slot ", $n, " release"), time(20_000.0, 1250.0)),
            param(concat!("gain.", $n), concat!("Slot ", $n, " gain"), Kind::linear(-48.0, 12.0, 0.0, Decibels)),
            param(concat!("pan.", $n), concat!("Slot ", $n, " pan"), Kind::linear(-1.0, 1.0, 0.0, Pan)),
            param(concat!("root.", $n), concat!("Slot ", $n, " root"), ROOT),
        )*
    ] };
}

/// A `release` is the time to fall by 60 dB.
pub const GROOVEBOX: Effect =
    Effect { uri: "builtin:groovebox", name: "Groovebox", params: groovebox_params!(1 2 3 4 5 6) };

/// `zones`, `lowest` and `tonic` lay out its page, and do nothing to the sound.
pub const TOUCH_SYNTH: Effect = Effect {
    uri: "builtin:touchsynth",
    name: "Touch synth",
    params: &[
        LEVEL,
        param("wave", "Wave", Kind::Choice(&["Saw", "Square", "Sine", "Drawn"])),
        param("low-pass", "Low-pass", Kind::logarithmic(20.0, 20_000.0, 4000.0, Hertz)),
        param("low-resonance", "Low-pass resonance", share(0.0)),
        param("high-pass", "High-pass", Kind::logarithmic(20.0, 20_000.0, 20.0, Hertz)),
        param("high-resonance", "High-pass resonance", share(0.0)),
        param("attack", "Attack", time(5000.0, 12.5)),
        param("release", "Release", time(10_000.0, 400.0)),
        param("glide", "Glide", time(1000.0, 62.5)),
        param("height", "Finger height", Kind::Choice(&["Vibrato", "Filter", "Nothing"])),
        param("zones", "Zones", whole(1, 61, 7)),
        param("lowest", "Lowest key", whole(36, 96, 57)),
        param(
            "tonic",
            "Tonic",
            Kind::Choice(&["A", "A♯", "B", "C", "C♯", "D", "D♯", "E", "F", "F♯", "G", "G♯"]),
        ),
    ],
};
