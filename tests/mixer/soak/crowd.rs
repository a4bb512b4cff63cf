//! Fifty people who edit, one client that never reads, and one that never stops.

use std::{
    io::Write,
    net::TcpStream,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    thread::{self, JoinHandle},
    time::Duration,
};

use rosc::OscType;
use tokio_tungstenite::tungstenite::{self, Message};

use crate::{args, support::*};

const BROWSERS: usize = 44;
const ENGINEERS: usize = 6;

pub struct Crowd {
    is_over: Arc<AtomicBool>,
    people: Vec<JoinHandle<usize>>,
}

/// A move on one of the band's tracks.
fn tweak(count: usize) -> (String, Vec<OscType>) {
    let share = (count * 37 % 101) as f32 / 100.0;
    let choices = [
        ("gain", -30.0 * share),
        ("pan", share - 0.5),
        ("eq/2/gain", 9.0 * share),
        ("comp/threshold", -40.0 * share),
        ("mute", share.powi(4).round()),
    ];
    let (key, value) = choices[count % choices.len()];
    (format!("/track/{}/{key}", 1 + count % 9), args![value])
}

/// Until the gateway dies.
fn browse(port: u16, is_over: &AtomicBool, count: &mut usize) -> Result<(), Box<dyn std::error::Error>> {
    let stream = TcpStream::connect(("127.0.0.1", port))?;
    stream.set_read_timeout(Some(PATIENCE))?;
    let (mut socket, _) = tungstenite::client(format!("ws://127.0.0.1:{port}/ws"), stream)?;
    socket.read()?;
    for (address, arguments) in [("/subscribe", args!["/"]), ("/meters/subscribe", args![10.0_f32])] {
        socket.send(Message::binary(packet(address, arguments)))?;
    }
    while !is_over.load(Relaxed) {
        let (address, value) = tweak(*count);
        socket.write(Message::binary(packet(&address, value)))?;
        socket.send(Message::binary(packet("/ping", args![1])))?;
        while !socket.read()?.into_data().starts_with(b"/reply") {}
        *count += 1;
        thread::sleep(Duration::from_millis(200));
    }
    Ok(())
}

/// Builds a track and takes it away again, which changes the graph at each step.
fn rewire(client: &mut Client, count: usize) -> usize {
    let track = client.add_track("fx", "Spare", 2);
    let effects = ["reverb", "delay", "chorus", "touchsynth", "groovebox", "soundfont"];
    let steps = [
        ("/insert/add", args![track, format!("builtin:{}", effects[count % effects.len()])]),
        ("/connect", args![format!("track/{track}"), "track/14"]),
        ("/send/add", args![1 + count as i32 % 9, track, "post-fader"]),
        ("/track/remove", args![track]),
    ];
    for (address, arguments) in steps.clone() {
        thread::sleep(Duration::from_millis(300));
        client.call(address, arguments);
    }
    steps.len() + 1
}

impl Crowd {
    pub fn gather(host: u16, gateway: u16) -> Self {
        let is_over = Arc::new(AtomicBool::new(false));
        let person = |number: usize| {
            let is_over = Arc::clone(&is_over);
            thread::spawn(move || {
                let (mut count, mut engineer) = (number, (number < ENGINEERS).then(|| Client::connect(host)));
                while !is_over.load(Relaxed) {
                    match &mut engineer {
                        Some(client) => count += rewire(client, count / 5),
                        None => {
                            _ = browse(gateway, &is_over, &mut count)
                                .inspect_err(|_| thread::sleep(Duration::from_millis(200)))
                        }
                    }
                }
                assert!(count > number + 10, "client {number} was starved");
                count - number
            })
        };
        Self { people: (0..BROWSERS + ENGINEERS).map(person).collect(), is_over }
    }

    /// Returns how many edits were made.
    pub fn disperse(self) -> usize {
        self.is_over.store(true, Relaxed);
        self.people.into_iter().map(|person| person.join().unwrap()).sum()
    }
}

/// It asks for all that there is, and reads none of it.
pub fn stall(port: u16) -> Client {
    let mut client = Client::connect(port);
    client.send("/subscribe", args!["/"]);
    client.send("/meters/subscribe", args![60.0_f32]);
    client.send("/listen/start", args![1, "track/14"]);
    (0..200).for_each(|_| client.send("/show/get", args![1]));
    client
}

pub fn flood(port: u16) {
    let mut client = Client::connect(port);
    let moves = (0..20_000).map(tweak).flat_map(|(address, value)| framed(&packet(&address, value)));
    client.stream.write_all(&moves.collect::<Vec<_>>()).unwrap();
    assert_eq!(client.errors(), [""; 0]);
}
