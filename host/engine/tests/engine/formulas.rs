use std::{
    collections::HashMap,
    f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4},
};

use foldback_engine::Start::{AtTargets, FadeIn};
use foldback_protocol::{
    Node, Param, TrackId,
    show::{
        Show, Tap, TrackKind,
        TrackKind::{Audio, Bus, Output},
    },
};
use proptest::{collection::vec, prelude::*};

use crate::bench::{Bench, CHANNELS, sine};

#[test]
fn trim_polarity_fader_and_mute_multiply() {
    let mut bench = Bench::simple(FadeIn, 1);
    bench.expect(&[0.5], &[0.5]);
    bench.set("/track/1/gain", -20.0);
    bench.set("/track/1/trim", 6.0);
    bench.set("/track/2/polarity", true);
    bench.expect(&[0.5], &[-0.099_763]);
    bench.set("/track/1/mute", true);
    assert_eq!(bench.settle(&[0.5])[0], 0.0);
    bench.set("/track/1/mute", false);
    bench.set("/track/1/gain", -144.0);
    assert_eq!(bench.settle(&[0.5])[0], 0.0);
}

#[test]
fn a_mono_pan_is_equal_power_or_linear() {
    let mut bench = Bench::simple(FadeIn, 2);
    bench.expect(&[1.0], &[FRAC_1_SQRT_2; 2]);
    bench.set("/track/1/pan", 0.5);
    bench.expect(&[1.0], &[0.382_683, 0.923_880]);
    bench.set("/track/1/pan-law", "linear");
    bench.expect(&[1.0], &[0.25, 0.75]);
}

#[test]
fn a_stereo_pan_is_a_balance_and_mono_is_the_mean() {
    let mut bench = Bench::new(FadeIn);
    bench.add(Audio, 2);
    bench.add(Output, 2);
    bench.add(Output, 1);
    bench.chain(&["in/1-2", "track/1", "track/2", "out/1-2"]);
    bench.chain(&["track/1", "track/3", "out/11"]);
    let with_mono = |left, right| [left, right, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.3];
    bench.expect(&[0.2, 0.4], &with_mono(0.2, 0.4));
    bench.set("/track/1/pan", -1.0);
    bench.expect(&[0.2, 0.4], &with_mono(0.2, 0.0));
}

#[test]
fn only_a_post_fader_send_follows_the_fader() {
    let mut bench = Bench::new(FadeIn);
    bench.add(Audio, 1);
    bench.chain(&["in/1", "track/1"]);
    for channel in 1..=3 {
        let id = bench.add(Output, 1);
        bench.chain(&[&format!("track/{id}"), &format!("out/{channel}")]);
    }
    for (target, tap) in [(2, "pre-insert"), (3, "pre-fader"), (4, "post-fader")] {
        bench.send(1, target, tap);
    }
    bench.set("/track/1/gain", -20.0);
    bench.set("/send/6/gain", -40.0);
    bench.expect(&[1.0], &[1.0, 0.01, 0.1]);
    bench.set("/track/1/mute", true);
    bench.expect(&[1.0], &[1.0, 0.01, 0.0]);
    bench.set("/send/6/follow-mute", true);
    bench.set("/send/5/mute", true);
    bench.expect(&[1.0], &[]);
}

#[test]
fn solo_listens_before_the_fader_and_leaves_the_mix_alone() {
    let mut bench = Bench::simple(FadeIn, 1);
    bench.chain(&["solo", "out/3-4"]);
    bench.set("/track/1/gain", -20.0);
    bench.expect(&[1.0], &[0.1]);
    bench.set("/track/1/solo", true);
    let during = bench.run(4800, |_| [1.0; CHANNELS]);
    assert!(during.iter().all(|frame| frame[0] == during[0][0]));
    bench.expect(&[1.0], &[0.1, 0.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2]);
}

#[test]
fn a_dca_adds_to_the_fader_and_a_group_mutes_without_touching_the_track() {
    let mut bench = Bench::simple(FadeIn, 1);
    bench.set("/track/1/gain", -20.0);
    for kind in ["dca", "dca", "mute"] {
        let group = bench.show.add_group(kind.parse().unwrap(), "x").unwrap();
        bench.show.assign(group, TrackId(1), true).unwrap();
    }
    bench.set("/group/3/gain", -30.0);
    bench.set("/group/4/gain", 10.0);
    bench.expect(&[1.0], &[0.01]);
    for group in [4, 5] {
        bench.set(&format!("/group/{group}/mute"), true);
        bench.expect(&[1.0], &[]);
        bench.set(&format!("/group/{group}/mute"), false);
        bench.expect(&[1.0], &[0.01]);
    }
}

#[test]
fn a_render_starts_at_its_targets() {
    let mut bench = Bench::simple(AtTargets, 1);
    bench.set("/track/1/gain", -20.0);
    assert_eq!(bench.run(1, |_| [1.0; CHANNELS])[0][0], 0.1);
}

#[test]
fn nan_and_infinity_never_reach_an_output_or_a_neighbour() {
    let mut bench = Bench::simple(FadeIn, 1);
    bench.add(Audio, 1);
    bench.add(Output, 1);
    bench.chain(&["in/2", "track/3", "track/4", "out/2"]);
    for poison in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        bench.expect(&[poison, 0.5], &[0.0, 0.5]);
    }
    bench.expect(&[0.25, 0.5], &[0.25, 0.5]);
}

#[test]
fn no_chain_of_gains_overflows() {
    let mut bench = Bench::simple(AtTargets, 1);
    let mut last = TrackId(1);
    for _ in 0..200 {
        let bus = bench.add(Bus, 1);
        bench.set(&format!("/track/{bus}/gain"), 12.0);
        bench.set(&format!("/track/{bus}/trim"), 24.0);
        bench.chain(&[&format!("track/{last}"), &format!("track/{bus}")]);
        last = bus;
    }
    bench.chain(&[&format!("track/{last}"), "track/2"]);
    assert!(bench.run(64, |_| [f32::MAX; CHANNELS]).as_flattened().iter().all(|sample| sample.is_finite()));
}

#[test]
fn the_block_size_does_not_change_the_output() {
    let render = |block| {
        let mut bench = Bench::simple(FadeIn, 2);
        let mut output = bench.run_in_blocks(500, block, |time| [sine(440.0, time); CHANNELS]);
        bench.set("/track/1/pan", 0.7);
        bench.set("/track/1/gain", -9.0);
        output.extend(bench.run_in_blocks(2000, block, |time| [sine(440.0, time); CHANNELS]));
        output
    };
    for block in [1, 7, 100, 4096] {
        assert_eq!(render(block), render(64), "blocks of {block}");
    }
}

/// What `from` channels add to `to` channels, written straight from the signal-flow rules.
fn spread(signal: &[f64], pan: f64, to: usize) -> Vec<f64> {
    match (signal, to) {
        (_, 1) => vec![signal.iter().sum::<f64>() / signal.len() as f64],
        ([mono], _) => vec![mono * ((pan + 1.0) * FRAC_PI_4).cos(), mono * ((pan + 1.0) * FRAC_PI_4).sin()],
        _ => vec![
            signal[0] * (2.0 * FRAC_PI_4 * pan.max(0.0)).cos(),
            signal[1] * (2.0 * FRAC_PI_4 * pan.min(0.0)).cos(),
        ],
    }
}

/// A track's pre-fader signal, by plain recursion over everything that feeds it.
fn reference(show: &Show, id: TrackId, inputs: &[f32], known: &mut HashMap<TrackId, Vec<f64>>) -> Vec<f64> {
    if let Some(signal) = known.get(&id) {
        return signal.clone();
    }
    let track = show.track(id).unwrap();
    let mut sum = vec![0.0; track.channels.into()];
    let mut add = |signal: &[f64], decibels: f64, pan: f64| {
        for (side, sample) in spread(signal, pan, sum.len()).into_iter().enumerate() {
            sum[side] += sample * 10_f64.powf(decibels / 20.0);
        }
    };
    for node in &track.inputs {
        let Node::Input(port) = node else { unreachable!() };
        add(
            &port.channels().map(|channel| inputs[usize::from(channel) - 1].into()).collect::<Vec<_>>(),
            0.0,
            0.0,
        );
    }
    for feeder in show.tracks().filter(|feeder| feeder.feeds().any(|target| target == id)) {
        let (signal, fader) = (reference(show, feeder.id, inputs, known), feeder.values.number(Param::Gain));
        if feeder.outputs.contains(&Node::Track(id)) {
            add(&signal, fader, feeder.values.number(Param::Pan));
        }
        for send in feeder.sends.iter().filter(|send| send.target == id) {
            let fader = if send.tap() == Tap::PostFader { fader } else { 0.0 };
            add(&signal, fader + send.values.number(Param::SendGain), send.values.number(Param::SendPan));
        }
    }
    known.insert(id, sum.clone());
    sum
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    /// The engine keeps running through the edits, so this also covers what is carried over.
    #[test]
    fn any_graph_sums_as_the_rules_say(
        tracks in vec((0..5_usize, 1..=2_u32, -12.0..3.0_f32, -1.0..1.0_f32), 20..40),
        edits in vec((0..12_u8, 1..40_u32, 1..40_u32, -12.0..0.0_f32, -1.0..1.0_f32), 50..300),
        inputs in vec(-1.0..1.0_f32, CHANNELS),
    ) {
        let mut bench = Bench::new(FadeIn);
        for (kind, channels, gain, pan) in tracks {
            let id = bench.add(TrackKind::ALL[kind], channels);
            bench.set(&format!("/track/{id}/gain"), gain);
            bench.set(&format!("/track/{id}/pan"), pan);
        }
        for (edit, a, b, gain, pan) in edits {
            let (a, other) = (TrackId(a), Node::Track(TrackId(b)));
            let port = if b % 2 == 0 { format!("{}", b % 11 + 1) } else { format!("{}-{}", b % 12, b % 12 + 1) };
            match edit {
                0..3 => drop(bench.show.connect(Node::Track(a), other)),
                3..5 => drop(bench.show.connect(format!("in/{port}").parse().unwrap(), Node::Track(a))),
                5..7 => drop(bench.show.connect(Node::Track(a), format!("out/{port}").parse().unwrap())),
                7..10 => {
                    if let Ok(id) = bench.show.add_send(a, TrackId(b), [Tap::PreInsert, Tap::PreFader, Tap::PostFader][usize::from(edit) - 7]) {
                        bench.set(&format!("/send/{id}/gain"), gain);
                        bench.set(&format!("/send/{id}/pan"), pan);
                    }
                }
                10 if b % 4 == 0 && bench.show.track(a).is_ok() => bench.remove(a),
                _ => drop(bench.run(300, |_| [0.5; CHANNELS])),
            }
            bench.controller.touch(a);
        }

        let mut expected = [0.0; CHANNELS];
        let mut known = HashMap::new();
        for track in bench.show.tracks() {
            for node in &track.outputs {
                let Node::Output(port) = node else { continue };
                let signal = reference(&bench.show, track.id, &inputs, &mut known);
                let sides = spread(&signal, track.values.number(Param::Pan), port.channels().len());
                for (channel, sample) in port.channels().zip(sides) {
                    expected[usize::from(channel) - 1] += sample * 10_f64.powf(track.values.number(Param::Gain) / 20.0);
                }
            }
        }
        bench.expect(&inputs, &expected);
    }
}

#[test]
fn a_level_wide_enough_for_batches_sums_every_track_once() {
    let mut bench = Bench::new(FadeIn);
    for channel in 1..=CHANNELS {
        bench.add(Output, 1);
        bench.chain(&[&format!("track/{channel}"), &format!("out/{channel}")]);
    }
    let mut expected = [0.0; CHANNELS];
    for index in 0..301 {
        let (id, input, outputs) = (bench.add(Audio, 1), index % 3, [index % CHANNELS, index % 7]);
        bench.chain(&[
            &format!("in/{}", input + 1),
            &format!("track/{id}"),
            &format!("track/{}", outputs[0] + 1),
        ]);
        bench.send(id.0, outputs[1] as u32 + 1, "pre-fader");
        if index % 50 == 0 {
            bench.insert(id.0, "limiter", &[]);
        }
        outputs.into_iter().for_each(|output| expected[output] += [0.001, 0.01, 0.0625][input]);
    }
    bench.expect(&[0.001, 0.01, 0.0625], &expected);
}
