//! Who may do what, as the host sees it.

use std::process::Command;

use foldback_protocol::{limits, osc};

use crate::{args, peers::PYTHON, support::*};

/// Arguments that a command takes. `id` gives the number for one that has a name.
pub fn example(spec: &osc::CommandSpec, id: impl Fn(&str) -> i32) -> Vec<rosc::OscType> {
    let argument = |&(name, tag, _): &(&str, char, bool)| match (name, tag) {
        ("kind", _) if spec.address == "/upload/begin" => "media".into(),
        ("kind", _) if spec.address == "/group/add" => "dca".into(),
        ("kind", _) => "bus".into(),
        ("address", _) => "/show/tempo".into(),
        ("held", _) => 0.into(),
        ("from" | "to" | "source", _) if spec.address.starts_with("/midi/") => "virtual/1".into(),
        ("control", _) => "bend".into(),
        ("mode", _) => "absolute".into(),
        ("kinds" | "feedback", _) => "".into(),
        ("channel" | "to_channel", _) => 1.into(),
        ("key", _) => "mix".into(),
        ("starter", _) => "empty".into(),
        ("tap", _) => "pre-fader".into(),
        (_, 's') => format!("track/{}", id("track")).into(),
        (_, 'b') => vec![0_u8].into(),
        _ => id(name).into(),
    };
    spec.arguments.iter().map(argument).collect()
}

pub fn guarded_host(place: &Place) -> Running {
    place.start(&["host", "--device", "virtual", "--no-local-admin"])
}

#[test]
fn a_stranger_can_only_ping_and_sign_in() {
    let place = Place::new();
    let host = guarded_host(&place);
    let mut client = host.client();
    for spec in osc::Command::SPECS.iter().filter(|spec| spec.address != "/ping") {
        assert_eq!(client.refusal(spec.address, example(spec, |_| 1)), "denied", "{}", spec.address);
    }
    for (address, args) in [
        ("/track/1/gain", args![]),
        ("/track/1/gain", args![0]),
        ("/track/1/player/file", args!["x"]),
        ("/settings/rate", args![44_100]),
        ("/subscribe", args!["/"]),
        ("/meters/subscribe", args![30]),
    ] {
        client.send(address, args);
        assert_eq!(client.errors(), ["denied"], "{address}");
    }
    assert_eq!(client.refusal("/authenticate", args![""]), "denied");
    assert_eq!(client.call("/authenticate", args![place.token()])["token"], place.token());
    assert_eq!(client.number("/track/1/gain"), -3.0);
    assert!(!host.log().contains(&place.token()));
}

#[test]
fn the_token_survives_a_restart_until_it_is_replaced() {
    let place = Place::new();
    drop(guarded_host(&place));
    let old = place.token();
    let host = guarded_host(&place);
    let [mut asker, mut other] = [(); 2].map(|()| host.client());
    for client in [&mut asker, &mut other] {
        client.call("/authenticate", args![old.as_str()]);
    }
    assert_eq!(asker.call("/access/reset", args![])["token"], place.token());
    assert_eq!(other.receive(), None);
    assert_eq!(host.client().refusal("/authenticate", args![old]), "denied");
    assert_eq!(asker.text("/show/name"), "demo");
}

#[test]
fn strangers_cannot_fill_the_host() {
    rlimit::increase_nofile_limit(8192).unwrap();
    let place = Place::new();
    let host = guarded_host(&place);
    let mut strangers: Vec<Client> = (0..limits::CLIENTS).map(|_| host.client()).collect();
    strangers.last_mut().unwrap().drain();
    host.client().call("/authenticate", args![place.token()]);
    assert_eq!(strangers[0].receive(), None);
}

#[test]
fn a_client_on_another_machine_is_not_local_whatever_it_claims() {
    let place = Place::new();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peers/two-machines");
    let mut command = Command::new("unshare");
    let output = command
        .args(["--map-root-user", "--net", script, PROGRAM, PYTHON])
        .arg(place.path("data"))
        .output()
        .unwrap();
    assert_eq!(
        String::from_utf8_lossy(&output.stdout),
        "same machine: demo\nother machine: denied\n",
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
