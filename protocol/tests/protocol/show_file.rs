use foldback_protocol::{
    Code, Param, TrackId,
    show::{FileError, Show, Starter, Subject, TrackKind},
};
use proptest::{prelude::*, sample::Index};

fn with_tracks(tracks: &str) -> Result<Show, FileError> {
    Show::from_json(&format!(r#"{{"version": 1, "tracks": [{tracks}]}}"#))
}

#[test]
fn a_version_1_file_opens_whole() {
    assert_opens_whole(include_str!("../shows/version-1.json"));
}

#[test]
fn a_version_2_file_opens_whole() {
    assert_opens_whole(include_str!("../shows/version-2.json"));
}

#[test]
fn a_version_3_file_opens_whole() {
    assert_opens_whole(include_str!("../shows/version-3.json"));
}

#[test]
fn a_file_cannot_loop_through_an_inserts_side_chain_or_name_one_that_is_not_there() {
    let with_sidechain = |source: u32| {
        with_tracks(&format!(
            r#"{{"id": 1, "kind": "bus", "channels": 1, "outputs": ["track/2"],
                 "inserts": [{{"id": 3, "uri": "clap:x", "values": {{"sidechain": {source}}}}}]}},
               {{"id": 2, "kind": "bus", "channels": 1}}"#
        ))
    };
    assert!(with_sidechain(2).unwrap_err().to_string().contains("would make a loop"));
    assert!(with_sidechain(9).unwrap_err().to_string().contains("there is no track 9"));
}

#[test]
fn plug_in_states_cannot_grow_until_the_show_would_not_open() {
    let mut show = Show::new("x");
    let track = show.add_track(TrackKind::Bus, "x", 1, None).unwrap();
    let [one, other] = ["a", "b"].map(|name| show.add_plugin(track, "clap:x", name).unwrap());
    let state = || "A".repeat(foldback_protocol::limits::PLUGIN_BYTES * 2 / 3).into();
    show.store_state(one, state()).unwrap();
    show.store_state(one, state()).unwrap();
    let before = show.clone();
    assert_eq!(show.store_state(other, state()).unwrap_err().code, Code::Limit);
    let preset = show.copy(Subject::Insert(one)).unwrap();
    assert_eq!(show.paste(Subject::Insert(other), preset).unwrap_err().code, Code::Limit);
    assert!(show == before);
}

fn assert_opens_whole(file: &str) {
    let show = Show::from_json(file).unwrap();
    let (stored, written): (serde_json::Value, serde_json::Value) =
        (serde_json::from_str(file).unwrap(), serde_json::from_str(&show.to_json()).unwrap());
    assert_contains(&written["tracks"], &stored["tracks"]);
    for key in ["name", "next-id", "values", "solo-outputs", "groups", "midi"] {
        assert_contains(&written[key], &stored[key]);
    }
}

/// A later format may add keys, but must keep everything that was stored.
fn assert_contains(written: &serde_json::Value, stored: &serde_json::Value) {
    match stored {
        serde_json::Value::Object(map) => {
            map.iter().for_each(|(key, value)| assert_contains(&written[key], value))
        }
        serde_json::Value::Array(items) => {
            assert_eq!(written.as_array().unwrap().len(), items.len());
            items.iter().enumerate().for_each(|(index, item)| assert_contains(&written[index], item));
        }
        _ => assert_eq!(written, stored),
    }
}

#[test]
fn a_newer_file_is_told_from_a_damaged_one_whatever_it_holds() {
    assert!(matches!(
        Show::from_json(r#"{"tracks": 7, "version": 99}"#),
        Err(FileError::Newer { found: 99, .. })
    ));
}

#[test]
fn missing_values_take_defaults_and_ids_are_not_reused() {
    let mut show = with_tracks(r#"{"id": 9, "kind": "bus", "channels": 2, "values": {"gain": 99}}"#).unwrap();
    assert_eq!(show.read(TrackId(9).at(Param::Gain)).unwrap(), 12.0.into());
    assert_eq!(show.read(TrackId(9).at(Param::Pan)).unwrap(), 0.0.into());
    assert_eq!(show.add_track(TrackKind::Bus, "x", 1, None).unwrap(), TrackId(10));
}

#[test]
fn damage_is_named() {
    let bus = |id: u32, rest: &str| format!(r#"{{"id": {id}, "kind": "bus", "channels": 1{rest}}}"#);
    let to = |id: u32| format!(r#", "outputs": ["track/{id}"]"#);
    for (tracks, cause) in [
        (bus(1, r#", "values": {"gian": 0}"#), r#"track 1: there is no value "gian""#),
        (bus(1, r#", "values": {"gain": "loud"}"#), "track 1: gain: expected a number"),
        (bus(1, &to(2)), "there is no track 2"),
        (bus(1, r#", "sends": [{"id": 1, "target": 1}]"#), "the id 1 is used twice"),
        (
            [bus(1, ""), bus(2, r#", "outputs": ["track/3", "track/1"]"#), bus(3, &to(2))].join(","),
            "would make a loop",
        ),
        (bus(1, &to(1)), "would make a loop"),
        (bus(1, ","), "line 1 column"),
    ] {
        let error = with_tracks(&tracks).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_default_show_is_three_inputs_a_group_and_a_main() {
    use TrackKind::{Audio, Bus, Output};
    let kinds: Vec<_> = Starter::Default.show().tracks().map(|track| track.kind).collect();
    assert_eq!(kinds, [Audio, Audio, Audio, Bus, Output]);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_file_with_words_swapped_is_refused_or_saves_as_one_that_opens_the_same(swaps in prop::collection::vec(any::<[Index; 2]>(), 1..3)) {
        let mut words: Vec<_> = include_str!("../shows/version-3.json").split_inclusive([' ', ',', '/']).collect();
        let figures: Vec<_> = (0..words.len()).filter(|at| words[*at].starts_with(|first: char| first.is_ascii_digit())).collect();
        swaps.iter().for_each(|[one, other]| words.swap(*one.get(&figures), *other.get(&figures)));
        if let Ok(show) = Show::from_json(&words.concat()) {
            prop_assert_eq!(Show::from_json(&show.to_json()).unwrap().to_json(), show.to_json());
        }
    }
}
