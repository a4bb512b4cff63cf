//! Uploads and the file player. The files are made by SoX.

use std::fs;

use foldback_protocol::limits;

use crate::{args, render::render, support::*};

fn load(place: &Place, client: &mut Client, name: &str, format: &str, effects: &str) {
    sox(&place.path(name), format, effects);
    let stored = client.upload("media", name, &fs::read(place.path(name)).unwrap()).unwrap();
    client.set("/track/1/source", "file");
    client.set("/track/1/player/file", stored);
}

fn stereo_player() -> (Place, Running, Client) {
    let (place, host, mut client) = empty_mixer();
    client.patch_through(2, "in/1-2", "out/1-2");
    (place, host, client)
}

#[test]
fn every_format_depth_and_rate_plays_at_its_pitch_and_level() {
    let (place, _host, mut client) = stereo_player();
    for (name, format, tolerance) in [
        ("a.wav", "-r 48000 -b 16", 0.01),
        ("b.WAV", "-r 44100 -b 24 -t wav", 0.01),
        ("c.wav", "-r 96000 -e float -b 64", 0.01),
        ("d.wav", "-r 8000 -b 8", 0.1),
        ("e.flac", "-r 88200 -b 24", 0.01),
        ("f.aiff", "-r 22050 -b 16", 0.01),
        ("g.ogg", "-r 44100", 0.5),
        ("h.mp3", "-r 44100", 0.7),
    ] {
        load(&place, &mut client, name, &format!("-c 2 {format}"), "synth 1 sine 1000 sine 3000 gain -12");
        client.set("/track/1/player/playing", 1);
        client.set("/track/1/player/loop", 1);
        client.call("/show/save", args![]);
        let output = render(&place, &["--seconds", "0.8"]).1;
        let (left, right) = (&output[0][9600..], &output[1][9600..]);
        assert_near(level_at(left, 1000.0), -12.0, tolerance);
        assert_near(level_at(right, 3000.0), -12.0, tolerance);
        assert!(level_at(left, 3000.0) < -45.0, "{name}");
    }
}

#[test]
fn a_resampled_loop_starts_on_time_and_has_no_seam() {
    let (place, _host, mut client) = stereo_player();
    let sine = |frame: usize, rate: f64| 0.5 * (std::f64::consts::TAU * 100.0 * frame as f64 / rate).sin();
    write_wav(&place.path("data/media/loop.wav"), 44_100, 1, 4410, |frame, _| sine(frame, 44_100.0) as f32);
    for (key, value) in ["source", "player/file", "player/loop", "player/playing"]
        .into_iter()
        .zip(args!["file", "loop.wav", 1, 1])
    {
        client.set(&format!("/track/1/{key}"), value);
    }
    client.call("/show/save", args![]);
    // One frame of offset would be an error of 0.0065.
    for (frame, &sample) in render(&place, &["--seconds", "2"]).1[1].iter().enumerate() {
        assert_near(sample.into(), sine(frame, 48_000.0), 0.0065);
    }
}

#[test]
fn a_player_seeks_and_stops_at_the_end() {
    let (place, _host, mut client) = stereo_player();
    for name in ["two.flac", "two.mp3", "two.ogg", "two.wav"] {
        load(
            &place,
            &mut client,
            name,
            "-r 44100 -c 1",
            "synth 60 sine 500 gain -12 : synth 60 sine 2000 gain -12",
        );
        eventually("the length was known", || (client.number("/track/1/player/length") - 120.0).abs() < 0.2);
        client.set("/track/1/player/position", 61);
        client.set("/track/1/player/playing", 1);
        eventually("it played on", || client.number("/track/1/player/position") > 61.1);
        assert_near(level_at(&client.listen("track/2", 24_000)[9600..], 2000.0), -12.0, 1.0);

        client.set("/track/1/player/position", 119.7_f32);
        eventually("it stopped", || client.read("/track/1/player/playing") == 0.into());
        assert_eq!(client.number("/track/1/player/position"), 0.0);
    }
}

#[test]
fn a_missing_file_keeps_its_place_and_says_so() {
    let (place, host, mut client) = stereo_player();
    load(&place, &mut client, "song.wav", "", "synth 1 sine 500");
    assert_eq!(client.refusal("/media/delete", args!["song.wav"]), "invalid");
    client.call("/show/save", args![]);
    drop(host);
    fs::remove_file(place.path("data/media/song.wav")).unwrap();

    let host = place.host();
    let mut client = host.client();
    eventually("the problem showed", || client.text("/track/1/player/problem").contains("song.wav"));
    load(&place, &mut client, "song.wav", "", "synth 1 sine 500");
    eventually("it loaded", || {
        client.number("/track/1/player/length") == 1.0 && client.text("/track/1/player/problem").is_empty()
    });
}

#[test]
fn bad_uploads_are_refused_and_leave_nothing_behind() {
    let (place, host, mut client) = stereo_player();
    assert!(
        client
            .upload("media", "notes.mp3", &[b'x'; 5000])
            .unwrap_err()
            .1
            .contains("\"notes.mp3\" cannot be played")
    );
    assert_eq!(
        client.refusal("/upload/begin", args!["media", "big.wav", limits::MEDIA_BYTES as i64 + 1]),
        "limit"
    );
    client.call("/upload/begin", args!["media", "a.wav", 4]);
    assert_eq!(client.refusal("/upload/data", args![vec![0_u8; 5]]), "limit");
    client.call("/upload/begin", args!["media", "a.wav", 4]);
    assert_eq!(client.refusal("/upload/end", args![]), "invalid");
    host.client().call("/upload/begin", args!["media", "abandoned.wav", 4]);
    eventually("the folder was empty", || fs::read_dir(place.path("data/media")).unwrap().count() == 0);
}

#[test]
fn files_are_known_by_name_and_never_by_path() {
    let (place, _host, mut client) = stereo_player();
    sox(&place.path("data/outside.wav"), "", "synth 0.1 sine 500");
    for path in ["../outside.wav", place.path("data/outside.wav").to_str().unwrap()] {
        client.send("/track/1/player/file", args![path]);
        assert_eq!(client.errors(), ["not-found"]);
    }
    let bytes = fs::read(place.path("data/outside.wav")).unwrap();
    assert_eq!(
        [(); 2].map(|()| client.upload("media", "../x.wav", &bytes).unwrap()),
        ["../x.wav", "../x 2.wav"]
    );
    assert!(!place.path("data/x.wav").exists());
    client.call("/media/delete", args!["../x.wav"]);
    assert_eq!(client.names("/media/list"), ["../x 2.wav"]);
}

#[test]
fn a_player_stops_at_once_past_the_end_and_at_the_next_end_when_its_loop_is_turned_off() {
    let (place, _host, mut client) = stereo_player();
    load(&place, &mut client, "long.wav", "-r 8000 -c 1", "synth 100 sine 500");
    eventually("it loaded", || client.number("/track/1/player/length") == 100.0);
    client.set("/track/1/player/playing", 1);
    client.set("/track/1/player/position", 999);
    eventually("it stopped", || client.read("/track/1/player/playing") == 0.into());

    client.set("/track/1/player/loop", 1);
    client.set("/track/1/player/position", 99.5_f32);
    client.listen("track/2", 24_000);
    client.set("/track/1/player/loop", 0);
    client.set("/track/1/player/playing", 1);
    eventually("it stopped again", || client.read("/track/1/player/playing") == 0.into());
}
