//! What is said to the hub, and by it.

use std::{
    sync::{Arc, mpsc::Sender},
    time::{Duration, Instant},
};

use foldback_protocol::midi::{Device, Endpoint, Peer, Present, Route, Subscription, Traffic};

use crate::{
    Inlets, MoeSettings, RtpSettings, Transport,
    ports::{Driver, Outlet},
    rtp::discovery::Finding,
    socket::Datagram,
};

/// The protocols that are on.
#[derive(Clone, Debug, Default, PartialEq)]
#[expect(missing_docs, reason = "each field is named after its protocol")]
pub struct Network {
    pub moe: Option<MoeSettings>,
    pub rtp: Option<RtpSettings>,
}

/// From the desk.
pub enum Order {
    /// The show's routes, and where its tracks and inserts are.
    Patch(Vec<Route>, Inlets),
    /// Turns protocols on and off.
    Network(Network),
    /// Starts, stops or moves the file player.
    Transport(Transport),
    /// The tempo for the clock.
    Tempo(f32),
    /// Sends Start or Stop wherever the clock goes.
    Run(bool),
    /// Sends feedback to a surface.
    Send(Endpoint, Vec<u8>),
    /// Whether local ports reach `control` without a route, so that one can be learned from.
    Learn(bool),
    /// Whether traffic is reported.
    Watch(bool),
    /// Adds (true) or removes a subscription of the device with this number.
    Subscribe(u8, Subscription, bool),
    /// Ends every note.
    Panic,
}

/// To the desk.
pub enum Report {
    /// Something in it has changed.
    Status(Status),
    /// A channel message for `control` or `scenes`, from a source.
    Message {
        /// Its source.
        from: Endpoint,
        /// `None` if it has no route, and is only to be learned from.
        to: Option<Endpoint>,
        /// Padded with zero.
        bytes: [u8; 3],
        /// To be dropped once it has been dealt with.
        ticket: Ticket,
    },
    /// The tempo of the clock that is being followed.
    Tempo(f32),
    /// That clock has started or stopped.
    Running(bool, Ticket),
    /// The player has reached the end of its file.
    Ended,
    /// What has passed since the last such report.
    Traffic(Traffic),
}

/// How things stand.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Status {
    /// The ports and peers.
    pub endpoints: Vec<Present>,
    /// The MoE devices, this mixer first.
    pub devices: Vec<Device>,
    /// The RTP-MIDI peers.
    pub peers: Vec<Peer>,
    /// What is wrong with MoE, or empty.
    pub moe_problem: String,
    /// What is wrong with RTP-MIDI, or empty.
    pub rtp_problem: String,
    /// Datagrams that have been dropped as malformed.
    pub malformed: u64,
    /// Whose clock is being followed.
    pub clock_source: Option<Endpoint>,
    /// Where the player is.
    pub place: Duration,
}

/// Counts one message that is on its way, so that no queue grows without bound.
#[derive(Clone, Default)]
pub struct Ticket(Arc<()>);

impl Ticket {
    pub(crate) fn count(&self) -> usize {
        Arc::strong_count(&self.0)
    }
}

pub enum Event {
    Order(Order),
    /// A piece of a port's stream.
    Bytes(Endpoint, Driver, Instant, Vec<u8>),
    /// A port's stream begins afresh (true), or it has gone.
    Source(Endpoint, Driver, bool),
    /// A port can be sent to, or has gone.
    Destination(Endpoint, Driver, Option<Box<dyn Outlet>>),
    Datagram(Datagram),
    Found(Finding),
    /// Only finds out whether the hub is still there.
    Nothing,
    Stop,
}

/// What a network protocol has made of its datagrams and its timers.
pub enum News {
    Message(Endpoint, Instant, Vec<u8>),
    Gone(Endpoint),
}

/// One reader's way to the hub.
#[derive(Clone)]
pub struct Feed {
    events: Sender<(Event, Ticket)>,
    ticket: Ticket,
}

impl Feed {
    /// What one reader may have waiting, so that a flood on one socket delays the others by little.
    const BACKLOG: usize = 128;

    pub fn new(events: Sender<(Event, Ticket)>) -> Self {
        Self { events, ticket: Ticket::default() }
    }

    /// For another reader, with a backlog of its own.
    pub fn another(&self) -> Self {
        Self::new(self.events.clone())
    }

    pub fn is_full(&self) -> bool {
        self.ticket.count() > Self::BACKLOG
    }

    /// Returns whether the hub is still there.
    pub fn send(&self, event: Event) -> bool {
        self.events.send((event, self.ticket.clone())).is_ok()
    }

    /// Waits for room first.
    pub fn send_in_turn(&self, event: Event) {
        while self.is_full() {
            std::thread::sleep(Duration::from_millis(1));
        }
        self.send(event);
    }
}
