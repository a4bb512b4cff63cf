//! Values, subscriptions, commands and meters.

use std::io::Write;

use rosc::{OscMessage, OscType};

use crate::{args, support::*};

fn values<'a>(messages: &'a [OscMessage], address: &'a str) -> Vec<&'a OscType> {
    messages.iter().filter(|message| message.addr == address).map(|message| &message.args[0]).collect()
}

#[test]
fn values_take_every_number_type_and_answer_in_their_own() {
    let (_place, _host, mut client) = empty_mixer();
    let id = client.add_track("audio", "Vöx 🎤", 1);
    assert_eq!(client.text(&format!("/track/{id}/name")), "Vöx 🎤");
    for (given, stored) in
        args![-3, -4.5_f32, -6.25_f64, -7_i64, 99].into_iter().zip([-3.0, -4.5, -6.25, -7.0, 12.0])
    {
        client.set("/track/1/gain", given);
        assert_eq!(client.read("/track/1/gain"), OscType::Float(stored));
    }
    for (given, stored) in args![true, false, 1.0_f32, 0].into_iter().zip([1, 0, 1, 0]) {
        client.set("/track/1/mute", given);
        assert_eq!(client.read("/track/1/mute"), OscType::Int(stored));
    }
    let before = client.read("/engine/frames").long().unwrap();
    eventually("the engine ran", || client.read("/engine/frames").long().unwrap() > before + 4800);
    assert_eq!(client.drain(), []);
}

#[test]
fn a_subscription_gets_the_present_then_synced_then_every_change() {
    let (_place, host, mut client) = empty_mixer();
    for _ in 0..10 {
        client.add_track("bus", "x", 1);
    }
    client.send("/subscribe", args!["/track/1"]);
    let present = client.drain();
    assert_eq!(values(&present, "/track/1/gain"), [&OscType::Float(0.0)]);
    assert_eq!(present.last().unwrap(), &message(&packet("/synced", args!["/track/1"])));
    assert!(present.iter().rev().skip(1).all(|message| message.addr.starts_with("/track/1/")));

    let mut other = host.client();
    other.set("/track/10/gain", -1);
    other.set("/track/1/gain", -2);
    (3..=6).for_each(|level| client.send("/track/1/gain", args![-level]));
    let changes: Vec<_> =
        client.drain().into_iter().map(|message| message.args[0].clone().float().unwrap()).collect();
    assert_eq!(changes, [-2.0, -3.0, -4.0, -5.0, -6.0]);

    client.send("/unsubscribe", args!["/track/1"]);
    client.set("/track/1/gain", -7);
    assert_eq!(client.drain(), []);
}

#[test]
fn a_subscriber_can_follow_the_shape_of_the_show() {
    let (_place, _host, mut client) = empty_mixer();
    client.send("/subscribe", args!["/"]);
    client.patch_through(1, "in/1", "out/1");
    let send = client.call("/send/add", args![1, 2, "pre-fader"])["id"].clone();
    client.call("/track/add", args!["fx", "Hall", 2, 1]);
    client.call("/track/move", args![2, 0]);
    let heard = client.drain();
    let last = |address: &str| (*values(&heard, address).last().unwrap()).clone();
    assert_eq!(last("/show/tracks"), "[2,1,4]".into());
    assert_eq!(last("/track/1/outputs"), r#"["track/2"]"#.into());
    assert_eq!((last(&format!("/send/{send}/target")), last("/show/main")), (2.into(), 2.into()));

    client.call("/track/remove", args![2]);
    let heard = client.drain();
    for list in ["/track/1/outputs", "/track/1/sends"] {
        assert_eq!(values(&heard, list), [&"[]".into()]);
    }
    assert_eq!(client.add_track("bus", "x", 1), 5);
}

#[test]
fn a_slow_reader_gets_the_newest_value_and_delays_nobody() {
    const CHANGES: usize = 60_000;
    let (_place, host, mut client) = empty_mixer();
    client.add_track("bus", "x", 1);
    let mut slow = host.client();
    slow.send("/subscribe", args!["/track"]);
    slow.drain();
    let flood: Vec<u8> = (0..CHANGES)
        .flat_map(|index| framed(&packet("/track/1/name", args![format!("{index:064}")])))
        .collect();
    client.stream.write_all(&flood).unwrap();
    client.set("/track/1/name", "newest");

    let heard = slow.drain();
    assert_eq!(heard.last().unwrap().args, args!["newest"]);
    assert!(heard.len() < CHANGES / 4, "{} changes were kept", heard.len());
}

#[test]
fn messages_wait_for_a_slow_command_ahead_of_them() {
    let (_place, _host, mut client) = empty_mixer();
    client.send("/show/new", args![900, "default"]);
    client.send("/track/1/gain", args![-5]);
    assert_eq!(client.number("/track/1/gain"), -5.0);
}

#[test]
fn commands_are_refused_with_the_contracts_codes() {
    let (_place, _host, mut client) = empty_mixer();
    client.add_track("bus", "Drums", 2);
    client.add_track("fx", "Hall", 2);
    client.chain(&["track/1", "track/2"]);
    let before = client.call("/show/get", args![]);
    let (code, message) = client.try_call("/send/add", args![2, 1, "post-fader"]).unwrap_err();
    assert!(code == "cycle" && message.contains("Drums") && message.contains("Hall"), "{message}");
    for (address, args, code) in [
        ("/connect", args!["track/1", "track/1"], "cycle"),
        ("/connect", args!["track/1", "track/9"], "not-found"),
        ("/connect", args!["in/2-3", "track/1"], "invalid"),
        ("/disconnect", args!["track/2", "track/1"], "not-found"),
        ("/track/add", args!["bus", "x", 3], "invalid"),
        ("/track/add", args!["bus"], "invalid"),
        ("/track/remove", args![9], "not-found"),
        ("/show/new", args!["huge"], "invalid"),
        ("/show/open", args!["../settings"], "not-found"),
        ("/login", args!["admin", "admin"], "denied"),
    ] {
        assert_eq!(client.refusal(address, args), code, "{address}");
    }
    assert_eq!(client.call("/show/get", args![]), before);
}

#[test]
fn meters_come_for_the_chosen_tracks_until_the_rate_is_zero() {
    let (_place, _host, mut client) = empty_mixer();
    client.patch_through(1, "in/1", "out/1");
    client.set("/track/1/source", "sine");
    client.set("/track/2/gain", -6);
    client.send("/meters/subscribe", args![20, 2]);
    eventually("the meter read -26 dB peak and -29 dB RMS", || {
        let blob = client.wait_for(|message| message.addr == "/meters").args.remove(0).blob().unwrap();
        let level = |at: usize| i16::from_be_bytes([blob[at], blob[at + 1]]);
        blob.len() == 1 + usize::from(blob[0])
            && blob[1..5] == [0, 0, 0, 2]
            && level(6) == -2600
            && level(10) == -2901
    });
    client.send("/meters/subscribe", args![0]);
    client.drain();
    let now = client.read("/engine/frames").long().unwrap();
    eventually("time passed", || client.read("/engine/frames").long().unwrap() > now + 24_000);
    assert_eq!(client.drain(), []);
}

#[test]
fn listen_plays_an_output_or_the_solo_bus() {
    let (_place, _host, mut client) = empty_mixer();
    client.patch_through(2, "in/1-2", "out/1-2");
    client.set("/track/1/source", "sine");
    client.set("/track/1/gain", -10);
    client.set("/track/1/solo", 1);
    for (node, level) in [("track/2", -30.0), ("solo", -20.0)] {
        assert_near(level_at(&client.listen(node, 24_000)[9600..], 1000.0), level, 0.05);
    }
}
