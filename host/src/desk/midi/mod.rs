//! Keeps the MIDI hub in step with the show and the settings, and takes what it reports.

mod edits;
mod keys;
mod network;
mod player;
mod surfaces;
mod tempo;

use std::time::Instant;

use foldback_midi::{Hub, Inlets, Learner, Order, Report, SceneSelector, Status, Surfaces};
use foldback_protocol::{
    Address, Param, Refusal, TapTempo, Value,
    midi::{Endpoint, Mapping, PeerState, Route, Traffic},
    osc::Response,
};
pub use keys::Keys;

use self::player::Loaded;
use super::{ClientId, Desk};
use crate::server::{Packet, Topic};

/// The values that come from the hub's status.
const REPORTED: [Param; 8] = [
    Param::MidiEndpoints,
    Param::MoeDevices,
    Param::MoeProblem,
    Param::RtpPeers,
    Param::RtpProblem,
    Param::MidiMalformed,
    Param::ClockSource,
    Param::MidiPosition,
];

pub struct Midi {
    hub: Hub,
    status: Status,
    /// Whether the routes, the mappings or the inserts may differ from what the hub was last told.
    pub is_stale: bool,
    routes: Vec<Route>,
    mappings: Vec<Mapping>,
    surfaces: Surfaces,
    learning: Option<(ClientId, Learner)>,
    scenes: SceneSelector,
    loaded: Loaded,
    taps: (TapTempo, Instant),
    is_running: bool,
}

impl Midi {
    pub fn new(hub: Hub) -> Self {
        Self {
            hub,
            status: Status::default(),
            is_stale: true,
            routes: Vec::new(),
            mappings: Vec::new(),
            surfaces: Surfaces::default(),
            learning: None,
            scenes: SceneSelector::default(),
            loaded: Loaded::default(),
            taps: (TapTempo::default(), Instant::now()),
            is_running: false,
        }
    }

    /// Lets go of every note, while the ports are still there.
    pub fn unpatch(&self) {
        self.hub.order(Order::Patch(Vec::new(), Inlets::new()));
    }
}

impl Desk {
    /// For a show that has just been opened.
    pub(super) fn restart_midi(&mut self) {
        self.midi.unpatch();
        self.midi.is_stale = true;
        self.learn(None);
        self.unload_song();
        self.midi_follow(Param::MidiFile.into());
        self.midi_follow(Param::Tempo.into());
    }

    /// Follows up a change of any value of the show.
    pub(super) fn midi_follow(&mut self, address: Address) {
        match address.param {
            Param::ShowTracks
            | Param::ShowGroups
            | Param::TrackSends
            | Param::TrackInserts
            | Param::InsertActive
            | Param::MidiRoutes
            | Param::MidiMappings => self.midi.is_stale = true,
            Param::Tempo => self.midi.hub.order(Order::Tempo(self.show.values().number(Param::Tempo) as f32)),
            Param::MidiFile | Param::MidiPlaying | Param::MidiLoop => self.sync_song(),
            _ => {}
        }
    }

    pub(super) fn sync_midi(&mut self) {
        if !std::mem::take(&mut self.midi.is_stale) {
            return;
        }
        let (routes, mappings): (Vec<_>, Vec<_>) =
            (self.show.routes().cloned().collect(), self.show.mappings().cloned().collect());
        let inlets =
            self.sound.controller.as_ref().map(|controller| foldback_midi::inlets(&self.show, controller));
        self.midi.hub.order(Order::Patch(routes.clone(), inlets.unwrap_or_default()));
        if std::mem::replace(&mut self.midi.routes, routes) != self.midi.routes {
            self.publish(Param::MidiRoutes.into());
        }
        if std::mem::replace(&mut self.midi.mappings, mappings) != self.midi.mappings {
            self.midi.surfaces.set(self.midi.mappings.iter().cloned());
            self.publish(Param::MidiMappings.into());
        }
    }

    pub fn midi_reported(&mut self, report: Report) {
        match report {
            Report::Status(status) => self.take_status(status),
            Report::Message { from, to: Some(Endpoint::Scenes), bytes, .. } => {
                self.select_scene(&from, bytes)
            }
            Report::Message { from, to, bytes, .. } => self.hear_surface(&from, bytes, to.is_some()),
            Report::Tempo(tempo) => self.follow_tempo(tempo),
            Report::Running(is_running, _) => self.note_running(is_running),
            Report::Ended => drop(self.set_together(vec![(Param::MidiPlaying.into(), false.into())])),
            Report::Traffic(traffic) => self.send_traffic(&traffic),
        }
    }

    pub(super) fn midi_value(&self, param: Param) -> Option<Value> {
        let Midi { status, learning, loaded, .. } = &self.midi;
        Some(match param {
            Param::MidiEndpoints => Value::list(&status.endpoints),
            Param::MoeDevices => Value::list(&status.devices),
            Param::MoeProblem => status.moe_problem.as_str().into(),
            Param::RtpPeers => Value::list(&status.peers),
            Param::RtpProblem => status.rtp_problem.as_str().into(),
            Param::MidiMalformed => Value::Count(status.malformed as i64),
            Param::ClockSource => Value::Text(status.clock_source.iter().map(Endpoint::to_string).collect()),
            Param::ClockRunning => self.midi.is_running.into(),
            Param::TempoTap => false.into(),
            Param::MidiLearning => {
                Value::Text(learning.iter().map(|(_, learner)| learner.address.to_string()).collect())
            }
            // In whole tenths, or every client would be sent each small step.
            Param::MidiPosition => ((status.place.as_millis() / 100) as f32 / 10.0).into(),
            Param::MidiLength => loaded.length().as_secs_f32().into(),
            Param::MidiFileProblem => loaded.problem.as_str().into(),
            _ => return None,
        })
    }

    pub fn panic(&mut self) {
        self.clients.iter_mut().for_each(|client| client.keys = Keys::default());
        self.midi.hub.order(Order::Panic);
    }

    pub fn watch_midi(&mut self, id: ClientId, is_watching: bool) -> Result<(), Refusal> {
        self.clients.get_mut(id)?.watches_midi = is_watching;
        self.count_watchers();
        Ok(())
    }

    /// Ends all that a connection has left behind.
    pub(super) fn midi_forget(&mut self, id: ClientId, keys: Keys) {
        self.release_keys(keys);
        self.count_watchers();
        if self.midi.learning.as_ref().is_some_and(|(client, _)| *client == id) {
            self.learn(None);
        }
    }

    fn count_watchers(&self) {
        self.midi.hub.order(Order::Watch(self.clients.iter().any(|client| client.watches_midi)));
    }

    fn send_traffic(&self, traffic: &Traffic) {
        let packet: Packet =
            Response::Traffic(serde_json::to_string(traffic).unwrap_or_default()).encode().into();
        for client in self.clients.iter().filter(|client| client.watches_midi) {
            client.outbox.update(Topic::Traffic, packet.clone());
        }
    }

    fn take_status(&mut self, status: Status) {
        let before = REPORTED.map(|param| self.midi_value(param));
        let old = std::mem::replace(&mut self.midi.status, status);
        let Midi { status, surfaces, .. } = &mut self.midi;
        for (one, other) in [(&old, &*status), (&*status, &old)] {
            let changed = one.endpoints.iter().filter(|present| {
                !other.endpoints.contains(present)
                    || can_reach(one, &present.endpoint) != can_reach(other, &present.endpoint)
            });
            changed.for_each(|present| surfaces.greet(&present.endpoint));
        }
        for (param, before) in REPORTED.into_iter().zip(before) {
            (self.midi_value(param) != before).then(|| self.publish(param.into()));
        }
    }
}

/// Whether it would get a message now. A peer that is only announced would not, and a box need not have been heard.
fn can_reach(status: &Status, to: &Endpoint) -> bool {
    match to {
        Endpoint::Rtp(name) => {
            status.peers.iter().any(|peer| peer.name == **name && peer.state == PeerState::Connected)
        }
        Endpoint::Moe(..) => !status.devices.is_empty(),
        _ => status.endpoints.iter().any(|present| present.destination && present.endpoint == *to),
    }
}
