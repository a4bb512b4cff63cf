//! With a constant input a click is a step in the output, and with a low sine it is a kink.

use foldback_engine::Start::FadeIn;
use foldback_protocol::{
    InsertId, Param, TrackId, Value,
    effects::Effect,
    param::{Kind, Scope},
    show::TrackKind::{Audio, Bus},
};

use crate::bench::{Bench, CHANNELS, Frame, RATE, sine};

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
        for (key, value) in
            [("hpf/on", 1.0), ("gate/on", 1.0), ("eq/2/gain", 6.0), ("comp/on", 1.0), ("delay", 3.0)]
        {
            bench.set(&format!("/track/1/{key}"), value);
        }
        bench.insert(1, "reverb", &[]);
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

/// The sharpest kink, over the peak. A step of 1 % gives 0.01; the 100 Hz sine itself gives 0.0002.
fn roughness(frames: &[Frame]) -> f32 {
    let peak = frames.iter().map(|frame| frame[0].abs()).fold(0.25, f32::max);
    frames.windows(3).map(|three| (three[0][0] - 2.0 * three[1][0] + three[2][0]).abs()).fold(0.0, f32::max)
        / peak
}

/// Makes a change about every 16 ms, as a browser does, under a low sine.
#[track_caller]
fn assert_smooth(
    name: &str,
    bench: &mut Bench,
    steps: usize,
    frames: usize,
    mut change: impl FnMut(&mut Bench, usize),
) {
    let input = |time: usize| [0.25 * sine(100.0, time) * (time as f32 / 4800.0).min(1.0); CHANNELS];
    let mut output = bench.run(RATE / 2, input).split_off(RATE / 2 - 2);
    for step in 0..steps {
        change(bench, step);
        output.extend(bench.run(frames, input));
    }
    output.extend(bench.run(RATE, input));
    assert!(roughness(&output) < 0.004, "{name}: {}", roughness(&output));
}

/// From the bottom to the top and back, in 24 steps each way.
fn there_and_back(step: usize) -> f32 {
    1.0 - (step as f32 / 24.0 - 1.0).abs()
}

#[test]
fn sweeping_any_control_of_the_strip_is_smooth() {
    for param in Param::within(&[Scope::Strip]) {
        let mut bench = Bench::simple(FadeIn, 1);
        let shaped = (1..=5).map(|band| (format!("eq/{band}/gain"), if band % 2 == 0 { -6.0 } else { 6.0 }));
        let rest = [("hpf/on", 1.0), ("gate/on", 1.0), ("gate/attack", 10.0), ("comp/on", 1.0)]
            .map(|(key, value)| (key.to_owned(), value));
        shaped.chain(rest).for_each(|(key, value)| bench.set(&format!("/track/1/{key}"), value));
        // An attack much shorter than the wave distorts it by design.
        if matches!(param, Param::CompAttack | Param::CompRelease) {
            bench.set("/track/1/comp/ratio", 1.3);
        }
        let address = TrackId(1).at(param).to_string();
        assert_smooth(&address, &mut bench, 49, 797, |bench, step| {
            let value: Value = match param.spec().kind {
                Kind::Number(range) => range.value_at(there_and_back(step)).into(),
                Kind::Choice(words) => words[step / 4 % words.len()].into(),
                Kind::Steps(steps) => Value::Integer(steps[step / 4 % 2]),
                _ => (step / 4 % 2 == 0).into(),
            };
            bench.set(&address, value);
        });
    }
}

#[test]
fn sweeping_any_control_of_an_effect_is_smooth() {
    for effect in Effect::ALL {
        for param in effect.params.iter().take(12) {
            let mut bench = Bench::simple(FadeIn, 1);
            let id = bench.insert(1, effect.uri.trim_start_matches("builtin:"), &[]);
            if param.key == "time" {
                bench.tune(id, "note", 7.0);
            }
            let address = id.param(param.key()).to_string();
            assert_smooth(&format!("{} {}", effect.name, param.key), &mut bench, 49, 797, |bench, step| {
                bench.set(&address, there_and_back(step))
            });
        }
    }
}

#[test]
fn inserts_come_go_move_and_change_the_latency_smoothly() {
    let mut bench = Bench::simple(FadeIn, 1);
    bench.send(1, 2, "pre-insert");
    assert_smooth("inserts", &mut bench, 11, 7001, |bench, step| match step {
        0 => _ = bench.insert(1, "limiter", &[]),
        1 => _ = bench.insert(1, "reverb", &[]),
        2 | 3 => bench.set("/insert/4/bypass", step == 2),
        4 | 5 => bench.set("/insert/4/active", step == 5),
        6 => bench.controller.touch(bench.show.move_insert(InsertId(5), 0).unwrap()),
        7 => (0..4).for_each(|_| _ = bench.insert(1, "limiter", &[])),
        8 => bench.set("/track/2/low-latency", true),
        _ => bench.controller.touch(bench.show.remove_insert(InsertId(step as u32 - 5)).unwrap()),
    });
}
