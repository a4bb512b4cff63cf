//! The touch synth.

use foldback_instruments::tuning::hertz_of;
use foldback_protocol::instruments::Instrument;

use crate::{measure::*, stand::*};

const SAW: f32 = 0.0;
const SQUARE: f32 = 1.0;
const SINE: f32 = 2.0;
const DRAWN: f32 = 3.0;

/// With its filters open.
fn synth(wave: f32) -> Stand {
    let mut stand = Stand::new(Instrument::TouchSynth);
    stand.set(&[("wave", wave), ("low-pass", 20_000.0)]);
    stand
}

fn held(stand: &mut Stand, key: u8) -> Vec<f32> {
    stand.play(0.2, &[(0.0, &[0x90, key, 127])]);
    stand.play(0.5, &[])
}

#[test]
fn every_zone_is_in_tune() {
    (36..=96).for_each(|key| assert_pitch(&held(&mut synth(SINE), key), key.into()));
}

#[test]
fn no_wave_aliases_above_minus_70_db() {
    let jagged: Vec<String> = (0..64).map(|point| ((point * point * 37) % 255 - 127).to_string()).collect();
    let mut worst = f64::MIN;
    for (wave, key) in [SAW, SQUARE, SINE, DRAWN]
        .into_iter()
        .flat_map(|wave| (36..=108).step_by(3).map(move |key| (wave, key)))
    {
        let (bins, hertz) =
            (spectrum(&held(synth(wave).data("drawn", &jagged.join(" ")), key)), hertz_of(key.into()));
        let stray = strongest(&bins, |at| (at - (at / hertz).round() * hertz).abs() > 12.0)
            - strongest(&bins, |_| true);
        assert!(stray < -70.0, "wave {wave} on key {key}: {stray} dB");
        worst = worst.max(stray);
    }
    println!("the strongest alias is at {worst:.1} dB");
}

#[test]
fn each_wave_has_its_harmonics() {
    let third: Vec<String> = sine(3.0, 64, 64)
        .iter()
        .map(|point| (point * 254.0).round().to_string().replace("-0", "0"))
        .collect();
    let [saw, square, drawn] =
        [SAW, SQUARE, DRAWN].map(|wave| held(synth(wave).data("drawn", &third.join(" ")), 57));
    let harmonic = |audio: &[f32], number: f64| level_of(audio, 220.0 * number) - level_of(audio, 220.0);
    for number in [3.0, 15.0, 41.0] {
        assert_near(harmonic(&saw, number + 1.0), -decibels(number + 1.0), 0.3);
        assert_near(harmonic(&square, number), -decibels(number), 0.3);
        assert!(harmonic(&square, number + 1.0) < -70.0);
    }
    assert!(harmonic(&drawn, 3.0) > 40.0);
}

#[test]
fn the_filters_have_their_slopes_and_their_resonance() {
    let gain = |key, settings: &[(&str, f32)]| {
        rms(&held(synth(SINE).set(&[("level", -30.0)]).set(settings), key))
            - rms(&held(synth(SINE).set(&[("level", -30.0)]), key))
    };
    for (key, expected) in [(45, 0.0), (69, -3.0), (81, -24.1), (93, -48.3)] {
        assert_near(gain(key, &[("low-pass", 440.0)]), expected, 0.3);
    }
    for (key, expected) in [(93, 0.0), (69, -3.0), (45, -24.1)] {
        assert_near(gain(key, &[("high-pass", 440.0)]), expected, 0.3);
    }
    assert!(gain(69, &[("low-pass", 440.0), ("low-resonance", 100.0)]) > 15.0);
    assert!(gain(69, &[("high-pass", 440.0), ("high-resonance", 100.0)]) > 15.0);
}

#[test]
fn attack_and_release_take_their_times() {
    let audio = synth(SINE)
        .set(&[("attack", 200.0), ("release", 1200.0)])
        .play(2.0, &[(0.0, &[0x90, 93, 127]), (0.5, &[0x80, 93, 0])]);
    for (time, expected) in [(0.095, -6.0), (0.21, 0.0), (1.105, -30.0), (1.705, -60.0)] {
        assert_near(peak_at(&audio, time) - peak_at(&audio, 0.4), expected, 0.2);
    }
}

#[test]
fn a_slide_glides_without_a_second_note_or_a_click() {
    let slide = [0xB1, 84, 81, 0x91, 93, 100, 0x81, 81, 0];
    let events: [Event; 3] = [(0.0, &[0x91, 81, 100]), (0.2, &slide), (1.0, &[0x81, 93, 0])];
    let audio = synth(SINE).set(&[("glide", 400.0)]).play(2.0, &events);
    for (time, key) in [(0.19, 81.0), (0.3, 84.0), (0.4, 87.0), (0.61, 93.0), (0.9, 93.0)] {
        assert_near(pitch(span(&audio, time - 0.005, time + 0.005)), key, 0.05);
        assert_near(peak_at(&audio, time), peak_at(&audio, 0.1), 0.1);
    }
    assert!(peak(span(&audio, 1.8, 2.0)) < -120.0);
    assert_blocks_do_not_matter(|| synth(SAW), &events);
}

#[test]
fn height_is_vibrato_or_the_filter_for_that_finger_alone() {
    let raised = |height, wave, channel: u8| {
        let mut stand = synth(wave);
        stand
            .set(&[("height", height), ("low-pass", 1000.0)])
            .play(0.01, &[(0.0, &[0xB0 | channel, 1, 127])]);
        held(&mut stand, 81)
    };
    let highest = |audio: Vec<f32>| audio.chunks(240).map(pitch).fold(0.0, f64::max);
    assert_near(highest(raised(0.0, SINE, 0)), 81.7, 0.03);
    assert_near(highest(raised(0.0, SINE, 1)), 81.0, 0.01);
    assert_near(highest(raised(1.0, SINE, 0)), 81.0, 0.01);
    assert!(level_of(&raised(1.0, SAW, 0), 4400.0) > level_of(&raised(2.0, SAW, 0), 4400.0) + 40.0);
}

#[test]
fn the_limiter_holds_a_fistful_below_full_scale() {
    let notes: Vec<u8> = (40..80).flat_map(|key| [0x90, key, 127]).collect();
    let mut stand = synth(SQUARE);
    stand.set(&[("level", 12.0), ("low-pass", 300.0), ("low-resonance", 100.0)]);
    assert_near(peak(&stand.play(1.0, &[(0.0, &notes)])), -1.0, 0.01);
}
