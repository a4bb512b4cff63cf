use foldback_engine::Start::{AtTargets, FadeIn};
use foldback_protocol::{
    Frames, TrackId,
    show::TrackKind::{Audio, Bus, Output},
};

use crate::bench::{Bench, CHANNELS, Frame, RATE, impulse, noise};

/// The limiter's look-ahead at 48 kHz.
const LIMITER: usize = 72;

fn quiet_noise(time: usize) -> Frame {
    noise(time).map(|sample| sample / 2.0)
}

fn arrivals(output: &[Frame], channel: usize) -> Vec<usize> {
    (0..output.len()).filter(|&time| output[time][channel] != 0.0).collect()
}

#[test]
fn a_path_through_the_limiter_cancels_an_inverted_dry_one_through_every_change() {
    let mut bench = Bench::simple(FadeIn, 1);
    let (dry, bus) = (bench.add(Audio, 1), bench.add(Bus, 1));
    bench.chain(&["in/1", "track/3", "track/4", "track/2"]);
    bench.set("/track/3/polarity", true);
    let assert_cancels = |bench: &mut Bench, what: &str, latency: usize| {
        let output = bench.run(RATE / 2, quiet_noise);
        assert!(output[RATE / 4..].iter().all(|frame| frame[0].abs() < 1e-15), "{what}");
        assert_eq!(bench.controller.mix_latency(), Frames(latency as u64), "{what}");
        assert!(bench.controller.is_settled());
    };
    let limiter = bench.insert(1, "limiter", &[]);
    assert_cancels(&mut bench, "added", LIMITER);
    bench.set(&format!("/insert/{limiter}/bypass"), true);
    assert_cancels(&mut bench, "bypassed", LIMITER);
    for track in [dry, bus, bus, bus, bus] {
        bench.insert(track.0, "limiter", &[]);
    }
    assert_cancels(&mut bench, "five on the other path", 5 * LIMITER);
    assert_eq!(
        [1, 3, 4, 2].map(|id| bench.controller.latency(TrackId(id)).0 as usize / LIMITER),
        [1, 1, 5, 5]
    );
    bench.set("/insert/6/active", false);
    assert_cancels(&mut bench, "one turned off", 4 * LIMITER);
    bench.set("/track/3/mute", true);
    assert!(bench.run(RATE / 10, quiet_noise).iter().any(|frame| frame[0] > 0.4));
}

#[test]
fn every_tap_and_every_output_arrives_together_unless_it_opts_out() {
    let render = |opt_out: bool| {
        let mut bench = Bench::simple(AtTargets, 1);
        let monitor = bench.add(Output, 1);
        bench.chain(&["track/3", "out/2"]);
        bench.chain(&["solo", "out/3"]);
        let first = bench.insert(1, "limiter", &[]);
        bench.insert(1, "limiter", &[]);
        bench.insert(2, "limiter", &[]);
        for tap in ["pre-insert", &format!("insert/{first}"), "post-fader"] {
            bench.send(1, monitor.0, tap);
        }
        bench.set("/track/1/solo", true);
        bench.set("/track/3/low-latency", opt_out);
        let output = bench.run(1000, |time| impulse(time).map(|sample| sample / 8.0));
        [0, 1, 2].map(|channel| arrivals(&output, channel))
    };
    assert_eq!(render(false), [[3 * LIMITER], [3 * LIMITER], [2 * LIMITER]]);
    assert_eq!(render(true), [vec![3 * LIMITER], vec![0, LIMITER, 2 * LIMITER], vec![2 * LIMITER]]);
}

#[test]
fn a_send_hears_the_inserts_before_its_tap_and_no_others() {
    let mut bench = Bench::simple(FadeIn, 1);
    bench.add(Output, 1);
    bench.chain(&["track/3", "out/2"]);
    let [first, second] = [6.0206, 20.0].map(|gain| bench.insert(1, "limiter", &[("gain", gain)]));
    bench.send(1, 3, &format!("insert/{first}"));
    bench.expect(&[0.01], &[0.2, 0.02]);
    bench.controller.touch(bench.show.move_insert(second, 0).unwrap());
    bench.expect(&[0.01], &[0.2, 0.2]);
    bench.set(&format!("/insert/{first}/active"), false);
    bench.expect(&[0.01], &[0.1, 0.1]);
    bench.set(&format!("/insert/{second}/bypass"), true);
    bench.expect(&[0.01; CHANNELS], &[0.01, 0.01]);
}
