//! How the SoundFont player answers MIDI.

use std::path::Path;

use foldback_instruments::material;
use foldback_protocol::instruments::OWN_BANK;

use crate::{measure::*, sf2::*, stand::*};

const ON: &[u8] = &[0x90, 69, 127];
const OFF: &[u8] = &[0x80, 69, 0];
const GM_RESET: &[u8] = &[0xF0, 0x7E, 0x7F, 9, 1, 0xF7];

fn player() -> Stand {
    Stand::with_bank(Font::transposing(&[(0, 0, 0), (0, 5, 1), (8, 5, 2), (128, 0, 3), (128, 5, 4)]).bank())
}

/// Sends messages, and returns what is heard once they have taken effect.
fn after(stand: &mut Stand, messages: &[&[u8]]) -> Vec<f32> {
    stand.play(0.1, &messages.iter().map(|message| (0.0, *message)).collect::<Vec<_>>());
    stand.play(0.2, &[])
}

#[test]
fn every_key_is_in_tune() {
    for key in 21..=108 {
        assert_pitch(&after(&mut player(), &[&[0x90, key, 127]]), key.into());
    }
}

#[test]
fn a_note_begins_on_its_own_frame() {
    let start = |frame: usize| {
        let audio = player().play(0.02, &[(frame as f64 / RATE as f64, ON)]);
        audio.iter().position(|sample| sample.abs() > 1e-6).unwrap() - frame
    };
    assert!([0, 1, 31, 32, 63, 100].map(start).iter().all(|late| *late <= 1));
    let events: [Event; 4] = [(0.0101, ON), (0.1003, &[0xE0, 0, 80]), (0.2007, &[0x91, 50, 90]), (0.3, OFF)];
    assert_blocks_do_not_matter(player, &events);
}

#[test]
fn bank_select_and_program_change_choose_presets_and_channel_10_has_drums() {
    let cases: [(&[&[u8]], f64); 7] = [
        (&[&[0xC0, 5], ON], 70.0),
        (&[&[0xB0, 0, 8], &[0xC0, 5], ON], 71.0),
        (&[&[0xB0, 0, 3], &[0xC0, 5], ON], 70.0),
        (&[&[0xC1, 5], ON], 69.0),
        (&[&[0x99, 69, 127]], 72.0),
        (&[&[0xC9, 5], &[0x99, 69, 127]], 73.0),
        (&[&[0xC0, 5], &[0xE0, 0, 0], GM_RESET, ON], 69.0),
    ];
    for (messages, key) in cases {
        assert_pitch(&after(&mut player(), messages), key);
    }
    let mut stand = player();
    after(&mut stand, &[&[0xC3, 5]]);
    let chosen: Vec<_> =
        stand.handle.tend().into_iter().map(|(channel, layers)| (channel, layers.to_string())).collect();
    assert_eq!(chosen, [(3, "0:5".to_owned())]);
}

#[test]
fn a_channel_has_its_own_bank_and_layers() {
    let mut stand = player();
    stand.file("bank.2", Font::transposing(&[(0, 0, 12), (0, 1, 24)]).bank()).data("presets.2", "0:0 0:1");
    let audio = after(&mut stand, &[ON, &[0x91, 69, 127]]);
    [880.0, 1760.0]
        .into_iter()
        .for_each(|hertz| assert_near(level_of(&audio, hertz), level_of(&audio, 440.0), 0.1));
}

#[test]
fn a_note_rings_on_in_the_bank_that_was_replaced() {
    let mut stand = player();
    let before = after(&mut stand, &[ON]);
    stand.file("bank", Font::transposing(&[(0, 0, 12)]).bank()).handle.tend();
    assert_near(peak(&after(&mut stand, &[])), peak(&before), 0.01);
    assert_pitch(&after(&mut stand, &[OFF, ON]), 81.0);
}

#[test]
fn bend_its_range_and_the_tuning_parameters_move_the_pitch() {
    let rpn = |number, coarse, fine| {
        [[0xB0, 101, 0], [0xB0, 100, number], [0xB0, 6, coarse], [0xB0, 38, fine]].concat()
    };
    assert_pitch(&after(&mut player(), &[ON, &[0xE0, 0, 0]]), 67.0);
    assert_pitch(&after(&mut player(), &[&rpn(0, 12, 50), ON, &[0xE0, 0, 96]]), 75.25);
    assert_pitch(&after(&mut player(), &[ON, &rpn(1, 80, 0), &rpn(2, 61, 0)]), 66.25);
}

#[test]
fn volume_expression_and_pan_follow_the_general_midi_curves() {
    let level =
        |messages: &[&[u8]]| peak(&after(&mut player(), &[&[ON, &[0xB0, 7, 127]], messages].concat()));
    let half = 40.0 * (64.0_f64 / 127.0).log10();
    assert_near(level(&[&[0xB0, 7, 64]]) - level(&[]), half, 0.1);
    assert_near(level(&[&[0xB0, 11, 64]]) - level(&[]), half, 0.1);
    assert_near(level(&[&[0xB0, 10, 0]]) - level(&[]), 3.01, 0.1);
    assert!(level(&[&[0xB0, 10, 127]]) < -35.0);
}

#[test]
fn the_wheel_and_pressure_add_half_a_semitone_of_vibrato() {
    for message in [&[0xB0, 1, 127][..], &[0xD0, 127]] {
        let audio = after(&mut player(), &[&[0x90, 105, 127], message]);
        assert_near(audio.chunks(96).map(pitch).fold(0.0, f64::max), 105.5, 0.03);
    }
}

#[test]
fn the_pedal_holds_notes_and_everything_that_should_end_them_does() {
    let is_heard = |messages: &[&[u8]]| peak(&after(&mut player(), messages)) > -100.0;
    let pedal: &[u8] = &[0xB0, 64, 127];
    assert!(is_heard(&[ON, pedal, OFF]) && is_heard(&[ON, &[0xB1, 123, 0]]));
    assert!(!is_heard(&[ON, pedal, OFF, &[0xB0, 64, 0]]));
    for end in [OFF, &[0x90, 69, 0], &[0xB0, 123, 0], &[0xB0, 120, 0], GM_RESET, &[0xFF]] {
        assert!(!is_heard(&[ON, end]), "{end:?}");
    }
}

#[test]
fn each_switch_keeps_out_its_kind_of_message() {
    let kinds: [(&str, &[&[u8]]); 6] = [
        ("ignore-note-off", &[ON, &[0x90, 69, 0], OFF]),
        ("ignore-controllers", &[&[0xB0, 7, 20], ON]),
        ("ignore-programs", &[&[0xC0, 5], ON]),
        ("ignore-bend", &[&[0xE0, 0, 0], ON]),
        ("ignore-pressure", &[&[0xD0, 127], ON]),
        ("ignore-sysex", &[ON, GM_RESET]),
    ];
    let plain = after(&mut player(), &[ON]);
    for (switch, messages) in kinds {
        assert!(after(&mut player(), messages) != plain, "{switch}");
        assert!(after(player().set(&[(switch, 1.0)]), messages) == plain, "{switch}");
    }
}

#[test]
fn no_switch_leaves_a_note_stuck() {
    let is_heard = |stand: &mut Stand, messages: &[&[u8]]| peak(&after(stand, messages)) > -100.0;
    let mut stand = player();
    assert!(is_heard(&mut stand, &[&[0xB0, 64, 127], ON, OFF]));
    assert!(!is_heard(stand.set(&[("ignore-controllers", 1.0)]), &[&[0xB0, 64, 0]]));
    for (messages, is_down) in [(&[ON, OFF][..], false), (&[ON, OFF, ON], true)] {
        let mut stand = player();
        assert!(is_heard(stand.set(&[("ignore-note-off", 1.0)]), messages));
        assert_eq!(is_heard(stand.set(&[("ignore-note-off", 0.0)]), &[]), is_down);
    }
}

#[test]
fn it_has_256_voices_and_takes_one_more_without_a_click() {
    let notes: Vec<[u8; 3]> =
        (0..=256_u16).map(|n| [0x90 + (n % 8) as u8, 24 + (n / 8) as u8, 127]).collect();
    let mut stand = player();
    let events: Vec<Event> =
        notes[..256].iter().enumerate().map(|(n, note)| (n as f64 / 3000.0, &note[..])).collect();
    stand.play(0.1, &events);
    let full = stand.play(4.0, &[]);
    // Every voice is heard alone once the others have ended.
    for kept in [0, 255] {
        let mut stand = player();
        stand.play(0.1, &events);
        let ends: Vec<_> = (0..256).filter(|n| *n != kept).map(|n| [notes[n][0], notes[n][1], 0]).collect();
        assert_pitch(&after(&mut stand, &[&ends.concat()]), notes[kept][1].into());
    }
    let stolen = stand.play(0.1, &[(0.013, &notes[256])]);
    // A voice that was cut off would make a jump of up to -13 dB.
    assert!(sharpness(&stolen) < sharpness(&full).max(-45.0) + 3.0, "{}", sharpness(&stolen));
}

#[test]
fn the_sends_feed_a_reverb_and_a_chorus() {
    let play = |effect, controller, amount| {
        player()
            .set(&[(effect, 100.0)])
            .play(0.6, &[(0.0, &[0xB0, controller, amount]), (0.0, ON), (0.3, OFF)])
    };
    assert!(peak(span(&play("reverb", 91, 127), 0.4, 0.6)) > -60.0);
    assert!(peak(span(&play("reverb", 91, 0), 0.4, 0.6)) < -200.0);
    let difference: Vec<f32> =
        play("chorus", 93, 127).iter().zip(play("chorus", 93, 0)).map(|(wet, dry)| wet - dry).collect();
    assert!(peak(&difference) > -35.0);
}

#[test]
fn every_preset_of_the_built_in_bank_and_of_an_sf3_sounds() {
    let sf3 = open_bank(Path::new("/usr/share/sounds/sf3/FluidR3Mono_GM.sf3"));
    for (bank, least) in [(material::generate(OWN_BANK).unwrap(), 6), (sf3, 128)] {
        let (contents, mut stand) = (bank.contents(), Stand::with_bank(bank));
        assert!(contents.presets.len() >= least && contents.warnings.is_empty(), "{:?}", contents.warnings);
        for preset in contents.presets {
            stand.data("presets.1", &format!("{}:{}", preset.program.bank, preset.program.number));
            stand.play(0.05, &[(0.0, &[0xFF])]);
            let level = peak(
                &stand.play(0.5, &[(0.0, &(36..=72).flat_map(|key| [0x90, key, 50]).collect::<Vec<_>>())]),
            );
            assert!((-60.0..12.0).contains(&level), "{} peaks at {level}", preset.name);
        }
    }
}
