//! Reads a track, or the solo bus, as what the engine should do. This is the signal flow.

use foldback_protocol::{
    Node, Param, SendId, TrackId,
    meters::SOLO_BUS,
    show::{Show, Source, Tap, Track, TrackKind},
};

use super::{
    pan::PanLaw,
    route::{GeneratorId, Inlet, Outlet, Route, RouteId, Serial},
};
use crate::audio::ClipPoint;

/// The rings that are attached to one strip.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attached {
    pub player: Option<Serial>,
    pub listener: Option<Serial>,
}

/// One strip, with the routes from devices and generators into it and all routes out of it.
#[derive(Debug)]
pub struct Strip {
    pub id: TrackId,
    pub channels: usize,
    pub clip_point: ClipPoint,
    pub trim: f64,
    pub fader: f64,
    pub soloed: bool,
    pub routes: Vec<Route>,
    law: PanLaw,
}

impl Strip {
    /// `None` if the show has no such track.
    pub fn read(show: &Show, id: TrackId, attached: Attached) -> Option<Self> {
        let (mut strip, outputs, pan) = if id == SOLO_BUS {
            (Self::solo_bus(show), show.solo_outputs(), 0.0)
        } else {
            let track = show.track(id).ok()?;
            let mut strip = Self::track(track);
            strip.add_source(track, attached);
            strip.add_sends(show, track);
            (strip, track.outputs.as_slice(), track.values.number(Param::Pan))
        };
        for &node in outputs {
            strip.add_out(Outlet::PostFader(id), inlet(show, node), None, 1.0, pan);
        }
        if let Some(serial) = attached.listener {
            strip.add_out(Outlet::PostFader(id), (Inlet::Listener(serial), 2), None, 1.0, pan);
        }
        Some(strip)
    }

    fn solo_bus(show: &Show) -> Self {
        Self {
            id: SOLO_BUS,
            channels: 2,
            clip_point: ClipPoint::PostFader,
            trim: 1.0,
            fader: show.values().gain(Param::SoloGain),
            soloed: false,
            routes: Vec::new(),
            law: PanLaw::EqualPower,
        }
    }

    fn track(track: &Track) -> Self {
        let values = &track.values;
        Self {
            id: track.id,
            channels: track.channels.into(),
            clip_point: match track.kind {
                TrackKind::Audio | TrackKind::Instrument => ClipPoint::Input,
                TrackKind::Bus | TrackKind::Fx => ClipPoint::Nowhere,
                TrackKind::Output => ClipPoint::PostFader,
            },
            trim: values.gain(Param::Trim) * if values.is_on(Param::Polarity) { -1.0 } else { 1.0 },
            fader: if values.is_on(Param::Mute) { 0.0 } else { values.gain(Param::Gain) },
            soloed: values.is_on(Param::Solo),
            routes: Vec::new(),
            law: if values.text(Param::PanLaw) == "linear" { PanLaw::Linear } else { PanLaw::EqualPower },
        }
    }

    fn add_source(&mut self, track: &Track, attached: Attached) {
        let level = track.values.gain(Param::SignalLevel);
        match track.source() {
            Some(Source::Input) => {
                for node in &track.inputs {
                    if let Node::Input(port) = node {
                        self.add_in(Outlet::Device(*port), port.channels().len());
                    }
                }
            }
            Some(Source::Sine) => self.add_signal(GeneratorId::Sine(self.id), level),
            Some(Source::Pink) => self.add_signal(GeneratorId::Pink(self.id), level),
            Some(Source::File) => {
                if let Some(serial) = attached.player {
                    self.add_in(Outlet::Generator(GeneratorId::Player(serial)), 2);
                }
            }
            None => {}
        }
    }

    fn add_sends(&mut self, show: &Show, track: &Track) {
        for send in &track.sends {
            let values = &send.values;
            let from = match send.tap() {
                Tap::PreInsert | Tap::PreFader => Outlet::PreFader(self.id),
                Tap::PostFader => Outlet::PostFader(self.id),
            };
            // After the fader the track's mute is already in the signal.
            let follows = values.is_on(Param::SendFollowMute) && send.tap() != Tap::PostFader;
            let muted = values.is_on(Param::SendMute) || follows && track.values.is_on(Param::Mute);
            let gain = if muted { 0.0 } else { values.gain(Param::SendGain) };
            self.add_out(
                from,
                inlet(show, Node::Track(send.target)),
                Some(send.id),
                gain,
                values.number(Param::SendPan),
            );
        }
        if self.soloed {
            let gains = PanLaw::EqualPower.gains(0.0, self.channels, 2);
            self.add((Outlet::PreFader(self.id), self.channels), (Inlet::Strip(SOLO_BUS), 2), None, gains);
        }
    }

    /// A test signal has its stated level on each side of a stereo track.
    fn add_signal(&mut self, generator: GeneratorId, level: f64) {
        self.add((Outlet::Generator(generator), 1), (Inlet::Strip(self.id), self.channels), None, [level; 2]);
    }

    fn add_in(&mut self, from: Outlet, channels: usize) {
        let gains = self.law.gains(0.0, channels, self.channels);
        self.add((from, channels), (Inlet::Strip(self.id), self.channels), None, gains);
    }

    fn add_out(&mut self, from: Outlet, to: (Inlet, usize), send: Option<SendId>, gain: f64, pan: f64) {
        let gains = self.law.gains(pan, self.channels, to.1).map(|side| side * gain);
        self.add((from, self.channels), to, send, gains);
    }

    fn add(&mut self, from: (Outlet, usize), to: (Inlet, usize), send: Option<SendId>, gains: [f64; 2]) {
        let id = RouteId { from: from.0, to: to.0, send };
        self.routes.push(Route { id, from_channels: from.1, to_channels: to.1, gains });
    }
}

/// A destination and its number of channels.
fn inlet(show: &Show, node: Node) -> (Inlet, usize) {
    match node {
        Node::Output(port) => (Inlet::Device(port), port.channels().len()),
        Node::Track(id) => (Inlet::Strip(id), show.track(id).map_or(1, |track| track.channels.into())),
        Node::Input(_) | Node::Solo => unreachable!("a show connects nothing to {node}"),
    }
}
