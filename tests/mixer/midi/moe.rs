use serde_json::json;

use super::*;

#[test]
fn nothing_listens_until_it_is_turned_on_and_a_taken_port_is_named() {
    let net = Net::new();
    let mut mixer = net.start(1, Place::new());
    assert_eq!(mixer.client.list("/midi/endpoints").len(), 0);
    let taken = [50_000, 5004].map(|port| UdpSocket::bind(net.at(1, port)).unwrap());
    for protocol in ["moe", "rtp"] {
        mixer.client.set(&format!("/settings/{protocol}/on"), 1);
        eventually("it was named", || {
            mixer.client.text(&format!("/midi/{protocol}/problem")).contains("Address already in use")
        });
    }
    drop(taken);
    mixer.wait_for_moe();
    mixer.becomes("/midi/rtp/problem", "");
    mixer.client.set("/settings/moe/on", 0);
    eventually("the port was free", || UdpSocket::bind(net.at(1, 50_000)).is_ok());
}

#[test]
fn every_form_of_message_is_read_and_the_malformed_are_counted() {
    let net = Net::new();
    let mut mixer = net.mixer(1);
    let [stage, stranger] = [2, 9].map(|device| net.stage_box(device, &mixer));
    mixer.route("moe/2/a", "moe/2/b");
    mixer.route("moe/2/b", "moe/2/a");
    let malformed: [&[u8]; 9] = [
        &[],
        &[0xA3, 0x90, 60],
        &[0xA2, 0x90, 60, 1],
        &[0xA3, 0x90, 200, 1],
        &[0xAA, 0xF0, 1, 0xF7],
        &[0xA3, 0x90, 60, 1, 0],
        &[0xFF, 0, 0, 0],
        &[0x0F, 0, 255, 0],
        &[1, 2, 3, 4],
    ];
    malformed.iter().for_each(|datagram| stage.send(datagram));
    stranger.play(&[0x90, 1, 1]);
    for (given, passed) in [
        (&[0xA3, 0x90, 60, 1][..], [0xB3, 0x90, 60, 1]),
        (&[0xA2, 0xC0, 5, 0], [0xB2, 0xC0, 5, 0]),
        (&[0xB2, 0xD3, 6], [0xA2, 0xD3, 6, 0]),
        (&[0xB3, 0xE0, 1, 2], [0xA3, 0xE0, 1, 2]),
        (&[0xAA, 0xC0, 7, 0], [0xB2, 0xC0, 7, 0]),
        (&[0xAA, 0xB0, 7, 8], [0xB3, 0xB0, 7, 8]),
    ] {
        stage.send(given);
        assert_eq!(stage.receive(), passed);
    }
    mixer.becomes("/midi/malformed", 9_i64);
}

#[test]
fn as_a_device_it_keeps_a_table_answers_probes_and_rewrites_channels() {
    let net = Net::new();
    let mut mixer = net.mixer(1);
    let [keys, synth] = [2, 3].map(|device| net.stage_box(device, &mixer));
    keys.send(&[0xFF; 4]);
    keys.send(&[0x0F, 0x29, 3, 0]);
    keys.send(&[8, 0, 0, 0]);
    assert_eq!(keys.receive(), [0x80, 0x29, 3, 0]);
    mixer.client.set("/settings/moe/welcome", 1);
    mixer.route("moe/2/a", "moe/a");
    synth.send(&[0xFF; 4]);
    [[0x91, 50, 1], [0x92, 60, 1], [0x90, 70, 1]].iter().for_each(|message| keys.play(message));
    assert_eq!([(); 2].map(|()| synth.receive()), [[0xA3, 0x99, 60, 1], [0xA3, 0x90, 70, 1]]);
    mixer.client.call("/midi/moe/unsubscribe", args![1, 3, 3, 10]);
    assert_eq!(synth.receive(), [0xA3, 0x89, 60, 0]);
    // A beacon means that it has started again.
    keys.send(&[0xFF; 4]);
    assert_eq!(synth.receive(), [0xA3, 0x80, 70, 0]);
}

#[test]
fn as_the_controller_it_shows_and_adds_to_a_table_and_notices_a_box_go() {
    let net = Net::new();
    let mut mixer = net.mixer(1);
    let [keys, synth] = [2, 3].map(|device| net.stage_box(device, &mixer));
    mixer.client.call("/midi/moe/subscribe", args![2, 16, 1, 2]);
    assert_eq!(keys.receive(), [0x0F, 0xF1, 1, 0]);
    let shown = json!({"number": 2, "own": false, "table": [{"channel": 16, "device": 1, "to-channel": 2}]});
    eventually("its table was shown", || {
        keys.send(&[0x80, 0xF1, 1, 0]);
        mixer.client.list("/midi/moe/devices").contains(&shown)
    });
    let (_, reason) = mixer.client.try_call("/midi/moe/unsubscribe", args![2, 16, 1, 2]).unwrap_err();
    assert!(reason.contains("MoE has no way to remove"), "{reason}");
    mixer.route("moe/2/a", "moe/3/a");
    keys.play(&[0x91, 60, 1]);
    assert_eq!([(); 2].map(|()| synth.receive()), [[0xA3, 0x91, 60, 1], [0xA3, 0x81, 60, 0]]);
    eventually("it was gone", || mixer.client.list("/midi/moe/devices").len() == 1);
}
