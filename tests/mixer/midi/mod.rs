//! MIDI, mostly through MoE on loopback, where a plain socket is a whole stage box.

mod control;
mod files;
mod jack;
mod moe;
mod namespaces;
mod routes;
mod rtp;

use std::{
    net::{SocketAddr, UdpSocket},
    sync::atomic::{AtomicU8, Ordering::Relaxed},
};

use crate::{args, support::*};

/// A /24 network of loopback addresses that no other test has.
#[derive(Clone, Copy)]
pub struct Net([u8; 3]);

pub struct Mixer {
    pub client: Client,
    pub host: Running,
    pub place: Place,
    pub address: [u8; 4],
}

pub struct StageBox {
    socket: UdpSocket,
    mixer: SocketAddr,
}

impl Net {
    pub fn new() -> Self {
        static NEXT: AtomicU8 = AtomicU8::new(0);
        Self([127, 1 + (std::process::id() % 250) as u8, NEXT.fetch_add(1, Relaxed)])
    }

    pub fn at(self, device: u8, port: u16) -> SocketAddr {
        ([self.0[0], self.0[1], self.0[2], device], port).into()
    }

    /// With an empty show, and with MoE on.
    pub fn mixer(self, device: u8) -> Mixer {
        let mut mixer = self.start(device, Place::new());
        mixer.client.call("/show/new", args!["empty"]);
        mixer.client.set("/settings/moe/on", 1);
        mixer.wait_for_moe();
        mixer
    }

    pub fn start(self, device: u8, place: Place) -> Mixer {
        let address = [self.0[0], self.0[1], self.0[2], device];
        let host =
            place.start(&["host", "--device", "virtual", "--bind", &self.at(device, 0).ip().to_string()]);
        Mixer { client: Client::connect_to(address, host.port), host, place, address }
    }

    pub fn stage_box(self, device: u8, mixer: &Mixer) -> StageBox {
        let socket = UdpSocket::bind(self.at(device, 50_000)).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        StageBox { socket, mixer: (mixer.address, 50_000).into() }
    }
}

impl Mixer {
    pub fn wait_for_moe(&mut self) {
        eventually("MoE started", || !self.client.list("/midi/moe/devices").is_empty());
    }

    pub fn route(&mut self, from: &str, to: &str) -> i32 {
        self.client.call("/midi/route/add", args![from, to])["id"].as_i64().unwrap() as i32
    }

    pub fn kill(self) -> Place {
        drop(self.host);
        self.place
    }

    pub fn becomes(&mut self, address: &str, value: impl Into<rosc::OscType>) {
        let value = value.into();
        eventually(&format!("{address} was {value:?}"), || self.client.read(address) == value);
    }
}

impl StageBox {
    pub fn send(&self, datagram: &[u8]) {
        self.socket.send_to(datagram, self.mixer).unwrap();
    }

    /// To port A.
    pub fn play(&self, message: &[u8]) {
        self.send(&[&[0xAA], message].concat());
    }

    /// The next datagram that is not a probe.
    #[track_caller]
    pub fn receive(&self) -> [u8; 4] {
        let deadline = std::time::Instant::now() + PATIENCE;
        loop {
            let mut datagram = [0; 4];
            assert_eq!(self.socket.recv(&mut datagram).expect("nothing came"), 4);
            if datagram != [8, 0, 0, 0] {
                return datagram;
            }
            assert!(std::time::Instant::now() < deadline, "only probes came");
        }
    }
}

/// A file of type 0 in which a tick is a millisecond.
pub fn midi_file(events: &[(u32, &[u8])], end: u32) -> Vec<u8> {
    let (mut track, mut now) = (Vec::new(), 0);
    for (time, message) in events.iter().chain([&(end, &[0xFF, 0x2F, 0][..])]) {
        let delta = time - std::mem::replace(&mut now, *time);
        track.extend([0x80 | (delta >> 14) as u8, 0x80 | (delta >> 7) as u8, delta as u8 & 0x7F]);
        track.extend(*message);
    }
    [b"MThd\0\0\0\x06\0\0\0\x01\x01\xF4MTrk".as_slice(), &(track.len() as u32).to_be_bytes(), &track].concat()
}

/// An instrument track that is also the main mix, with the test synthesizer on it. Returns the insert.
pub fn synth(place: &Place, client: &mut Client) -> i32 {
    crate::plugins::install(place, "Synth", "clap");
    client.add_track("instrument", "Keys", 2);
    client.add_track("output", "Main", 2);
    client.chain(&["track/1", "track/2", "out/1-2"]);
    crate::plugins::Insert::add(client, 1, "Synth", "clap").id
}

/// The key that the test synthesizer is playing, or 0.
pub fn sounding(client: &mut Client, insert: i32) -> i32 {
    (127.0 * client.number(&format!("/insert/{insert}/param/4"))).round() as i32
}
