//! The fixed vocabularies of a show.

use std::{fmt, str::FromStr};

use crate::{Code, Refusal, quoted};

macro_rules! words {
    ($(#[$doc:meta])* $name:ident, $what:literal { $($(#[$word_doc:meta])* $word:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($(#[$word_doc])* $word,)* }

        impl $name {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$word,)*];
            /// Every choice as it is sent and stored.
            pub const NAMES: &[&str] = &[$($text,)*];

            /// This choice as it is sent and stored.
            pub fn as_str(self) -> &'static str {
                Self::NAMES[self as usize]
            }
        }

        impl FromStr for $name {
            type Err = Refusal;

            fn from_str(text: &str) -> Result<Self, Refusal> {
                position($what, Self::NAMES, text).map(|index| Self::ALL[index])
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.as_str())
            }
        }

        stored_as_text!($name);
    };
}

fn position(what: &str, names: &[&str], text: &str) -> Result<usize, Refusal> {
    names.iter().position(|name| *name == text).ok_or_else(|| {
        Code::Invalid.because(format!("{} is not {what}: use {}", quoted(text), names.join(", ")))
    })
}

words! {
    /// What feeds a track and what it may feed.
    TrackKind, "a kind of track" {
        /// Fed by device inputs, a test signal or a file.
        Audio = "audio",
        /// Fed by an instrument.
        Instrument = "instrument",
        /// A group, fed by tracks and sends.
        Bus = "bus",
        /// An effect return, fed by tracks and sends.
        Fx = "fx",
        /// A mix that leaves through device outputs.
        Output = "output",
    }
}

impl TrackKind {
    /// Whether tracks and sends can feed it.
    pub fn is_bus(self) -> bool {
        matches!(self, Self::Bus | Self::Fx | Self::Output)
    }

    /// The colour of a new track.
    pub fn color(self) -> &'static str {
        match self {
            Self::Audio => "#6fd39a",
            Self::Instrument => "#c49bff",
            Self::Bus => "#7fa4ff",
            Self::Fx => "#8fdcf0",
            Self::Output => "#f0d264",
        }
    }
}

words! {
    /// The shape of an EQ band.
    Shape, "a shape" {
        /// A bell.
        Peak = "peak",
        /// Raises or lowers everything below.
        LowShelf = "low-shelf",
        /// Raises or lowers everything above.
        HighShelf = "high-shelf",
        /// Removes what is below, at 12 dB an octave.
        LowCut = "low-cut",
        /// Removes what is above, at 12 dB an octave.
        HighCut = "high-cut",
        /// Removes one frequency.
        Notch = "notch",
    }
}

impl Shape {
    /// Whether the band's gain has any effect.
    pub fn has_gain(self) -> bool {
        matches!(self, Self::Peak | Self::LowShelf | Self::HighShelf)
    }
}

words! {
    /// What a group controls.
    GroupKind, "a kind of group" {
        /// Its tracks' levels and mutes.
        Dca = "dca",
        /// Its tracks' mutes.
        Mute = "mute",
    }
}

words! {
    /// What an audio track plays.
    Source, "a source" {
        /// The device inputs that are connected to it.
        Input = "input",
        /// A sine test signal.
        Sine = "sine",
        /// A pink-noise test signal.
        Pink = "pink",
        /// A file from the media folder.
        File = "file",
    }
}

words! {
    /// What a new show starts from.
    Starter, "a kind of new show" {
        /// No tracks.
        Empty = "empty",
        /// Three audio tracks, a group and a main output.
        Default = "default",
        /// A small band of built-in instruments.
        Demo = "demo",
    }
}

words! {
    /// What an uploaded file is.
    UploadKind, "a kind of upload" {
        /// A file of any [`MediaKind`].
        Media = "media",
        /// A show file.
        Show = "show",
        /// A PAG template.
        Template = "template",
        /// The same, in place of the one that has its name.
        TemplateUpdate = "template-update",
    }
}

/// What a file in `media/` is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MediaKind {
    /// Sound, for a track's player.
    Audio,
    /// A Standard MIDI File.
    Midi,
    /// A SoundFont.
    Bank,
    /// A scale: Scala's, AnaMark's, or a dump in the MIDI Tuning Standard.
    Tuning,
    /// Scala's keyboard mapping.
    Keymap,
}

impl MediaKind {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Audio, Self::Midi, Self::Bank, Self::Tuning, Self::Keymap];

    /// The ends of its files' names.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Audio => &["wav", "flac", "mp3", "ogg", "oga", "aif", "aiff"],
            Self::Midi => &["mid", "midi", "kar", "rmi", "smf"],
            Self::Bank => &["sf2", "sf3"],
            Self::Tuning => &["scl", "tun", "syx"],
            Self::Keymap => &["kbm"],
        }
    }

    /// Goes by the end of the name, in any case. Whatever has no other kind's is taken for audio.
    pub fn of(name: &str) -> Self {
        let extension = name.rsplit_once('.').map(|(_, end)| end.to_ascii_lowercase()).unwrap_or_default();
        Self::ALL
            .iter()
            .copied()
            .find(|kind| kind.extensions().contains(&extension.as_str()))
            .unwrap_or(Self::Audio)
    }
}

words! {
    /// What a MIDI route can let through or hold back.
    MessageKind, "a kind of message" {
        /// Note-on and note-off.
        Notes = "notes",
        /// Control changes, the pedals among them.
        Controllers = "controllers",
        /// Program changes.
        Programs = "programs",
        /// Pitch bend.
        Bend = "bend",
        /// Key and channel pressure.
        Pressure = "pressure",
        /// System exclusive.
        SysEx = "sysex",
        /// Clock, start, continue, stop and song position.
        Clock = "clock",
        /// Time code, song select, tune request and reset.
        System = "system",
    }
}

words! {
    /// How a mapping reads its control.
    Mode, "a mode" {
        /// Soft take-over: nothing happens until the control meets the value.
        Pickup = "pickup",
        /// The value goes where the control is. A key is at the top while it is down.
        Absolute = "absolute",
        /// Each press goes to the other end.
        Toggle = "toggle",
        /// An encoder that sends 1 for up and 127 for down.
        Relative = "relative",
        /// An encoder that sends 65 for up and 63 for down.
        RelativeOffset = "relative-offset",
        /// An encoder that sends 1 for up and 65 for down.
        RelativeSigned = "relative-signed",
    }
}
