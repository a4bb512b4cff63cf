//! Seeded properties of all that reads other people's bytes.

use std::{
    collections::BTreeMap,
    time::{Duration, Instant},
};

use foldback_protocol::midi::{HeldNotes, message::is_short};
use proptest::{collection::vec, prelude::*, sample::Index, test_runner::RngSeed};

use crate::{
    Song, file, moe,
    parser::Parser,
    rtp::{command::Command, journal::Journal, payload::Packet, receiver::Receiver, sender::Sender},
};

fn is_whole(message: &[u8]) -> bool {
    is_short(message) || matches!(message, [0xF0, data @ .., 0xF7] if data.is_ascii())
}

/// On few keys and channels, so that they meet.
fn message() -> impl Strategy<Value = Vec<u8>> {
    let status = |kind: u8| prop_oneof![Just(kind), Just(kind | 15)];
    prop_oneof![
        6 => (status(0x90), prop_oneof![0..3_u8, 125..128_u8], prop_oneof![Just(0), 0..128_u8]).prop_map(|bytes| <[u8; 3]>::from(bytes).to_vec()),
        2 => (status(0xB0), prop_oneof![Just(1), Just(7), Just(64)], 0..128_u8).prop_map(|bytes| <[u8; 3]>::from(bytes).to_vec()),
        1 => (status(0xE0), 0..128_u8, 0..128_u8).prop_map(|bytes| <[u8; 3]>::from(bytes).to_vec()),
        1 => (status(0xC0), 0..128_u8).prop_map(|(status, program)| vec![status, program]),
        1 => vec(0..128_u8, 0..2500).prop_map(|data| [&[0xF0], &data[..], &[0xF7]].concat()),
    ]
}

/// The keys that are down, and the last word on everything else.
fn outcome<'a>(messages: impl Iterator<Item = &'a Vec<u8>>) -> (Vec<[u8; 3]>, Vec<Vec<u8>>) {
    let (mut held, mut settings) = (HeldNotes::default(), BTreeMap::new());
    for message in messages {
        held.follow(message);
        if (0xB0..0xF0).contains(&message[0]) {
            settings.insert([message[0], if message[0] < 0xC0 { message[1] } else { 0 }], message.clone());
        }
    }
    (held.release().collect(), settings.into_values().collect())
}

fn damaged(mut bytes: Vec<u8>, damage: &[(Index, u8)], cut: Option<Index>) -> Vec<u8> {
    damage.iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = *byte);
    bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len())));
    bytes
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_stream_gives_the_same_whole_messages_wherever_it_is_cut(bytes in vec(any::<u8>(), 0..200), size in 1..9_usize) {
        let [whole, cut] = [200, size].map(|size| {
            let (mut parser, mut messages) = (Parser::default(), Vec::new());
            bytes.chunks(size).for_each(|piece| parser.feed(piece, |message| messages.push(message.to_vec())));
            messages
        });
        prop_assert!(whole.iter().all(|message| is_whole(message)));
        prop_assert_eq!(whole, cut);
    }

    #[test]
    fn a_damaged_file_is_refused_or_plays_whole_messages_in_order(damage in vec(any::<(Index, u8)>(), 1..4), cut: Option<Index>) {
        let track = [0, 0x90, 60, 1, 9, 0xFF, 0x51, 3, 1, 2, 3, 0x81, 0, 60, 0, 0, 0xF0, 2, 1, 0xF7, 0, 0xFF, 0x2F, 0];
        if let Ok(song) = Song::parse(&damaged(file::tests::file(1, [0, 96], &[&track, &track]), &damage, cut)) {
            prop_assert!(song.messages().all(|(time, message)| time <= song.length() && is_whole(message)));
            prop_assert!(song.messages().map(|(time, _)| time).is_sorted());
        }
    }

    #[test]
    fn what_moe_accepts_it_writes_back_alike(kind in prop::sample::select(&[0xFF, 8, 0x80, 15, 0xA2, 0xA3, 0xB2, 0xB3, 0xAA_u8]), rest in vec(prop_oneof![Just(0), any::<u8>()], 0..5)) {
        let bytes = [&[kind], &rest[..]].concat();
        if let Ok(packet) = moe::packet::Packet::parse(&bytes) && let Some(written) = packet.encode() {
            prop_assert_eq!(moe::packet::Packet::parse(&written), Ok(packet));
        }
    }

    #[test]
    fn whichever_packets_are_lost_the_journal_makes_up_for_them(first: u16, played in vec((message(), prop::bool::weighted(0.4), prop::bool::weighted(0.2)), 1..60)) {
        let (mut sender, mut receiver, now) = (Sender::new(1, first.max(65_500)), Receiver::default(), Instant::now());
        let mut heard = Vec::new();
        let mut deliver = |receiver: &mut Receiver, bytes: &[u8]| {
            heard.extend(receiver.receive(&Packet::parse(bytes).unwrap()).unwrap().into_iter().map(|(_, message)| message));
        };
        for (message, is_lost, is_acknowledged) in &played {
            sender.send(message, 0, now).iter().filter(|_| !is_lost).for_each(|packet| deliver(&mut receiver, packet));
            receiver.newest.filter(|_| *is_acknowledged).inspect(|newest| sender.acknowledge(*newest));
        }
        sender.take_guard(0, now + Duration::from_millis(20)).inspect(|packet| deliver(&mut receiver, packet));
        prop_assert_eq!(outcome(heard.iter()), outcome(played.iter().map(|(message, ..)| message)));
        let arrived = played.iter().filter(|(message, is_lost, _)| message[0] == 0xF0 && !is_lost).map(|(message, ..)| message);
        prop_assert!(heard.iter().filter(|message| message[0] == 0xF0).eq(arrived));
    }

    #[test]
    fn damaged_rtp_gives_only_whole_messages(played in vec(message(), 2..12), damage in vec(any::<(Index, u8)>(), 1..4), cut: Option<Index>) {
        let mut sender = Sender::new(1, 0);
        let last = played.iter().flat_map(|message| sender.send(message, 0, Instant::now())).last().unwrap();
        let bytes = damaged(last, &damage, cut);
        let messages = Packet::parse(&bytes).and_then(|packet| Receiver::default().receive(&packet)).unwrap_or_default();
        prop_assert!(messages.iter().all(|(_, message)| is_whole(message)));
    }

    #[test]
    fn a_session_command_is_refused_or_written_back_alike(letters in "IN|OK|NO|BY|CK|RS", rest in vec(prop_oneof![Just(0), any::<u8>()], 0..40)) {
        if let Ok(command) = Command::parse(&[b"\xFF\xFF", letters.as_bytes(), &[0, 0, 0, 2], &rest].concat()) {
            prop_assert_eq!(Command::parse(&command.encode()), Ok(command));
        }
    }
}

#[test]
fn every_key_at_once_fits_the_journal() {
    for keys in [127, 128] {
        let mut sender = Sender::new(1, 0);
        (0..keys).for_each(|key| drop(sender.send(&[0x90, key, 1], 0, Instant::now())));
        let packet = sender.send(&[0xF8], 0, Instant::now()).remove(0);
        let journal = Journal::parse(Packet::parse(&packet).unwrap().journal.unwrap()).unwrap();
        assert_eq!((journal.channels[0].notes.len(), journal.channels[0].released), (keys.into(), 0));
    }
}

#[test]
fn without_a_journal_a_loss_ends_every_note_and_a_list_may_use_running_status() {
    let mut receiver = Receiver::default();
    let mut receive = |sequence: u8, section: &[u8]| {
        let bytes = [&[0x80, 0x61, 0, sequence, 0, 0, 0, 10, 0, 0, 0, 1], section].concat();
        receiver.receive(&Packet::parse(&bytes).unwrap()).unwrap()
    };
    let chord = [(15, vec![0x90, 60, 1]), (15, vec![0xF8]), (143, vec![0x90, 64, 2])];
    assert_eq!(receive(1, &[0x2A, 5, 0x90, 60, 1, 0, 0xF8, 0x81, 0, 64, 2]), chord);
    assert_eq!(receive(1, &[0x03, 0x90, 61, 1]), []);
    assert_eq!(receive(3, &[0x00]), [(10, vec![0x80, 60, 0]), (10, vec![0x80, 64, 0])]);
}
