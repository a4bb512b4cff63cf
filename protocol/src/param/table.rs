//! The table itself. A new parameter is one entry here, plus whatever acts on it.

use super::{
    Access::{Live, ReadOnly, Stored},
    Kind::{self, Channels, Choice, Color, Count, Integer, List, Steps, Switch, Text},
    Permission::{Files, Mix, Monitor, Patch, Play, System, Users},
    Scope, Spec, Taper, Unit,
};
use crate::{
    Decibels,
    limits::{DEVICE_CHANNELS, NAME_CHARS},
    show::{GroupKind, Shape, Source, TrackKind},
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

const fn frequency(default: f32) -> Kind {
    Kind::logarithmic(20.0, 20_000.0, default, Unit::Hertz)
}

const fn time(min: f32, max: f32, default: f32) -> Kind {
    Kind::logarithmic(min, max, default, Unit::Milliseconds)
}

const SWITCH: Kind = Switch(false);
const SHAPE: Kind = Choice(Shape::NAMES);
const EQ_GAIN: Kind = Kind::linear(-24.0, 24.0, 0.0, Unit::Decibels);
const Q: Kind = Kind::logarithmic(0.1, 20.0, 1.0, Unit::Plain);
const FADER: Kind = Kind::number(Decibels::SILENCE.0 as f32, 12.0, 0.0, Unit::Decibels, Taper::Fader);
const PAN: Kind = Kind::linear(-1.0, 1.0, 0.0, Unit::Pan);
const TIME: Kind = Kind::linear(0.0, 1e6, 0.0, Unit::Seconds);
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
        /// Whether the next recording has it.
        Arm("arm", "Record", SWITCH, Stored(Mix));
        /// Where an audio track is recorded: before all processing, or after its fader. Any other is recorded after its fader.
        RecordTap("record-tap", "Record from", Choice(&["input", "post-fader"]), Stored(Mix));
        /// Keeps a scene from changing it, its inserts, and the sends from and into it.
        Safe("safe", "Recall safe", SWITCH, Stored(Mix));
        /// The names of the users and the groups of users whose own it is, with commas between them.
        Crew("crew", "Crew", MESSAGE, Stored(Users));
        /// The fader. -144 is silence.
        Gain("gain", "Level", FADER, Stored(Monitor));
        /// Pan of a mono track, balance of a stereo one. No effect on a mono destination.
        Pan("pan", "Pan", PAN, Stored(Mix));
        /// The law of the track's pan and of its sends' pans.
        PanLaw("pan-law", "Pan law", Choice(&["equal-power", "linear"]), Stored(Mix));
        /// Silences the track's connections and post-fader sends.
        Mute("mute", "Mute", SWITCH, Stored(Mix));
        /// Pre-fader listen into the solo bus.
        Solo("solo", "Solo", SWITCH, Stored(Mix));
        /// The nodes that the track is connected to.
        TrackOutputs("outputs", "Outputs", List, ReadOnly);
        /// The ids of its sends, in order.
        TrackSends("sends", "Sends", List, ReadOnly);
        /// The ids of its inserts, in order.
        TrackInserts("inserts", "Inserts", List, ReadOnly);
        /// The ids of the groups that it is in.
        TrackGroups("groups", "Groups", List, ReadOnly);
        /// The track whose pre-fader sound drives the compressor, or 0 for its own.
        CompSidechain("comp/sidechain", "Side-chain", ID, Stored(Patch));
        /// Takes the track out of delay compensation: nothing that feeds it, and no device output that it feeds, waits.
        LowLatency("low-latency", "Low latency", SWITCH, Stored(Patch));
        /// How late its sound is at the fader, in frames, from its own inserts and all before it.
        TrackLatency("latency", "Latency", ID, ReadOnly);
    }
    Strip {
        /// Gain at the start of the chain.
        Trim("trim", "Trim", Kind::linear(-24.0, 24.0, 0.0, Unit::Decibels), Stored(Mix));
        /// Inverts the signal at the start of the chain.
        Polarity("polarity", "Polarity", SWITCH, Stored(Mix));
        /// Turns the high-pass on.
        HpfOn("hpf/on", "High-pass", SWITCH, Stored(Mix));
        /// The high-pass's corner, 3 dB down.
        HpfFreq("hpf/freq", "High-pass frequency", Kind::logarithmic(20.0, 2000.0, 80.0, Unit::Hertz), Stored(Mix));
        /// The high-pass's slope in dB an octave. Both are Butterworth.
        HpfSlope("hpf/slope", "High-pass slope", Steps(&[12, 24]), Stored(Mix));
        /// Turns the gate on.
        GateOn("gate/on", "Gate", SWITCH, Stored(Mix));
        /// The peak level at which the gate opens.
        GateThreshold("gate/threshold", "Gate threshold", Kind::linear(-90.0, 0.0, -40.0, Unit::Decibels), Stored(Mix));
        /// The most that the gate attenuates. The sign is ignored.
        GateRange("gate/range", "Gate range", Kind::linear(0.0, 120.0, 60.0, Unit::Attenuation), Stored(Mix));
        /// The expansion below the threshold. At 100 it is a gate, either open or shut.
        GateRatio("gate/ratio", "Gate ratio", Kind::logarithmic(1.0, 100.0, 100.0, Unit::Ratio), Stored(Mix));
        /// The time constant of opening.
        GateAttack("gate/attack", "Gate attack", time(0.05, 500.0, 1.0), Stored(Mix));
        /// How long it stays open after the last peak above the threshold.
        GateHold("gate/hold", "Gate hold", time(2.0, 5000.0, 50.0), Stored(Mix));
        /// The time constant of closing.
        GateRelease("gate/release", "Gate release", time(1.0, 5000.0, 100.0), Stored(Mix));
        /// Makes the gate listen through a band-pass.
        GateKeyOn("gate/key/on", "Key filter", SWITCH, Stored(Mix));
        /// The key filter's centre.
        GateKeyFreq("gate/key/freq", "Key frequency", frequency(1000.0), Stored(Mix));
        /// The key filter's Q.
        GateKeyQ("gate/key/q", "Key Q", Q, Stored(Mix));
        /// Turns the EQ on.
        EqOn("eq/on", "EQ", Switch(true), Stored(Mix));
        /// Band 1's shape.
        Eq1Type("eq/1/type", "Band 1 shape", SHAPE, Stored(Mix));
        /// Band 1's centre or corner.
        Eq1Freq("eq/1/freq", "Band 1 frequency", frequency(80.0), Stored(Mix));
        /// Band 1's gain, if it is a peak or a shelf.
        Eq1Gain("eq/1/gain", "Band 1 gain", EQ_GAIN, Stored(Mix));
        /// Band 1's Q, as in the Audio EQ Cookbook.
        Eq1Q("eq/1/q", "Band 1 Q", Q, Stored(Mix));
        /// Band 2's shape.
        Eq2Type("eq/2/type", "Band 2 shape", SHAPE, Stored(Mix));
        /// Band 2's centre or corner.
        Eq2Freq("eq/2/freq", "Band 2 frequency", frequency(250.0), Stored(Mix));
        /// Band 2's gain, if it is a peak or a shelf.
        Eq2Gain("eq/2/gain", "Band 2 gain", EQ_GAIN, Stored(Mix));
        /// Band 2's Q, as in the Audio EQ Cookbook.
        Eq2Q("eq/2/q", "Band 2 Q", Q, Stored(Mix));
        /// Band 3's shape.
        Eq3Type("eq/3/type", "Band 3 shape", SHAPE, Stored(Mix));
        /// Band 3's centre or corner.
        Eq3Freq("eq/3/freq", "Band 3 frequency", frequency(1000.0), Stored(Mix));
        /// Band 3's gain, if it is a peak or a shelf.
        Eq3Gain("eq/3/gain", "Band 3 gain", EQ_GAIN, Stored(Mix));
        /// Band 3's Q, as in the Audio EQ Cookbook.
        Eq3Q("eq/3/q", "Band 3 Q", Q, Stored(Mix));
        /// Band 4's shape.
        Eq4Type("eq/4/type", "Band 4 shape", SHAPE, Stored(Mix));
        /// Band 4's centre or corner.
        Eq4Freq("eq/4/freq", "Band 4 frequency", frequency(3500.0), Stored(Mix));
        /// Band 4's gain, if it is a peak or a shelf.
        Eq4Gain("eq/4/gain", "Band 4 gain", EQ_GAIN, Stored(Mix));
        /// Band 4's Q, as in the Audio EQ Cookbook.
        Eq4Q("eq/4/q", "Band 4 Q", Q, Stored(Mix));
        /// Band 5's shape.
        Eq5Type("eq/5/type", "Band 5 shape", SHAPE, Stored(Mix));
        /// Band 5's centre or corner.
        Eq5Freq("eq/5/freq", "Band 5 frequency", frequency(10_000.0), Stored(Mix));
        /// Band 5's gain, if it is a peak or a shelf.
        Eq5Gain("eq/5/gain", "Band 5 gain", EQ_GAIN, Stored(Mix));
        /// Band 5's Q, as in the Audio EQ Cookbook.
        Eq5Q("eq/5/q", "Band 5 Q", Q, Stored(Mix));
        /// Turns the compressor on.
        CompOn("comp/on", "Compressor", SWITCH, Stored(Mix));
        /// The peak level at the middle of the knee.
        CompThreshold("comp/threshold", "Compressor threshold", Kind::linear(-80.0, 0.0, -20.0, Unit::Decibels), Stored(Mix));
        /// The compression above the knee.
        CompRatio("comp/ratio", "Compressor ratio", Kind::logarithmic(1.0, 100.0, 3.0, Unit::Ratio), Stored(Mix));
        /// The knee's whole width.
        CompKnee("comp/knee", "Compressor knee", Kind::linear(0.0, 24.0, 6.0, Unit::Attenuation), Stored(Mix));
        /// The time constant with which the reduction in dB grows.
        CompAttack("comp/attack", "Compressor attack", time(0.05, 500.0, 10.0), Stored(Mix));
        /// The time constant with which it shrinks.
        CompRelease("comp/release", "Compressor release", time(1.0, 5000.0, 100.0), Stored(Mix));
        /// Gain after the compressor, while it is on.
        CompMakeup("comp/makeup", "Compressor make-up", Kind::linear(-12.0, 24.0, 0.0, Unit::Decibels), Stored(Mix));
        /// Delays the track, to the nearest frame. It is meant, and so is not compensated.
        Delay("delay", "Delay", Kind::number(0.0, 500.0, 0.0, Unit::Milliseconds, Taper::Square), Stored(Mix));
    }
    AudioTrack {
        /// The device inputs that are connected to the track.
        TrackInputs("inputs", "Inputs", List, ReadOnly);
        /// What the track plays. The inputs stay connected while they are not heard.
        Source("source", "Source", Choice(Source::NAMES), Stored(Patch));
        /// The sine's peak level in dBFS. Pink noise has the same RMS level as that sine.
        SignalLevel("signal/level", "Signal level", Kind::linear(-60.0, 0.0, -20.0, Unit::Decibels), Stored(Mix));
        /// The sine's frequency.
        SignalFreq("signal/freq", "Frequency", frequency(1000.0), Stored(Mix));
        /// Decaying bursts a minute, in step across tracks. 0 is a steady signal.
        SignalPulse("signal/pulse", "Pulse", Kind::linear(0.0, 480.0, 0.0, Unit::PerMinute), Stored(Mix));
        /// The file to play: a name from `/media/list`, or empty.
        PlayerFile("player/file", "File", LABEL, Stored(Mix));
        /// Plays or pauses. Turns itself off at the end of the file.
        PlayerPlaying("player/playing", "Play", SWITCH, Stored(Mix));
        /// Starts again at the end of the file, without a gap.
        PlayerLoop("player/loop", "Loop", SWITCH, Stored(Mix));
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
        SendTap("tap", "Tap", Kind::Tap, Stored(Patch));
        /// The send's level. -144 is silence.
        SendGain("gain", "Send level", FADER, Stored(Monitor));
        /// The send's own pan; the track's pan does not reach it.
        SendPan("pan", "Send pan", PAN, Stored(Monitor));
        /// Silences the send.
        SendMute("mute", "Mute", SWITCH, Stored(Monitor));
        /// Lets the source's mute silence a send that taps before the fader.
        SendFollowMute("follow-mute", "Follow mute", SWITCH, Stored(Mix));
    }
    Insert {
        /// What it runs: a URI from `/plugins/list`.
        InsertUri("uri", "Plug-in", LABEL, ReadOnly);
        /// The track that it is on.
        InsertTrack("track", "Track", ID, ReadOnly);
        /// The template that gives it its face: a name from `/template/list`, or empty.
        InsertTemplate("template", "Template", LABEL, ReadOnly);
        /// Its name. A new insert has its plug-in's.
        InsertName("name", "Name", Text(NAME_CHARS), Stored(Patch));
        /// Fades to the dry signal. The insert keeps running, and keeps its latency.
        InsertBypass("bypass", "Bypass", SWITCH, Stored(Mix));
        /// Off frees its processor time and its latency.
        InsertActive("active", "Active", Switch(true), Stored(Mix));
        /// `restarting` covers the first start too. A `missing` insert passes the sound on and keeps its settings.
        InsertStatus("status", "Status", Choice(&["running", "restarting", "failed", "missing"]), ReadOnly);
    }
    Plugin {
        /// Why it is not running or not keeping up, or empty.
        InsertProblem("problem", "Problem", MESSAGE, ReadOnly);
        /// Counts up when the answer to `/insert/describe` changes; 0 until the plug-in has started.
        InsertRevision("revision", "Revision", ID, ReadOnly);
        /// The track whose pre-fader sound feeds its side-chain input, or 0 for silence.
        InsertSidechain("sidechain", "Side-chain", ID, Stored(Patch));
        /// Gives it a whole block of time, beside the mix, for a block of latency.
        InsertBuffered("buffered", "Extra buffer", SWITCH, Stored(Patch));
        /// Its program, counted from 1, or 0 if it has none. The show keeps what the program sets.
        InsertProgram("program", "Program", ID, Live(Play));
        /// Its latency in frames, with any extra buffer.
        InsertLatency("latency", "Latency", ID, ReadOnly);
        /// How many of its blocks of 64 frames came too late to be heard.
        InsertLate("late", "Late blocks", ID, ReadOnly);
    }
    Instrument {
        /// How much of its files is still to be read; 0 once it has them all.
        InstrumentLoading("instrument/loading", "Loading", Kind::linear(0.0, 100.0, 0.0, Unit::Percent), ReadOnly);
        /// Why some of its files cannot be used, or empty.
        InstrumentProblem("instrument/problem", "Problem", MESSAGE, ReadOnly);
        /// Counts up when an answer to `/insert/contents` changes.
        InstrumentRevision("instrument/revision", "Revision", ID, ReadOnly);
        /// A groovebox's place in its cycle. Set it to seek.
        InstrumentPosition("instrument/position", "Position", Kind::linear(0.0, 1.0, 0.0, Unit::Plain), Live(Play));
        /// `{"serial", "key", "velocity"}` for the last few keys that it was played, the latest last.
        InstrumentKeys("instrument/keys", "Keys", List, ReadOnly);
    }
    InsertParam {
        /// One of the insert's own parameters, over its whole range. The default is the plug-in's.
        InsertParam("param/KEY", "Parameter", Kind::linear(0.0, 1.0, 0.0, Unit::Plain), Stored(Play));
        /// A third-party plug-in's own words for that value, with its unit.
        InsertText("text/KEY", "Value", LABEL, ReadOnly);
        /// A piece of a built-in instrument's data, such as a file's name or a lane's steps.
        InsertData("data/KEY", "Setting", Text(16_384), Stored(Play));
    }
    Group {
        /// Whether it has a fader as well as a mute.
        GroupKind("kind", "Kind", Choice(GroupKind::NAMES), ReadOnly);
        /// The name on its strip.
        GroupName("name", "Name", Text(NAME_CHARS), Stored(Patch));
        /// Mutes every track in the group, leaving their own mutes as they are.
        GroupMute("mute", "Mute", SWITCH, Stored(Mix));
    }
    Dca {
        /// Added to the fader of every track in the group.
        GroupGain("gain", "Level", FADER, Stored(Mix));
    }
    Show {
        /// The ids of the groups, in order.
        ShowGroups("show/groups", "Groups", List, ReadOnly);
        /// Quarter notes a minute, for delays, plug-ins and MIDI clock.
        Tempo("show/tempo", "Tempo", Kind::linear(30.0, 300.0, 120.0, Unit::PerMinute), Stored(Mix));
        /// The upper figure of the time signature.
        Beats("show/beats", "Beats in a bar", Steps(&[4, 1, 2, 3, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]), Stored(Mix));
        /// The lower figure of the time signature.
        BeatUnit("show/beat-unit", "Beat", Steps(&[4, 2, 8, 16]), Stored(Mix));
        /// Each time it is turned on is one tap of the tempo. It reads as off.
        TempoTap("show/tap", "Tap", SWITCH, Live(Mix));
        /// `{"id", "from", "to", "channel", "to-channel", "kinds"}` for each route of the MIDI matrix.
        MidiRoutes("midi/routes", "MIDI routes", List, ReadOnly);
        /// `{"id", "address", "source", "channel", "control", "mode", "feedback", "range"}` for each mapping.
        MidiMappings("midi/mappings", "MIDI mappings", List, ReadOnly);
        /// The MIDI file to play: a name from `/media/list`, or empty.
        MidiFile("midi/player/file", "MIDI file", LABEL, Stored(Mix));
        /// Plays or pauses. Turns itself off at the end of the file.
        MidiPlaying("midi/player/playing", "Play the MIDI file", SWITCH, Stored(Mix));
        /// Starts again at the end of the file.
        MidiLoop("midi/player/loop", "Loop the MIDI file", SWITCH, Stored(Mix));
        /// The place in the file. Set it to seek.
        MidiPosition("midi/player/position", "Position in the MIDI file", TIME, Live(Mix));
        /// The file's length; 0 while it is unknown.
        MidiLength("midi/player/length", "Length", TIME, ReadOnly);
        /// Why the file cannot be played, or empty.
        MidiFileProblem("midi/player/problem", "Problem", MESSAGE, ReadOnly);
        /// The open show's name. `/show/rename` changes it.
        ShowName("show/name", "Show", Text(NAME_CHARS), ReadOnly);
        /// The ids of the tracks, in order.
        ShowTracks("show/tracks", "Tracks", List, ReadOnly);
        /// The output track that is the main mix, or 0. The first output added becomes it.
        ShowMain("show/main", "Main output", ID, Stored(Patch));
        /// The samples of the next recording.
        RecordFormat("record/format", "Format", Choice(&["float", "24-bit"]), Stored(Files));
        /// `{"name", "fade"}` for each scene, in order.
        Scenes("scenes/list", "Scenes", List, ReadOnly);
        /// The scene that was last recalled or stored, from which next and previous count.
        CurrentScene("scenes/current", "Current scene", Text(NAME_CHARS), Stored(Mix));
        /// Keeps a scene from changing the levels of tracks and DCA groups.
        SafeFaders("scenes/safe/faders", "Faders", SWITCH, Stored(Mix));
        /// Keeps a scene from changing the mutes of tracks and groups.
        SafeMutes("scenes/safe/mutes", "Mutes", SWITCH, Stored(Mix));
        /// Keeps a scene from changing pans.
        SafePans("scenes/safe/pans", "Pans", SWITCH, Stored(Mix));
        /// Keeps a scene from changing sends.
        SafeSends("scenes/safe/sends", "Sends", SWITCH, Stored(Mix));
        /// Keeps a scene from changing trim, polarity, the high-pass, delay and test signals.
        SafeInputs("scenes/safe/inputs", "Inputs", SWITCH, Stored(Mix));
        /// Keeps a scene from changing EQs.
        SafeEq("scenes/safe/eq", "EQ", SWITCH, Stored(Mix));
        /// Keeps a scene from changing gates and compressors.
        SafeDynamics("scenes/safe/dynamics", "Dynamics", SWITCH, Stored(Mix));
        /// Keeps a scene from changing inserts, the tempo and the time signature.
        SafeInserts("scenes/safe/inserts", "Inserts", SWITCH, Stored(Mix));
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
        /// Whether the mixer speaks MoE, which anyone on its network can.
        SettingMoe("settings/moe/on", "MoE", SWITCH, Stored(System));
        /// The mixer's own IPv4 address on the boxes' network, or empty for the first /24 network found.
        SettingMoeAddress("settings/moe/address", "Own address", LABEL, Stored(System));
        /// Subscribes the mixer's channel 1 to channel 1 of each box that joins, as boxes do.
        SettingMoeWelcome("settings/moe/welcome", "Subscribe newcomers", SWITCH, Stored(System));
        /// Whether the mixer speaks RTP-MIDI, which anyone on its network can.
        SettingRtp("settings/rtp/on", "RTP-MIDI", SWITCH, Stored(System));
        /// The name that peers see, or empty for `Foldback on` and the machine's name.
        SettingRtpName("settings/rtp/name", "Session name", Text(40), Stored(System));
        /// The control port, or 0 for 5004. The data port is the next.
        SettingRtpPort("settings/rtp/port", "Port", Integer { min: 1024, max: 65_534 }, Stored(System));
        /// Peers to invite that mDNS does not find: IP addresses, each with any port, with commas between them.
        SettingRtpPeers("settings/rtp/peers", "Peers to invite", MESSAGE, Stored(System));
        /// `{"endpoint", "source", "destination"}` for each MIDI port and peer that is there.
        MidiEndpoints("midi/endpoints", "MIDI ports", List, ReadOnly);
        /// `{"number", "own", "table": [{"channel", "device", "to-channel"}]}` for each MoE device.
        MoeDevices("midi/moe/devices", "MoE devices", List, ReadOnly);
        /// Why MoE is not running although it is on, or empty.
        MoeProblem("midi/moe/problem", "Problem", MESSAGE, ReadOnly);
        /// `{"name", "address", "state", "round-trip"}` for each RTP-MIDI peer.
        RtpPeers("midi/rtp/peers", "RTP-MIDI peers", List, ReadOnly);
        /// What is keeping RTP-MIDI from working, or empty.
        RtpProblem("midi/rtp/problem", "Problem", MESSAGE, ReadOnly);
        /// The datagrams of either protocol that have been dropped as malformed.
        MidiMalformed("midi/malformed", "Malformed datagrams", Count, ReadOnly);
        /// The address that is waiting for a control to be moved, or empty.
        MidiLearning("midi/learning", "Learning", LABEL, ReadOnly);
        /// Sends Start or Stop with the clock, and follows those of a clock that it follows.
        ClockRunning("midi/clock/running", "Run", SWITCH, Live(Mix));
        /// The endpoint whose clock sets the tempo, or empty.
        ClockSource("midi/clock/source", "Following", MESSAGE, ReadOnly);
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
        EngineLoad("engine/load", "DSP load", Kind::linear(0.0, 1000.0, 0.0, Unit::Percent), ReadOnly);
        /// Whether the system gave the audio threads real-time priority.
        EngineRealtime("engine/realtime", "Real-time priority", SWITCH, ReadOnly);
        /// Gaps in the input or output since the host started.
        EngineDropouts("engine/dropouts", "Dropouts", Integer { min: 1, max: i32::MAX }, ReadOnly);
        /// Counts up when another show is opened, ahead of that show's values.
        ShowSerial("show/serial", "Show", ID, ReadOnly);
        /// Counts up when a command changes the list of shows, of media, of presets or of takes.
        FileChanges("files/changes", "Changes", ID, ReadOnly);
        /// Counts up when a user, a group of users or a token is added, changed or removed.
        AccessChanges("access/changes", "Changes", ID, ReadOnly);
        /// `{"name", "connections"}` for everyone who can see the mixer. It follows within a second.
        Present("crew/present", "Connected", List, ReadOnly);
        /// `{"address", "name", "connection"}` for each control that someone is holding.
        Holding("crew/holding", "Held", List, ReadOnly);
        /// The take that is being recorded, or empty.
        RecordTake("record/take", "Recording", LABEL, ReadOnly);
        /// How much of it is on the disk, in whole seconds.
        RecordSeconds("record/seconds", "Recorded", TIME, ReadOnly);
        /// The take that is in place of the inputs, or empty while they are live.
        SoundcheckTake("soundcheck/take", "Virtual soundcheck", LABEL, ReadOnly);
        /// The ids of the tracks that hear it. Any others are live.
        SoundcheckTracks("soundcheck/tracks", "Tracks of the soundcheck", List, ReadOnly);
        /// Whether that take is playing. While it is not, its tracks are silent.
        SoundcheckPlaying("soundcheck/playing", "Play the take", SWITCH, Live(Files));
        /// Whether it starts again at its end.
        SoundcheckLoop("soundcheck/loop", "Loop the take", SWITCH, Live(Files));
        /// Where it is. Set it to seek.
        SoundcheckPosition("soundcheck/position", "Position in the take", TIME, Live(Files));
        /// How long it is.
        SoundcheckLength("soundcheck/length", "Length", TIME, ReadOnly);
        /// How many plug-in files are still to be scanned.
        PluginsUnscanned("plugins/unscanned", "Files to scan", ID, ReadOnly);
        /// The name of the file that is being scanned, or empty.
        PluginsScanning("plugins/scanning", "Scanning", LABEL, ReadOnly);
        /// Counts up when the list of plug-ins or the block list changes.
        PluginChanges("plugins/changes", "Changes", ID, ReadOnly);
        /// Counts up when a template is added, changed or removed.
        TemplateChanges("templates/changes", "Changes", ID, ReadOnly);
        /// News about the files, such as a damaged show or a full disk. Set it empty to dismiss it.
        Notice("notice/text", "Notice", MESSAGE, Live(Files));
    }
}

/// Each EQ band's shape, frequency, gain and Q.
pub const EQ_BANDS: [[Param; 4]; 5] = [
    [Param::Eq1Type, Param::Eq1Freq, Param::Eq1Gain, Param::Eq1Q],
    [Param::Eq2Type, Param::Eq2Freq, Param::Eq2Gain, Param::Eq2Q],
    [Param::Eq3Type, Param::Eq3Freq, Param::Eq3Gain, Param::Eq3Q],
    [Param::Eq4Type, Param::Eq4Freq, Param::Eq4Gain, Param::Eq4Q],
    [Param::Eq5Type, Param::Eq5Freq, Param::Eq5Gain, Param::Eq5Q],
];
