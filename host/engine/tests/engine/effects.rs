use std::f64::consts::TAU;

use foldback_engine::Start::AtTargets;
use foldback_protocol::{
    InsertId, TrackId,
    show::{
        Subject,
        TrackKind::{Audio, Output},
    },
};

use crate::{
    bench::{Bench, CHANNELS, Frame, RATE, assert_near, decibels, impulse, noise, rms, sine},
    scalar::Biquad,
};

fn stereo(name: &str, settings: &[(&str, f32)]) -> Bench {
    let mut bench = Bench::new(AtTargets);
    bench.add(Audio, 2);
    bench.add(Output, 2);
    bench.chain(&["in/1-2", "track/1", "track/2", "out/1-2"]);
    bench.insert(1, name, settings);
    bench
}

fn tail(space: f32, seconds: f32) -> Vec<Frame> {
    stereo("reverb", &[("type", space), ("decay", seconds * 1000.0), ("mix", 100.0), ("predelay", 0.0)])
        .run((RATE as f32 * seconds * 1.3) as usize, impulse)
}

/// Twice the time from -5 to -35 dB on Schroeder's backward integral.
fn decay_time(samples: impl Iterator<Item = f64>) -> f64 {
    let mut left: Vec<f64> = samples.map(|sample| sample * sample).collect();
    (1..left.len()).rev().for_each(|index| left[index - 1] += left[index]);
    let reaches =
        |level: f64| left.iter().position(|energy| 10.0 * (energy / left[0]).log10() < level).unwrap();
    2.0 * (reaches(-35.0) - reaches(-5.0)) as f64 / RATE as f64
}

#[test]
fn the_reverb_decays_as_set_in_the_middle_and_overall() {
    for space in [0.0, 1.0, 2.0] {
        for seconds in [0.3, 0.8, 2.0, 6.0] {
            let tail = tail(space, seconds);
            let mut octave = [(); 2].map(|()| Biquad::new("band-pass", 1000.0, 0.0, 1.0));
            let middle = decay_time(
                tail.iter()
                    .map(|frame| octave.iter_mut().fold(frame[0].into(), |sample, half| half.next(sample))),
            );
            let overall = decay_time(tail.iter().map(|frame| frame[0].into()));
            println!("type {space}, {seconds} s: {middle:.3} s at 1 kHz, {overall:.3} s overall");
            assert_near(middle / f64::from(seconds), 1.0, 0.15, ("middle", space, seconds));
            assert_near(overall / f64::from(seconds), 1.0, 0.15, ("overall", space, seconds));
        }
    }
}

#[test]
fn the_reverbs_tail_is_as_dense_and_as_even_as_noise() {
    for space in [0.0, 1.0, 2.0] {
        let tail = tail(space, 2.0);
        // Abel's echo density: in Gaussian noise, 31.7 % of the samples lie beyond the RMS.
        for window in tail[RATE / 10..RATE].chunks(2400) {
            let level = rms(window, 0);
            let density = window.iter().filter(|frame| f64::from(frame[0]).abs() > level).count() as f64
                / 2400.0
                / 0.3173;
            assert!(density > 0.85, "type {space}: a density of {density}");
        }
        // A ringing mode would stand far above its neighbours. In noise, the highest of 400 bins
        // is about 8 dB over the mean, and 11 dB once in a thousand times.
        let late = &tail[RATE..RATE * 3 / 2];
        let power = |hertz: f64| {
            let turned = late.iter().enumerate().map(|(time, frame)| {
                let (sin, cos) = (TAU * hertz * time as f64 / RATE as f64).sin_cos();
                let level = f64::from(frame[0]) * 1000_f64.powf(time as f64 / (2 * RATE) as f64);
                (level * cos, level * sin)
            });
            let (real, imaginary) = turned.fold((0.0, 0.0), |sum, term| (sum.0 + term.0, sum.1 + term.1));
            real * real + imaginary * imaginary
        };
        for lowest in [300.0, 2000.0] {
            let bins: Vec<f64> = (0..400).map(|bin| power(lowest + 2.0 * f64::from(bin))).collect();
            let crest =
                10.0 * (bins.iter().copied().fold(0.0, f64::max) * 400.0 / bins.iter().sum::<f64>()).log10();
            assert!(crest < 12.0, "type {space}: a mode stands out by {crest} dB above {lowest} Hz");
        }
        let alike = late.iter().map(|frame| f64::from(frame[0] * frame[1])).sum::<f64>()
            / (late.len() as f64 * rms(late, 0) * rms(late, 1));
        assert!(alike.abs() < 0.3, "type {space}: the sides correlate by {alike}");
    }
}

#[test]
fn the_delay_follows_the_tempo_and_bounces() {
    let mut bench = stereo("delay", &[("note", 1.0), ("feedback", 50.0), ("ping-pong", 1.0), ("mix", 100.0)]);
    bench.set("/show/tempo", 150.0);
    let burst = |time| [if time < 4800 { sine(1000.0, time) } else { 0.0 }; CHANNELS];
    let output = bench.run(RATE, burst);
    assert_eq!(output.iter().position(|frame| frame[0] != 0.0), Some(14_400 + 1));
    for (echo, side, level) in [(1, 0, -3.01), (2, 1, -9.03), (3, 0, -15.05)] {
        let heard = &output[echo * 14_400 + 960..][..2400];
        assert_near(decibels(rms(heard, side)), level, 0.05, echo);
        assert!(rms(heard, 1 - side) < 1e-6);
    }
}

#[test]
fn the_chorus_moves_and_widens_and_is_still_at_no_depth() {
    let swing = |depth| {
        let output = stereo("chorus", &[("depth", depth), ("rate", 2.0)])
            .run(RATE, |time| [0.1 * sine(1000.0, time); CHANNELS]);
        let levels = output[4800..].chunks(480).map(|piece| decibels(rms(piece, 0)));
        let width = output.iter().map(|frame| (frame[0] - frame[1]).abs()).fold(0.0, f32::max);
        (levels.clone().fold(f64::MIN, f64::max) - levels.fold(f64::MAX, f64::min), width)
    };
    assert!(swing(50.0).0 > 3.0 && swing(50.0).1 > 0.01);
    assert!(swing(0.0).0 < 0.001);
}

#[test]
fn each_graphic_band_has_its_gain_at_its_own_frequency() {
    for (key, hertz, gain) in [("50", 50.0, 6.0), ("1000", 1000.0, -12.0), ("12500", 12_590.0, 9.0)] {
        let mut bench = stereo("graphic-eq", &[(key, gain)]);
        assert_near(bench.gain_at(hertz, -20.0), gain.into(), 0.05, key);
        assert_near(bench.gain_at(if hertz < 100.0 { 400.0 } else { 125.0 }, -20.0), 0.0, 0.05, key);
    }
}

#[test]
fn the_limiter_never_passes_its_ceiling_and_reaches_it() {
    let signals: [fn(usize) -> Frame; 4] = [
        noise,
        |time| noise(time).map(|sample| sample * if time % 997 == 0 { 1000.0 } else { 0.01 }),
        |time| [sine(30.0, time) * (time % 9000) as f32 / 900.0; CHANNELS],
        |time| [if time / 73 % 2 == 0 { 8.0 } else { -0.1 }; CHANNELS],
    ];
    for signal in signals {
        for (gain, ceiling, release) in [(0.0, -1.0, 80.0), (24.0, -12.0, 5.0)] {
            let output = stereo("limiter", &[("gain", gain), ("ceiling", ceiling), ("release", release)])
                .run(RATE, signal);
            let peak = decibels(
                output.as_flattened().iter().fold(0.0, |peak, sample| sample.abs().max(peak)).into(),
            );
            assert!(
                peak <= ceiling.into() && peak > f64::from(ceiling) - 0.01,
                "{peak} dB under a ceiling of {ceiling}"
            );
        }
    }
}

#[test]
fn the_limiter_holds_while_inserts_change_places_or_a_strip_is_pasted() {
    let mut bench = stereo("limiter", &[("ceiling", -24.0)]);
    let only_the_limiter = bench.show.copy(Subject::Strip(TrackId(1))).unwrap();
    let (limiter, other) = (InsertId(3), bench.insert(1, "graphic-eq", &[]));
    for (moved, position) in [(other, 0), (other, 1), (limiter, 1), (limiter, 0), (other, 0)] {
        bench.controller.touch(bench.show.move_insert(moved, position).unwrap());
        assert!(bench.run(RATE / 10, noise).iter().all(|frame| decibels(frame[0].abs().into()) <= -24.0));
    }
    bench.controller.touch(bench.show.paste(Subject::Strip(TrackId(1)), only_the_limiter).unwrap());
    assert!(bench.run(RATE / 10, noise).iter().all(|frame| decibels(frame[0].abs().into()) <= -24.0));
    assert!(bench.show.insert(limiter).is_ok() && bench.show.insert(other).is_err());
}
