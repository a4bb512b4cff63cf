//! With a constant input, any click is a step in the output.

use foldback_engine::Start::FadeIn;
use foldback_protocol::{
    TrackId,
    show::TrackKind::{Audio, Bus},
};

use crate::bench::{Bench, CHANNELS, RATE};

/// A 20 ms ramp moves 1/960 a frame, and up to five in a row can move at once here. Without its
/// ramp, the smallest change below would be a step of 0.05.
const STEEPEST_RAMP: f32 = 5.0 / 960.0;

#[track_caller]
fn assert_glides(name: &str, prepare: impl FnOnce(&mut Bench), change: impl FnOnce(&mut Bench)) {
    let mut bench = Bench::simple(FadeIn, 2);
    prepare(&mut bench);
    let mut output = bench.run(RATE / 10, |_| [1.0; CHANNELS]);
    change(&mut bench);
    output.extend(bench.run(RATE / 5, |_| [1.0; CHANNELS]));
    assert!(output[0].iter().all(|sample| sample.abs() < STEEPEST_RAMP), "{name}: the start is abrupt");
    let before = output[RATE / 10 - 1];
    assert!(output[RATE / 10..].iter().any(|frame| *frame != before), "{name} changed nothing");
    for (time, pair) in output.windows(2).enumerate() {
        let step =
            (0..CHANNELS).map(|channel| (pair[1][channel] - pair[0][channel]).abs()).fold(0.0, f32::max);
        assert!(step < STEEPEST_RAMP, "{name}: a step of {step} at frame {time}");
    }
}

#[test]
fn no_value_clicks() {
    let with_send_and_solo = |bench: &mut Bench| {
        bench.set("/track/1/gain", -12.0);
        bench.set("/track/2/solo", true);
        bench.send(1, 2, "pre-fader");
        bench.set("/send/3/gain", -12.0);
        bench.chain(&["solo", "out/3-4"]);
    };
    for (address, value) in [
        ("/track/1/gain", (-144.0).into()),
        ("/track/1/trim", (-24.0).into()),
        ("/track/1/polarity", true.into()),
        ("/track/1/mute", true.into()),
        ("/track/1/pan", 1.0.into()),
        ("/track/1/pan-law", "linear".into()),
        ("/track/1/solo", true.into()),
        ("/track/2/solo", false.into()),
        ("/track/1/source", "file".into()),
        ("/send/3/gain", (-40.0).into()),
        ("/send/3/mute", true.into()),
        ("/send/3/tap", "post-fader".into()),
        ("/solo/gain", foldback_protocol::Value::from(-30.0)),
    ] {
        assert_glides(address, with_send_and_solo, |bench| bench.set(address, value));
    }
}

#[test]
fn no_routing_change_clicks() {
    assert_glides("connect", |_| {}, |bench| bench.chain(&["track/2", "out/9-10"]));
    assert_glides("disconnect", |_| {}, |bench| bench.disconnect("in/1", "track/1"));
    assert_glides("send", |_| {}, |bench| bench.send(1, 2, "post-fader"));
    assert_glides("remove a source", |_| {}, |bench| bench.remove(TrackId(1)));
    assert_glides("remove an output", |_| {}, |bench| bench.remove(TrackId(2)));
    assert_glides(
        "another show",
        |_| {},
        |bench| {
            bench.show = Bench::simple(FadeIn, 1).show;
            bench.controller.forget_show();
        },
    );
}

#[test]
fn turning_a_connection_round_does_not_click() {
    let prepare = |bench: &mut Bench| {
        bench.add(Bus, 1);
        bench.add(Bus, 1);
        bench.disconnect("track/1", "track/2");
        bench.chain(&["track/1", "track/3", "track/4", "track/2"]);
    };
    assert_glides("reverse", prepare, |bench| {
        bench.disconnect("track/3", "track/4");
        bench.chain(&["track/4", "track/3"]);
    });
}

#[test]
fn editing_other_tracks_leaves_a_gliding_one_untouched() {
    let render = |edit: bool| {
        let mut bench = Bench::simple(FadeIn, 2);
        bench.set("/track/1/source", "pink");
        let mut output = Vec::new();
        for step in 0..40 {
            bench.set("/track/1/gain", -(step as f32));
            if edit {
                // A stereo track goes ahead of the mono one, and so pushes it along the lanes.
                let id = bench.add(Audio, 2);
                bench.set(&format!("/track/{id}/source"), "sine");
            }
            output.extend(bench.run(256, |_| [0.0; CHANNELS]));
        }
        output
    };
    assert_eq!(render(true), render(false));
}
