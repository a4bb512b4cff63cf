//! Tunings, as tables and as what each instrument plays.

use foldback_instruments::{
    Asset, Sample,
    tuning::{Keymap, Scale, Tuning},
};
use foldback_protocol::{Hertz, instruments::Instrument};
use proptest::prelude::*;

use crate::{measure::*, sf2::Font, stand::*};

/// Each plays a sine in equal temperament.
fn instruments() -> [Stand; 3] {
    let [mut groovebox, mut synth] = [Instrument::Groovebox, Instrument::TouchSynth].map(Stand::new);
    let sample = Sample::new(&sine(440.0, 8000, 80_000), 1, Hertz(8000));
    groovebox.set(&[("root.1", 440.0)]).file("sample.1", Asset::Sample(sample));
    synth.set(&[("wave", 2.0)]);
    [Stand::with_bank(Font::transposing(&[(0, 0, 0)]).bank()), groovebox, synth]
}

fn heard(stand: &mut Stand, message: &[u8], key: u8) -> Vec<f32> {
    stand.play(0.1, &[(0.0, &[0xB0, 120, 0]), (0.0, message), (0.0, &[0x90, key, 100])]);
    stand.play(0.2, &[])
}

fn text(path: &str) -> String {
    String::from_utf8_lossy(&std::fs::read(corpus(path)).unwrap()).into_owned()
}

fn rows(path: &str) -> Vec<Vec<String>> {
    text(path).lines().skip(1).map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

/// Within 0.02 cent.
#[track_caller]
fn assert_has(tuning: &Tuning, key: &str, hertz: &str, row: &[String]) {
    let (found, expected) = (tuning.hertz(key.parse().unwrap()), hertz.parse().ok());
    assert_eq!(found.is_some(), expected.is_some(), "{row:?}");
    let apart = found.zip(expected).map_or(0.0, |(found, expected)| key_of(found) - key_of(expected));
    assert!(apart.abs() < 0.0002, "{found:?} for {row:?}");
}

#[test]
fn all_three_play_equal_steps_of_any_interval() {
    for (name, step) in [
        ("19edo", 12.0 / 19.0),
        ("13ed3", 12.0 * 3_f64.log2() / 13.0),
        ("9ed3/2", 12.0 * 1.5_f64.log2() / 9.0),
        ("8ed1404.0c", 1.755),
    ] {
        for mut stand in instruments() {
            stand.file("tuning", Asset::Scale(Scale::equal(name).unwrap().unwrap()));
            for key in [49, 60, 77] {
                assert_pitch(&heard(&mut stand, &[], key), 60.0 + step * (f64::from(key) - 60.0));
            }
        }
    }
}

#[test]
fn all_three_follow_a_mapping_and_leave_its_gaps_silent() {
    for mut stand in instruments() {
        stand.file("tuning", Asset::Scale(Scale::from_scala("Just\n3\n5/4\n3/2\n2\n").unwrap()));
        stand.file("keymap", Asset::Keymap(Keymap::read("4\n0\n127\n60\n60\n200\n3\n0\nx\n1\n2\n").unwrap()));
        assert_pitch(&heard(&mut stand, &[], 67), key_of(600.0));
        assert!(peak(&heard(&mut stand, &[], 61)) < -100.0);
    }
}

#[test]
fn all_three_follow_the_midi_tuning_standard() {
    let wrap = |body: &[&[u8]]| [&[0xF0, 0x7E, 0x7F, 8], &body.concat()[..], &[0xF7]].concat();
    let dump: Vec<u8> = (0..128).flat_map(|key| [key / 2 + 30, 32, 0]).collect();
    let messages = [
        (wrap(&[&[1, 0], b"Sixteen letters.", &dump, &[0]]), 62.25),
        (wrap(&[&[2, 0, 1, 64, 70, 64, 0]]), 70.5),
        (wrap(&[&[8, 0, 0, 1, 64, 64, 64, 64, 50], &[64; 7]]), 63.86),
        (wrap(&[&[8, 0, 0, 2], &[0; 12]]), 64.0),
        (wrap(&[&[2, 0, 2, 64, 70, 64, 0]]), 64.0),
    ];
    for (message, expected) in messages {
        instruments().iter_mut().for_each(|stand| assert_pitch(&heard(stand, &message, 64), expected));
    }
}

#[test]
fn a_scale_reads_the_same_however_it_was_typed_and_a_decimal_comma_is_never_misread() {
    let tuning = |text: &str| Scale::from_scala(text).and_then(|scale| Tuning::new(Some(&scale), None));
    let plain = tuning("x\n2\n701.955\n2/1\n").unwrap();
    for text in [
        "\n2\n701.955\n2\n",
        "! a\r\r!\r\t2 notes\r 701.955\tcents ! fifth\r2/1 octave",
        "\u{FEFF}x\r\n2\r\n701.955!\r\n2 / 1\r\n\r\n",
    ] {
        assert_eq!(tuning(text), Ok(plain), "{text:?}");
    }
    let cause = tuning("x\n2\n701,955\n2/1\n").unwrap_err();
    assert!(cause.contains("line 3") && cause.contains("comma"), "{cause}");
}

#[test]
#[ignore = "needs FOLDBACK_CORPUS"]
fn scala_files_match_the_tuning_librarys_figures() {
    let rows = rows("tuning-library/expected.tsv");
    assert!(rows.len() > 100);
    for row in rows {
        let scale = Scale::from_scala(&text(&format!("tuning-library/{}", row[0]))).unwrap();
        let keymap =
            (row[1] != "-").then(|| Keymap::read(&text(&format!("tuning-library/{}", row[1]))).unwrap());
        let hertz = row[5].strip_prefix("gives ").unwrap_or(&row[3]);
        assert_has(&Tuning::new(Some(&scale), keymap.as_ref()).unwrap(), &row[2], hertz, &row);
    }
    let is_read = |name: &str| {
        let text = text(&format!("tuning-library/{name}"));
        if name.ends_with("scl") { Scale::from_scala(&text).is_ok() } else { Keymap::read(&text).is_ok() }
    };
    for name in ["bad/extraline.scl", "bad/empty-extra.kbm", "bad/extraline-long.kbm", "12-intune-nodesc.scl"]
    {
        assert!(is_read(name), "{name}");
    }
    for name in [
        "badnote.scl",
        "blanknote.scl",
        "missingnote.scl",
        "blank-line.kbm",
        "empty-bad.kbm",
        "garbage-key.kbm",
        "missing-note.kbm",
    ] {
        assert!(!is_read(&format!("bad/{name}")), "{name}");
    }
}

#[test]
#[ignore = "needs FOLDBACK_CORPUS"]
fn anamark_files_match_scale_workshops_figures() {
    let rows = rows("scale-workshop/expected.tsv");
    assert!(rows.len() > 100);
    for row in rows {
        let scale = Scale::from_anamark(&text(&format!("scale-workshop/{}", row[0]))).unwrap();
        assert_has(
            &Tuning::new(Some(&scale), None).unwrap(),
            &row[1],
            if row[3] == "-" { &row[2] } else { &row[3] },
            &row,
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_text_makes_a_reader_panic_or_gives_a_pitch_that_is_no_number(
        lines in prop::collection::vec("-?[0-9]{1,3}|[0-9]{1,22}[./,][0-9]{0,3}|x|1e308|\\[(Exact |Functional )?Tuning\\]|(note [0-9]{1,3}|BaseFreq)=(\"#[=>]-?[0-9]{1,3} ?[%*/+~][0-9]{1,3}\"|-?[0-9]{1,9})", 0..14)
    ) {
        let text = lines.join("\n");
        let keymap = Keymap::read(&text).ok();
        for scale in [Scale::from_scala(&text).ok(), Scale::from_anamark(&text).ok(), None] {
            if let Ok(tuning) = Tuning::new(scale.as_ref(), keymap.as_ref()) {
                prop_assert!((0..128).filter_map(|key| tuning.hertz(key)).all(|hertz| !hertz.is_nan()));
            }
        }
    }
}
