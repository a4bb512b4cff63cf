//! What a new show holds. None of them can be loud or feed back when it opens.

use super::{Show, Source, Starter, Tap, TrackKind};
use crate::{Decibels, Node, Param, Port, Refusal, TrackId};

impl Starter {
    /// A new show, named after this starter.
    pub fn show(self) -> Show {
        let mut show = Show::new(self.as_str());
        match self {
            Self::Empty => Ok(()),
            Self::Default => three_tracks(&mut show),
            Self::Demo => band(&mut show),
        }
        .expect("the starters keep the show's rules");
        show
    }
}

fn add(show: &mut Show, kind: TrackKind, name: &str, channels: u32, gain: f32) -> Result<TrackId, Refusal> {
    let id = show.add_track(kind, name, channels, None)?;
    show.set(id.at(Param::Gain), gain.into())?;
    Ok(id)
}

/// The inputs are patched with their faders down, so no microphone reaches a speaker unasked.
fn three_tracks(show: &mut Show) -> Result<(), Refusal> {
    let mut inputs = Vec::new();
    for channel in 1..=3 {
        let id = add(show, TrackKind::Audio, &format!("Input {channel}"), 1, Decibels::SILENCE.0 as f32)?;
        show.connect(Node::Input(Port::Mono(channel)), Node::Track(id))?;
        inputs.push(id);
    }
    let group = Node::Track(add(show, TrackKind::Bus, "Group", 2, 0.0)?);
    let main = Node::Track(add(show, TrackKind::Output, "Main", 2, 0.0)?);
    for id in inputs {
        show.connect(Node::Track(id), group)?;
    }
    show.connect(group, main)?;
    show.connect(main, Node::Output(Port::Stereo(1)))?;
    Ok(())
}

/// Name, source, Hz, bursts a minute, signal level, fader and pan: drums and an A minor chord.
const BAND: [(&str, Source, f32, f32, f32, f32, f32); 9] = [
    ("Kick", Source::Sine, 55.0, 96.0, -8.0, -3.0, 0.0),
    ("Snare", Source::Pink, 1000.0, 48.0, -15.0, -5.5, 0.0),
    ("Hats", Source::Pink, 1000.0, 384.0, -20.0, -12.0, 0.35),
    ("Bass", Source::Sine, 110.0, 192.0, -12.0, -4.0, 0.0),
    ("Guitar", Source::Sine, 329.63, 128.0, -14.0, -7.0, -0.5),
    ("Keys", Source::Sine, 261.63, 64.0, -13.0, -6.0, 0.5),
    ("Organ", Source::Sine, 220.0, 24.0, -14.0, -9.0, -0.2),
    ("Lead", Source::Sine, 659.26, 72.0, -18.0, 1.5, 0.0),
    ("Bells", Source::Sine, 880.0, 36.0, -16.0, -12.0, -0.3),
];

/// Generated sound only: no input is patched, and the main fader starts low.
fn band(show: &mut Show) -> Result<(), Refusal> {
    let mut players = Vec::new();
    for (name, source, frequency, pulse, level, gain, pan) in BAND {
        let id = add(show, TrackKind::Audio, name, 1, gain)?;
        show.set(id.at(Param::Source), source.as_str().into())?;
        for (param, value) in [
            (Param::SignalFreq, frequency),
            (Param::SignalPulse, pulse),
            (Param::SignalLevel, level),
            (Param::Pan, pan),
        ] {
            show.set(id.at(param), value.into())?;
        }
        players.push(id);
    }
    let drums = Node::Track(add(show, TrackKind::Bus, "Drums", 2, 0.0)?);
    let music = Node::Track(add(show, TrackKind::Bus, "Music", 2, 0.0)?);
    let wedge = add(show, TrackKind::Output, "Wedge", 1, -4.0)?;
    let in_ear = add(show, TrackKind::Output, "In-ear", 2, -6.0)?;
    let main = add(show, TrackKind::Output, "Main", 2, -20.0)?;
    show.set(Param::ShowMain.into(), (main.0 as f32).into())?;
    for (index, &id) in players.iter().enumerate() {
        show.connect(Node::Track(id), if index < 3 { drums } else { music })?;
        for (monitor, gain) in
            [(wedge, -10.0 - 4.0 * (index % 3) as f32), (in_ear, -8.0 - 3.0 * (index % 4) as f32)]
        {
            let send = show.add_send(id, monitor, Tap::PreFader)?;
            show.set(send.at(Param::SendGain), gain.into())?;
            show.set(send.at(Param::SendFollowMute), true.into())?;
        }
    }
    show.connect(drums, Node::Track(main))?;
    show.connect(music, Node::Track(main))?;
    show.connect(Node::Track(main), Node::Output(Port::Stereo(1)))?;
    polish(show, &players, main)
}

/// Gives the band a reverb, and its kick some EQ and compression.
fn polish(show: &mut Show, players: &[TrackId], main: TrackId) -> Result<(), Refusal> {
    let hall = add(show, TrackKind::Fx, "Hall", 2, -6.0)?;
    show.move_track(hall, players.len() + 2)?;
    show.add_insert(hall, crate::effects::REVERB.uri)?;
    show.connect(Node::Track(hall), Node::Track(main))?;
    for player in [players[1], players[7], players[8]] {
        let send = show.add_send(player, hall, Tap::PostFader)?;
        show.set(send.at(Param::SendGain), (-6.0).into())?;
    }
    for (param, value) in [
        (Param::HpfOn, 1.0),
        (Param::HpfFreq, 30.0),
        (Param::Eq1Gain, 4.0),
        (Param::Eq2Gain, -5.0),
        (Param::Eq4Gain, 4.5),
        (Param::CompOn, 1.0),
        (Param::CompThreshold, -14.0),
    ] {
        show.set(players[0].at(param), value.into())?;
    }
    Ok(())
}
