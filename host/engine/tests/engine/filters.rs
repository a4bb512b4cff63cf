use foldback_protocol::{Decibels, Hertz, curves::Filter, show::Shape};

use crate::{
    bench::{Bench, RATE, assert_near, impulse},
    scalar::Biquad,
};

const PROBES: [f64; 7] = [30.0, 95.0, 310.0, 905.0, 2100.0, 5000.0, 15_000.0];

#[test]
fn every_eq_shape_measures_as_the_cookbook_says_and_as_it_is_drawn() {
    for (band, shape) in (1..=5).cycle().zip(Shape::ALL) {
        for (hertz, gain, q) in [(100.0, 12.0, 0.7), (1000.0, -9.0, 4.0), (4500.0, 6.0, 0.3)] {
            let [freq, level, width] = ["freq", "gain", "q"].map(|key| format!("eq/{band}/{key}"));
            let mut bench = Bench::strip(&[(&freq, hertz as f32), (&level, gain as f32), (&width, q as f32)]);
            bench.set(&format!("/track/1/eq/{band}/type"), shape.as_str());
            let (cookbook, rate) = (Biquad::new(shape.as_str(), hertz, gain, q), Hertz(RATE as u32));
            for probe in PROBES.into_iter().filter(|&probe| cookbook.response(probe) > -80.0) {
                let measured = bench.gain_at(probe, -20.0);
                assert_near(measured, cookbook.response(probe), 0.01, (shape, hertz, probe));
                assert_near(
                    measured,
                    Filter::band(*shape, hertz, Decibels(gain), q, rate).response(probe, rate).0,
                    0.01,
                    shape,
                );
            }
        }
    }
}

#[test]
fn the_high_pass_is_butterworth_at_either_slope() {
    for slope in [12, 24] {
        let mut bench = Bench::strip(&[("hpf/on", 1.0), ("hpf/freq", 200.0), ("hpf/slope", slope as f32)]);
        for probe in [30.0, 100.0, 200.0, 400.0, 5000.0] {
            let butterworth = -10.0 * (1.0 + (200.0_f64 / probe).powi(slope / 3)).log10();
            assert_near(bench.gain_at(probe, -6.0), butterworth, 0.01, (slope, probe));
        }
    }
}

#[test]
fn an_eq_that_is_off_changes_no_bit() {
    let output = Bench::strip(&[("eq/3/gain", 12.0), ("eq/on", 0.0)]).run(100, impulse);
    assert!(output.iter().enumerate().all(|(time, frame)| frame[0] == impulse(time)[0]));
}

#[test]
fn the_delay_is_exact_to_the_frame() {
    for (milliseconds, frames) in [(0.5, 24), (12.34, 592), (500.0, 24_000)] {
        let output = Bench::strip(&[("delay", milliseconds)]).run(RATE, impulse);
        assert!(
            output.iter().enumerate().all(|(time, frame)| frame[0] == f32::from(time == frames)),
            "{milliseconds}"
        );
    }
}
