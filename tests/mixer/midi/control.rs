use std::time::Duration;

use super::*;

fn desk() -> (Mixer, StageBox) {
    let net = Net::new();
    let mut mixer = net.mixer(1);
    mixer.client.patch_through(1, "in/1", "out/1");
    let surface = net.stage_box(2, &mixer);
    surface.send(&[0xFF; 4]);
    eventually("the surface was found", || mixer.client.list("/midi/moe/devices").len() == 2);
    (mixer, surface)
}

/// Returns once the mixer has dealt with all that the surface has sent.
fn settle(mixer: &mut Mixer, surface: &StageBox) {
    mixer.client.set("/track/2/polarity", 0);
    mixer.client.call("/midi/mapping/add", args!["/track/2/polarity", "moe/2/b", 16, "note/0", "absolute"]);
    let route = mixer.route("moe/2/b", "control");
    surface.send(&[0xB3, 0x9F, 0, 1]);
    mixer.becomes("/track/2/polarity", 1);
    mixer.client.call("/midi/remove", args![route]);
}

#[test]
fn a_peer_is_learned_and_obeyed_only_once_it_is_patched() {
    let (mut mixer, surface) = desk();
    mixer.client.call("/midi/learn", args!["/track/1/gain"]);
    surface.play(&[0xB0, 1, 1]);
    mixer.client.call("/midi/mapping/add", args!["/track/1/mute", "moe/2/a", 1, "note/9", "toggle"]);
    surface.play(&[0x90, 9, 1]);
    std::thread::sleep(Duration::from_secs(1));
    assert_eq!(
        (mixer.client.text("/midi/learning").as_str(), mixer.client.read("/track/1/mute")),
        ("/track/1/gain", 0.into())
    );

    mixer.route("moe/2/a", "control");
    [[0xB3, 99, 0], [0xB3, 98, 5], [0xB3, 6, 10], [0xB3, 38, 0]]
        .iter()
        .for_each(|message| surface.play(message));
    mixer.becomes("/midi/learning", "");
    let learned = mixer.client.list("/midi/mappings").remove(1);
    assert_eq!((&learned["control"], &learned["channel"]), (&"nrpn/5".into(), &4.into()));
    [[0xB3, 99, 0], [0xB3, 98, 5], [0xB3, 6, 20]].iter().for_each(|message| surface.play(message));
    settle(&mut mixer, &surface);
    assert_eq!(mixer.client.number("/track/1/gain"), 0.0, "it jumped");
    [80, 127].into_iter().for_each(|value| surface.play(&[0xB3, 6, value]));
    mixer.becomes("/track/1/gain", 12.0_f32);
    assert!(
        mixer
            .client
            .try_call("/midi/learn", args!["/track/1/name"])
            .unwrap_err()
            .1
            .contains("only the numbers")
    );
    assert!(mixer.client.try_call("/midi/learn", args!["/settings/moe/on"]).is_err());
}

#[test]
fn a_motor_fader_follows_others_without_an_echo_and_no_undo_overwrites_it() {
    let (mut mixer, surface) = desk();
    mixer.route("moe/2/a", "control");
    for channel in [1, 2] {
        let id = mixer
            .client
            .call("/midi/mapping/add", args!["/track/1/pan", "moe/2/a", channel, "bend", "absolute"])["id"]
            .as_i64()
            .unwrap() as i32;
        mixer
            .client
            .call("/midi/mapping/set", args![id, "moe/2/a", channel, "bend", "absolute", "moe/2/b", 0, 1]);
        assert_eq!(surface.receive(), [0xB3, 0xDF + channel as u8, 0, 64]);
    }
    mixer.client.set("/track/1/pan", -1.0_f32);
    assert_eq!([(); 2].map(|()| surface.receive()), [[0xB3, 0xE0, 0, 0], [0xB3, 0xE1, 0, 0]]);
    surface.play(&[0xE0, 33, 96]);
    assert_eq!(surface.receive(), [0xB3, 0xE1, 33, 96]);
    assert!(mixer.client.try_call("/undo", args![]).unwrap_err().1.contains("someone else"));
    std::thread::sleep(Duration::from_millis(600));
    mixer.client.set("/track/1/pan", 1.0_f32);
    assert_eq!([(); 2].map(|()| surface.receive()), [[0xB3, 0xE0, 127, 127], [0xB3, 0xE1, 127, 127]]);
}

#[test]
fn a_plug_ins_parameter_and_a_choice_are_mapped() {
    let net = Net::new();
    let mut mixer = net.mixer(1);
    let (gain, surface) =
        (format!("/insert/{}/param/0", synth(&mixer.place, &mut mixer.client)), net.stage_box(2, &mixer));
    mixer.route("moe/2/a", "control");
    mixer.route("moe/2/a", "track/1");
    mixer.client.call("/midi/mapping/add", args![gain.as_str(), "moe/2/a", 1, "cc/20", "absolute"]);
    mixer.client.call("/midi/mapping/add", args!["/track/2/eq/5/type", "moe/2/a", 1, "cc/21", "relative"]);
    [[0x90, 60, 127], [0xB0, 20, 16], [0xB0, 21, 2]].iter().for_each(|message| surface.play(message));
    mixer.becomes("/track/2/eq/5/type", "high-shelf");
    // The parameter runs from 0 to 2, and the synthesizer plays a quarter of it.
    eventually("it was heard", || {
        (mixer.client.listen("track/1", 2400)[2399] - 16.0 / 127.0 * 2.0 / 4.0).abs() < 1e-3
    });
}

#[test]
fn a_program_change_recalls_a_scene_and_a_footswitch_taps() {
    let (mut mixer, surface) = desk();
    for (name, gain) in [("One", -1.0_f32), ("Two", -2.0), ("Three", -3.0)] {
        mixer.client.set("/track/1/gain", gain);
        mixer.client.call("/scene/store", args![name]);
    }
    mixer.client.call("/midi/route/add", args!["moe/2/a", "scenes", 5]);
    [&[0xC4, 1][..], &[0xC0, 0], &[0xC4, 100], &[0xB4, 0, 1], &[0xC4, 0]]
        .iter()
        .for_each(|message| surface.play(message));
    settle(&mut mixer, &surface);
    assert_eq!(
        (mixer.client.text("/scenes/current").as_str(), mixer.client.number("/track/1/gain")),
        ("Two", -2.0)
    );

    mixer.route("moe/2/a", "control");
    mixer.client.call("/midi/mapping/add", args!["/show/tap", "moe/2/a", 1, "cc/64", "absolute"]);
    eventually("the tempo followed", || {
        [127, 0].iter().for_each(|value| surface.play(&[0xB0, 64, *value]));
        std::thread::sleep(Duration::from_millis(700));
        (60.0..90.0).contains(&mixer.client.number("/show/tempo"))
    });
}
