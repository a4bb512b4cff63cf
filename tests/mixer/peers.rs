//! Other people's OSC programs drive the host.

use std::process::Command;

use crate::support::*;

pub const PYTHON: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peers/.venv/bin/python");

#[test]
fn oscsend_adds_a_track_and_sets_its_values() {
    let (_place, host, mut client) = empty_mixer();
    let oscsend = |message: &str| {
        let mut command = Command::new("oscsend");
        command.arg(format!("osc.tcp://127.0.0.1:{}", host.port)).args(message.split(' '));
        assert!(command.status().expect("oscsend is missing; run scripts/setup").success());
    };
    oscsend("/track/add issi 1 audio Vocal 1");
    eventually("the track was added", || client.text("/show/tracks") == "[1]");
    for (message, address, value) in
        [("f -6.5", "/track/1/gain", rosc::OscType::Float(-6.5)), ("T", "/track/1/mute", 1.into())]
    {
        oscsend(&format!("{address} {message}"));
        eventually("the value was set", || client.read(address) == value);
    }
}

#[test]
fn python_osc_drives_it_in_both_framings() {
    for version in ["1.0", "1.1"] {
        let (_place, host, mut client) = empty_mixer();
        let mut command = Command::new(PYTHON);
        command
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peers/drive.py"))
            .args([&host.port.to_string(), version]);
        let output = command.output().expect("python-osc is missing; run scripts/setup");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        assert_eq!(client.number("/track/1/gain"), -2.0);
    }
}
