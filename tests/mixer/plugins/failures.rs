//! Plug-ins that crash, hang, stall, print and put out NaN.

use std::{f32::consts::TAU, process::Stdio, thread, time::Duration};

use super::*;

/// Also true of a process that nobody has cleared away.
fn is_dead(pid: u32) -> bool {
    std::fs::read_to_string(format!("/proc/{pid}/stat")).map_or(true, |stat| stat.contains(") Z "))
}

#[test]
fn a_failed_plug_in_leaves_the_dry_sound_in_time_and_stays_off_until_it_is_restarted() {
    for (mode, format, problem) in
        [("Crash", "clap", "It crashed (SIGABRT)."), ("NaN", "vst2", "It put out invalid audio (NaN).")]
    {
        let (_place, host, mut client, insert) = mixer_with("Probe", format, 2);
        let inverted = client.add_track("audio", "Inverted", 2);
        client.chain(&[&format!("track/{inverted}"), "track/2"]);
        client.set(&format!("/track/{inverted}/polarity"), 1);
        for (name, value) in [("Gain", 0.25_f32), ("Latency", 0.1)] {
            client.set(&insert.param(name), value);
        }
        for track in [1, inverted] {
            client.set(&format!("/track/{track}/source"), "sine");
        }
        eventually("the latency followed", || client.read("/track/2/latency") == 100.into());
        hear(&mut client, "track/2", -26.02);
        let mut other = host.client();
        other.send("/subscribe", args!["/"]);
        other.drain();

        insert.set_mode(&mut client, mode);
        for status in ["restarting", "failed"] {
            other.wait_for(|message| message.addr == insert.at("status") && message.args == args![status]);
        }
        assert_eq!(client.text(&insert.at("problem")), problem);
        assert!(client.text("/notice/text").starts_with("\"Probe\" on \"Source\""));
        hear(&mut client, "track/1", -20.0);
        hear(&mut client, "track/2", f64::NEG_INFINITY);
        assert_eq!(
            (children(&host, "Probe"), client.text(&insert.at("status"))),
            (vec![], "failed".to_owned())
        );

        insert.set_mode(&mut client, "Normal");
        client.call("/insert/restart", args![insert.id]);
        insert.wait_until(&mut client, "running");
        hear(&mut client, "track/1", -26.02);
    }
}

#[test]
fn an_fx_track_is_silent_while_its_plug_in_hangs() {
    let (place, _host, mut client) = empty_mixer();
    install(&place, "Probe", "vst3");
    let (source, fx) = (client.add_track("audio", "Source", 2), client.add_track("fx", "Return", 2));
    client.call("/send/add", args![source, fx, "post-fader"]);
    client.set("/track/1/source", "sine");
    let insert = Insert::add(&mut client, fx, "Probe", "vst3");
    hear(&mut client, "track/2", -20.0);
    insert.set_mode(&mut client, "Hang");
    insert.wait_until(&mut client, "restarting");
    assert_eq!(client.text(&insert.at("problem")), "It hung.");
    hear(&mut client, "track/2", f64::NEG_INFINITY);
    hear(&mut client, "track/1", -20.0);
}

/// Where a steady sine of 1 kHz does not follow from the two samples before.
fn breaks(samples: &[f32], tolerance: f32) -> Vec<usize> {
    let twice_cosine = 2.0 * (TAU / 48.0).cos();
    let errors = samples.windows(3).map(|three| three[2] - twice_cosine * three[1] + three[0]);
    errors.enumerate().filter(|(_, error)| error.abs() > tolerance).map(|(frame, _)| frame).collect()
}

#[test]
fn killing_and_stopping_a_plug_in_leaves_no_gap_through_jack_and_it_is_back_within_two_seconds() {
    let place = Place::new();
    install(&place, "ZamEQ2", "vst3");
    let jack = Jack::start_unhurried(&place);
    let host = place.start(&["host", "--device", "jack"]);
    let mut client = host.client();
    client.call("/show/new", args!["empty"]);
    for (name, port) in [("Plug-in", "out/1"), ("Other", "out/2")] {
        let (track, output) = (client.add_track("audio", name, 1), client.add_track("output", name, 1));
        client.chain(&[&format!("track/{track}"), &format!("track/{output}"), port]);
        client.set(&format!("/track/{track}/source"), "sine");
    }
    let insert = Insert::add(&mut client, 1, "ZamEQ2", "vst3");
    client.call("/insert/enter", args![insert.id, insert.key("Master Gain"), "-12"]);
    hear(&mut client, "track/1", -35.01);
    let ports = ["out_0", "out_1"].map(|end| jack.port("cpal", end));

    for name in ["KILL", "STOP"] {
        // The machine can make a gap of its own, but not in every try.
        let mut tries = (0..8).map(|_| {
            let pid = children(&host, "ZamEQ2")[0];
            let file = place.path("recorded.wav");
            let _ = std::fs::remove_file(&file);
            let recorded = thread::scope(|scope| {
                scope.spawn(|| {
                    eventually("half a second was recorded", || {
                        file.metadata().is_ok_and(|file| file.len() > 144_000)
                    });
                    signal(name, pid);
                });
                jack.record_for(&ports, 3)
            });
            assert!(is_dead(pid));
            let is_dry = |piece: &[f32]| typical_peak(piece) > -31.5;
            let dry: Vec<_> = recorded[0].chunks_exact(480).map(is_dry).collect();
            // A killed plug-in can be back before the next block.
            let first = dry.iter().position(|dry| *dry).unwrap_or(0);
            let end = dry.iter().rposition(|dry| *dry).map_or(0, |last| last + 1);
            println!("after {name}, dry for {} ms", 10 * (end - first));
            assert!(name == "KILL" || end > first);
            client.call("/insert/restart", args![insert.id]);
            eventually("the old process ended", || children(&host, "ZamEQ2").len() == 1);
            hear(&mut client, "track/1", -35.01);
            assert_near(typical_peak(&recorded[1]), -20.0, 0.1);
            // Its own track may bend where the dry sound takes over, but must not jump.
            let has_gap = recorded[0].chunks_exact(48).any(|cycle| typical_peak(cycle) < -33.0);
            (
                end - first <= 200 && end < dry.len(),
                has_gap,
                breaks(&recorded[0], 0.015),
                breaks(&recorded[1], 0.001),
            )
        });
        let mut seen = Vec::new();
        assert!(
            tries.any(|outcome| {
                seen.push(format!("{outcome:?}"));
                outcome == (true, false, vec![], vec![])
            }),
            "{name}: {seen:?}"
        );
    }
}

#[test]
fn a_plug_in_that_is_too_slow_is_reported_and_left_out_but_a_render_waits_for_it() {
    let (place, _host, mut client, insert) = mixer_with("Probe", "clap", 2);
    client.set(&insert.param("Gain"), 0.25_f32);
    insert.set_mode(&mut client, "Slow");
    client.set("/settings/block", 1024);
    client.set("/track/1/source", "sine");
    eventually("it was reported", || client.text(&insert.at("problem")).contains("not keeping up"));
    hear(&mut client, "track/1", -20.0);
    assert_eq!(client.text(&insert.at("status")), "running");
    client.set("/track/1/source", "input");
    client.call("/show/save", args![]);
    write_wav(&place.path("in.wav"), 48_000, 2, 2000, noise);
    assert_samples(
        &render(&place, &["--input", "in.wav"]).1[0],
        |frame| 0.5 * noise(frame, 0),
        "every block",
    );
}

#[test]
fn a_render_outlasts_a_stopped_plug_in_and_fails_with_one_that_dies() {
    let (place, host, mut client, insert) = mixer_with("Probe", "vst2", 2);
    client.set(&insert.param("Gain"), 0.25_f32);
    insert.set_mode(&mut client, "Slow");
    client.call("/show/save", args![]);
    drop(host);
    write_wav(&place.path("in.wav"), 48_000, 2, 6400, noise);
    let start = |output| {
        let child = place
            .command(&["render", "--input", "in.wav", "--output", output])
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        eventually("the plug-in started", || !children_of(child.id(), "Probe").is_empty());
        thread::sleep(Duration::from_millis(500));
        (children_of(child.id(), "Probe")[0], child)
    };
    let (pid, render) = start("stopped.wav");
    signal("STOP", pid);
    thread::sleep(Duration::from_secs(1));
    signal("CONT", pid);
    assert!(render.wait_with_output().unwrap().status.success());
    assert_samples(&read_wav(&place.path("stopped.wav")).1[0], |frame| 0.5 * noise(frame, 0), "every block");

    let (pid, render) = start("killed.wav");
    signal("KILL", pid);
    let said = String::from_utf8(render.wait_with_output().unwrap().stderr).unwrap();
    assert_eq!(
        (said.as_str(), place.path("killed.wav").exists()),
        ("foldback: \"Probe\" on \"Source\" crashed (SIGKILL)\n", false)
    );
}

#[test]
fn endless_printing_neither_floods_the_log_nor_blocks_the_plug_in() {
    let (_place, host, mut client, insert) = mixer_with("Probe", "clap", 2);
    client.set(&insert.param("Gain"), 0.25_f32);
    client.set("/track/1/source", "sine");
    insert.set_mode(&mut client, "Print");
    let pids = children(&host, "Probe");
    client.listen("track/1", 48_000);
    hear(&mut client, "track/1", -26.02);
    assert_eq!(children(&host, "Probe"), pids);
    assert!(host.log().len() < 4096, "{}", host.log());
}

#[test]
fn no_child_outlives_its_insert_its_show_or_its_host() {
    let (_place, host, mut client, insert) = mixer_with("Probe", "clap", 2);
    let only_child = || children(&host, "Probe")[0];
    let pid = only_child();
    client.call("/insert/remove", args![insert.id]);
    eventually("the process ended", || is_dead(pid));

    Insert::add(&mut client, 1, "Probe", "clap");
    let pid = only_child();
    client.call("/show/new", args!["default"]);
    eventually("the process ended", || is_dead(pid));

    Insert::add(&mut client, 1, "Probe", "clap");
    let pid = only_child();
    signal("STOP", pid);
    signal("KILL", host.child.id());
    eventually("the process ended", || is_dead(pid));
}
