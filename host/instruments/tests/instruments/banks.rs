//! What a bank's file says, and what becomes of a flawed one.

use proptest::prelude::*;

use crate::{measure::*, sf2::*, stand::*};

const A: Event = (0.0, &[0x90, 69, 127]);

#[test]
fn zones_go_by_key_and_velocity_and_inherit_from_global_ones() {
    let zone =
        |keys, velocities, by| vec![(KEYS, keys), (VELOCITIES, velocities), (SEMITONES, by), (SAMPLE, 0)];
    let mut font = Font::of(vec![
        vec![(LOOP, 1), (SEMITONES, 5)],
        vec![(KEYS, range(0, 59)), (SAMPLE, 0)],
        zone(range(60, 127), range(1, 63), 1),
        zone(range(60, 127), range(64, 127), 2),
    ]);
    font.presets[0].2 = vec![vec![(SEMITONES, 12)], vec![(KEYS, range(50, 70)), (INSTRUMENT, 0)]];
    let play = |key, velocity| Stand::with_bank(font.bank()).play(1.0, &[(0.0, &[0x90, key, velocity])]);
    for (key, velocity, expected) in [(59, 100, 76.0), (60, 63, 73.0), (60, 64, 74.0)] {
        assert_pitch(span(&play(key, velocity), 0.7, 1.0), expected);
    }
    assert!(peak(&play(71, 100)) < -200.0);
}

#[test]
fn each_loop_mode_ends_when_it_should() {
    let heard = |mode| {
        let font = Font::of(vec![vec![(RELEASE, 3600), (LOOP, mode), (SAMPLE, 0)]]);
        let audio = Stand::with_bank(font.bank()).play(2.0, &[A, (1.0, &[0x80, 69, 0])]);
        [0.45, 0.55, 1.45, 1.55].map(|time| peak_at(&audio, time) > -40.0)
    };
    assert_eq!([0, 1, 3].map(heard), [[true, false, false, false], [true; 4], [true, true, true, false]]);
}

#[test]
fn a_stereo_pair_keeps_its_sides_apart() {
    let font = Font::of(vec![vec![(PAN, -500), (SAMPLE, 0)], vec![(PAN, 500), (SEMITONES, 7), (SAMPLE, 0)]]);
    let [left, right] = Stand::with_bank(font.bank()).stereo(0.3, &[A]);
    assert_pitch(span(&left, 0.1, 0.3), 69.0);
    assert!(level_of(&right, 440.0) < level_of(&right, 659.26) - 80.0);
}

#[test]
fn the_lowest_eight_of_24_bits_are_played() {
    let error = |has_24_bits| {
        let sound = sine(440.0, 44_000, 22_000).iter().map(|point| point / 4096.0).collect();
        let font = Font { sound, has_24_bits, ..Font::of(vec![vec![(SAMPLE, 0)]]) };
        let bins = spectrum(span(&Stand::with_bank(font.bank()).play(0.45, &[A]), 0.05, 0.45));
        strongest(&bins, |hertz| hertz > 500.0) - strongest(&bins, |_| true)
    };
    assert!(error(false) > -40.0 && error(true) < -70.0, "{} and {}", error(false), error(true));
}

#[test]
fn flaws_are_repaired_or_skipped_with_a_warning() {
    let zones = vec![vec![(SAMPLE, 9)], vec![(PAN, 1)], vec![(KEYS, range(70, 60)), (99, 1), (SAMPLE, 0)]];
    let mut font = Font { extra: chunk("IXYZ", b"odd"), ..Font::of(zones) };
    font.presets.push(font.presets[0].clone());
    assert_eq!(
        font.bank().contents().warnings,
        [
            "The unknown chunk \"IXYZ\" was skipped.",
            "The instrument \"Tone\" has a zone whose sample does not exist, which was left out.",
            "The instrument \"Tone\" has a zone with no sample, which was left out.",
            "The instrument \"Tone\" has a range that runs backwards, which was turned round.",
            "The instrument \"Tone\" has the unknown generator 99, which was skipped.",
            "The preset \"Preset 1\" has the number of \"Preset 0\", and was left out.",
        ]
    );
    assert_pitch(span(&Stand::with_bank(font.bank()).play(0.3, &[A]), 0.1, 0.3), 69.0);
}

fn small() -> Vec<u8> {
    let zones = vec![vec![(ATTACK, -9000)], vec![(KEYS, range(0, 127)), (PAN, 9), (LOOP, 1), (SAMPLE, 0)]];
    Font { sound: sine(440.0, 44_000, 400), has_24_bits: true, ..Font::of(zones) }.bytes()
}

#[test]
fn a_file_that_is_cut_anywhere_is_refused_as_cut_short() {
    let whole = small();
    assert_eq!(read(&whole).unwrap().contents().description, "Tones");
    for length in 4..whole.len() {
        let cause = read(&whole[..length]).unwrap_err();
        assert!(cause.contains("cut short"), "at {length}: {cause}");
    }
    assert_eq!(read(b"").unwrap_err(), "it is empty");
    assert!(read(b"RIFF\0\0\0\0WAVEfmt ").unwrap_err().contains("does not begin as an SF2"));
}

fn assert_plays_safely(bytes: &[u8], key: u8) {
    if let Ok(bank) = read(bytes) {
        let audio = Stand::with_bank(bank).play(0.06, &[(0.0, &[0x90, key, 127]), (0.03, &[0x80, key, 0])]);
        assert!(audio.iter().all(|sample| sample.abs() < 100.0));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_damage_makes_it_panic_or_blow_up(damage in prop::collection::vec((0..400_usize, any::<u8>()), 1..12), key in 0..128_u8) {
        let mut bytes = small();
        let last = bytes.len() - 1;
        damage.into_iter().for_each(|(from_end, byte)| bytes[last - from_end] = byte);
        assert_plays_safely(&bytes, key);
    }

    #[test]
    fn nor_does_any_generator(zone in prop::collection::vec((0..53_u16, prop_oneof![any::<i16>(), -300..300_i16]), 1..10), mode in 0..4_i16, key in 0..128_u8) {
        assert_plays_safely(&Font::of(vec![[zone, vec![(LOOP, mode), (SAMPLE, 0)]].concat()]).bytes(), key);
    }
}
