//! JACK's MIDI ports. The mixer has a port of its own for each, so that it can tell them apart.

mod pipe;
mod process;

use std::{
    collections::HashMap,
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError},
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use foldback_protocol::midi::Endpoint;
use jack::{AsyncClient, Client, ClientOptions, MidiIn, MidiOut, PortFlags, PortSpec};
use rtrb::{Consumer, Producer, RingBuffer};

use self::{
    pipe::{Reader, Writer, pipe},
    process::{Change, Link, PORTS, Process},
};
use super::{Driver, Outlet};
use crate::hub::{Event, Feed};

const LOOK_INTERVAL: Duration = Duration::from_millis(200);
/// For the notes that are held to be released before the ports close.
const LAST_WORDS: Duration = Duration::from_millis(100);
/// Begins the name of each port that only leads to another. A second mixer must leave those alone.
const LINK: &str = "link_";

/// A JACK client, which is closed when this is dropped.
pub struct JackPorts {
    stop: Option<Sender<()>>,
    watcher: Option<JoinHandle<()>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Side {
    Source,
    Destination,
}

struct Watcher {
    client: AsyncClient<(), Process>,
    feed: Feed,
    changes: Producer<Change>,
    removed: Consumer<Link>,
    /// A source's pipe, or with none its end.
    to_pump: Sender<(Endpoint, Option<Reader>)>,
    pump: thread::Thread,
    /// Each with its number, and the full name of the mixer's own port.
    links: HashMap<(Side, Endpoint), (u64, String)>,
    last_number: u64,
}

impl Outlet for Writer {
    fn send(&mut self, at: Instant, message: &[u8]) {
        self.write(at, message);
    }
}

impl JackPorts {
    pub(crate) fn open(feed: Feed) -> Option<Self> {
        let open = || {
            Watcher::open(feed.another())
                .inspect_err(|error| tracing::warn!("No JACK MIDI ports: {error}."))
                .ok()
        };
        let mut watcher = open()?;
        if !watcher.is_called() {
            drop(watcher);
            watcher = open()?;
        }
        let (stop, stopped) = mpsc::channel();
        let watch = move || {
            for side in [Side::Source, Side::Destination] {
                (1..=Endpoint::VIRTUAL_PORTS)
                    .for_each(|number| _ = watcher.add(side, Endpoint::Virtual(number)));
            }
            while stopped.recv_timeout(LOOK_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                watcher.look();
            }
            for (_, to) in watcher.links.keys().filter(|(side, _)| *side == Side::Destination) {
                watcher.feed.send(Event::Destination(to.clone(), Driver::Jack, None));
            }
            thread::sleep(LAST_WORDS);
            watcher
                .links
                .keys()
                .cloned()
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|link| watcher.remove(link));
        };
        Some(Self {
            stop: Some(stop),
            watcher: thread::Builder::new().name("midi-jack".to_owned()).spawn(watch).ok(),
        })
    }
}

impl Drop for JackPorts {
    fn drop(&mut self) {
        self.stop = None;
        self.watcher.take().map(JoinHandle::join);
    }
}

impl Watcher {
    fn open(feed: Feed) -> Result<Self, jack::Error> {
        let (client, _) = Client::new("foldback-midi", ClientOptions::NO_START_SERVER)?;
        let ((changes, taken), (given_back, removed)) =
            (RingBuffer::new(4 * PORTS), RingBuffer::new(4 * PORTS));
        let ((to_pump, sources), own_feed) = (mpsc::channel(), feed.another());
        let pump = thread::spawn(move || pump(&sources, &own_feed)).thread().clone();
        let client = client.activate_async((), Process::new(taken, given_back, pump.clone()))?;
        Ok(Self { client, feed, changes, removed, to_pump, pump, links: HashMap::new(), last_number: 0 })
    }

    fn is_called(&mut self) -> bool {
        let (room, began) = (self.changes.slots(), Instant::now());
        // No link has this number.
        let _ = self.changes.push(Change::Remove(0));
        while self.changes.slots() < room && began.elapsed() < JackPorts::START_LIMIT {
            thread::sleep(Duration::from_millis(2));
        }
        self.changes.slots() == room
    }

    fn look(&mut self) {
        while let Ok(link) = self.removed.pop() {
            let _ = match link {
                Link::In(port, _) => self.client.as_client().unregister_port(port),
                Link::Out(port, _) => self.client.as_client().unregister_port(port),
            };
        }
        for (side, flags) in [(Side::Source, PortFlags::IS_OUTPUT), (Side::Destination, PortFlags::IS_INPUT)]
        {
            let client = self.client.as_client();
            let mut names = client.ports(None, Some(MidiIn::default().jack_port_type()), flags);
            names.retain(|name| {
                name.split_once(':')
                    .is_some_and(|(owner, port)| owner != client.name() && !port.starts_with(LINK))
            });
            // One that has been disconnected, or has gone and come back since the last look, starts afresh.
            let is_cut = |(link, (_, own)): &(&(Side, Endpoint), &(u64, String))| match &link.1 {
                Endpoint::Port(name) if link.0 == side => {
                    !client.port_by_name(own).is_some_and(|own| own.is_connected_to(name) == Ok(true))
                }
                _ => false,
            };
            let cut: Vec<_> = self.links.iter().filter(is_cut).map(|(link, _)| link.clone()).collect();
            cut.into_iter().for_each(|link| self.remove(link));
            for name in names {
                self.add(side, Endpoint::Port(name.into()));
            }
        }
    }

    fn add(&mut self, side: Side, endpoint: Endpoint) -> Option<()> {
        // Room is left in the ring for every link to be removed.
        let has_room = self.links.keys().filter(|link| link.0 == side).count() < PORTS
            && self.changes.slots() > 2 * PORTS;
        (has_room && !self.links.contains_key(&(side, endpoint.clone()))).then_some(())?;
        self.last_number += 1;
        let (client, (writer, reader)) = (self.client.as_client(), pipe());
        let name = match &endpoint {
            Endpoint::Virtual(number) => {
                format!("{}_{number}", if side == Side::Source { "in" } else { "out" })
            }
            _ => format!("{LINK}{}", self.last_number),
        };
        let own = format!("{}:{name}", client.name());
        let link = if side == Side::Source {
            let port = client.register_port(&name, MidiIn::default()).ok()?;
            self.to_pump.send((endpoint.clone(), Some(reader))).ok()?;
            Link::In(port, writer)
        } else {
            let port = client.register_port(&name, MidiOut::default()).ok()?;
            self.feed.send(Event::Destination(endpoint.clone(), Driver::Jack, Some(Box::new(writer))));
            Link::Out(port, reader)
        };
        self.changes.push(Change::Add(self.last_number, link)).ok()?;
        self.pump.unpark();
        if let Endpoint::Port(other) = &endpoint {
            let _ = if side == Side::Source {
                client.connect_ports_by_name(other, &own)
            } else {
                client.connect_ports_by_name(&own, other)
            };
        }
        self.links.insert((side, endpoint), (self.last_number, own)).map(drop)
    }

    fn remove(&mut self, link: (Side, Endpoint)) {
        self.links.remove(&link).map(|(number, _)| self.changes.push(Change::Remove(number)));
        match link {
            (Side::Source, from) => drop(self.to_pump.send((from, None))),
            (Side::Destination, to) => drop(self.feed.send(Event::Destination(to, Driver::Jack, None))),
        }
        self.pump.unpark();
    }
}

/// Carries what has come in from JACK's thread to the hub.
fn pump(changes: &Receiver<(Endpoint, Option<Reader>)>, feed: &Feed) {
    let mut sources: HashMap<Endpoint, Reader> = HashMap::new();
    loop {
        for (from, pipe) in &mut sources {
            let mut message = Vec::new();
            while let Some(at) = pipe.read(&mut message) {
                feed.send_in_turn(Event::Bytes(from.clone(), Driver::Jack, at, message.clone()));
            }
            pipe.take_overrun().then(|| feed.send(Event::Source(from.clone(), Driver::Jack, true)));
        }
        match changes.try_recv() {
            Ok((from, pipe)) => {
                sources.remove(&from);
                feed.send(Event::Source(from.clone(), Driver::Jack, pipe.is_some()));
                sources.extend(pipe.map(|pipe| (from, pipe)));
            }
            Err(TryRecvError::Empty) => thread::park_timeout(LOOK_INTERVAL),
            Err(TryRecvError::Disconnected) => return,
        }
    }
}
