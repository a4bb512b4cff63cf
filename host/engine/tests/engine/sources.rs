use std::f64::consts::TAU;

use foldback_engine::Start::{AtTargets, FadeIn};
use foldback_protocol::{TrackId, show::Starter};

use crate::bench::{Bench, CHANNELS, Frame, RATE, decibels, rms, sine};

/// Mean power density around `hertz`, from plain windowed Fourier sums.
fn density(frames: &[Frame], hertz: f64) -> f64 {
    const LENGTH: usize = 4096;
    let mut power = 0.0;
    for hertz in [0.9, 0.95, 1.0, 1.05, 1.1].map(|ratio| hertz * ratio) {
        let kernel: Vec<(f64, f64)> = (0..LENGTH)
            .map(|n| {
                let window = 1.0 - (TAU * n as f64 / LENGTH as f64).cos();
                let (sin, cos) = (TAU * hertz * n as f64 / RATE as f64).sin_cos();
                (window * sin, window * cos)
            })
            .collect();
        for piece in frames.chunks_exact(LENGTH) {
            let sum = |part: fn(&(f64, f64)) -> f64| {
                piece.iter().zip(&kernel).map(|(x, k)| f64::from(x[0]) * part(k)).sum::<f64>()
            };
            power += sum(|k| k.0).powi(2) + sum(|k| k.1).powi(2);
        }
    }
    10.0 * power.log10()
}

#[test]
fn the_sine_has_its_frequency_and_level_and_replaces_the_input() {
    let mut bench = Bench::simple(AtTargets, 1);
    bench.set("/track/1/source", "sine");
    bench.set("/track/1/signal/freq", 997.0);
    for (time, frame) in bench.run(RATE, |_| [1.0; CHANNELS]).iter().enumerate() {
        assert!((frame[0] - 0.1 * sine(997.0, time)).abs() < 1e-6);
    }
}

#[test]
fn pink_noise_falls_3_db_an_octave_at_the_level_of_the_sine() {
    let mut bench = Bench::simple(AtTargets, 1);
    bench.set("/track/1/source", "pink");
    let noise = bench.run(30 * RATE, |_| [0.0; CHANNELS]);
    assert!((decibels(rms(&noise, 0)) + 23.01).abs() < 0.2, "{}", decibels(rms(&noise, 0)));
    let reference = density(&noise, 1000.0);
    for octave in -4..=4 {
        let error = density(&noise, 1000.0 * 2_f64.powi(octave)) - reference + 3.01 * f64::from(octave);
        assert!(error.abs() < 1.0, "{error} dB off, {octave} octaves from 1 kHz");
    }
}

#[test]
fn a_pulse_comes_as_often_as_it_says() {
    let mut bench = Bench::simple(AtTargets, 1);
    bench.set("/track/1/source", "sine");
    bench.set("/track/1/signal/pulse", 240.0);
    let levels: Vec<f64> =
        bench.run(3 * RATE, |_| [0.0; CHANNELS]).chunks(480).map(|piece| rms(piece, 0)).collect();
    assert_eq!(levels.windows(2).filter(|pair| pair[0] < 0.01 && pair[1] >= 0.01).count(), 11);
}

#[test]
fn a_pause_fades_and_loses_nothing() {
    let mut bench = Bench::simple(AtTargets, 1);
    let (mut file, ring) = rtrb::RingBuffer::new(RATE);
    while file.push([1.0, 0.0]).is_ok() {}
    bench.set("/track/1/source", "file");
    bench.set("/track/1/player/playing", true);
    bench.controller.attach_player(TrackId(1), Some(ring));
    let mut output = bench.run(1000, |_| [0.0; CHANNELS]);
    bench.set("/track/1/player/playing", false);
    output.extend(bench.run(RATE, |_| [0.0; CHANNELS]));
    assert_eq!((output[0][0], output[2000][0]), (0.5, 0.0));
    assert!(output.windows(2).all(|pair| (pair[0][0] - pair[1][0]).abs() < 0.001));
    assert!((1950..=1960).contains(&file.slots()), "{} frames were used", file.slots());
}

#[test]
fn a_listener_hears_the_strip_through_every_edit() {
    let mut bench = Bench::simple(AtTargets, 2);
    let (ring, mut heard) = rtrb::RingBuffer::new(RATE);
    bench.controller.attach_listener(TrackId(2), foldback_engine::Probe::Listen, Some(ring));
    let mut output = bench.run(1000, |time| [sine(440.0, time); CHANNELS]);
    bench.chain(&["in/2", "track/1"]);
    output.extend(bench.run(1000, |time| [sine(440.0, time); CHANNELS]));
    assert!(output.iter().all(|frame| heard.pop() == Ok([frame[0], frame[1]])));
}

#[test]
fn no_starter_is_loud_or_lets_a_microphone_through() {
    for starter in Starter::ALL {
        let render = |input| {
            let mut bench = Bench::new(FadeIn);
            bench.show = starter.show();
            bench.run(6 * RATE, |_| [input; CHANNELS])
        };
        let output = render(0.0);
        assert!(output == render(1.0), "{starter} passes an input");
    }
}
