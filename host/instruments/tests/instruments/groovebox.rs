//! The groovebox's sequencer.

use foldback_instruments::{Asset, Sample};
use foldback_protocol::{Hertz, instruments::Instrument};

use crate::{measure::*, stand::*};

/// Each lane has so many steps, all of them notes.
fn lanes(counts: &[usize]) -> Stand {
    let mut stand = Stand::new(Instrument::Groovebox);
    for (lane, count) in (1..).zip(counts) {
        stand
            .data(&format!("lane.{lane}"), &"60:127 ".repeat(64))
            .set(&[(&format!("steps.{lane}"), *count as f32)]);
    }
    stand.set(&[("playing", 1.0)]);
    stand
}

fn click() -> Asset {
    Asset::Sample(Sample::new(&[0.5], 1, Hertz(RATE as u32)))
}

/// The frames of the clicks.
fn clicks(audio: &[f32]) -> Vec<usize> {
    (0..audio.len()).filter(|frame| audio[*frame] > 0.2).collect()
}

/// The frames and keys of the notes that a slot's channel has sent.
fn struck(stand: &Stand, slot: u8) -> Vec<(usize, u8)> {
    stand
        .sent
        .iter()
        .filter(|(_, bytes)| bytes[0] == 0x90 | slot)
        .map(|(frame, bytes)| (*frame, bytes[1]))
        .collect()
}

fn keys(stand: &Stand, slot: u8) -> Vec<u8> {
    struck(stand, slot).into_iter().map(|(_, key)| key).collect()
}

#[test]
fn after_an_hour_each_step_is_still_on_its_nearest_frame() {
    let counts = [19, 17, 13, 11, 9, 5];
    let mut stand = lanes(&counts);
    stand.set(&[("bars", 3.0), ("clock", 1.0), ("tempo", 133.7)]).file("sample.1", click());
    let cycle = 12.0 * 60.0 / 133.7 * RATE as f64;
    let mut heard = Vec::new();
    for _ in 0..360 {
        let start = stand.now;
        heard.extend(clicks(&stand.play(10.0, &[])).into_iter().map(|frame| start + frame));
    }
    let sent =
        (0..6).map(|slot| struck(&stand, slot).into_iter().map(|(frame, _)| frame).collect::<Vec<_>>());
    for (found, count) in sent.zip(counts).chain([(heard, 19)]) {
        assert_eq!(found.len(), (stand.now as f64 / cycle * count as f64).ceil() as usize);
        for (step, frame) in found.into_iter().enumerate() {
            assert_near(frame as f64, step as f64 * cycle / count as f64, 0.501);
        }
    }
}

#[test]
fn steps_keep_their_places_while_the_tempo_and_the_counts_change() {
    let mut stand = lanes(&[5]);
    stand.file("sample.1", click());
    let mut cycles = 0.0;
    for round in 0..200_u32 {
        let (count, seconds) = (f64::from(round * 7 % 64 + 1), 0.37);
        stand.tempo = 40.0 + f64::from(round * 37 % 250);
        let speed = stand.tempo / 240.0 / RATE as f64;
        let heard = clicks(&stand.set(&[("steps.1", count as f32)]).play(seconds, &[]));
        let frame = |step: u32| ((f64::from(step) / count - cycles) / speed).round();
        let expected: Vec<f64> = ((cycles * count) as u32..)
            .map(frame)
            .skip_while(|frame| *frame < 0.0)
            .take_while(|frame| *frame < frames(seconds) as f64)
            .collect();
        assert_eq!(heard.len(), expected.len(), "round {round}");
        heard
            .into_iter()
            .zip(expected)
            .for_each(|(heard, expected)| assert_near(heard as f64, expected, 1.0));
        cycles += speed * frames(seconds) as f64;
    }
}

#[test]
fn probability_is_seeded() {
    let played = |seed| {
        let mut stand = lanes(&[64]);
        stand.data("lane.1", &"60:100:30 60:100:0 ".repeat(32)).set(&[("seed", seed)]).play(100.0, &[]);
        struck(&stand, 0)
    };
    assert!(played(1.0) == played(1.0) && played(1.0) != played(2.0));
    assert_near(played(1.0).len() as f64 / 1600.0, 0.3, 0.04);
    assert!(played(1.0).iter().all(|(frame, _)| frame % 3000 == 0));
}

#[test]
fn the_first_key_that_is_held_transposes() {
    let mut stand = lanes(&[4]);
    stand.play(
        2.4,
        &[(0.2, &[0x90, 67, 9]), (0.7, &[0x90, 55, 9]), (1.2, &[0x80, 67, 0]), (1.7, &[0x80, 55, 0])],
    );
    assert_eq!(keys(&stand, 0), [60, 67, 67, 55, 60]);
}

#[test]
fn the_matrix_sends_a_lane_to_any_slots() {
    let mut stand = lanes(&[1, 1]);
    stand.data("lane.2", "72").set(&[("to-1.1", 0.0), ("to-6.1", 1.0), ("to-6.2", 1.0)]);
    let audio = stand.file("sample.1", click()).play(0.1, &[]);
    assert_eq!([0, 1, 5].map(|slot| keys(&stand, slot)), [vec![], vec![72], vec![60, 72]]);
    assert!(peak(&audio) < -200.0);
}

#[test]
fn stop_ends_every_note_and_play_goes_on_unless_it_was_reset() {
    let mut stand = lanes(&[4]);
    stand.data("lane.1", "60 61 62 63").set(&[("clock", 1.0), ("release.1", 20_000.0)]);
    stand.file("sample.1", Asset::Sample(Sample::new(&sine(100.0, RATE, 5 * RATE), 1, Hertz(RATE as u32))));
    let playing = stand.play(0.7012, &[]);
    let stopped = stand.set(&[("playing", 0.0)]).play(1.0, &[]);
    assert!(
        sharpness(&[span(&playing, 0.6, 0.7012), &stopped].concat()) < -45.0
            && peak(span(&stopped, 0.05, 1.0)) < -200.0
    );
    assert_eq!(stand.sent.last().unwrap().1, [0x80, 61, 0]);
    stand.set(&[("playing", 1.0)]).play(0.4, &[]);
    stand.handle.seek(0.0);
    stand.play(0.1, &[]);
    assert_eq!(struck(&stand, 0), [(0, 60), (24_000, 61), (96_000, 62), (frames(2.1012), 60)]);
}

#[test]
fn blocks_do_not_matter() {
    let make = || {
        let mut stand = lanes(&[61, 37]);
        for slot in ["sample.1", "sample.2"] {
            stand.file(slot, foldback_instruments::material::generate("builtin:Tom").unwrap());
        }
        stand
    };
    assert_blocks_do_not_matter(make, &[(0.1001, &[0x90, 71, 100])]);
}
