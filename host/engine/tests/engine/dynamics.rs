use foldback_engine::Start::AtTargets;
use foldback_protocol::{
    curves,
    show::TrackKind::{Audio, Output},
};

use crate::{
    bench::{Bench, CHANNELS, RATE, assert_near, decibels},
    scalar::compressed,
};

/// The gain, frame by frame, after a constant input jumps from one level to another.
fn after_a_jump(bench: &mut Bench, from: f32, to: f32) -> Vec<f64> {
    bench.run(3 * RATE, |_| [from; CHANNELS]);
    bench.run(RATE, |_| [to; CHANNELS]).iter().map(|frame| f64::from(frame[0] / to)).collect()
}

/// In milliseconds, when a curve has gone all but 1/e of the way.
fn time_constant(curve: impl IntoIterator<Item = f64>, from: f64, to: f64) -> f64 {
    curve.into_iter().position(|value| (to - value) / (to - from) < (-1.0_f64).exp()).unwrap() as f64 * 1000.0
        / RATE as f64
}

#[test]
fn a_sine_sits_on_the_compressors_static_curve() {
    for (threshold, ratio, knee, attack) in
        [(-20.0, 4.0, 0.0, 10.0), (-30.0, 2.0, 12.0, 50.0), (-24.0, 20.0, 6.0, 0.1)]
    {
        for level in [-50.0, -33.0, -26.0, -22.0, -12.0, 0.0] {
            let values = [1.0, threshold, ratio, knee, attack, 3.0].map(|value: f64| value as f32);
            let keys = ["comp/on", "comp/threshold", "comp/ratio", "comp/knee", "comp/attack", "comp/makeup"];
            let measured =
                Bench::strip(&keys.into_iter().zip(values).collect::<Vec<_>>()).gain_at(995.0, level);
            assert_near(
                level + measured,
                compressed(level, threshold, ratio, knee) + 3.0,
                0.1,
                (threshold, level),
            );
            assert_near(measured, 3.0 - curves::compression(level - threshold, ratio, knee), 0.1, "as drawn");
        }
    }
}

#[test]
fn the_compressor_keeps_its_time_constants() {
    for (attack, release) in [(2.0, 50.0), (40.0, 300.0)] {
        let mut bench = Bench::strip(&[
            ("comp/on", 1.0),
            ("comp/ratio", 4.0),
            ("comp/attack", attack),
            ("comp/release", release),
        ]);
        let rise = time_constant(after_a_jump(&mut bench, 0.01, 1.0).into_iter().map(decibels), 0.0, -15.0);
        let fall = time_constant(after_a_jump(&mut bench, 1.0, 0.01).into_iter().map(decibels), -15.0, 0.0);
        assert_near(rise / f64::from(attack), 1.0, 0.02, "attack");
        assert_near(fall / f64::from(release), 1.0, 0.02, "release");
    }
}

#[test]
fn a_sine_sits_on_the_gates_static_curve() {
    for (ratio, range, level, expected) in [
        (100.0, 40.0, -39.8, 0.0),
        (100.0, 40.0, -40.2, -40.0),
        (100.0, -25.0, -60.0, -25.0),
        (2.0, 60.0, -50.0, -10.0),
        (4.0, 60.0, -45.0, -15.0),
        (4.0, 20.0, -70.0, -20.0),
    ] {
        let mut bench =
            Bench::strip(&[("gate/on", 1.0), ("gate/ratio", ratio as f32), ("gate/range", range as f32)]);
        assert_near(bench.gain_at(995.0, level), expected, 0.1, (ratio, level));
        assert_near(-curves::expansion(-40.0 - level, ratio, f64::abs(range)), expected, 1e-9, "as drawn");
    }
}

#[test]
fn the_gate_keeps_its_attack_hold_and_release() {
    let mut bench =
        Bench::strip(&[("gate/on", 1.0), ("gate/attack", 5.0), ("gate/hold", 120.0), ("gate/release", 60.0)]);
    assert_near(time_constant(after_a_jump(&mut bench, 0.001, 0.5), 0.001, 1.0), 5.0, 0.1, "attack");
    let closing = after_a_jump(&mut bench, 0.5, 0.001);
    assert_near(closing.iter().position(|&gain| gain < 0.999).unwrap() as f64 / 48.0, 120.0, 0.2, "hold");
    assert_near(time_constant(closing, 1.0, 0.001), 120.0 + 60.0, 0.5, "release");
}

#[test]
fn the_key_filter_decides_what_opens_the_gate_and_is_not_heard() {
    let settings = [("gate/on", 1.0), ("gate/key/on", 1.0), ("gate/key/freq", 60.0), ("gate/key/q", 2.0)];
    assert_near(Bench::strip(&settings).gain_at(100.0, -20.0), 0.0, 0.01, "a kick");
    assert_near(Bench::strip(&settings).gain_at(5000.0, -20.0), -60.0, 0.1, "a cymbal");
}

#[test]
fn a_side_chain_ducks_another_track_from_before_its_fader() {
    let mut bench = Bench::strip(&[("comp/on", 1.0), ("comp/ratio", 2.0)]);
    bench.add(Audio, 1);
    bench.chain(&["in/2", "track/3"]);
    bench.set("/track/3/mute", true);
    bench.set("/track/1/comp/sidechain", 3.0);
    bench.expect(&[1.0, 0.0], &[1.0]);
    assert_near(decibels(bench.settle(&[0.01, 1.0])[0].into()), -50.0, 0.01, "ducked");
}

#[test]
fn both_sides_of_a_stereo_track_move_as_one_and_neighbours_do_not() {
    let mut bench = Bench::new(AtTargets);
    for (id, channels, port) in [(1, 2, "1-2"), (3, 1, "3"), (5, 1, "4")] {
        bench.add(Audio, channels);
        bench.add(Output, channels);
        bench.chain(&[
            &format!("in/{port}"),
            &format!("track/{id}"),
            &format!("track/{}", id + 1),
            &format!("out/{port}"),
        ]);
        bench.set(&format!("/track/{id}/comp/on"), true);
        bench.set(&format!("/track/{id}/comp/ratio"), 2.0);
    }
    let output = bench.settle(&[0.01, 1.0, 0.01, 1.0]);
    for (sample, expected) in output.into_iter().zip([-50.0, -10.0, -40.0, -10.0]) {
        assert_near(decibels(sample.into()), expected, 0.01, output);
    }
}

#[test]
fn turning_a_stage_on_causes_no_dip_and_no_burst() {
    let gate = [("gate/attack", 100.0)];
    // Its make-up is just what it takes off this level.
    let compressor =
        [("comp/threshold", -40.0), ("comp/ratio", 10.0), ("comp/makeup", 18.0), ("comp/attack", 100.0)];
    for (switch, settings) in [("gate/on", &gate[..]), ("comp/on", &compressor)] {
        let mut bench = Bench::strip(settings);
        bench.settle(&[0.1]);
        bench.set(&format!("/track/1/{switch}"), true);
        for frame in bench.run(RATE / 2, |_| [0.1; CHANNELS]) {
            assert_near(decibels(frame[0].into()), -20.0, 0.01, switch);
        }
    }
}
