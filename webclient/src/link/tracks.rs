//! The show's shape, read from its values. Every function here is reactive.

use std::collections::HashSet;

use foldback_protocol::{
    Address, ChannelSet, GroupId, InsertId, Node, Owner, Param, Port, SendId, TrackId,
    osc::Command,
    replies::Created,
    show::{Tap, TrackKind, graph},
};
use leptos::task::spawn_local;

use super::{ask, is_on, items, number, plugins, set, text, values::id};

pub fn all() -> Vec<TrackId> {
    items(Param::ShowTracks)
}

pub fn of_kind(wanted: impl Fn(TrackKind) -> bool) -> Vec<TrackId> {
    all().into_iter().filter(|&track| wanted(kind(track))).collect()
}

pub fn main() -> Option<TrackId> {
    Some(TrackId(id(Param::ShowMain))).filter(|main| main.0 != 0)
}

pub fn kind(track: TrackId) -> TrackKind {
    text(track.at(Param::TrackKind)).parse().unwrap_or(TrackKind::Audio)
}

pub fn kind_name(kind: TrackKind) -> &'static str {
    match kind {
        TrackKind::Audio => "Audio",
        TrackKind::Instrument => "Instrument",
        TrackKind::Bus => "Bus",
        TrackKind::Fx => "Effect",
        TrackKind::Output => "Output",
    }
}

pub fn is_stereo(track: TrackId) -> bool {
    number(track.at(Param::TrackChannels)) == 2.0
}

/// Such as "Audio · mono".
pub fn description(track: TrackId) -> String {
    format!("{} · {}", kind_name(kind(track)), if is_stereo(track) { "stereo" } else { "mono" })
}

pub fn name(track: TrackId) -> String {
    Some(text(track.at(Param::Name)))
        .filter(|name| !name.trim().is_empty())
        .unwrap_or_else(|| format!("Track {track}"))
}

pub fn color(track: TrackId) -> String {
    text(track.at(Param::Color))
}

pub fn node_name(node: Node) -> String {
    match node {
        Node::Input(port) => format!("In {port}"),
        Node::Track(track) => name(track),
        Node::Solo => "Solo".to_owned(),
        Node::Output(port) => format!("Out {port}"),
    }
}

pub fn inserts(track: TrackId) -> Vec<InsertId> {
    items(track.at(Param::TrackInserts))
}

pub fn insert_track(insert: InsertId) -> TrackId {
    TrackId(id(insert.at(Param::InsertTrack)))
}

pub fn groups(track: TrackId) -> Vec<GroupId> {
    items(track.at(Param::TrackGroups))
}

pub fn is_muted_by_group(track: TrackId) -> bool {
    groups(track).into_iter().any(|group| super::is_on(group.at(Param::GroupMute)))
}

/// Track 0 if it has none.
/// The track that a value names, or one with the id 0.
pub fn at(address: Address) -> TrackId {
    TrackId(id(address))
}

/// The tracks that drive its compressor or its inserts.
fn sidechains(track: TrackId) -> impl Iterator<Item = TrackId> {
    let of_inserts = inserts(track)
        .into_iter()
        .filter(|&insert| plugins::is_third_party(insert))
        .map(|insert| insert.at(Param::InsertSidechain));
    of_inserts.chain([track.at(Param::CompSidechain)]).map(at)
}

/// A word for the first of its active inserts that is not being heard.
pub fn trouble(track: TrackId) -> Option<&'static str> {
    inserts(track)
        .into_iter()
        .filter(|insert| is_on(insert.at(Param::InsertActive)))
        .find_map(plugins::trouble)
}

/// Such as "1.5 ms", if it has any.
pub fn latency(track: TrackId) -> Option<String> {
    let frames = number(track.at(Param::TrackLatency));
    (frames > 0.0).then(|| format!("{:.1} ms", 1000.0 * frames / number(Param::DeviceRate)))
}

/// Whether the show still has it. The values of what has gone stay in the mirror.
pub fn exists(owner: Owner) -> bool {
    match owner {
        Owner::Mixer => true,
        Owner::Track(track) => all().contains(&track),
        Owner::Send(send) => {
            exists(Owner::Track(send_source(send))) && sends(send_source(send)).contains(&send)
        }
        Owner::Insert(id) | Owner::InsertParam(id, _) => {
            exists(Owner::Track(insert_track(id))) && inserts(insert_track(id)).contains(&id)
        }
        Owner::Group(group) => items::<GroupId>(Param::ShowGroups).contains(&group),
    }
}

/// Such as "pre-fader" or "after Reverb".
pub fn tap_name(tap: Tap) -> String {
    if let Tap::Insert(id) = tap {
        format!("after {}", text(id.at(Param::InsertName)))
    } else {
        tap.to_string()
    }
}

pub fn sends(track: TrackId) -> Vec<SendId> {
    items(track.at(Param::TrackSends))
}

pub fn send_source(send: SendId) -> TrackId {
    TrackId(id(send.at(Param::SendSource)))
}

pub fn send_target(send: SendId) -> TrackId {
    TrackId(id(send.at(Param::SendTarget)))
}

pub fn send_between(source: TrackId, target: TrackId) -> Option<SendId> {
    sends(source).into_iter().find(|&send| send_target(send) == target)
}

/// Adds a send with its level down. A monitor mix should not follow the main faders but should
/// follow mutes; an effect should follow both.
pub fn add_send(source: TrackId, target: TrackId) {
    let is_monitor = kind(target) == TrackKind::Output && kind(source) != TrackKind::Output;
    let tap = if is_monitor { Tap::PreFader } else { Tap::PostFader };
    spawn_local(async move {
        if let Some(Created { id }) =
            ask(Command::SendAdd { source, target, tap, gain: Some(f32::NEG_INFINITY) }).await
        {
            set(SendId(id).at(Param::SendFollowMute), true);
        }
    });
}

/// The nodes that something is connected to.
pub fn outputs(from: Node) -> Vec<Node> {
    from.track().map_or_else(|| items(Param::SoloOutputs), |track| items(track.at(Param::TrackOutputs)))
}

pub fn is_connected(from: Node, to: Node) -> bool {
    match (from, to) {
        (Node::Input(_), Node::Track(track)) => items::<Node>(track.at(Param::TrackInputs)).contains(&from),
        _ => outputs(from).contains(&to),
    }
}

/// The tracks that would make a loop if they fed `target`.
pub fn downstream(target: TrackId) -> HashSet<TrackId> {
    let keyed: Vec<(TrackId, TrackId)> = all()
        .into_iter()
        .flat_map(|track| sidechains(track).map(move |source| (source, track)))
        .filter(|(source, _)| source.0 != 0)
        .collect();
    let feeds = |track| {
        let by_sidechain =
            keyed.iter().filter(move |(source, _)| *source == track).map(|(_, driven)| *driven);
        outputs(Node::Track(track))
            .into_iter()
            .filter_map(Node::track)
            .chain(sends(track).into_iter().map(send_target))
            .chain(by_sidechain)
    };
    graph::downstream(target, feeds).into_keys().collect()
}

/// The device's active inputs.
pub fn device_inputs() -> Vec<Node> {
    ports(Param::SettingInputs, Param::DeviceInputs).map(Node::Input).collect()
}

/// The device's active outputs.
pub fn device_outputs() -> Vec<Node> {
    ports(Param::SettingOutputs, Param::DeviceOutputs).map(Node::Output).collect()
}

fn ports(active: Param, count: Param) -> impl Iterator<Item = Port> {
    text(active).parse::<ChannelSet>().unwrap_or_default().ports(number(count) as u16).into_iter()
}

/// Whether a track's or a send's pan can be heard, which it cannot in a mono destination.
pub fn can_pan(owner: Owner) -> bool {
    let is_wide = |node: &Node| node.track().map_or(matches!(node, Node::Output(Port::Stereo(_))), is_stereo);
    match owner {
        Owner::Track(track) => {
            let outputs = outputs(Node::Track(track));
            // One that goes nowhere yet can be made ready.
            outputs.iter().any(is_wide) || outputs.is_empty()
        }
        Owner::Send(send) => is_stereo(send_target(send)),
        _ => false,
    }
}
