//! The demo: a band of built-in instruments, mixed. No input is patched, and the main fader starts low.

mod music;

use music::{PARTS, Part, Sound};

use super::{GroupKind, MidiEntry, Show, Tap, TrackKind, starters::add};
use crate::{
    InsertId, Key, Node, Param,
    Param::*,
    Port, Refusal, TrackId,
    effects::{DELAY, Effect, LIMITER, REVERB},
    instruments::{GROOVEBOX, Instrument, LANES, crossing, key, numbered},
    midi::{Endpoint, Route},
};

/// The parts before this one are the drums.
const BASS: usize = 3;
const LEAD: usize = 7;

/// A part's fader and pan, its high-pass, its sends to the wedge and the in-ear, and that to the hall.
type Mix = (f32, f32, f32, [f32; 2], Option<f32>);

const MIX: [Mix; 9] = [
    (-3.0, 0.0, 30.0, [-10.0, -8.0], None),
    (-4.5, 0.0, 90.0, [-14.0, -11.0], Some(-12.0)),
    (-11.0, 0.35, 400.0, [-22.0, -14.0], None),
    (-2.0, 0.0, 30.0, [-10.0, -10.0], None),
    (-5.0, -0.5, 100.0, [-12.0, -8.0], Some(-12.0)),
    (-7.0, 0.45, 110.0, [-14.0, -11.0], Some(-14.0)),
    (-10.0, -0.15, 160.0, [-18.0, -16.0], Some(-10.0)),
    (-1.5, 0.0, 140.0, [-4.0, -5.0], Some(-7.0)),
    (-13.0, -0.3, 300.0, [-22.0, -17.0], Some(-3.0)),
];

/// For each part, its EQ and its dynamics.
const TONE: [&[(Param, f32)]; 9] = [
    &[
        (Eq1Gain, 3.0),
        (Eq2Gain, -5.0),
        (Eq4Gain, 4.5),
        (CompOn, 1.0),
        (CompThreshold, -14.0),
        (CompAttack, 20.0),
    ],
    &[(Eq2Gain, 2.0), (Eq3Gain, -2.5), (Eq5Gain, 2.0), (GateOn, 1.0), (CompOn, 1.0), (CompThreshold, -18.0)],
    &[(Eq4Gain, -2.0), (Eq5Gain, 2.0)],
    &[(Eq2Gain, -2.0), (Eq3Freq, 800.0), (Eq3Gain, 3.0), (CompOn, 1.0), (CompRatio, 4.0), (CompMakeup, 3.0)],
    &[(Eq2Gain, -3.0), (Eq4Gain, 3.0), (CompOn, 1.0), (CompThreshold, -22.0), (CompRatio, 2.0)],
    &[(Eq2Gain, -3.0), (Eq4Gain, 2.0)],
    &[(Eq2Gain, -2.0), (Eq3Gain, -3.0)],
    &[(Eq3Gain, 1.5), (Eq4Gain, -2.0), (CompOn, 1.0), (CompThreshold, -22.0), (CompRatio, 2.5)],
    &[(Eq5Gain, 2.5)],
];

/// Each scene's name and fade, and how far each part's fader is from the full band's.
const SCENES: [(&str, f32, [f32; 9]); 4] = [
    ("Intro", 2.0, [OUT, OUT, -4.0, OUT, 1.0, 2.0, OUT, OUT, 3.0]),
    ("Verse", 1.0, [0.0, -2.0, 0.0, 0.0, 1.0, 0.0, OUT, -3.0, OUT]),
    ("Chorus", 0.5, [0.0; 9]),
    ("Breakdown", 3.0, [-3.0, OUT, OUT, 0.0, OUT, OUT, 4.0, OUT, 4.0]),
];
const OUT: f32 = -144.0;

pub fn band(show: &mut Show) -> Result<(), Refusal> {
    show.set(Tempo.into(), 96.0.into())?;
    let mut tracks = Vec::new();
    for ((part, (gain, pan, cut, ..)), tone) in PARTS.iter().zip(MIX).zip(TONE) {
        let id = add(show, TrackKind::Instrument, part.name, if part.name == "Organ" { 2 } else { 1 }, gain)?;
        for (param, value) in [(Pan, pan), (HpfOn, 1.0), (HpfFreq, cut)].iter().chain(tone) {
            show.set(id.at(*param), (*value).into())?;
        }
        tracks.push(id);
    }
    wire(show, &tracks)?;
    PARTS.iter().zip(&tracks).try_for_each(|(part, track)| cast(show, part, *track))?;
    let echo = show.add_insert(tracks[LEAD], DELAY.uri)?;
    set(show, echo, key("note"), 1.0)?;
    let players = show.add_group(GroupKind::Dca, "Backing")?;
    tracks[..LEAD].iter().try_for_each(|track| show.assign(players, *track, true))?;
    for (name, fade, offsets) in SCENES {
        for ((track, (gain, ..)), offset) in tracks.iter().zip(MIX).zip(offsets) {
            show.set(track.at(Gain), (gain + offset).into())?;
        }
        show.store_scene(name).and_then(|name| show.fade_scene(&name, fade))?;
    }
    let (chorus, ..) = SCENES[2];
    show.recall_changes(chorus)?.into_iter().try_for_each(|(address, value)| show.set(address, value))?;
    show.set(CurrentScene.into(), chorus.into())
}

/// The buses, the hall and the outputs, and the ways to them.
fn wire(show: &mut Show, tracks: &[TrackId]) -> Result<(), Refusal> {
    let drums = add(show, TrackKind::Bus, "Drums", 2, 0.0)?;
    let music = add(show, TrackKind::Bus, "Music", 2, 0.0)?;
    let monitors =
        [add(show, TrackKind::Output, "Wedge", 1, -4.0)?, add(show, TrackKind::Output, "In-ear", 2, -6.0)?];
    let main = add(show, TrackKind::Output, "Main", 2, -20.0)?;
    let hall = add(show, TrackKind::Fx, "Hall", 2, -6.0)?;
    show.move_track(hall, tracks.len() + 2)?;
    show.add_insert(hall, REVERB.uri)?;
    show.add_insert(monitors[1], LIMITER.uri)?;
    show.set(ShowMain.into(), (main.0 as f32).into())?;
    // A scene is for the band, and must not take back what someone has done to the loudspeakers' level.
    show.set(main.at(Safe), true.into())?;
    for (index, (&track, (.., levels, reverb))) in tracks.iter().zip(MIX).enumerate() {
        show.connect(Node::Track(track), Node::Track(if index < BASS { drums } else { music }))?;
        let sends = monitors.into_iter().zip(levels).map(|(monitor, level)| (monitor, Tap::PreFader, level));
        for (target, tap, level) in sends.chain(reverb.map(|level| (hall, Tap::PostFader, level))) {
            let send = show.add_send(track, target, tap)?;
            show.set(send.at(SendGain), level.into())?;
            show.set(send.at(SendFollowMute), true.into())?;
        }
    }
    [drums, music, hall]
        .into_iter()
        .try_for_each(|bus| show.connect(Node::Track(bus), Node::Track(main)).map(drop))?;
    show.connect(Node::Track(main), Node::Output(Port::Stereo(1))).map(drop)
}

/// Gives a part its instruments and its notes.
fn cast(show: &mut Show, part: &Part, track: TrackId) -> Result<(), Refusal> {
    let sequencer = show.add_insert(track, GROOVEBOX.uri)?;
    set(show, sequencer, key("bars"), part.bars)?;
    set(show, sequencer, key("playing"), 1.0)?;
    for (lane, steps) in part.lanes.iter().enumerate() {
        let slot = if let Sound::Slots(slots) = part.sound { slots[lane] } else { 0 };
        show.set(sequencer.data(numbered("lane", lane)), (*steps).into())?;
        set(show, sequencer, numbered("steps", lane), steps.split_whitespace().count() as f32)?;
        set(show, sequencer, crossing(lane, lane), 0.0)?;
        set(show, sequencer, crossing(lane, slot), 1.0)?;
    }
    let Sound::Other(instrument, presets) = part.sound else { return Ok(()) };
    // Keys that are played on this track are for the instrument, and leave the pattern as it is.
    set(show, sequencer, key("keys"), 1.0)?;
    (0..LANES).try_for_each(|slot| show.set(sequencer.data(numbered("sample", slot)), "".into()))?;
    let voice = show.add_insert(track, instrument.effect().uri)?;
    if instrument == Instrument::SoundFont {
        show.set(voice.data(numbered("presets", 0)), presets.into())?;
        set(show, voice, key("level"), 0.0)?;
    } else {
        set(show, voice, key("low-pass"), 2200.0)?;
        set(show, voice, key("low-resonance"), 15.0)?;
        set(show, voice, key("release"), 900.0)?;
    }
    show.add_midi(MidiEntry::Route(Route::new(0, Endpoint::Insert(sequencer), Endpoint::Insert(voice))))
        .map(drop)
}

/// Sets a built-in insert's parameter in its own unit.
fn set(show: &mut Show, insert: InsertId, key: Key, value: f32) -> Result<(), Refusal> {
    let param = Effect::find(&show.insert(insert)?.1.uri).and_then(|effect| effect.param(key.as_str()));
    show.set(insert.param(key), param.map_or(value, |param| param.normalised(value)).into())
}
