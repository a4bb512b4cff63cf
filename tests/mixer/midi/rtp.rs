use std::{
    collections::HashSet,
    io::{BufRead, BufReader},
    process::{Command, Stdio},
    sync::{Arc, Mutex},
};

use super::*;
use crate::peers::PYTHON;

/// Carries a session between two mixers, loses some of its datagrams, and keeps a capture of all.
#[derive(Default)]
struct Wire {
    /// Out of a hundred.
    loss: u64,
    lost: usize,
    seed: u64,
    capture: Vec<u8>,
}

impl Wire {
    /// Device 9 stands for the other mixer, to each of the mixers 1 and 2.
    fn lay(net: Net) -> Arc<Mutex<Self>> {
        let header = [0xA1B2_C3D4, 0x0004_0002, 0, 0, 65_535, 101_u32];
        let wire = Arc::new(Mutex::new(Self {
            capture: header.into_iter().flat_map(u32::to_le_bytes).collect(),
            ..Self::default()
        }));
        for port in [5004, 5005] {
            let (socket, wire) = (UdpSocket::bind(net.at(9, port)).unwrap(), Arc::clone(&wire));
            std::thread::spawn(move || {
                let mut buffer = [0; 4096];
                while let Ok((length, from)) = socket.recv_from(&mut buffer) {
                    let to = if from == net.at(1, port) { 2 } else { 1 };
                    if wire.lock().unwrap().carries(to, port, &buffer[..length]) {
                        socket.send_to(&buffer[..length], net.at(to, port)).unwrap();
                    }
                }
            });
        }
        wire
    }

    fn carries(&mut self, to: u8, port: u16, datagram: &[u8]) -> bool {
        let [ip_length, udp_length, port] =
            [28 + datagram.len() as u16, 8 + datagram.len() as u16, port].map(u16::to_be_bytes);
        let ip = [&[0x45, 0][..], &ip_length, &[0, 0, 0, 0, 64, 17, 0, 0, 192, 0, 2, 3 - to, 192, 0, 2, to]]
            .concat();
        let packet = [&ip[..], &port, &port, &udp_length, &[0, 0], datagram].concat();
        self.capture.extend(
            [0, 0, packet.len() as u32, packet.len() as u32]
                .into_iter()
                .flat_map(u32::to_le_bytes)
                .chain(packet),
        );
        self.seed = self.seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let is_lost = (self.seed >> 33) % 100 < self.loss;
        self.lost += usize::from(is_lost);
        !is_lost
    }
}

fn is_connected(mixer: &mut Mixer, name: &str) -> bool {
    mixer
        .client
        .list("/midi/rtp/peers")
        .iter()
        .any(|peer| peer["name"] == name && peer["state"] == "connected" && peer["round-trip"].is_number())
}

/// Stage invites Desk at device `through`.
fn pair(net: Net, through: u8) -> [Mixer; 2] {
    let [mut stage, mut desk] = [(1, "Stage"), (2, "Desk")].map(|(device, name)| {
        let mut mixer = net.mixer(device);
        mixer.client.set("/settings/rtp/name", name);
        mixer.client.set("/settings/rtp/on", 1);
        mixer
    });
    stage.client.set("/settings/rtp/peers", net.at(through, 0).ip().to_string());
    eventually("they were connected", || {
        is_connected(&mut stage, "Desk") && is_connected(&mut desk, "Stage")
    });
    [stage, desk]
}

#[test]
fn no_note_sticks_when_a_tenth_of_the_packets_are_lost_and_tshark_reads_them_all() {
    let net = Net::new();
    let wire = Wire::lay(net);
    let [mut stage, mut desk] = pair(net, 9);
    let (keys, synth) = (net.stage_box(3, &stage), net.stage_box(4, &desk));
    stage.route("moe/3/a", "rtp/Desk");
    desk.route("rtp/Stage", "moe/4/a");
    wire.lock().unwrap().loss = 10;
    let mut down = HashSet::new();
    for bar in 0..200_u8 {
        let (channel, chord) = (bar % 3, [0, 4, 7, 16, 19].map(|step| bar % 100 + step));
        let settings = [
            vec![0xB0 | channel, 0, bar / 2],
            vec![0xC0 | channel, bar / 2],
            vec![0xE0 | channel, bar / 2, 3],
            vec![0xB0 | channel, 7, bar / 2],
        ];
        settings.iter().for_each(|message| keys.play(message));
        [100, 0]
            .iter()
            .for_each(|velocity| chord.iter().for_each(|key| keys.play(&[0x90 | channel, *key, *velocity])));
        // The bar's last message, on a channel that is repaired after the others.
        keys.play(&[0xBF, 20, bar % 128]);
        let mut heard = Vec::new();
        for [_, status, first, second] in
            std::iter::repeat_with(|| synth.receive()).take_while(|datagram| datagram[1] != 0xBF)
        {
            match (status & 0xF0, second) {
                (0x90, 1..) => down.insert((status & 0x0F, first)),
                (0x80 | 0x90, _) => down.remove(&(status & 0x0F, first)),
                _ => false,
            };
            heard.push([status, first, second]);
        }
        assert_eq!(down, HashSet::new(), "after bar {bar}");
        assert!(
            settings.iter().all(|setting| heard.iter().any(|message| message.starts_with(setting))),
            "bar {bar}: {heard:?}"
        );
    }
    assert!(wire.lock().unwrap().lost > 200);

    wire.lock().unwrap().loss = 0;
    let sysex = [&[0xF0, 0x8F, 0x51][..], &[0x7D; 2000], &[0xF7]].concat();
    stage.client.upload("media", "dump.mid", &midi_file(&[(0, &sysex)], 1)).unwrap();
    stage.route("player", "rtp/Desk");
    desk.client.call("/midi/watch", args![1]);
    stage.client.set("/midi/player/file", "dump.mid");
    stage.client.set("/midi/player/playing", 1);
    desk.client.wait_for(|message| {
        message.args[0].clone().string().is_some_and(|traffic| traffic.contains("(2002 bytes)"))
    });
    stage.client.set("/settings/rtp/on", 0);
    desk.becomes("/midi/rtp/peers", "[]");

    std::fs::write(desk.place.path("wire.pcap"), &wire.lock().unwrap().capture).unwrap();
    let matching = |filter: &str| {
        let mut tshark = Command::new("tshark");
        let output = tshark
            .args(["-n", "-Y", filter, "-r"])
            .arg(desk.place.path("wire.pcap"))
            .output()
            .expect("tshark is missing; run scripts/setup");
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    assert_eq!(matching("_ws.malformed || _ws.expert.severity >= warning || !(applemidi || rtpmidi)"), "");
    let repaired = "rtpmidi.cj_chapter_p_program == 99 && rtpmidi.cj_chapter_p_bank_msb == 99 && rtpmidi.cj_chapter_c_value == 99 \
        && rtpmidi.cj_chapter_w_first == 99 && rtpmidi.cj_chapter_n_log_note == 118 && rtpmidi.cj_chapter_n_log_octet";
    for filter in
        [repaired, "applemidi.count == 2", "applemidi.rtp_sequence_number", "applemidi.command == 0x4259"]
    {
        assert_ne!(matching(filter), "", "{filter}");
    }
}

#[test]
fn a_peer_that_dies_leaves_no_note_and_is_invited_again() {
    let net = Net::new();
    let [mut stage, mut desk] = pair(net, 2);
    let (synth, keys) = (net.stage_box(3, &stage), net.stage_box(4, &desk));
    desk.route("moe/4/a", "rtp/Stage");
    desk.client.call("/show/save", args![]);
    stage.route("rtp/Desk", "moe/3/a");
    keys.play(&[0x90, 60, 1]);
    assert_eq!(synth.receive(), [0xA3, 0x90, 60, 1]);
    let place = desk.kill();
    assert_eq!(synth.receive(), [0xA3, 0x80, 60, 0]);
    let mut desk = net.start(2, place);
    eventually("it was back", || is_connected(&mut desk, "Stage"));
    keys.play(&[0x90, 61, 1]);
    assert_eq!(synth.receive(), [0xA3, 0x90, 61, 1]);
}

#[test]
fn one_mixer_follows_the_clock_of_another() {
    let [mut stage, mut desk] = pair(Net::new(), 2);
    stage.route("clock", "rtp/Desk");
    desk.route("rtp/Stage", "clock");
    for tempo in [93.5_f32, 171.0] {
        stage.client.set("/show/tempo", tempo);
        eventually("the tempo was followed", || (desk.client.number("/show/tempo") - tempo).abs() < 0.3);
    }
    stage.client.set("/midi/clock/running", 1);
    desk.becomes("/midi/clock/running", 1);
    desk.becomes("/midi/clock/source", "rtp/Stage");
    drop(stage);
    desk.becomes("/midi/clock/source", "");
}

#[test]
fn pymidi_receives_our_notes() {
    let net = Net::new();
    let mut command = Command::new("timeout");
    command.args([
        "60",
        PYTHON,
        concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peers/rtp_server.py"),
        &net.at(2, 0).ip().to_string(),
        "5051",
    ]);
    let mut server = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut mixer = net.mixer(1);
    mixer.client.set("/settings/rtp/peers", net.at(2, 5051).to_string());
    mixer.client.set("/settings/rtp/on", 1);
    eventually("it accepted", || is_connected(&mut mixer, "pymidi"));
    mixer.route("moe/3/a", "rtp/pymidi");
    let keys = net.stage_box(3, &mixer);
    [[0x92, 60, 100], [0x92, 64, 90], [0x82, 60, 5]].iter().for_each(|message| keys.play(message));
    let heard: Vec<_> =
        BufReader::new(server.stdout.take().unwrap()).lines().take(3).map(Result::unwrap).collect();
    signal("TERM", server.id());
    let name = format!("Foldback on {}", read("/proc/sys/kernel/hostname".as_ref()).trim());
    let name = &name[..name.len().min(24)];
    for (line, expected) in heard.iter().zip(["note_on 2 C4 100", "note_on 2 E4 90", "note_off 2 C4 5"]) {
        assert!(line.starts_with(name) && line.ends_with(expected), "{line}");
    }
    assert_eq!(String::from_utf8_lossy(&server.wait_with_output().unwrap().stderr), "");
}

#[test]
fn a_stranger_is_accepted_under_a_plain_name_and_its_rubbish_is_counted() {
    let net = Net::new();
    let mut mixer = net.mixer(1);
    mixer.client.set("/settings/rtp/peers", "mac.local");
    mixer.client.set("/settings/rtp/on", 1);
    eventually("the slip was named", || {
        mixer.client.text("/midi/rtp/problem").contains("\"mac.local\" is not an IP address")
    });
    let invitation = b"\xFF\xFFIN\0\0\0\x02tokessrc<b>x</b>\n\0";
    for device in [2, 3] {
        for port in [5004, 5005] {
            let socket = UdpSocket::bind(net.at(device, port)).unwrap();
            socket.set_read_timeout(Some(PATIENCE)).unwrap();
            for datagram in [&b"\xFF\xFFIN\0"[..], b"GET / HTTP/1.1", invitation] {
                socket.send_to(datagram, net.at(1, port)).unwrap();
            }
            let mut answer = [0; 12];
            socket.recv(&mut answer).unwrap();
            assert_eq!(&answer, b"\xFF\xFFOK\0\0\0\x02toke");
        }
    }
    mixer.becomes("/midi/malformed", 8_i64);
    eventually("both were listed", || mixer.client.list("/midi/rtp/peers").len() == 2);
    let names: Vec<_> =
        mixer.client.list("/midi/rtp/peers").iter().map(|peer| peer["name"].clone()).collect();
    assert_eq!(names, ["<b>x</b>".to_owned(), format!("<b>x</b> at {}", net.at(3, 0).ip())]);
}
