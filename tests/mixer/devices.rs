//! The virtual device, JACK, and ALSA (through its JACK plug-in, which gives it a real clock).

use std::fs;

use crate::{args, support::*};

fn wait_for_state(client: &mut Client, state: &str) {
    eventually(&format!("the device was {state}"), || client.text("/device/state") == state);
}

/// Eight tracks, with input n going to output 9 - n at -n dB.
fn cross_patch(client: &mut Client) {
    client.call("/show/new", args!["empty"]);
    for channel in 1..=8 {
        let [track, output] =
            ["audio", "output"].map(|kind| format!("track/{}", client.add_track(kind, "x", 1)));
        client.chain(&[&format!("in/{channel}"), &track, &output, &format!("out/{}", 9 - channel)]);
        client.set(&format!("/{track}/gain"), -channel);
    }
}

#[track_caller]
fn assert_cross_patched(jack: &mut Jack, inputs: &str, outputs: &str, digits: usize) {
    let ports = |client, direction| {
        (0..8).map(|index| jack.port(client, &format!(":{direction}_{:0digits$}", index))).collect::<Vec<_>>()
    };
    let (inputs, outputs) = (ports(inputs, "in"), ports(outputs, "out"));
    inputs.iter().for_each(|port| jack.feed(port));
    for (index, samples) in jack.record(&outputs).iter().enumerate() {
        assert_near(typical_peak(samples), TONE_LEVEL - (8 - index) as f64, 0.05);
    }
}

#[test]
fn with_no_sound_card_it_says_so_and_runs_on_the_virtual_device() {
    let place = Place::new();
    let listed = place.run(&["devices"]);
    assert_eq!(String::from_utf8_lossy(&listed.stdout), "virtual  in+out  Virtual device\n");
    let host = place.start(&["host"]);
    let mut client = host.client();
    wait_for_state(&mut client, "virtual");
    assert!(client.text("/device/message").contains("No sound card") && host.log().contains("No sound card"));
    assert_eq!(
        ["/device/inputs", "/device/outputs", "/device/rate"]
            .map(|address| client.read(address).int().unwrap()),
        [64, 64, 48_000]
    );
}

#[test]
fn an_input_file_loops_into_the_active_inputs() {
    let place = Place::new();
    sox(&place.path("in.wav"), "-r 44100 -c 3", "synth 0.1 sine 100 sine 200 sine 1000 gain -6");
    let host = place.start(&["host", "--input-file", "in.wav"]);
    let mut client = host.client();
    client.call("/show/new", args!["empty"]);
    client.patch_through(1, "in/3", "out/1");
    assert_near(level_at(&client.listen("track/2", 24_000)[9600..], 1000.0), -6.0 - 3.01, 0.05);
    client.set("/settings/inputs", "1-2");
    eventually("the input fell silent", || {
        client.listen("track/2", 9600).iter().all(|&sample| sample == 0.0)
    });
}

#[test]
fn settings_take_effect_and_are_kept_but_flags_are_not() {
    let place = Place::new();
    let host = place.start(&["host", "--block", "64"]);
    let mut client = host.client();
    client.set("/settings/rate", 96_000);
    eventually("the rate changed", || client.read("/device/rate") == 96_000.into());
    assert_eq!(client.read("/device/block"), 64.into());
    client.call("/show/save", args![]);
    drop(host);
    let host = place.start(&["host"]);
    assert_eq!(
        ["/settings/rate", "/settings/block"].map(|address| host.client().read(address).int().unwrap()),
        [96_000, 0]
    );
}

#[test]
fn jack_runs_8_in_and_8_out_and_is_reopened_with_the_patch_intact() {
    let place = Place::new();
    let mut jack = Jack::start(&place);
    let host = place.start(&["host"]);
    let mut client = host.client();
    wait_for_state(&mut client, "running");
    assert_eq!(
        ["/device/inputs", "/device/outputs", "/device/block"]
            .map(|address| client.read(address).int().unwrap()),
        [8, 8, 256]
    );
    cross_patch(&mut client);
    assert_cross_patched(&mut jack, "cpal", "cpal", 1);

    drop(jack);
    wait_for_state(&mut client, "waiting");
    assert!(client.text("/device/message").contains("JACK"));
    let mut jack = Jack::start(&place);
    wait_for_state(&mut client, "running");
    assert_cross_patched(&mut jack, "cpal", "cpal", 1);
}

#[test]
fn a_device_that_falls_silent_without_a_word_is_noticed_and_reopened() {
    let place = Place::new();
    let mut jack = Jack::start(&place);
    let host = place.start(&["host", "--device", "jack", "--rate", "44100"]);
    let mut client = host.client();
    wait_for_state(&mut client, "running");
    assert_eq!(client.text("/device/message"), "JACK does not offer 44100 Hz.");
    cross_patch(&mut client);
    signal("STOP", jack.server.id());
    wait_for_state(&mut client, "waiting");
    signal("CONT", jack.server.id());
    wait_for_state(&mut client, "running");
    assert_cross_patched(&mut jack, "cpal", "cpal", 1);
}

#[test]
fn alsa_runs_in_integer_formats_on_one_card_or_two() {
    let place = Place::new();
    let ports =
        |name: &str| (0..8).map(|index| format!("{index} system:{name}_{} ", index + 1)).collect::<String>();
    let ports =
        format!("playback_ports {{ {} }} capture_ports {{ {} }}", ports("playback"), ports("capture"));
    let mut config = "pcm.null { type null }\n".to_owned();
    // The `lfloat` plug-in offers integer formats alone. Each card's JACK clients carry its name.
    for card in ["first", "second"] {
        let slave = format!("pcm {{ type jack name {card} {ports} }} format FLOAT_LE");
        config += &format!(
            "pcm.{card} {{ type lfloat slave {{ {slave} }} hint.description \"The {card} card\" }}\n"
        );
    }
    fs::write(place.path("alsa.conf"), config).unwrap();
    let mut jack = Jack::start(&place);
    let listed = String::from_utf8(place.run(&["devices"]).stdout).unwrap();
    let ids: Vec<_> = listed.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(ids, ["jack", "alsa:first", "alsa:second", "virtual"]);

    let host = place.start(&["host", "--device", "The first card", "--block", "1024"]);
    let mut client = host.client();
    wait_for_state(&mut client, "running");
    cross_patch(&mut client);
    assert_cross_patched(&mut jack, "first", "first", 3);

    client.set("/settings/input-device", "alsa:second");
    assert_cross_patched(&mut jack, "second", "first", 3);
}

#[test]
fn by_jack_iodelay_it_adds_one_block_to_the_round_trip() {
    let place = Place::new();
    let jack = Jack::start_real_time(&place);
    let host = place.start(&["host", "--device", "jack"]);
    let mut client = host.client();
    wait_for_state(&mut client, "running");
    client.call("/show/new", args!["empty"]);
    client.patch_through(1, "in/1", "out/1");
    let ports = ["in_0", "out_0"].map(|end| jack.port("cpal", end));
    let round_trip = |cables: &[[&str; 2]]| {
        let _meter = jack.client("jack_iodelay", "");
        cables.iter().for_each(|[from, to]| jack.connect(from, to));
        let mut last = Vec::new();
        eventually("the reading settled", || {
            let said = read(&place.path("jack_iodelay"));
            let readings = said.lines().filter(|line| line.contains("total roundtrip")).rev().take(3);
            last = readings
                .map(|line| line.split_whitespace().next().unwrap().parse::<f64>().unwrap().round())
                .collect();
            last.len() == 3 && last.iter().all(|frames| *frames == last[0])
        });
        last[0]
    };
    let bare = round_trip(&[["jack_delay:out", "jack_delay:in"]]);
    let mixed = round_trip(&[["jack_delay:out", &ports[0]], [&ports[1], "jack_delay:in"]]);
    println!("{mixed} frames, and {bare} with a bare cable");
    assert!(bare == 256.0 && mixed - bare <= 256.0, "{mixed} frames, and {bare} with a bare cable");
}
