//! The MIDI matrix, the mappings, and what is passing. Every reading function here is reactive.

use std::{collections::VecDeque, sync::LazyLock, time::Duration};

use foldback_protocol::{
    Param,
    instruments::Instrument,
    midi::{
        Control, Device, Endpoint, Heard, Mapping, Present, Route, Subscription, Traffic, message::note_name,
    },
    osc::Command,
    show::TrackKind,
};
use leptos::prelude::*;

use super::{instruments, is_live, items, plugins, request, text, tracks};

/// How long a light stays on. It bridges the gap between two reports.
const GLOW: Duration = Duration::from_millis(180);
const MONITORED: usize = 200;

/// The last report, numbered, until its lights go out.
static LIGHTS: LazyLock<ArcRwSignal<(u32, Traffic)>> = LazyLock::new(ArcRwSignal::default);
pub static MONITOR: LazyLock<ArcRwSignal<Monitor>> = LazyLock::new(ArcRwSignal::default);

#[derive(Default)]
pub struct Monitor {
    /// Each with its number, its source's name and its text, the newest first.
    pub lines: VecDeque<(u64, String, String)>,
    pub is_paused: bool,
    last_number: u64,
}

impl Monitor {
    fn add(&mut self, source: String, text: String) {
        self.last_number += 1;
        self.lines.truncate(MONITORED - 1);
        self.lines.push_front((self.last_number, source, text));
    }
}

pub fn routes() -> Vec<Route> {
    items(Param::MidiRoutes)
}

pub fn mappings() -> Vec<Mapping> {
    items(Param::MidiMappings)
}

pub fn devices() -> Vec<Device> {
    items(Param::MoeDevices)
}

pub fn is_own_device(number: u8) -> bool {
    devices().iter().any(|device| device.own && device.number == number)
}

pub fn device_name(number: u8) -> String {
    if is_own_device(number) { "This mixer".to_owned() } else { format!("Box {number}") }
}

/// The entries of `owner`'s table that lead to `device`.
pub fn subscriptions(owner: u8, device: u8) -> Vec<Subscription> {
    let table = devices().into_iter().filter(|known| known.number == owner).flat_map(|known| known.table);
    table.filter(|entry| entry.device == device).collect()
}

/// Those that are there, the mixer's own, and then any that are patched and away.
pub fn sources() -> Vec<Endpoint> {
    let there = present().into_iter().filter(|present| present.source).map(|present| present.endpoint);
    let sequencers = instruments::all()
        .into_iter()
        .filter(|&insert| instruments::kind(insert) == Some(Instrument::Groovebox));
    distinct(
        there
            .chain([Endpoint::Player, Endpoint::Clock])
            .chain(sequencers.map(Endpoint::Insert))
            .chain(routes().into_iter().map(|route| route.from)),
    )
}

pub fn destinations() -> Vec<Endpoint> {
    let played = tracks::of_kind(|kind| kind == TrackKind::Instrument).into_iter().map(Endpoint::Track);
    let inserts = tracks::all()
        .into_iter()
        .flat_map(tracks::inserts)
        .filter(|&insert| plugins::is_third_party(insert) || instruments::kind(insert).is_some());
    let there = present().into_iter().filter(|present| present.destination).map(|present| present.endpoint);
    let own = [Endpoint::Control, Endpoint::Scenes, Endpoint::Clock];
    distinct(
        played
            .chain(own)
            .chain(there)
            .chain(inserts.map(Endpoint::Insert))
            .chain(routes().into_iter().map(|route| route.to)),
    )
}

pub fn distinct(endpoints: impl IntoIterator<Item = Endpoint>) -> Vec<Endpoint> {
    let mut seen = std::collections::HashSet::new();
    endpoints.into_iter().filter(|endpoint| seen.insert(endpoint.clone())).collect()
}

fn present() -> Vec<Present> {
    items(Param::MidiEndpoints)
}

pub fn name(endpoint: &Endpoint) -> String {
    match endpoint {
        Endpoint::Port(name) | Endpoint::Rtp(name) => name.to_string(),
        Endpoint::Virtual(number) => format!("Virtual {number}"),
        Endpoint::Moe(device, din) => format!("Box {device} {din:?}"),
        Endpoint::Subscribers(din) => format!("{din:?} subscribers"),
        Endpoint::Player => "File player".to_owned(),
        Endpoint::Clock => "Clock".to_owned(),
        Endpoint::Control => "Mappings".to_owned(),
        Endpoint::Scenes => "Scenes".to_owned(),
        Endpoint::Track(track) => tracks::name(*track),
        Endpoint::Insert(insert) => {
            format!("{}: {}", tracks::name(tracks::insert_track(*insert)), text(insert.at(Param::InsertName)))
        }
    }
}

/// Its name, and whether it is missing.
pub fn label(endpoint: &Endpoint) -> String {
    let is_away = endpoint.is_outside() && present().iter().all(|present| present.endpoint != *endpoint);
    format!("{}{}", if is_away { "Away: " } else { "" }, name(endpoint))
}

/// Such as "Controller 7 on channel 1 of Faders".
pub fn control_words(mapping: &Mapping) -> String {
    let control = match mapping.control {
        Control::Controller(number) => format!("Controller {number}"),
        Control::Wide(number) => format!("14-bit controller {number}"),
        Control::Nrpn(number) => format!("NRPN {number}"),
        Control::Bend => "Pitch bend".to_owned(),
        Control::Note(key) => format!("Note {}", note_name(key)),
    };
    format!("{control} on channel {} of {}", mapping.channel, name(&mapping.source))
}

pub fn is_lit(endpoint: &Endpoint, as_source: bool) -> bool {
    LIGHTS.with(|(_, traffic)| {
        if as_source { &traffic.sources } else { &traffic.destinations }.contains(endpoint)
    })
}

/// Keeps the lights and the monitor going while the calling component lives.
pub fn watch() {
    Effect::new(|| _ = is_live().then(|| drop(request(Command::MidiWatch { on: true }))));
    on_cleanup(|| drop(request(Command::MidiWatch { on: false })));
}

pub(super) fn hear(json: &str) {
    let Ok(mut traffic) = serde_json::from_str::<Traffic>(json) else { return };
    let named = |Heard { from, text }| (untrack(|| name(&from)), text);
    let skipped =
        (traffic.skipped > 0).then(|| (String::new(), format!("{} more, too fast to list", traffic.skipped)));
    let lines: Vec<_> = skipped.into_iter().chain(traffic.messages.drain(..).map(named)).collect();
    if !lines.is_empty() && !MONITOR.with_untracked(|monitor| monitor.is_paused) {
        MONITOR.update(|monitor| lines.into_iter().for_each(|(source, text)| monitor.add(source, text)));
    }
    let number = LIGHTS.with_untracked(|(last, _)| last.wrapping_add(1));
    LIGHTS.set((number, traffic));
    set_timeout(
        move || {
            _ = LIGHTS
                .with_untracked(|(last, _)| *last == number)
                .then(|| LIGHTS.set((number, Traffic::default())))
        },
        GLOW,
    );
}
