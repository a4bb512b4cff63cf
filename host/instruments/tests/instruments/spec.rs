//! S. Christian Collins's SoundFont Spec Test. Its README says what each numbered part must sound like.

use std::sync::LazyLock;

use foldback_midi::Song;

use crate::{fluidsynth, measure::*, stand::*};

static PLAYED: LazyLock<[Vec<f32>; 2]> = LazyLock::new(|| {
    let song = Song::open(&corpus("SoundFont-Spec-Test/sf_spec_test.mid")).unwrap();
    let events: Vec<Event> = song.messages().map(|(time, bytes)| (time.as_secs_f64(), bytes)).collect();
    Stand::with_bank(open_bank(&corpus("SoundFont-Spec-Test/sf_spec_test.sf2"))).stereo(301.0, &events)
});

/// The middle of one of a row of notes that are half a second apart.
fn tone(side: usize, first: f64, index: usize) -> &'static [f32] {
    let start = first + 0.5 * index as f64;
    span(&PLAYED[side], start + 0.05, start + 0.2)
}

fn pitch_at(time: f64) -> f64 {
    pitch(span(&PLAYED[0], time - 0.006, time + 0.006))
}

/// The lowest and the highest of a measure over a second.
fn extremes(from: f64, measure: impl Fn(f64) -> f64) -> (f64, f64) {
    (0..500)
        .map(|step| measure(from + f64::from(step) / 500.0))
        .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

#[test]
#[ignore = "needs FOLDBACK_CORPUS"]
fn both_envelopes_have_six_stages_of_a_second() {
    let level = |time: f64| peak_at(&PLAYED[0], 1.5 + time) - peak_at(&PLAYED[0], 4.0);
    assert!(level(0.95) < -100.0 && level(6.05) < -80.0);
    for (time, expected) in [
        (1.25, -12.0),
        (1.5, -6.0),
        (2.02, 0.0),
        (2.98, 0.0),
        (3.065, -6.0),
        (4.5, -12.0),
        (4.05, level(4.95)),
    ] {
        assert_near(level(time), expected, 0.3);
    }
    assert_near(level(5.25) - level(5.5), level(5.5) - level(5.75), 0.3);
    let rise = |time: f64| (pitch_at(9.5 + time) - pitch_at(10.0)) / (pitch_at(12.0) - pitch_at(10.0));
    let sustain = rise(4.5);
    for (time, expected) in
        [(0.95, 0.0), (2.02, 1.0), (2.98, 1.0), (3.25, 0.75), (4.05, sustain), (5.25, sustain - 0.25)]
    {
        assert_near(rise(time), expected, 0.02);
    }
    assert!(rise(1.5) > 0.7 && (0.1..0.9).contains(&sustain));
}

#[test]
#[ignore = "needs FOLDBACK_CORPUS"]
fn the_lfos_and_the_wheel_swing_at_4_hz() {
    let level = |time| peak(span(&PLAYED[0], time - 0.002, time + 0.002));
    let (low, high) = extremes(47.0, level);
    assert_near(high - low, 12.0, 0.5);
    assert_near(level(47.1), level(47.35), 0.3);
    assert_near(pitch_at(52.06), pitch_at(52.31), 0.1);
    let (low, high) = extremes(57.5, pitch_at);
    assert_near(high - low, 1.0, 0.1);
    [62.2, 63.2].into_iter().for_each(|time| assert_near(pitch_at(time), pitch_at(61.2), 0.01));
}

#[test]
#[ignore = "needs FOLDBACK_CORPUS"]
fn attenuation_and_velocity_follow_their_curves() {
    let below = |first, index| rms(tone(0, first, 0)) - rms(tone(0, first, index));
    for index in 1..7 {
        let concave = -40.0 * ((127.0 - 16.0 * index as f64) / 127.0).log10();
        let curves = [
            (85.5, 2.0 * index as f64),
            (91.0, 0.0),
            (97.5, concave),
            (103.5, 1.5 * concave),
            (109.5, concave / 2.0),
            (115.5, 12.0 * index as f64),
            (121.5, 0.0),
        ];
        curves
            .into_iter()
            .for_each(|(first, expected)| assert_near(below(first, index), expected, 0.1 + expected / 100.0));
    }
}

#[test]
#[ignore = "needs FOLDBACK_CORPUS"]
fn the_bend_modulator_can_be_removed_and_inverted() {
    let bend = |start: f64| {
        let pitches: Vec<f64> =
            (2..90).map(|step| pitch_at(start + f64::from(step) / 20.0) - pitch_at(247.6)).collect();
        pitches.into_iter().find(|bend| bend.abs() > 1.9).map(f64::signum)
    };
    assert_eq!([240.0, 247.5, 255.0].map(bend), [Some(-1.0), None, Some(1.0)]);
}

#[test]
#[ignore = "needs FOLDBACK_CORPUS"]
fn an_exclusive_class_cuts_a_note_short() {
    assert!(peak(span(&PLAYED[0], 262.0, 262.12)) > -40.0 && peak(span(&PLAYED[0], 262.6, 263.5)) < -100.0);
}

#[test]
#[ignore = "needs FOLDBACK_CORPUS"]
fn controller_10_pans_as_the_generator_does() {
    for (own, controlled) in [(266.0, 272.0), (278.0, 284.0), (290.0, 296.0)] {
        for (side, index) in [0, 1].into_iter().flat_map(|side| (1..8).map(move |index| (side, index))) {
            assert_near(rms(tone(side, controlled, index)), rms(tone(side, own, index)), 0.2);
        }
    }
    assert!(rms(tone(1, 266.0, 0)) < -120.0 && rms(tone(0, 266.0, 8)) < -120.0);
}

/// This covers the parts whose result the README leaves to a recording of FluidSynth: key to decay
/// and to hold, the filter, its resonance and its modulators, and sample offsets.
#[test]
#[ignore = "needs FOLDBACK_CORPUS"]
fn every_tenth_of_a_second_is_as_loud_as_fluidsynths() {
    let files = ["sf2", "mid"].map(|end| corpus(&format!("SoundFont-Spec-Test/sf_spec_test.{end}")));
    let theirs = fluidsynth::render(&files[0], &files[1]);
    // Debian's FluidSynth lets no LFO raise the level, rings on after a resonant note, and cuts a class off slowly.
    let is_unlike = |time| [41.8..50.0, 79.0..84.0, 262.0..263.0].iter().any(|part| part.contains(&time));
    let (mut compared, mut apart) = (0, Vec::new());
    for (side, tenth) in [0, 1].into_iter().flat_map(|side| (0..3000).map(move |tenth| (side, tenth))) {
        let from = f64::from(tenth) / 10.0 + 0.03;
        let level = |audio: &[f32], late: f64| rms(span(audio, from + late, from + late + 0.1));
        // Its notes begin and end on the edges of its blocks, and its envelopes span 96 dB and not 100.
        let ours = level(&PLAYED[side], 0.0);
        let theirs = [-0.01, 0.0, 0.01, 0.02].map(|late| level(&theirs[side], late));
        let (low, high) = (theirs.into_iter().fold(0.0, f64::min), theirs.into_iter().fold(-240.0, f64::max));
        let slack = 1.0 - 0.04 * ours;
        if ours.max(low) > -50.0 && !is_unlike(from) {
            compared += 1;
            apart.extend(
                (ours < low - slack || ours > high + slack)
                    .then(|| format!("{from:.1} s: {ours:.1} for {theirs:.1?}")),
            );
        }
    }
    assert!(compared > 3000 && apart.is_empty(), "{apart:#?}");
}
