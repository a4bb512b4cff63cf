use std::collections::{HashMap, HashSet};

use foldback_protocol::{
    Code, Node, Param, Port, SendId, TrackId, limits,
    show::{Show, Tap, TrackKind},
};
use proptest::{collection::vec, prelude::*};

#[derive(Clone, Debug)]
enum Edit {
    Add(usize),
    Remove(u32),
    Move(u32, usize),
    Connect(u32, u32),
    Disconnect(u32, u32),
    Send(u32, u32),
    Unsend(u32),
    Sidechain(u32, u32),
}

fn edit() -> impl Strategy<Value = Edit> {
    let id = || 1..14_u32;
    prop_oneof![
        2 => (0..5_usize).prop_map(Edit::Add),
        1 => id().prop_map(Edit::Remove),
        1 => (id(), 0..20_usize).prop_map(|(id, to)| Edit::Move(id, to)),
        8 => (id(), id()).prop_map(|(a, b)| Edit::Connect(a, b)),
        1 => (id(), id()).prop_map(|(a, b)| Edit::Disconnect(a, b)),
        4 => (id(), id()).prop_map(|(a, b)| Edit::Send(a, b)),
        2 => (id(), id()).prop_map(|(a, b)| Edit::Sidechain(a, b)),
        1 => (1..40_u32).prop_map(Edit::Unsend),
    ]
}

fn node(id: u32) -> Node {
    Node::Track(TrackId(id))
}

fn buses(count: usize) -> Show {
    let mut show = Show::new("test");
    for index in 0..count {
        show.add_track(TrackKind::Bus, &format!("Bus {}", index + 1), 1, None).unwrap();
    }
    show
}

/// Reachability by repeated joining, which shares nothing with the search under test.
fn reaches(show: &Show, from: u32, to: u32) -> bool {
    let mut reached = HashSet::from([TrackId(from)]);
    for _ in show.tracks() {
        for track in show.tracks() {
            if reached.contains(&track.id) {
                reached.extend(track.feeds());
            }
        }
    }
    reached.contains(&TrackId(to))
}

proptest! {
    #[test]
    fn any_edits_leave_a_sound_graph(edits in vec(edit(), 1..80)) {
        let mut show = buses(8);
        let mut ids: HashSet<u32> = (1..=8).collect();
        for edit in edits {
            let before = show.clone();
            let result = match edit {
                Edit::Add(kind) => show.add_track(TrackKind::ALL[kind], "x", 2, None).map(|id| Some(id.0)),
                Edit::Remove(id) => show.remove_track(TrackId(id)).map(|_| None),
                Edit::Move(id, to) => show.move_track(TrackId(id), to).map(|()| None),
                Edit::Connect(a, b) => show.connect(node(a), node(b)).map(|_| None),
                Edit::Disconnect(a, b) => show.disconnect(node(a), node(b)).map(|_| None),
                Edit::Send(a, b) => show.add_send(TrackId(a), TrackId(b), Tap::PreFader).map(|id| Some(id.0)),
                Edit::Sidechain(a, b) => show.set(TrackId(b).at(Param::CompSidechain), (a as f32).into()).map(|()| None),
                Edit::Unsend(id) => show.remove_send(SendId(id)).map(|_| None),
            };
            if let Edit::Connect(a, b) | Edit::Send(a, b) | Edit::Sidechain(a, b) = edit {
                match &result {
                    Ok(_) => prop_assert!(!reaches(&before, b, a), "a loop was let in"),
                    Err(refusal) if refusal.code == Code::Cycle => prop_assert!(reaches(&before, b, a)),
                    Err(_) => {}
                }
            }
            match result {
                Ok(Some(id)) => prop_assert!(ids.insert(id), "id {} was reused", id),
                Ok(None) => {}
                Err(_) => prop_assert_eq!(&show, &before),
            }
        }

        let levels = show.levels();
        let level: HashMap<_, _> =
            levels.iter().enumerate().flat_map(|(level, ids)| ids.iter().map(move |id| (*id, level))).collect();
        prop_assert_eq!(level.len(), show.tracks().len());
        for track in show.tracks() {
            for target in track.feeds() {
                prop_assert!(level[&track.id] < level[&target]);
            }
        }
        prop_assert_eq!(Show::from_json(&show.to_json()).unwrap(), show);
    }
}

#[test]
fn a_refused_loop_is_named_in_order() {
    let mut show = buses(3);
    show.connect(node(1), node(2)).unwrap();
    show.add_send(TrackId(2), TrackId(3), Tap::PostFader).unwrap();
    let refusal = show.connect(node(3), node(1)).unwrap_err();
    assert_eq!(refusal.code, Code::Cycle);
    assert!(
        refusal
            .message
            .ends_with(r#""Bus 3" (track/3) → "Bus 1" (track/1) → "Bus 2" (track/2) → "Bus 3" (track/3)"#),
        "{refusal}"
    );
}

#[test]
fn each_kind_feeds_only_what_the_signal_flow_allows() {
    let mut show = Show::new("test");
    let mut add = |kind| Node::Track(show.add_track(kind, "x", 1, None).unwrap());
    let [audio, instrument, bus, fx, output] = [0, 1, 2, 3, 4].map(|index| add(TrackKind::ALL[index]));
    let (input, device) = (Node::Input(Port::Mono(1)), Node::Output(Port::Stereo(1)));
    let nodes = [input, audio, instrument, bus, fx, output, Node::Solo, device];
    for from in nodes {
        let allowed: Vec<Node> =
            nodes.into_iter().filter(|&to| show.clone().connect(from, to).is_ok()).collect();
        let expected = match from {
            _ if from == input => vec![audio],
            _ if from == audio || from == instrument => vec![bus, fx, output],
            _ if from == bus => vec![fx, output],
            _ if from == fx => vec![bus, output],
            _ if from == device => vec![],
            _ => vec![device],
        };
        assert_eq!(allowed, expected, "from {from}");
    }
}

#[test]
fn the_track_limit_is_refused_as_a_limit() {
    let mut show = buses(limits::TRACKS);
    assert_eq!(show.add_track(TrackKind::Bus, "x", 1, None).unwrap_err().code, Code::Limit);
}

#[test]
fn the_main_mix_passes_to_another_output_when_it_is_removed() {
    let mut show = buses(1);
    let [first, second] = ["A", "B"].map(|name| show.add_track(TrackKind::Output, name, 2, None).unwrap());
    assert_eq!(show.main(), Some(first));
    assert!(show.set(Param::ShowMain.into(), 1.0.into()).is_err());
    show.remove_track(first).unwrap();
    assert_eq!(show.main(), Some(second));
}
