//! Reads a track, or the solo bus, as what the engine should do. This is the signal flow.

use foldback_protocol::{
    Hertz, Node, Param, SendId, TrackId, Values,
    meters::SOLO_BUS,
    param::Scope,
    show::{Insert, Show, Source, Tap, Track, TrackKind},
};

use super::{
    controls::controls,
    pan::PanLaw,
    plugins::Plugins,
    route::{GeneratorId, Inlet, Link, Outlet, Route, RouteId, Serial},
};
use crate::audio::{ClipPoint, strip::Controls};

/// A point in a strip that can be copied into a ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Probe {
    /// After fader and pan, as a stereo output would have it.
    Listen,
    /// Before the inserts, with a mono strip at full level on both sides.
    Spectrum,
    /// What an audio track is fed, before all processing. A mono track is on the left.
    RecordInput,
    /// After the fader and before the pan. A mono track is on the left.
    RecordFader,
}

/// The rings that are attached to one strip.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attached {
    pub player: Option<Serial>,
    /// One for each [`Probe`].
    pub listeners: [Option<Serial>; 4],
    /// In place of its source, a take; or while that is paused, nothing.
    pub take: Option<Option<Serial>>,
}

/// One strip, with the routes from devices, generators and side-chains into it, and all others
/// out of it.
#[derive(Debug)]
pub struct Strip {
    pub id: TrackId,
    pub channels: usize,
    pub clip_point: ClipPoint,
    pub controls: Controls,
    /// Each with its share of processed sound: 0 when it is bypassed.
    pub chain: Vec<(Link, f64)>,
    pub is_compensated: bool,
    pub routes: Vec<Route>,
    law: PanLaw,
}

impl Strip {
    /// `None` if the show has no such track.
    pub fn read(
        show: &Show,
        id: TrackId,
        attached: Attached,
        plugins: &Plugins,
        rate: Hertz,
    ) -> Option<Self> {
        let (mut strip, outputs, pan) = if id == SOLO_BUS {
            (Self::solo_bus(show, rate), show.solo_outputs(), 0.0)
        } else {
            let track = show.track(id).ok()?;
            let mut strip = Self::track(show, track, plugins, rate);
            strip.add_source(track, attached);
            strip.add_recorders(attached);
            strip.add_sidechains(show, track, plugins);
            strip.add_sends(show, track, plugins);
            (strip, track.outputs.as_slice(), track.values.number(Param::Pan))
        };
        for &node in outputs {
            strip.add_out(Outlet::PostFader(id), inlet(show, node), None, 1.0, pan);
        }
        if let Some(serial) = attached.listeners[Probe::Spectrum as usize] {
            strip.add((Outlet::PreInsert(id), strip.channels), (Inlet::Listener(serial), 2), None, [1.0; 2]);
        }
        if let Some(serial) = attached.listeners[Probe::Listen as usize] {
            strip.add_out(Outlet::PostFader(id), (Inlet::Listener(serial), 2), None, 1.0, pan);
        }
        Some(strip)
    }

    fn solo_bus(show: &Show, rate: Hertz) -> Self {
        Self {
            id: SOLO_BUS,
            channels: 2,
            clip_point: ClipPoint::PostFader,
            controls: controls(&Values::new(&[Scope::Strip]), show.values().gain(Param::SoloGain), rate),
            chain: Vec::new(),
            is_compensated: false,
            routes: Vec::new(),
            law: PanLaw::EqualPower,
        }
    }

    fn track(show: &Show, track: &Track, plugins: &Plugins, rate: Hertz) -> Self {
        let values = &track.values;
        let link = |insert: &Insert| {
            Some((plugins.link(insert)?, f64::from(!insert.values.is_on(Param::InsertBypass))))
        };
        let delay = (values.number(Param::Delay) > 0.0).then_some((Link::Delay(track.id), 1.0));
        Self {
            id: track.id,
            channels: track.channels.into(),
            clip_point: match track.kind {
                TrackKind::Audio | TrackKind::Instrument => ClipPoint::Input,
                TrackKind::Bus | TrackKind::Fx => ClipPoint::Nowhere,
                TrackKind::Output => ClipPoint::PostFader,
            },
            controls: controls(values, if show.is_muted(track) { 0.0 } else { show.fader_gain(track) }, rate),
            chain: track.inserts.iter().filter_map(link).chain(delay).collect(),
            is_compensated: !values.is_on(Param::LowLatency),
            routes: Vec::new(),
            law: if values.text(Param::PanLaw) == "linear" { PanLaw::Linear } else { PanLaw::EqualPower },
        }
    }

    fn add_source(&mut self, track: &Track, attached: Attached) {
        let level = track.values.gain(Param::SignalLevel);
        if let Some(take) = attached.take {
            let (to, from) = (
                (Inlet::Strip(self.id), self.channels),
                take.map(|serial| Outlet::Generator(GeneratorId::Take(serial))),
            );
            return from.into_iter().for_each(|from| self.add((from, to.1), to, None, [1.0; 2]));
        }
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

    /// Call it when the only routes are those from its source.
    fn add_recorders(&mut self, attached: Attached) {
        let [input, fader] = [Probe::RecordInput, Probe::RecordFader]
            .map(|probe| attached.listeners[probe as usize].map(Inlet::Recorder));
        if let Some(to) = input {
            let copies: Vec<_> =
                self.routes.iter().map(|route| Route { id: RouteId { to, ..route.id }, ..*route }).collect();
            self.routes.extend(copies);
            // So that the ring is fed, with silence, even while nothing is patched.
            self.add((Outlet::PreInsert(self.id), 1), (to, 1), None, [0.0; 2]);
        }
        fader.into_iter().for_each(|to| {
            self.add((Outlet::PostFader(self.id), self.channels), (to, self.channels), None, [1.0; 2])
        });
    }

    fn add_sidechains(&mut self, show: &Show, track: &Track, plugins: &Plugins) {
        for insert in &track.inserts {
            if let (Some(Ok(source)), Some(link)) =
                (insert.sidechain().map(|id| show.track(id)), plugins.link(insert))
            {
                let from = (Outlet::PreFader(source.id), source.channels.into());
                self.add(from, (Inlet::InsertSidechain(link), 2), None, [1.0; 2]);
            }
        }
        if let Some(source) = track.sidechain().and_then(|id| show.track(id).ok()) {
            let gain = if usize::from(source.channels) > self.channels { 0.5 } else { 1.0 };
            let from = (Outlet::PreFader(source.id), source.channels.into());
            self.add(from, (Inlet::Sidechain(self.id), self.channels), None, [gain; 2]);
        }
    }

    fn add_sends(&mut self, show: &Show, track: &Track, plugins: &Plugins) {
        for send in &track.sends {
            let values = &send.values;
            let from = match send.tap() {
                Tap::PreInsert => Outlet::PreInsert(self.id),
                Tap::Insert(id) => {
                    let up_to_it = track.inserts.iter().rev().skip_while(|insert| insert.id != id);
                    let last = up_to_it.into_iter().find_map(|insert| plugins.link(insert));
                    last.map_or(Outlet::PreInsert(self.id), Outlet::After)
                }
                Tap::PreFader => Outlet::PreFader(self.id),
                Tap::PostFader => Outlet::PostFader(self.id),
            };
            // After the fader the track's mute is already in the signal.
            let follows = values.is_on(Param::SendFollowMute) && send.tap() != Tap::PostFader;
            let muted = values.is_on(Param::SendMute) || follows && show.is_muted(track);
            let gain = if muted { 0.0 } else { values.gain(Param::SendGain) };
            self.add_out(
                from,
                inlet(show, Node::Track(send.target)),
                Some(send.id),
                gain,
                values.number(Param::SendPan),
            );
        }
        if self.controls.is_soloed {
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
        self.routes.push(Route { id, from_channels: from.1, to_channels: to.1, gains, delay: 0 });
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
