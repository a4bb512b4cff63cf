//! Strips, inserts, groups and presets, from OSC through to a rendered file.

use serde_json::Value as Json;

use crate::{args, render::render, support::*};

fn add_insert(client: &mut Client, track: i32, name: &str) -> i32 {
    client.call("/insert/add", args![track, format!("builtin:{name}")])["id"].as_i64().unwrap() as i32
}

#[test]
fn every_listed_plug_in_can_be_added_and_every_parameter_set() {
    let (_place, _host, mut client) = empty_mixer();
    client.add_track("fx", "x", 2);
    let plugins = client.call("/plugins/list", args![]);
    assert_eq!(plugins.as_array().unwrap().len(), 8);
    for plugin in plugins.as_array().unwrap() {
        let added = client.call("/insert/add", args![1, plugin["uri"].as_str().unwrap()]);
        let at = |key: &str| format!("/insert/{}/{key}", added["id"]);
        assert_eq!(
            (Json::from(client.text(&at("name"))), client.text(&at("status"))),
            (plugin["name"].clone(), "running".to_owned())
        );
        for param in added["params"].as_array().unwrap() {
            let address = at(&format!("param/{}", param["key"].as_str().unwrap()));
            client.set(&address, 7);
            assert_eq!(client.number(&address), 1.0);
        }
        client.send(&at("param/nothing"), args![1]);
        assert_eq!(client.errors(), ["not-found"]);
    }
    assert_eq!(client.refusal("/insert/add", args![1, "builtin:nothing"]), "not-found");
}

#[test]
fn a_render_has_the_strip_and_has_the_limiters_latency_removed() {
    let (place, _host, mut client) = empty_mixer();
    client.patch_through(1, "in/1", "out/1");
    client.send("/subscribe", args!["/track/2/latency"]);
    add_insert(&mut client, 1, "limiter");
    client.wait_for(|message| message.addr == "/track/2/latency" && message.args == args![72]);
    client.add_track("output", "Monitor", 1);
    client.chain(&["track/4", "out/2"]);
    client.call("/send/add", args![1, 4, "pre-insert"]);
    client.set("/track/4/low-latency", 1);
    client.call("/show/save", args![]);
    let sine = |frame: usize, _| 0.1 * (std::f32::consts::TAU * (frame % 48) as f32 / 48.0).sin();
    write_wav(&place.path("in.wav"), 48_000, 1, 48_000, sine);
    assert!(
        render(&place, &["--input", "in.wav"]).1
            == [(); 2].map(|()| read_wav(&place.path("in.wav")).1.remove(0))
    );

    for (key, value) in [
        ("eq/3/gain", 10),
        ("hpf/on", 1),
        ("hpf/freq", 1000),
        ("comp/on", 1),
        ("comp/threshold", -33),
        ("comp/ratio", 2),
    ] {
        client.set(&format!("/track/1/{key}"), value);
    }
    client.call("/show/save", args![]);
    let output = render(&place, &["--input", "in.wav", "--threads", "2"]).1;
    assert_near(level_at(&output[0][24_000..], 1000.0), -33.0 + (-20.0 - 3.01 + 10.0 + 33.0) / 2.0, 0.1);
}

#[test]
fn a_send_taps_only_its_own_tracks_inserts_and_outlives_them() {
    let (_place, _host, mut client) = empty_mixer();
    client.patch_through(1, "in/1", "out/1");
    let [first, second, elsewhere] = [1, 1, 2].map(|track| add_insert(&mut client, track, "chorus"));
    assert_eq!(client.refusal("/send/add", args![1, 2, format!("insert/{elsewhere}")]), "invalid");
    let tap =
        format!("/send/{}/tap", client.call("/send/add", args![1, 2, format!("insert/{second}")])["id"]);
    for (removed, now) in [(second, format!("insert/{first}")), (first, "pre-insert".to_owned())] {
        client.call("/insert/remove", args![removed]);
        assert_eq!(client.text(&tap), now);
    }
    client.send("/track/1/comp/sidechain", args![2]);
    assert_eq!(client.errors(), ["cycle"]);
}

#[test]
fn a_strip_is_pasted_and_presets_outlive_the_show() {
    let (place, host, mut client) = empty_mixer();
    client.patch_through(1, "in/1", "out/1");
    let reverb = add_insert(&mut client, 1, "reverb");
    for (address, value) in
        [("/track/1/eq/2/gain", -4.0), ("/track/1/gain", -9.0), ("/insert/3/param/decay", 0.25_f32)]
    {
        client.set(address, value);
    }
    let copied = client.call("/preset/copy", args!["track/1"]).to_string();
    client.call("/preset/paste", args!["track/2", copied.as_str()]);
    assert_eq!(
        ["/track/2/eq/2/gain", "/track/2/gain", "/insert/4/param/decay"]
            .map(|address| client.number(address)),
        [-4.0, 0.0, 0.25]
    );
    assert_eq!(client.refusal("/preset/paste", args!["insert/4", copied]), "invalid");
    client.call("/preset/save", args!["track/1", "../Vocal"]);
    client.call("/preset/save", args![format!("insert/{reverb}"), "Small"]);
    drop(host);

    let host = place.host();
    let mut client = host.client();
    client.call("/show/new", args!["default"]);
    let reverb = add_insert(&mut client, 2, "reverb");
    client.call("/preset/load", args!["track/1", "../Vocal"]);
    client.call("/preset/load", args![format!("insert/{reverb}"), "Small"]);
    assert_eq!(
        [client.number("/track/1/eq/2/gain"), client.number(&format!("/insert/{reverb}/param/decay"))],
        [-4.0, 0.25]
    );
    assert_eq!(client.refusal("/preset/load", args!["track/1", "Small"]), "not-found");
    client.call("/preset/delete", args!["track/1", "../Vocal"]);
    assert_eq!(client.call("/preset/list", args!["track/1"]), Json::Array(vec![]));
}

#[test]
fn a_dca_moves_its_tracks_until_it_is_removed() {
    let (_place, _host, mut client) = empty_mixer();
    client.patch_through(2, "in/1-2", "out/1-2");
    client.set("/track/1/source", "sine");
    client.call("/group/add", args!["dca", "Band"]);
    client.call("/group/assign", args![3, 1, true]);
    client.set("/group/3/gain", -12);
    assert_near(typical_peak(&client.listen("track/2", 24_000)), -32.0, 0.05);
    client.call("/group/remove", args![3]);
    assert_near(typical_peak(&client.listen("track/2", 24_000)), -20.0, 0.05);
}

#[test]
fn the_spectrum_shows_a_sine_at_its_place_after_the_eq() {
    let (_place, _host, mut client) = empty_mixer();
    client.add_track("audio", "x", 1);
    client.set("/track/1/source", "sine");
    client.set("/track/1/eq/3/gain", 8);
    client.call("/spectrum/watch", args![1]);
    eventually("it showed -12 dB at 1 kHz and nothing far from it", || {
        let bands = client.wait_for(|message| message.addr == "/spectrum").args.remove(0).blob().unwrap();
        (24..=26).contains(&bands[67]) && bands[..50].iter().chain(&bands[85..]).all(|&band| band > 160)
    });
}

#[test]
fn it_says_when_real_time_priority_is_refused() {
    let place = Place::new();
    // With a limit of zero, only a privilege that a new user namespace lacks could grant it.
    let mut command = std::process::Command::new("prlimit");
    command.args([
        "--rtprio=0",
        "unshare",
        "--user",
        PROGRAM,
        "host",
        "--device",
        "virtual",
        "--bind",
        "127.0.0.1",
        "--osc-port",
        "0",
    ]);
    let host = place.launch(command.arg("--data-dir").arg(place.path("data")));
    eventually("it was logged", || host.log().contains("Real-time priority was refused"));
    assert_eq!(host.client().read("/engine/realtime"), 0.into());
}
