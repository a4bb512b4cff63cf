use serde_json::json;

use super::*;

#[test]
fn a_route_filters_and_changes_channels_and_lets_go_when_it_changes() {
    let net = Net::new();
    let mut mixer = net.mixer(1);
    let [keys, synth] = [2, 3].map(|device| net.stage_box(device, &mixer));
    let id =
        mixer.client.call("/midi/route/add", args!["moe/2/a", "moe/3/b", 2, 10, "notes, controllers"])["id"]
            .as_i64()
            .unwrap() as i32;
    for message in
        [&[0x90, 1, 1][..], &[0xC1, 5], &[0x91, 60, 9], &[0x91, 62, 9], &[0x91, 62, 0], &[0xB1, 64, 127]]
    {
        keys.play(message);
    }
    assert_eq!(
        [(); 4].map(|()| synth.receive()),
        [[0xB3, 0x99, 60, 9], [0xB3, 0x99, 62, 9], [0xB3, 0x99, 62, 0], [0xB3, 0xB9, 64, 127]]
    );
    mixer.route("player", "moe/3/a");
    mixer.client.call("/midi/route/set", args![id, 0, 0]);
    assert_eq!([(); 2].map(|()| synth.receive()), [[0xB3, 0x89, 60, 0], [0xB3, 0xB9, 64, 0]]);
    keys.play(&[0x90, 70, 1]);
    assert_eq!(synth.receive(), [0xB3, 0x90, 70, 1]);
    mixer.client.call("/midi/remove", args![id]);
    assert_eq!(synth.receive(), [0xB3, 0x80, 70, 0]);
    mixer.client.call("/undo", args![]);
    keys.play(&[0x90, 71, 1]);
    assert_eq!(synth.receive(), [0xB3, 0x90, 71, 1]);
    mixer.client.call("/show/new", args!["empty"]);
    assert_eq!(synth.receive(), [0xB3, 0x80, 71, 0]);
}

#[test]
fn a_route_that_cannot_work_is_refused_with_its_reason() {
    let (_place, _host, mut client) = empty_mixer();
    client.call("/midi/route/add", args!["port/Not here yet", "virtual/1"]);
    for (arguments, reason) in [
        (args!["port/Not here yet", "virtual/1"], "such a route already"),
        (args!["player", "moe/3/a", 0, 0, "sysex"], "MoE cannot carry SysEx"),
        (args!["clock", "moe/a"], "MoE cannot carry MIDI clock"),
        (args!["player", "track/9"], "there is no track 9"),
        (args!["scenes", "virtual/1"], "sends no MIDI"),
        (args!["player", "virtual/1", 17], "from 1 to 16, not 17"),
        (args!["player", "virtual/1", 0, 0, "chords"], "use notes, controllers"),
        (args!["moe/255/a", "virtual/1"], "is not a MIDI endpoint"),
    ] {
        let (_, message) = client.try_call("/midi/route/add", arguments).unwrap_err();
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn routes_and_mappings_are_saved_and_go_and_come_back_with_their_track() {
    let net = Net::new();
    let mut mixer = net.mixer(1);
    let track = mixer.client.add_track("instrument", "Keys", 2);
    mixer.route("moe/2/a", "track/1");
    mixer.client.call("/midi/mapping/add", args!["/track/1/gain", "port/Faders", 1, "cc14/7", "pickup"]);
    let lists = |client: &mut Client| ["/midi/routes", "/midi/mappings"].map(|list| client.list(list));
    let before = lists(&mut mixer.client);
    assert_eq!((&before[0][1]["from"], &before[0][1]["to"]), (&json!("port/Faders"), &json!("control")));
    mixer.client.call("/track/remove", args![track]);
    assert_eq!(lists(&mut mixer.client).map(|list| list.len()), [1, 0]);
    assert_eq!(mixer.client.call("/show/get", args![])["midi"]["mappings"], json!([]));
    mixer.client.call("/undo", args![]);
    mixer.client.call("/show/save", args![]);
    assert_eq!(lists(&mut net.start(1, mixer.kill()).client), before);
}

#[test]
fn panic_ends_what_a_plug_in_and_a_box_are_holding_and_the_monitor_shows_the_traffic() {
    let net = Net::new();
    let mut mixer = net.mixer(1);
    let (insert, keys) = (synth(&mixer.place, &mut mixer.client), net.stage_box(2, &mixer));
    mixer.route("moe/2/a", &format!("insert/{insert}"));
    mixer.route("moe/2/a", "moe/2/b");
    mixer.client.call("/midi/watch", args![1]);
    keys.play(&[0x92, 61, 100]);
    let traffic =
        mixer.client.wait_for(|message| message.addr == "/midi/traffic").args.remove(0).string().unwrap();
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&traffic).unwrap(),
        json!({"sources": ["moe/2/a"], "destinations": ["moe/2/b", "insert/3"], "skipped": 0,
               "messages": [{"from": "moe/2/a", "text": "Ch 3 note on C♯4, velocity 100"}]})
    );
    eventually("the note sounded", || sounding(&mut mixer.client, insert) == 61);
    mixer.client.call("/midi/panic", args![]);
    eventually("the note ended", || sounding(&mut mixer.client, insert) == 0);
    let sent: Vec<_> = (0..50).map(|_| keys.receive()).collect();
    assert_eq!(sent[..2], [[0xB3, 0x92, 61, 100], [0xB3, 0x82, 61, 0]]);
    assert!(
        (0xB0..=0xBF)
            .all(|status| [64, 120, 123].iter().all(|number| sent.contains(&[0xB3, status, *number, 0])))
    );
}
