//! Each limit in docs/osc.md is reached and then passed, by a host with a cap on memory and on processor time.

use std::process::Command;

use foldback_protocol::limits::*;
use rosc::OscType;

use crate::{args, midi::midi_file, support::*};

/// Track 1 plays a sine into track 2.
struct Capped {
    client: Client,
    host: Running,
    place: Place,
}

fn start(place: &Place) -> Running {
    let mut cap = Command::new("prlimit");
    cap.args(["--data=2000000000", "--cpu=120"]);
    place.launch(&mut within(cap, &place.command(&["host", "--device", "virtual", "--threads", "1"])))
}

impl Capped {
    fn new() -> Self {
        let place = Place::new();
        let host = start(&place);
        let mut client = host.client();
        client.call("/show/new", args!["empty"]);
        client.patch_through(2, "in/1-2", "out/1-2");
        client.set("/track/1/source", "sine");
        Self { client, host, place }
    }

    /// The command is taken so many times, and refused the next.
    #[track_caller]
    fn fill(&mut self, address: &str, room: usize, arguments: impl Fn(usize) -> Vec<OscType>) {
        for count in 0..room {
            self.client.send(address, [args![0], arguments(count)].concat());
            if count % 256 == 255 || count == room - 1 {
                assert_eq!(self.client.errors(), [""; 0], "{address} by {count}");
            }
        }
        assert_eq!(self.client.refusal(address, arguments(room)), "limit", "{address}");
    }

    fn add_tracks(&mut self, kind: &str, count: usize) -> Vec<i32> {
        (0..count).map(|_| self.client.add_track(kind, "x", 1)).collect()
    }

    /// It still sounds, and the full show is saved and opens again whole.
    #[track_caller]
    fn assert_well(mut self) {
        assert_near(typical_peak(&self.client.listen("track/2", 9600)), -20.0, 0.05);
        self.client.call("/show/save", args![]);
        let show = self.client.call("/show/get", args![]);
        drop(self.host);
        assert!(start(&self.place).client().call("/show/get", args![]) == show);
    }
}

#[test]
fn tracks_groups_and_names() {
    let mut mixer = Capped::new();
    mixer.fill("/track/add", TRACKS - 2, |_| args!["audio", "🎸".repeat(NAME_CHARS), 1]);
    mixer.fill("/group/add", GROUPS, |_| args!["dca", "x"]);
    (3..=TRACKS).for_each(|id| mixer.client.send("/connect", args![0, format!("track/{id}"), "track/2"]));
    assert_eq!(mixer.client.errors(), [""; 0]);
    mixer.client.call("/connect", args![format!("in/{DEVICE_CHANNELS}"), "track/3"]);
    assert!(
        mixer.client.try_call("/connect", args![format!("in/{}", DEVICE_CHANNELS + 1), "track/3"]).is_err()
    );
    // Scenes of a show this large run out of room before they run out of number.
    let refusal =
        (0..SCENES).find_map(|count| mixer.client.try_call("/scene/store", args![count.to_string()]).err());
    assert_eq!(refusal.unwrap().0, "limit");
    mixer.assert_well();
}

#[test]
fn connections_and_sends() {
    let mut mixer = Capped::new();
    let (sources, buses) = (mixer.add_tracks("audio", 257), mixer.add_tracks("bus", 128));
    let pair = |count: usize| [sources[count / 128], buses[count % 128]];
    mixer
        .fill("/connect", CONNECTIONS - 3, |count| pair(count).map(|id| format!("track/{id}").into()).into());
    mixer.fill("/send/add", SENDS, |count| args![pair(count)[0], pair(count)[1], "pre-fader"]);
    mixer.assert_well();
}

#[test]
fn inserts() {
    let mut mixer = Capped::new();
    let tracks = mixer.add_tracks("bus", INSERTS / TRACK_INSERTS + 1);
    let builtins = mixer.client.call("/plugins/list", args![]);
    let uri = |count: usize| {
        builtins[count % builtins.as_array().unwrap().len()]["uri"].as_str().unwrap().to_owned()
    };
    mixer.fill("/insert/add", TRACK_INSERTS, |count| args![tracks[0], uri(count)]);
    mixer.fill("/insert/add", INSERTS - TRACK_INSERTS, |count| {
        args![tracks[1 + count / TRACK_INSERTS], uri(count)]
    });
    mixer.assert_well();
}

#[test]
fn scenes_routes_subscriptions_and_people() {
    let mut mixer = Capped::new();
    mixer.fill("/scene/store", SCENES, |count| args![count.to_string()]);
    mixer.fill("/midi/route/add", MIDI_ENTRIES, |count| args![format!("port/{count}"), "control"]);
    mixer.fill("/user-group/set", USER_GROUPS, |count| args![format!("Group {count}"), "mix", 0]);
    mixer.fill("/user/add", USERS, |count| args![format!("User {count}"), "", "viewer"]);
    let mut subscriber = mixer.host.client();
    (0..=SUBSCRIPTIONS)
        .for_each(|count| subscriber.send("/subscribe", args![format!("/track/{}", 10_000 + count)]));
    assert_eq!(subscriber.errors(), ["limit"]);
    mixer.assert_well();
}

#[test]
fn files() {
    let mut mixer = Capped::new();
    let client = &mut mixer.client;
    for (kind, name, bytes) in [
        ("media", "x.wav", MEDIA_BYTES),
        ("show", "x.json", SHOW_BYTES),
        ("template", "x.xml", TEMPLATE_BYTES),
    ] {
        assert_eq!(client.refusal("/upload/begin", args![kind, name, bytes as i64 + 1]), "limit");
        client.call("/upload/begin", args![kind, name, bytes as i64]);
        client.call("/upload/cancel", args![]);
    }
    let padded = |start: &str, filling: &str, bytes: u64| {
        (start.to_owned() + &filling.repeat(bytes as usize / filling.len() + 1)).as_bytes()[..bytes as usize]
            .to_vec()
    };
    client.upload("show", "Large.json", &padded(r#"{"version": 1, "tracks": []}"#, " ", SHOW_BYTES)).unwrap();
    for (kind, name, bytes) in [
        ("show", "Deep.json", padded(r#"{"version": 1, "values": {"a": "#, "[", SHOW_BYTES)),
        (
            "show",
            "Wide.json",
            padded(r#"{"version": 1, "tracks": ["#, r#"{"id":1,"kind":"bus","channels":1},"#, SHOW_BYTES),
        ),
        ("template", "Deep.xml", padded("", "<a>", TEMPLATE_BYTES)),
        ("media", "Long.scl", padded("x\n1\n2\n", "!", TUNING_BYTES + 1)),
        ("media", "Long.mid", padded("MThd", "\0", MIDI_FILE_BYTES + 1)),
    ] {
        assert!(client.upload(kind, name, &bytes).unwrap_err().1.contains(name));
    }
    client.upload("media", "Long.scl", &padded("x\n1\n2\n", "!", TUNING_BYTES)).unwrap();
    let notes = vec![(0, &[0x90, 60, 1][..]); MIDI_FILE_BYTES as usize / 6 - 10];
    client.upload("media", "Long.mid", &midi_file(&notes, 1000)).unwrap();
    mixer.assert_well();
}
