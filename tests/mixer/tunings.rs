//! `foldback tuning`.

use std::fs;

use crate::support::*;

const SCALE: &str = "! Pélog\nPélog à trois\n3\n5/4 tierce\n701.955\n2\n";

fn table(place: &Place, arguments: &[&str]) -> Vec<String> {
    let output = place.run(&[&["tuning"], arguments].concat());
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap().lines().map(str::to_owned).collect()
}

#[test]
fn it_prints_each_key_with_its_frequency() {
    let place = Place::new();
    fs::write(place.path("x.scl"), SCALE).unwrap();
    fs::write(place.path("x.kbm"), "2\n0\n127\n60\n60\n200,5\n1\n0\nx\n").unwrap();
    assert_eq!(
        table(&place, &["x.scl", "--kbm", "x.kbm"])[60..63],
        ["60\t200.500000", "61\tunmapped", "62\t250.625000"]
    );
    assert_eq!((table(&place, &["12edo"]).len(), &*table(&place, &["12edo"])[69]), (128, "69\t440.000000"));
    fs::write(place.path("x.scl"), SCALE.replace('.', ",")).unwrap();
    assert!(place.refusal(&["tuning", "x.scl"]).contains("line 5"));
    assert!(place.refusal(&["tuning", "gone.tun"]).contains("gone.tun"));
}

#[test]
fn any_encoding_and_any_line_ends_read_the_same() {
    let (place, windows) = (Place::new(), SCALE.replace('\n', "\r\n"));
    let wide =
        |bytes: fn(u16) -> [u8; 2]| format!("\u{FEFF}{windows}").encode_utf16().flat_map(bytes).collect();
    fs::write(place.path("clean.scl"), SCALE).unwrap();
    let saved: [Vec<u8>; 5] = [
        format!("\u{FEFF}{windows}").into(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
        windows.chars().map(|letter| letter as u8).collect(),
        SCALE.replace('\n', "\r").into(),
    ];
    for bytes in saved {
        fs::write(place.path("SAVED.SCL"), bytes).unwrap();
        assert_eq!(table(&place, &["SAVED.SCL"]), table(&place, &["clean.scl"]));
    }
}
