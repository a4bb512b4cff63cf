use std::sync::Arc;

use super::*;

pub fn file(format: u8, division: [u8; 2], tracks: &[&[u8]]) -> Vec<u8> {
    let header = [b"MThd\0\0\0\x06\0".as_slice(), &[format, 0, tracks.len() as u8], &division].concat();
    let chunk = |track: &&[u8]| [b"MTrk".as_slice(), &(track.len() as u32).to_be_bytes(), track].concat();
    header.into_iter().chain(tracks.iter().flat_map(chunk)).collect()
}

fn times(file: &[u8]) -> (Vec<u128>, u128) {
    let song = Song::parse(file).unwrap();
    let rounded = |time: Duration| (time.as_micros() + 500) / 1000;
    (song.messages().map(|(time, _)| rounded(time)).collect(), rounded(song.length()))
}

const NOTES: &[u8] = &[0, 0x90, 60, 100, 100, 60, 0, 100, 62, 100, 100, 0xFF, 0x2F, 0];
const SLOWING: &[u8] = &[100, 0xFF, 0x51, 3, 0x0F, 0x42, 0x40, 0, 0xFF, 0x2F, 0];

#[test]
fn a_tempo_holds_for_every_track_of_type_1_and_only_for_its_own_of_type_2() {
    assert_eq!(times(&file(1, [0, 100], &[SLOWING, NOTES])), (vec![0, 500, 1500], 2500));
    assert_eq!(times(&file(2, [0, 100], &[SLOWING, NOTES])), (vec![500, 1000, 1500], 2000));
    assert_eq!(times(&file(1, [0xE7, 40], &[SLOWING, NOTES])), (vec![0, 100, 200], 300));
}

#[test]
fn wrappers_padding_and_a_missing_end_are_ordinary() {
    let clean = file(0, [0, 100], &[NOTES]);
    assert_eq!(times(&[b"RIFF\0\0\0\0RMIDdata\0\0\0\0", &clean[..], &[0x1A; 11]].concat()), times(&clean));
    assert_eq!(times(&file(0, [0, 100], &[&NOTES[..10]])), (vec![0, 500, 1000], 1000));
}

#[test]
fn what_cannot_be_played_is_named() {
    let clean = file(1, [0, 100], &[SLOWING, NOTES]);
    for (bytes, cause) in [
        (&[][..], "it is empty"),
        (b"RIFF....WAVE", "it is not a MIDI file"),
        (&clean[..10], "its header is cut short"),
        (&clean[..clean.len() - 2], "it is cut short in track 2"),
        (&file(0, [0, 0], &[NOTES]), "its header gives a tick no length"),
        (&file(0, [0, 1], &[&[0, 0xC0, 1, 0, 0x90, 60, 0x90]]), "track 1 has a broken event 3 bytes in"),
        (&file(0, [0, 1], &[&[0xFF, 0xFF, 0xFF, 0x7F, 0xC0, 1]]), "it lasts more than a million seconds"),
    ] {
        assert_eq!(Song::parse(bytes).unwrap_err(), cause);
    }
}

#[test]
fn a_seek_brings_the_last_settings_and_no_notes() {
    let track = [
        0, 0xF0, 1, 5, 0, 0xF7, 2, 6, 0xF7, 0, 0xC0, 1, 0, 0xB0, 7, 9, 0, 0x90, 60, 1, 1, 0xB0, 7, 99, 99,
        0xC0, 2,
    ];
    let cursor = Cursor::new(
        Arc::new(Song::parse(&file(0, [0, 100], &[&track])).unwrap()),
        Duration::from_millis(300),
    );
    assert_eq!(cursor.chase(), [&[0xF0, 5, 6, 0xF7][..], &[0xC0, 1], &[0xB0, 7, 99]]);
    assert_eq!(cursor.peek(), (Duration::from_millis(500), Some(&[0xC0, 2][..])));
}

#[test]
#[ignore = "needs FOLDBACK_CORPUS"]
fn every_public_file_has_its_notes_and_its_length() {
    let folder = Path::new(&std::env::var("FOLDBACK_CORPUS").unwrap()).join("test-midi-files");
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|line| line.split('\t').collect()).collect();
    assert_eq!(rows.len(), 54);
    for row in rows {
        let song = Song::open(&folder.join(row[0])).unwrap();
        let notes =
            song.messages().filter(|(_, message)| matches!(message, [0x90..=0x9F, _, 1..=127])).count();
        assert_eq!(
            [notes.to_string(), format!("{:.3}", song.length().as_secs_f64())],
            row[4..6],
            "{}",
            row[0]
        );
    }
}
