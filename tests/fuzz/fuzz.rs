//! Gives libFuzzer's bytes to the parser that `FOLDBACK_FUZZ` names. `scripts/fuzz` runs it.

#![no_main]

use std::{
    io::Cursor,
    sync::{Arc, LazyLock},
};

use foldback_engine::{Context, Input, MidiEvent, Signature};
use foldback_instruments::{
    Asset, Assets, Bank, Handle,
    tuning::{Keymap, Scale, Tuning},
};
use foldback_midi::{Song, fuzzing};
use foldback_protocol::{
    Frames, Hertz,
    instruments::{Instrument, SOUNDFONT, key},
    midi::message::is_short,
    osc::{self, Deframer, Request},
    show::{Preset, Show, Starter, Subject, TrackKind},
};

static PARSER: LazyLock<String> = LazyLock::new(|| std::env::var("FOLDBACK_FUZZ").unwrap_or_default());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match PARSER.as_str() {
    "framing" => framing(bytes),
    "show" => show(&String::from_utf8_lossy(bytes)),
    "pag" => pag(bytes),
    "soundfont" => soundfont(bytes),
    "tuning" => tuning(bytes),
    "midi" => {
        fuzzing::stream(bytes).iter().for_each(|message| assert_whole(message));
        Song::parse(bytes).iter().flat_map(Song::messages).for_each(|(_, message)| assert_whole(message));
    }
    "moe" => fuzzing::moe(bytes),
    "rtp" => fuzzing::rtp(bytes).iter().for_each(|message| assert_whole(message)),
    other => panic!("there is no parser {other:?}"),
});

fn assert_whole(message: &[u8]) {
    assert!(
        is_short(message) || matches!(message, [0xF0, data @ .., 0xF7] if data.is_ascii()),
        "{message:?}"
    );
}

fn framing(bytes: &[u8]) {
    let mut deframer = Deframer::new(4096);
    for piece in bytes.chunks(61) {
        deframer.feed(piece);
        loop {
            match deframer.next_packet() {
                Ok(Some(packet)) => osc::decode(&packet)
                    .into_iter()
                    .flatten()
                    .for_each(|message| drop(Request::parse(message))),
                Ok(None) => break,
                Err(_) => return,
            }
        }
    }
}

/// Whatever opens must save as something that opens the same.
fn show(text: &str) {
    let pasted = Preset::from_json(text).ok().and_then(|preset| {
        let mut show = Starter::Default.show();
        show.paste(Subject::Strip(show.main()?), preset).ok().map(|_| show)
    });
    for saved in Show::from_json(text).into_iter().chain(pasted).map(|show| show.to_json()) {
        assert_eq!(Show::from_json(&saved).expect("it was just saved").to_json(), saved);
    }
}

fn pag(bytes: &[u8]) {
    let (text, checked) = foldback_pag::check_file(bytes);
    if checked.template.is_some() {
        let written = foldback_pag::read_and_check(&text).0.expect("it was just read").to_string();
        assert_eq!(foldback_pag::read_and_check(&written).1.error(), None, "{written}");
    }
}

/// Whatever is read is played.
fn soundfont(bytes: &[u8]) {
    let Ok(bank) = Bank::read(Cursor::new(bytes), &mut |_| true) else { return };
    let (mut show, mut handle) = (Show::new("x"), Handle::new(Instrument::SoundFont));
    let insert = show
        .add_track(TrackKind::Instrument, "x", 1, None)
        .and_then(|track| show.add_insert(track, SOUNDFONT.uri));
    let (_, insert) = insert.and_then(|id| show.insert(id)).expect("a new show has room");
    handle.update(insert, &Assets::from([(key("bank"), Arc::new(Asset::Bank(bank)))]));
    let mut player = handle.maker(Hertz(8000)).make();
    let context =
        Context { now: Frames(0), tempo: 120.0, quarters: 0.0, signature: Signature::COMMON, deadline: None };
    for bytes in [[0x90, 60, 127], [0x90, 127, 1], [0xE0, 0, 0], [0xB0, 1, 127], [0x80, 60, 0], [0x99, 0, 64]]
    {
        let mut sound = [0.0; 64];
        player.start(
            &Input { channels: &[], sidechain: None, midi: &[MidiEvent { frame: 3, bytes }] },
            &context,
        );
        player.process(&mut [&mut sound], &context);
        assert!(sound.iter().all(|sample| sample.is_finite()));
    }
}

/// A zero parts the scale from its mapping.
fn tuning(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let (scale, keymap) = text.split_once('\0').unwrap_or((&text, &text));
    let keymap = Keymap::read(keymap).ok();
    let scales = [Scale::from_scala(scale), Scale::from_anamark(scale), Scale::from_sysex(bytes)];
    for scale in scales.into_iter().chain(Scale::equal(scale)).map(Result::ok) {
        let tuning = Tuning::new(scale.as_ref(), keymap.as_ref()).unwrap_or_default();
        assert!((0..128).filter_map(|key| tuning.hertz(key)).all(|hertz| !hertz.is_nan()));
    }
}
