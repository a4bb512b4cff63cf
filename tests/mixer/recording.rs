//! Recording, and the virtual soundcheck.

use std::{fs, process::Command};

use crate::{args, support::*};

const LOOP: usize = 48_000;

/// Exact in 24 bits, and never the same twice within the loop, so that a sample tells its own place.
fn known(frame: usize, channel: usize) -> f32 {
    (((frame % LOOP) * 7919 + channel * 1000) % 65_521) as f32 / 262_144.0 - 0.125
}

/// A mono and a stereo input, armed, and an output with a limiter's latency.
fn band() -> (Place, Running, Client) {
    let place = Place::new();
    write_wav(&place.path("band.wav"), 48_000, 4, LOOP, known);
    let host = place.start(&["host", "--input-file", "band.wav"]);
    let mut client = host.client();
    client.call("/show/new", args!["empty", "Gig"]);
    [("audio", "Voice/1", 1), ("audio", "Keys", 2), ("output", "Main", 1)]
        .iter()
        .for_each(|(kind, name, channels)| _ = client.add_track(kind, name, *channels));
    client.chain(&["in/1", "track/1", "track/3"]);
    client.chain(&["in/3-4", "track/2"]);
    client.call("/insert/add", args![3, "builtin:limiter"]);
    assert_eq!(client.refusal("/record/start", args![]), "invalid");
    (1..=3).for_each(|track| client.set(&format!("/track/{track}/arm"), 1));
    client.listen("track/3", 24_000);
    (place, host, client)
}

fn record_until(client: &mut Client, seconds: f32) {
    eventually("enough was recorded", || client.number("/record/seconds") >= seconds);
}

/// Voice, Keys left and right, and Main.
fn take(place: &Place) -> Vec<Vec<f32>> {
    ["01 Voice_1", "02 Keys", "03 Main"]
        .iter()
        .flat_map(|name| read_wav(&place.path(&format!("data/recordings/Gig 001/{name}.wav"))).1)
        .collect()
}

fn assert_known(take: &[Vec<f32>], channels: &[(usize, f32)]) {
    let start = (0..LOOP).find(|frame| known(*frame, 0) == take[0][0]).unwrap();
    for (samples, (channel, gain)) in take.iter().zip(channels) {
        let wrong = samples
            .iter()
            .enumerate()
            .position(|(frame, sample)| *sample != gain * known(start + frame, *channel));
        assert_eq!(wrong, None, "channel {channel}");
    }
}

#[test]
fn a_recording_equals_its_signal_sample_for_sample_whatever_is_done_meanwhile() {
    for format in ["float", "24-bit"] {
        let (place, _host, mut client) = band();
        client.set("/record/format", format);
        client.set("/track/2/trim", -9);
        client.call("/record/start", args![]);
        assert_eq!(client.refusal("/take/delete", args!["Gig 001"]), "invalid");
        record_until(&mut client, 1.0);
        client.set("/track/2/mute", 1);
        let added = client.add_track("audio", "Late", 1);
        client.call("/track/move", args![added, 0]);
        record_until(&mut client, 2.0);
        client.call("/record/stop", args![]);
        let take = take(&place);
        assert!(take[0].len() >= 96_000 && take.iter().all(|samples| samples.len() == take[0].len()));
        assert_known(&take, &[(0, 1.0), (2, 1.0), (3, 1.0), (0, 1.0)]);
        let bits = Command::new("soxi")
            .arg("-b")
            .arg(place.path("data/recordings/Gig 001/02 Keys.wav"))
            .output()
            .unwrap();
        assert_eq!(String::from_utf8_lossy(&bits.stdout).trim(), if format == "float" { "32" } else { "24" });
        assert_eq!((client.text("/record/take"), client.text("/notice/text")), Default::default());
    }
}

#[test]
fn after_a_kill_the_files_open_and_a_track_can_be_recorded_after_its_fader() {
    let (place, host, mut client) = band();
    client.set("/track/2/record-tap", "post-fader");
    client.set("/track/2/polarity", 1);
    client.listen("track/2", 9600);
    client.call("/record/start", args![]);
    let began = client.read("/engine/frames").long().unwrap();
    record_until(&mut client, 3.0);
    let played = client.read("/engine/frames").long().unwrap() - began;
    signal("KILL", host.child.id());
    drop(host);
    let take = take(&place);
    assert!(take.iter().all(|samples| samples.len() as i64 > played - 96_000));
    assert_known(&take, &[(0, 1.0), (2, -1.0), (3, -1.0), (0, 1.0)]);
    told(&mut place.host().client(), "\"Gig 001\" has stopped: the host ended without warning");
    assert!(!place.path("data/recordings/Gig 001/.running").exists());
}

#[track_caller]
fn told(client: &mut Client, news: &str) {
    eventually(news, || client.text("/notice/text").contains(news));
}

#[test]
fn a_take_that_is_cut_off_says_by_what() {
    let (place, _host, mut client) = band();
    let start = |client: &mut Client| {
        eventually("it records", || client.try_call("/record/start", args![]).is_ok());
        record_until(client, 1.0);
    };
    start(&mut client);
    client.set("/settings/block", 512);
    told(&mut client, "001\" has stopped: the audio device was changed");
    start(&mut client);
    client.call("/show/new", args!["empty"]);
    told(&mut client, "002\" has stopped: another show was opened");
    let id = client.add_track("audio", "Only", 1);
    client.set(&format!("/track/{id}/arm"), 1);
    start(&mut client);
    client.call("/track/remove", args![id]);
    told(&mut client, "its tracks have been removed");
    assert!(!place.path("data/recordings/Gig 002/.running").exists());
}

#[test]
fn a_full_disk_stops_the_recording_with_a_message_and_not_the_sound() {
    let place = Place::new();
    fs::create_dir_all(place.path("data/recordings")).unwrap();
    let mut small = unshare("mount");
    small.args(["sh", "-c", r#"mount -t tmpfs -o size=300k none data/recordings && exec "$@""#, "sh"]);
    let host = place.launch(&mut within(small, &place.command(&["host", "--device", "virtual"])));
    let mut client = host.client();
    client.call("/show/new", args!["empty"]);
    client.add_track("audio", "Sine", 2);
    client.set("/track/1/source", "sine");
    client.set("/track/1/arm", 1);
    client.call("/record/start", args![]);
    eventually("it stopped", || client.text("/record/take").is_empty());
    assert!(
        client.text("/notice/text").contains("has stopped: No space left"),
        "{}",
        client.text("/notice/text")
    );
    assert!(client.call("/take/list", args![])[0]["seconds"].as_f64().unwrap() > 0.2);
    assert_near(typical_peak(&client.listen("track/1", 24_000)), -20.0, 0.1);
}

#[test]
fn a_soundcheck_plays_a_take_in_place_of_the_inputs_until_it_is_switched_back() {
    let (_place, _host, mut client) = band();
    // Twin cancels Voice, but only while the two files are in step.
    let twin = client.add_track("audio", "Twin", 1);
    client.chain(&["in/1", &format!("track/{twin}"), "track/3"]);
    ["arm", "polarity"].iter().for_each(|key| client.set(&format!("/track/{twin}/{key}"), 1));
    client.listen("track/3", 9600);
    client.call("/record/start", args![]);
    record_until(&mut client, 2.0);
    assert_eq!(client.refusal("/soundcheck/start", args!["Gig 001"]), "invalid");
    client.call("/record/stop", args![]);
    client.set("/track/1/name", "Renamed");
    client.call("/show/rename", args!["Also renamed"]);
    client.set("/track/1/source", "sine");
    client.set("/track/1/signal/level", -40);
    let hear = |client: &mut Client, node: &str, range: std::ops::Range<f64>| {
        eventually(&format!("{node} was in {range:?}"), || {
            range.contains(&typical_peak(&client.listen(node, 9600)).max(-100.0))
        });
    };

    client.call("/soundcheck/start", args!["Gig 001"]);
    client.set("/soundcheck/loop", 1);
    for position in [0.3_f32, 1.9] {
        client.set("/soundcheck/position", position);
        hear(&mut client, "track/1", -22.0..-17.0);
        assert!(typical_peak(&client.listen("track/3", 24_000)) < -90.0);
    }
    eventually("it looped", || client.number("/soundcheck/position") < 1.0);
    assert_eq!(
        (client.read("/soundcheck/playing"), client.refusal("/record/start", args![])),
        (1.into(), "invalid".to_owned())
    );
    client.set("/soundcheck/loop", 0);
    eventually("it ended", || client.read("/soundcheck/playing") == 0.into());
    hear(&mut client, "track/1", -100.0..-90.0);
    client.call("/soundcheck/stop", args![]);
    hear(&mut client, "track/1", -44.0..-39.0);

    for (take, file) in [("..", "admin-token"), ("Gig 001", "../../admin-token")] {
        assert_eq!(client.refusal("/take/read", args![take, file, 0]), "not-found");
    }
    client.call("/take/delete", args!["Gig 001"]);
    assert!(client.names("/take/list").is_empty());
}
