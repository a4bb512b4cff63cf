//! The groovebox's sample slots.

use foldback_instruments::{Asset, Sample};
use foldback_protocol::{Hertz, instruments::Instrument};

use crate::{measure::*, stand::*};

const ON: Event = (0.0, &[0x92, 60, 127]);

/// In slot 3.
fn holding(samples: &[f32], channels: usize, rate: usize) -> Stand {
    let mut stand = Stand::new(Instrument::Groovebox);
    stand.file("sample.3", Asset::Sample(Sample::new(samples, channels, Hertz(rate as u32))));
    stand
}

#[test]
fn pitch_is_the_key_over_the_root_at_any_rate() {
    for (rate, key) in
        [8000, 44_100, 96_000].into_iter().flat_map(|rate| [24, 59, 60, 61, 85, 108].map(|key| (rate, key)))
    {
        let mut stand = holding(&sine(300.0, rate, 5 * rate), 1, rate);
        let audio = stand.play(0.3, &[(0.0, &[0x92, key, 127])]);
        assert_pitch(span(&audio, 0.02, 0.3), key_of(300.0) + f64::from(key) - 60.0);
        stand.play(0.1, &[(0.0, &[0xFF])]);
        assert_pitch(
            span(&stand.set(&[("root.3", 300.0)]).play(0.3, &[(0.0, &[0x92, key, 127])]), 0.02, 0.3),
            key.into(),
        );
    }
}

#[test]
fn a_sample_that_is_played_higher_or_lower_gains_nothing_audible() {
    let mut worst = f64::MIN;
    for (hertz, key) in [1000.0, 9000.0, 17_000.0]
        .into_iter()
        .flat_map(|hertz| [36, 55, 60, 61, 67, 71, 72, 79, 90].map(|key| (hertz, key)))
    {
        let audio =
            holding(&sine(hertz, 44_100, 3 * 44_100), 1, 44_100).play(0.4, &[(0.0, &[0x92, key, 127])]);
        let (bins, wanted) = (spectrum(span(&audio, 0.1, 0.4)), hertz * (f64::from(key) / 12.0 - 5.0).exp2());
        let stray = strongest(&bins, |at| at < 20_000.0 && (at - wanted).abs() > 30.0) - decibels(0.5);
        assert!(stray < -70.0, "{hertz} Hz on key {key}: {stray} dB");
        assert!(
            wanted > 12_000.0 || level_of(span(&audio, 0.1, 0.4), wanted) > -12.5,
            "{hertz} Hz on key {key} is lost"
        );
        worst = worst.max(stray);
    }
    println!("the strongest stray tone is at {worst:.1} dB");
}

#[test]
fn start_end_and_reverse_choose_what_is_played() {
    let ramp: Vec<f32> = (0..RATE).map(|frame| frame as f32 / RATE as f32).collect();
    let whole = holding(&ramp, 1, RATE).play(1.0, &[ON]);
    for (reverse, first, last) in [(0.0, 0.3, 0.7), (1.0, 0.7, 0.3)] {
        let audio = holding(&ramp, 1, RATE)
            .set(&[("start.3", 25.0), ("end.3", 75.0), ("reverse.3", reverse)])
            .play(0.6, &[ON]);
        assert_near(audio[frames(0.05)].into(), whole[frames(first)].into(), 1e-3);
        assert_near(audio[frames(0.45)].into(), whole[frames(last)].into(), 1e-3);
        assert!(peak(span(&audio, 0.501, 0.6)) < -200.0);
    }
}

#[test]
fn attack_release_gain_and_pan_are_as_set() {
    let tone = || holding(&sine(1000.0, RATE, 2 * RATE), 1, RATE);
    let full = peak(&tone().play(0.1, &[ON]));
    let audio = tone()
        .set(&[("attack.3", 400.0), ("release.3", 600.0), ("gain.3", -6.0)])
        .play(1.5, &[ON, (0.8, &[0x82, 60, 0])]);
    for (time, expected) in [(0.195, -6.0), (0.41, 0.0), (0.79, 0.0), (1.105, -30.0), (1.405, -60.0)] {
        assert_near(peak_at(&audio, time) - full + 6.0, expected, 0.2);
    }
    let [left, right] = tone().set(&[("pan.3", 1.0)]).stereo(0.1, &[ON]);
    assert!(peak(&left) < -120.0 && peak(&right) >= full - 0.01);
}

#[test]
fn a_stereo_file_keeps_its_sides() {
    let both: Vec<f32> =
        sine(440.0, RATE, RATE).into_iter().zip(sine(880.0, RATE, RATE)).flat_map(<[f32; 2]>::from).collect();
    let [left, right] = holding(&both, 2, RATE).stereo(0.3, &[ON]);
    assert_pitch(&left, 69.0);
    assert_pitch(&right, 81.0);
}

#[test]
fn it_plays_72_notes_at_once() {
    let notes: Vec<u8> = (24..96).flat_map(|key| [0x92, key, 127]).collect();
    let audio = holding(&sine(1000.0, 8000, 8 * 8000), 1, 8000).play(1.0, &[(0.0, &notes)]);
    for key in 24..96 {
        assert_near(
            level_of(&audio, 1000.0 * (f64::from(key) / 12.0 - 5.0).exp2()),
            level_of(&audio, 1000.0),
            0.2,
        );
    }
}
