//! Everything that a message can be delivered to.

use std::{collections::BTreeMap, time::Instant};

use foldback_protocol::midi::{
    Endpoint,
    message::{CLOCK, CONTINUE, START, STOP, padded},
};

use super::{Report, Ticket, monitor::Monitor, protocols::Protocols};
use crate::{
    Inlets,
    clock::Clock,
    ports::{Driver, Outlet},
    reached,
};

/// Messages that can wait for the desk. A flood beyond that is dropped.
const DESK_BACKLOG: usize = 2048;

pub struct Destinations {
    pub ports: BTreeMap<(Endpoint, Driver), Box<dyn Outlet>>,
    pub inlets: Inlets,
    pub protocols: Protocols,
    pub clock: Clock,
    /// What the followed clock has just said, to be passed on.
    pub relayed: Option<u8>,
    pub monitor: Option<Monitor>,
    pub report: Box<dyn Fn(Report) + Send>,
    ticket: Ticket,
}

impl Destinations {
    pub fn new(protocols: Protocols, report: Box<dyn Fn(Report) + Send>) -> Self {
        let (ports, inlets, ticket) = Default::default();
        Self { ports, inlets, protocols, clock: Clock::new(), relayed: None, monitor: None, report, ticket }
    }

    /// What is not there loses the message.
    pub fn deliver(&mut self, from: &Endpoint, to: &Endpoint, at: Instant, message: &[u8]) {
        let Protocols { moe, rtp, .. } = &mut self.protocols;
        match to {
            // It would come round again.
            _ if *from == Endpoint::Clock && self.clock.source() == Some(to) => return,
            Endpoint::Port(_) if !self.ports.keys().any(|(port, _)| port == to) => return,
            Endpoint::Port(_) | Endpoint::Virtual(_) => {
                for driver in Driver::ALL {
                    self.ports
                        .get_mut(&(to.clone(), driver))
                        .into_iter()
                        .for_each(|port| port.send(at, message));
                }
            }
            Endpoint::Rtp(name) => rtp.iter_mut().for_each(|rtp| rtp.play(name, at, message)),
            Endpoint::Moe(device, din) => moe.iter().for_each(|moe| moe.play(*device, *din, message)),
            Endpoint::Subscribers(din) => {
                moe.iter_mut().for_each(|moe| moe.play_to_subscribers(*din, message))
            }
            Endpoint::Track(_) | Endpoint::Insert(_) => {
                reached(&self.inlets, from, to).for_each(|inlet| _ = inlet.play(at, message))
            }
            Endpoint::Control | Endpoint::Scenes => self.tell_desk(from, Some(to), message),
            Endpoint::Clock if self.clock.heeds(from) => self.follow(from, at, message[0]),
            Endpoint::Clock | Endpoint::Player => return,
        }
        self.monitor.iter_mut().for_each(|monitor| monitor.sent(to));
    }

    pub fn tell_desk(&self, from: &Endpoint, to: Option<&Endpoint>, message: &[u8]) {
        if let Some((bytes, ticket)) = padded(message).zip(self.take_ticket()) {
            (self.report)(Report::Message { from: from.clone(), to: to.cloned(), bytes, ticket });
        }
    }

    fn take_ticket(&self) -> Option<Ticket> {
        (self.ticket.count() < DESK_BACKLOG).then(|| self.ticket.clone())
    }

    fn follow(&mut self, from: &Endpoint, at: Instant, status: u8) {
        let report = match status {
            CLOCK => self.clock.hear(from, at).map(Report::Tempo),
            START | CONTINUE | STOP => {
                self.take_ticket().map(|ticket| Report::Running(status != STOP, ticket))
            }
            _ => return,
        };
        self.relayed = Some(status);
        report.into_iter().for_each(&self.report);
    }
}
