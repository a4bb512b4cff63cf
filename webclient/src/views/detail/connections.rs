//! Routing as a list: what one node feeds, or what feeds it.

use foldback_protocol::{Node, Param, TrackId, osc::Command, show::TrackKind};
use leptos::prelude::*;

use crate::{
    link::{self, tracks},
    widgets::{Choice, Icon, IconButton, Pick},
};

/// Where a track or the solo bus goes.
#[component]
pub fn Connections(from: Node) -> impl IntoView {
    let offered = move || match from.track().filter(|&track| tracks::kind(track) != TrackKind::Output) {
        None => tracks::device_outputs().into_iter().map(|node| (node, false)).collect(),
        Some(track) => buses_for(track).into_iter().map(|(bus, loops)| (Node::Track(bus), loops)).collect(),
    };
    view! {
        <Ends
            connected=move || tracks::outputs(from)
            offered
            ends=move |to| (from, to)
            prompt="Connect to…"
        />
    }
}

/// What feeds a track, apart from sends.
#[component]
pub fn Feeders(track: TrackId, kind: TrackKind) -> impl IntoView {
    let to = Node::Track(track);
    let others = move || {
        tracks::of_kind(|kind| kind != TrackKind::Output).into_iter().filter(move |&other| other != track)
    };
    let connected = move || match kind {
        TrackKind::Audio => link::items(track.at(Param::TrackInputs)),
        _ => others().map(Node::Track).filter(|&from| tracks::is_connected(from, to)).collect(),
    };
    let offered = move || match kind {
        TrackKind::Audio => tracks::device_inputs().into_iter().map(|node| (node, false)).collect(),
        _ => {
            let barred = tracks::downstream(track);
            others().map(|other| (Node::Track(other), barred.contains(&other))).collect()
        }
    };
    let prompt = if kind == TrackKind::Audio { "Connect an input…" } else { "Connect a track…" };
    view! { <Ends connected offered ends=move |from| (from, to) prompt /> }
}

/// Every other bus, with whether feeding it from `track` would make a loop.
pub fn buses_for(track: TrackId) -> Vec<(TrackId, bool)> {
    let can_loop = tracks::kind(track).is_bus();
    let buses = tracks::of_kind(TrackKind::is_bus).into_iter().filter(|&bus| bus != track);
    buses.map(|bus| (bus, can_loop && tracks::downstream(bus).contains(&track))).collect()
}

/// A list that adds whatever is picked from it. Each node comes with whether it would make a loop.
#[component]
pub fn Adder(
    prompt: &'static str,
    offered: impl Fn() -> Vec<(Node, bool)> + Send + Sync + 'static,
    on_pick: impl Fn(Node) + 'static,
) -> impl IntoView {
    let picks = move || {
        let mut picks = vec![Pick::new("", prompt)];
        picks.extend(offered().into_iter().map(|(node, loops)| {
            Pick::new(node, tracks::node_name(node)).unless(loops, "would make a loop")
        }));
        if picks.len() == 1 {
            picks.push(
                Pick::new("-", "Nothing is left to choose").unless(true, "add a track or an active channel"),
            );
        }
        picks
    };
    view! {
        <Choice
            name=prompt
            picks
            value=""
            on_pick=move |node| node.parse().into_iter().for_each(&on_pick)
            class:adder=true
        />
    }
}

#[component]
fn Ends(
    connected: impl Fn() -> Vec<Node> + Send + Sync + 'static,
    offered: impl Fn() -> Vec<(Node, bool)> + Send + Sync + 'static,
    ends: impl Fn(Node) -> (Node, Node) + Copy + Send + Sync + 'static,
    prompt: &'static str,
) -> impl IntoView {
    let connected = Memo::new(move |_| connected());
    let offered = move || {
        connected
            .with(|connected| offered().into_iter().filter(|(node, _)| !connected.contains(node)).collect())
    };
    let row = move |node: Node| {
        let (from, to) = ends(node);
        let is_absent = move || match node {
            Node::Input(_) => !tracks::device_inputs().contains(&node),
            Node::Output(_) => !tracks::device_outputs().contains(&node),
            _ => false,
        };
        view! {
            <li class="entry" style=("--color", move || node.track().map(tracks::color))>
                <span class="entry-name" dir="auto">
                    {move || tracks::node_name(node)}
                </span>
                {move || is_absent().then(|| view! { <small class="absent">"not active"</small> })}
                <IconButton
                    icon=Icon::Close
                    name=Signal::derive(move || format!("Disconnect {}", tracks::node_name(node)))
                    on:click=move |_| link::run(Command::Disconnect { from, to })
                />
            </li>
        }
    };
    view! {
        <ul class="entries">
            <For each=move || connected.get() key=|node| *node children=row />
        </ul>
        <Adder
            prompt
            offered
            on_pick=move |node| link::run(Command::Connect {
                from: ends(node).0,
                to: ends(node).1,
            })
        />
    }
}
