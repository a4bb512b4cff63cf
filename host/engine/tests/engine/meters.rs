use foldback_engine::Start::AtTargets;
use foldback_protocol::{TrackId, meters::Reading};

use crate::bench::{Bench, CHANNELS, RATE, decibels, sine};

fn meter(bench: &Bench, id: u32) -> Reading {
    bench.controller.take_meter(TrackId(id)).unwrap()
}

fn after_a_sine(bench: &mut Bench, amplitude: f32, id: u32) -> Reading {
    bench.run(RATE, |time| [amplitude * sine(1000.0, time); CHANNELS]);
    meter(bench, id);
    bench.run(RATE / 10, |time| [amplitude * sine(1000.0, time); CHANNELS]);
    meter(bench, id)
}

#[test]
fn a_meter_reads_after_the_fader_or_before_it_while_soloed() {
    let mut bench = Bench::simple(AtTargets, 2);
    bench.set("/track/1/gain", -20.0);
    for (solo, peak) in [(false, -26.02), (true, -6.02)] {
        bench.set("/track/1/solo", solo);
        let reading = after_a_sine(&mut bench, 0.5, 1);
        assert!((decibels(reading.peak[1].into()) - peak).abs() < 0.02, "{reading:?}");
        assert!((decibels(reading.rms[0].into()) - (peak - 3.01)).abs() < 0.05, "{reading:?}");
    }
}

#[test]
fn gate_compressor_and_limiter_report_their_reduction() {
    let mut bench = Bench::strip(&[
        ("comp/on", 1.0),
        ("comp/threshold", -26.02),
        ("comp/ratio", 2.0),
        ("gate/on", 1.0),
        ("gate/range", 30.0),
    ]);
    bench.insert(1, "limiter", &[("ceiling", -20.02)]);
    for (amplitude, expected) in [(0.5, [0.0, 10.0, 4.0]), (0.001, [30.0, 0.0, 0.0])] {
        let reading = after_a_sine(&mut bench, amplitude, 1);
        assert!(
            reading.reduction.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 0.1),
            "{reading:?}"
        );
    }
}

#[test]
fn a_stereo_meter_has_two_sides() {
    let mut bench = Bench::simple(AtTargets, 2);
    bench.set("/track/1/pan", 1.0);
    assert_eq!(after_a_sine(&mut bench, 0.5, 2).peak, [0.0, 0.5]);
}

#[test]
fn one_sample_at_minus_3_warns_for_300_ms_even_with_the_fader_down() {
    let mut bench = Bench::simple(AtTargets, 1);
    bench.set("/track/1/gain", -144.0);
    assert!(!after_a_sine(&mut bench, 0.70, 1).clip);
    bench.run(1, |_| [0.71; CHANNELS]);
    bench.run(RATE * 29 / 100, |_| [0.0; CHANNELS]);
    assert!(meter(&bench, 1).clip);
    assert!(!meter(&bench, 2).clip);
    bench.run(RATE * 3 / 100, |_| [0.0; CHANNELS]);
    assert!(!meter(&bench, 1).clip);
}

#[test]
fn an_output_warns_after_its_fader() {
    let mut bench = Bench::simple(AtTargets, 1);
    bench.set("/track/2/gain", 6.0);
    assert!(after_a_sine(&mut bench, 0.4, 2).clip);
    assert!(!meter(&bench, 1).clip);
}
