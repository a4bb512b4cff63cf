//! Storing and recalling scenes.

use serde_json::json;

use crate::{args, support::*};

fn values(client: &mut Client, addresses: &[&str]) -> Vec<f32> {
    addresses
        .iter()
        .map(|address| match client.read(address) {
            rosc::OscType::Int(number) => number as f32,
            _ => client.number(address),
        })
        .collect()
}

#[test]
fn a_recall_changes_what_its_preview_lists_spares_what_is_safe_and_can_be_undone() {
    let (_place, _host, mut client) = empty_mixer();
    ["audio", "audio", "output"].iter().for_each(|kind| _ = client.add_track(kind, kind, 1));
    client.call("/send/add", args![1, 3, "pre-fader"]);
    client.call("/insert/add", args![1, "builtin:chorus"]);
    let addresses = [
        "/track/1/gain",
        "/track/1/mute",
        "/track/1/eq/2/gain",
        "/track/2/gain",
        "/send/4/gain",
        "/insert/5/param/mix",
        "/track/1/solo",
    ];
    let stored = values(&mut client, &addresses);
    client.call("/scene/store", args!["Verse"]);
    addresses.iter().for_each(|address| client.set(address, 1));
    client.set("/track/1/name", "Renamed");
    assert_eq!(client.call("/scene/preview", args!["Verse"]).as_array().unwrap().len(), 6);

    ["/track/2/safe", "/track/3/safe", "/scenes/safe/eq"].iter().for_each(|address| client.set(address, 1));
    assert_eq!(
        client.call("/scene/preview", args!["Verse"]),
        json!([
            {"address": "/insert/5/param/mix", "from": 1.0, "to": 0.5},
            {"address": "/track/1/gain", "from": 1.0, "to": 0.0},
            {"address": "/track/1/mute", "from": true, "to": false},
        ])
    );
    client.call("/scene/recall", args!["Verse"]);
    assert_eq!(values(&mut client, &addresses), [stored[0], stored[1], 1.0, 1.0, 1.0, stored[5], 1.0]);
    assert_eq!(client.text("/track/1/name"), "Renamed");
    assert_eq!(client.call("/undo", args![])["step"], "recalling \"Verse\"");
    assert_eq!(values(&mut client, &addresses), [1.0; 7]);
}

#[test]
fn scenes_are_updated_renamed_ordered_and_stepped_through_and_outlive_the_host() {
    let (place, host, mut client) = empty_mixer();
    ["Kept", "Gone"].iter().for_each(|name| _ = client.add_track("audio", name, 1));
    for (name, level) in [("A", -1), ("B", -9), ("C", -3), ("B", -2)] {
        client.set("/track/1/gain", level);
        client.call("/scene/store", args![name]);
    }
    client.call("/scene/rename", args!["B", "<b>É</b>"]);
    client.call("/scene/move", args!["A", 9]);
    client.call("/scene/fade", args!["A", 0.05_f32]);
    client.call("/track/remove", args![2]);
    for (command, arguments, code) in [
        ("/scene/rename", args!["A", "C"], "invalid"),
        ("/scene/store", args![" "], "invalid"),
        ("/scene/recall", args!["B"], "not-found"),
        ("/scene/previous", args![], "not-found"),
    ] {
        assert_eq!(client.refusal(command, arguments), code);
    }
    client.call("/show/save", args![]);
    drop(host);

    let host = place.host();
    let mut client = host.client();
    assert_eq!(
        client.text("/scenes/list"),
        r#"[{"name":"<b>É</b>","fade":0.0},{"name":"C","fade":0.0},{"name":"A","fade":0.05}]"#
    );
    for (command, level) in
        [("/scene/next", -3.0), ("/scene/next", -1.0), ("/scene/previous", -3.0), ("/scene/previous", -2.0)]
    {
        client.call(command, args![]);
        eventually("it was recalled", || client.number("/track/1/gain") == level);
    }
    client.call("/scene/remove", args!["C"]);
    client.call("/undo", args![]);
    client.call("/scene/recall", args!["C"]);
}

#[test]
fn a_fade_moves_levels_steadily_mutes_last_and_yields_to_a_hand() {
    let (_place, _host, mut client) = empty_mixer();
    ["Faded", "Grabbed"].iter().for_each(|name| _ = client.add_track("audio", name, 1));
    let addresses = ["/track/1/gain", "/track/2/gain", "/track/1/mute"];
    addresses.iter().zip([-40, -40, 1]).for_each(|(address, value)| client.set(address, value));
    client.call("/scene/store", args!["Out"]);
    addresses.iter().for_each(|address| client.set(address, 0));
    client.call("/scene/recall", args!["Out", 1.5_f32]);
    client.set("/track/2/gain", -5);
    let mut seen = Vec::new();
    eventually("it was muted", || {
        let is_muted = client.read("/track/1/mute") == 1.into();
        seen.push(client.number("/track/1/gain"));
        is_muted
    });
    seen.dedup();
    assert!(seen.len() > 5 && seen.is_sorted_by(|one, next| one > next), "{seen:?}");
    assert_eq!((seen.last(), client.number("/track/2/gain")), (Some(&-40.0), -5.0));
}

/// Half of the tracks cancel the other half at any level, unless some change a block before the rest.
#[test]
fn a_recall_reaches_every_track_in_the_same_block() {
    let place = Place::new();
    write_wav(&place.path("steady.wav"), 48_000, 1, 48_000, |_, _| 0.1);
    let host = place.start(&["host", "--input-file", "steady.wav"]);
    let (mut client, mut listener) = (host.client(), host.client());
    client.call("/show/new", args!["empty"]);
    client.add_track("bus", "Sum", 1);
    let tracks: Vec<_> =
        (0..128).map(|_| format!("track/{}", client.add_track("audio", "Part", 1))).collect();
    for (index, track) in tracks.iter().enumerate() {
        client.chain(&["in/1", track, "track/1"]);
        client.set(&format!("/{track}/polarity"), index as i32 % 2);
    }
    for level in [-20, 0] {
        tracks.iter().for_each(|track| client.set(&format!("/{track}/gain"), level));
        client.call("/scene/store", args![level.to_string()]);
    }
    eventually("each track was heard, and their sum was not", || {
        listener.listen("track/2", 4800)[4799] > 0.05
            && listener.listen("track/1", 24_000).iter().all(|sample| sample.abs() < 1e-4)
    });
    let hearing = std::thread::spawn(move || listener.listen("track/1", 3 * 48_000));
    let mut recalls = 0;
    while !hearing.is_finished() {
        client.call("/scene/recall", args![["-20", "0"][recalls % 2]]);
        recalls += 1;
    }
    let loudest = hearing.join().unwrap().iter().fold(0.0, |loudest, sample| sample.abs().max(loudest));
    assert!(recalls > 10 && loudest < 1e-4, "{loudest} in {recalls} recalls");
}
