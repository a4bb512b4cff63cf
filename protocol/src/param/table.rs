//! The table itself. A new parameter is one entry here, plus whatever acts on it.

use super::{
    Access::{Live, ReadOnly, Stored},
    Kind::{self, Channels, Choice, Color, Count, Integer, List, Number, Switch, Text},
    Permission::{Files, Mix, Patch, System},
    Range, Scope, Spec, Taper, Unit,
};
use crate::{
    Decibels,
    limits::{DEVICE_CHANNELS, NAME_CHARS},
    show::{Source, Tap, TrackKind},
};

macro_rules! table {
    ($($scope:ident { $(#[doc = $help:literal] $name:ident($key:literal, $label:literal, $kind:expr, $access:expr);)* })*) => {
        /// An entry of the parameter table.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Param { $($(#[doc = $help] $name,)*)* }

        impl Param {
            /// Every parameter.
            pub const ALL: &[Self] = &[$($(Self::$name,)*)*];

            /// Its address, type, range and rights.
            pub fn spec(self) -> &'static Spec {
                static SPECS: &[Spec] = &[$($(Spec {
                    scope: Scope::$scope,
                    key: $key,
                    label: $label,
                    kind: $kind,
                    access: $access,
                    help: $help.trim_ascii(),
                },)*)*];
                &SPECS[self as usize]
            }
        }
    };
}

const fn number(min: f32, max: f32, default: f32, unit: Unit, taper: Taper) -> Kind {
    Number(Range { min, max, default, unit, taper })
}

const fn linear(min: f32, max: f32, default: f32, unit: Unit) -> Kind {
    number(min, max, default, unit, Taper::Linear)
}

const FADER: Kind = number(Decibels::SILENCE.0 as f32, 12.0, 0.0, Unit::Decibels, Taper::Fader);
const PAN: Kind = linear(-1.0, 1.0, 0.0, Unit::Pan);
const TIME: Kind = linear(0.0, 1e6, 0.0, Unit::Seconds);
const ID: Kind = Integer { min: 1, max: i32::MAX };
const RATE: Kind = Integer { min: 8_000, max: 384_000 };
const BLOCK: Kind = Integer { min: 16, max: 8192 };
const CHANNEL_COUNT: Kind = Integer { min: 1, max: DEVICE_CHANNELS as i32 };
const LABEL: Kind = Text(255);
const MESSAGE: Kind = Text(4096);

table! {
    Track {
        /// What feeds the track and what it may feed.
        TrackKind("kind", "Kind", Choice(TrackKind::NAMES), ReadOnly);
        /// 1 for mono, 2 for stereo.
        TrackChannels("channels", "Channels", Integer { min: 1, max: 2 }, ReadOnly);
        /// The name on the strip.
        Name("name", "Name", Text(NAME_CHARS), Stored(Patch));
        /// The strip's colour. A new track has its kind's.
        Color("color", "Colour", Color, Stored(Patch));
        /// Gain at the start of the chain.
        Trim("trim", "Trim", linear(-24.0, 24.0, 0.0, Unit::Decibels), Stored(Mix));
        /// Inverts the signal at the start of the chain.
        Polarity("polarity", "Polarity", Switch, Stored(Mix));
        /// The fader. -144 is silence.
        Gain("gain", "Level", FADER, Stored(Mix));
        /// Pan of a mono track, balance of a stereo one. No effect on a mono destination.
        Pan("pan", "Pan", PAN, Stored(Mix));
        /// The law of the track's pan and of its sends' pans.
        PanLaw("pan-law", "Pan law", Choice(&["equal-power", "linear"]), Stored(Mix));
        /// Silences the track's connections and post-fader sends.
        Mute("mute", "Mute", Switch, Stored(Mix));
        /// Pre-fader listen into the solo bus.
        Solo("solo", "Solo", Switch, Stored(Mix));
        /// The nodes that the track is connected to.
        TrackOutputs("outputs", "Outputs", List, ReadOnly);
        /// The ids of its sends, in order.
        TrackSends("sends", "Sends", List, ReadOnly);
    }
    AudioTrack {
        /// The device inputs that are connected to the track.
        TrackInputs("inputs", "Inputs", List, ReadOnly);
        /// What the track plays. The inputs stay connected while they are not heard.
        Source("source", "Source", Choice(Source::NAMES), Stored(Patch));
        /// The sine's peak level in dBFS. Pink noise has the same RMS level as that sine.
        SignalLevel("signal/level", "Signal level", linear(-60.0, 0.0, -20.0, Unit::Decibels), Stored(Mix));
        /// The sine's frequency.
        SignalFreq("signal/freq", "Frequency", number(20.0, 20_000.0, 1000.0, Unit::Hertz, Taper::Logarithmic), Stored(Mix));
        /// Decaying bursts a minute, in step across tracks. 0 is a steady signal.
        SignalPulse("signal/pulse", "Pulse", linear(0.0, 480.0, 0.0, Unit::PerMinute), Stored(Mix));
        /// The file to play: a name from `/media/list`, or empty.
        PlayerFile("player/file", "File", LABEL, Stored(Mix));
        /// Plays or pauses. Turns itself off at the end of the file.
        PlayerPlaying("player/playing", "Play", Switch, Stored(Mix));
        /// Starts again at the end of the file, without a gap.
        PlayerLoop("player/loop", "Loop", Switch, Stored(Mix));
        /// The place in the file. Set it to seek.
        PlayerPosition("player/position", "Position", TIME, Live(Mix));
        /// The file's length; 0 while it is unknown.
        PlayerLength("player/length", "Length", TIME, ReadOnly);
        /// Why the file cannot be played, or empty.
        PlayerProblem("player/problem", "Problem", MESSAGE, ReadOnly);
    }
    Send {
        /// The track that the send taps.
        SendSource("source", "From", ID, ReadOnly);
        /// The track that it feeds.
        SendTarget("target", "To", ID, ReadOnly);
        /// Where it taps the source's chain.
        SendTap("tap", "Tap", Choice(Tap::NAMES), Stored(Patch));
        /// The send's level. -144 is silence.
        SendGain("gain", "Send level", FADER, Stored(Mix));
        /// The send's own pan; the track's pan does not reach it.
        SendPan("pan", "Send pan", PAN, Stored(Mix));
        /// Silences the send.
        SendMute("mute", "Mute", Switch, Stored(Mix));
        /// Lets the source's mute silence a send that taps before the fader.
        SendFollowMute("follow-mute", "Follow mute", Switch, Stored(Mix));
    }
    Show {
        /// The open show's name. `/show/rename` changes it.
        ShowName("show/name", "Show", Text(NAME_CHARS), ReadOnly);
        /// The ids of the tracks, in order.
        ShowTracks("show/tracks", "Tracks", List, ReadOnly);
        /// The output track that is the main mix, or 0. The first output added becomes it.
        ShowMain("show/main", "Main output", ID, Stored(Patch));
        /// The solo bus's level.
        SoloGain("solo/gain", "Solo level", FADER, Stored(Mix));
        /// The device outputs that the solo bus is connected to.
        SoloOutputs("solo/outputs", "Solo output", List, ReadOnly);
    }
    Host {
        /// The device: an id from `/devices/list`, or empty for the best one found at start.
        SettingDevice("settings/device", "Device", LABEL, Stored(System));
        /// Another device for the inputs, or empty for the same one.
        SettingInputDevice("settings/input-device", "Input device", LABEL, Stored(System));
        /// The sample rate to ask for, in Hz. 0 leaves it to the device.
        SettingRate("settings/rate", "Sample rate", RATE, Stored(System));
        /// The block size to ask for, in frames. 0 leaves it to the host.
        SettingBlock("settings/block", "Block size", BLOCK, Stored(System));
        /// The active inputs. The others are silent and keep their numbers.
        SettingInputs("settings/inputs", "Active inputs", Channels, Stored(System));
        /// The active outputs. The others are silent and keep their numbers.
        SettingOutputs("settings/outputs", "Active outputs", Channels, Stored(System));
        /// The device in use, or being waited for.
        DeviceName("device/name", "Device", LABEL, ReadOnly);
        /// While `waiting` for a device, the mix runs on the virtual one.
        DeviceState("device/state", "State", Choice(&["starting", "running", "virtual", "waiting"]), ReadOnly);
        /// What the user should know about the device, or empty.
        DeviceMessage("device/message", "Message", MESSAGE, ReadOnly);
        /// The sample rate in use, in Hz.
        DeviceRate("device/rate", "Sample rate", RATE, ReadOnly);
        /// The block size in use, in frames.
        DeviceBlock("device/block", "Block size", BLOCK, ReadOnly);
        /// How many inputs the device has.
        DeviceInputs("device/inputs", "Inputs", CHANNEL_COUNT, ReadOnly);
        /// How many outputs the device has.
        DeviceOutputs("device/outputs", "Outputs", CHANNEL_COUNT, ReadOnly);
        /// Frames processed since the host started.
        EngineFrames("engine/frames", "Frames", Count, ReadOnly);
        /// The share of the last second that the audio thread spent mixing.
        EngineLoad("engine/load", "DSP load", linear(0.0, 1000.0, 0.0, Unit::Percent), ReadOnly);
        /// Gaps in the input or output since the host started.
        EngineDropouts("engine/dropouts", "Dropouts", Integer { min: 1, max: i32::MAX }, ReadOnly);
        /// News about the files, such as a damaged show or a full disk. Set it empty to dismiss it.
        Notice("notice/text", "Notice", MESSAGE, Live(Files));
    }
}
