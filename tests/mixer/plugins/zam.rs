//! Real plug-ins, found where Debian puts them.

use std::{fs, process::Command};

use super::*;
use crate::peers::PYTHON;

fn loudest(samples: impl IntoIterator<Item = f32>) -> f64 {
    20.0 * f64::from(samples.into_iter().fold(0.0_f32, |peak, sample| peak.max(sample.abs()))).log10()
}

fn difference(one: &[f32], other: &[f32]) -> f64 {
    assert_eq!(one.len(), other.len());
    loudest(one.iter().zip(other).map(|(one, other)| one - other))
}

/// Each plug-in gets a stereo track with a pair of outputs of its own. The host runs at a low rate,
/// since all of them at once are more than a small machine can play.
fn loads_processes_and_restores(format: &str, vendor: &str, count: usize) {
    let place = Place::new();
    let start = || {
        place.launch(
            &mut place.command_with_system_plugins(&["host", "--device", "virtual", "--rate", "8000"]),
        )
    };
    let render = || {
        let output = place
            .command_with_system_plugins(&["render", "--input", "in.wav", "--output", "out.wav"])
            .output()
            .unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        read_wav(&place.path("out.wav")).1
    };
    let host = start();
    let mut client = host.client();
    client.call("/show/new", args!["empty"]);
    let listed = client.call("/plugins/list", args![]);
    let is_wanted =
        |plugin: &&Json| plugin["format"] == format && plugin["vendor"].as_str().unwrap().starts_with(vendor);
    let names: Vec<_> = listed
        .as_array()
        .unwrap()
        .iter()
        .filter(is_wanted)
        .map(|plugin| plugin["name"].as_str().unwrap())
        .collect();
    assert_eq!(names.len(), count, "run scripts/setup");
    let mut addresses = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let (track, output) = (client.add_track("audio", name, 2), client.add_track("output", "Out", 2));
        client.chain(&[
            "in/1-2",
            &format!("track/{track}"),
            &format!("track/{output}"),
            &format!("out/{}-{}", 2 * index + 1, 2 * index + 2),
        ]);
        let insert = Insert::add(&mut client, track, name, format);
        for param in
            insert.params.iter().filter(|param| param["read-only"] == false && param["labels"][0].is_null())
        {
            let address = insert.at(&format!("param/{}", param["key"].as_str().unwrap()));
            let value = if client.number(&address) < 0.5 { 0.625_f32 } else { 0.375 };
            client.set(&address, value);
            addresses.push(address);
        }
    }
    client.call("/show/save", args![]);
    let values: Vec<_> = addresses.into_iter().map(|address| (client.number(&address), address)).collect();
    write_wav(&place.path("in.wav"), 48_000, 2, 48_000, noise);
    let before = render();
    for (name, output) in names.iter().zip(before.chunks(2)) {
        assert!(output.iter().all(|side| loudest(side.iter().copied()) > -80.0), "{name} is silent");
        assert!(difference(&output[0], &read_wav(&place.path("in.wav")).1[0]) > -60.0, "{name} does nothing");
    }

    // A plug-in with a state of its own must come back from that alone.
    let mut show = client.call("/show/get", args![]);
    drop(host);
    let inserts =
        show["tracks"].as_array_mut().unwrap().iter_mut().filter_map(|track| track.pointer_mut("/inserts/0"));
    for insert in inserts.filter(|insert| insert["state"].as_str().is_some_and(|state| state.len() > 8)) {
        insert.as_object_mut().unwrap().remove("params").unwrap();
    }
    fs::write(place.path(&format!("data/shows/{}.json", show["name"].as_str().unwrap())), show.to_string())
        .unwrap();
    for ((name, before), after) in names.iter().zip(before.chunks(2)).zip(render().chunks(2)) {
        // Its grains are random.
        if *name != "ZamGrains" {
            assert!(
                difference(&before[0], &after[0]) < -90.0,
                "{name} sounds different: {}",
                difference(&before[0], &after[0])
            );
        }
    }
    let host = start();
    let mut client = host.client();
    for (value, address) in values {
        let status = format!("{}status", address.split("param/").next().unwrap());
        eventually("the plug-in ran again", || client.text(&status) == "running");
        assert!((client.number(&address) - value).abs() < 1e-4, "{address}");
    }
}

#[test]
fn every_zam_plug_in_loads_processes_and_restores_its_state_as_clap() {
    loads_processes_and_restores("clap", "Damien Zammit", 17);
}

#[test]
fn every_zam_plug_in_loads_processes_and_restores_its_state_as_vst3() {
    loads_processes_and_restores("vst3", "Damien Zammit", 17);
}

#[test]
fn every_zam_plug_in_loads_processes_and_restores_its_state_as_vst2() {
    loads_processes_and_restores("vst2", "Damien Zammit", 17);
}

#[test]
fn every_dragonfly_reverb_loads_processes_and_restores_its_state() {
    loads_processes_and_restores("vst2", "Michael Willis", 4);
}

#[test]
fn zameq2_and_zamcomp_match_pedalboard_in_every_format() {
    let eq =
        [("Boost/Cut 1", 0.75_f32), ("Frequency 1", 0.125), ("Boost/Cut H", 0.25), ("Master Gain", 0.375)];
    let compressor = [("Threshold", 0.625_f32), ("Ratio", 0.25), ("Attack", 0.0625), ("Makeup", 0.125)];
    for (name, settings) in [("ZamEQ2", eq), ("ZamComp", compressor)] {
        for format in FORMATS {
            let (place, _host, mut client, insert) = mixer_with(name, format, 1);
            settings.iter().for_each(|&(param, value)| client.set(&insert.param(param), value));
            let ours = render_noise(&place, &mut client).remove(0);
            write_wav(&place.path("mono.wav"), 48_000, 1, ours.len(), noise);
            let mut peer = Command::new(PYTHON);
            peer.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peers/host_vst3.py"))
                .arg(file_of(name, "vst3"));
            peer.args(["mono.wav", "theirs.f32"].map(|file| place.path(file)))
                .args(settings.map(|(param, value)| format!("{param}={value}")));
            let output = peer.output().unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            let theirs: Vec<_> = fs::read(place.path("theirs.f32"))
                .unwrap()
                .as_chunks()
                .0
                .iter()
                .map(|bytes| f32::from_ne_bytes(*bytes))
                .collect();
            println!("{name} as {format} differs by {} dB", difference(&ours, &theirs));
            assert!(difference(&ours, &theirs) < -90.0);
            assert!(difference(&ours, &read_wav(&place.path("mono.wav")).1[0]) > -20.0);
        }
    }
}

#[test]
fn zamaximx2_on_one_of_two_parallel_paths_stays_aligned_to_the_sample() {
    for format in FORMATS {
        let (place, _host, mut client, insert) = mixer_with("ZaMaximX2", format, 2);
        let dry = client.add_track("audio", "Dry", 2);
        client.chain(&["in/1-2", &format!("track/{dry}"), "track/2"]);
        assert_eq!(client.read(&insert.at("latency")), 480.into(), "{format}");
        eventually("the mix waited", || client.read("/track/2/latency") == 480.into());
        client.call("/show/save", args![]);
        write_wav(&place.path("in.wav"), 48_000, 2, 9600, |frame, _| if frame == 4800 { 0.01 } else { 0.0 });
        let output = render(&place, &["--input", "in.wav"]).1.remove(0);
        let heard: Vec<_> = output.iter().enumerate().filter(|(_, sample)| sample.abs() > 1e-4).collect();
        assert!(matches!(heard[..], [(4800, sample)] if *sample > 0.015), "{format}: {heard:?}");
    }
}

#[test]
fn zamverb_at_another_rate_does_not_flood_the_log() {
    let (_place, host, mut client, insert) = mixer_with("ZamVerb", "vst3", 2);
    client.set("/settings/rate", 44_100);
    eventually("the device was opened again", || client.read("/device/rate") == 44_100.into());
    client.call("/show/save", args![]);
    client.listen("track/1", 44_100);
    assert_eq!(client.text(&insert.at("status")), "running");
    assert!((1..=8).contains(&host.log().matches("ZamVerb printed").count()), "{}", host.log());
}

#[test]
fn zamcomps_meter_shows_the_reduction_that_is_heard() {
    for format in ["clap", "vst3"] {
        let (_place, _host, mut client, insert) = mixer_with("ZamComp", format, 2);
        client.set("/track/1/source", "sine");
        client.call("/insert/enter", args![insert.id, insert.key("Threshold"), "-40"]);
        eventually("the meter agreed", || {
            let shown: f64 =
                client.text(&insert.text("Gain Reduction")).trim_end_matches(" dB").parse().unwrap();
            shown > 10.0 && (typical_peak(&client.listen("track/1", 9600)) + 20.0 + shown).abs() < 0.5
        });
    }
}
