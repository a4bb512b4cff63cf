//! Takes each message along its routes, and sees that no note is left behind.

use std::{collections::BTreeSet, time::Instant};

use foldback_engine::{MidiInlet, Sent};
use foldback_protocol::midi::{
    Endpoint, MessageKind, Route,
    message::{ACTIVE_SENSING, CONTROL, RESET, START, STOP, controller},
};

use super::{News, destinations::Destinations};
use crate::{Inlets, Router, player::Played, sequencers};

/// The routes, and where they lead.
pub struct Matrix {
    pub router: Router,
    pub out: Destinations,
    pub is_learning: bool,
    /// Whether the last that the clock said was Start or Continue.
    is_running: bool,
    /// The grooveboxes that are routed somewhere.
    sequencers: Vec<(Endpoint, MidiInlet)>,
}

impl Matrix {
    pub fn new(out: Destinations) -> Self {
        Self { router: Router::default(), out, is_learning: false, is_running: false, sequencers: Vec::new() }
    }

    /// Passes on what the grooveboxes have played. Returns whether there are any to ask.
    pub fn hear_sequencers(&mut self) -> bool {
        let sequencers = std::mem::take(&mut self.sequencers);
        for (from, inlet) in &sequencers {
            for sent in inlet.take_sent() {
                match sent {
                    Sent::Message(_, at, message) => self.pass(from, at, &message),
                    Sent::Break => self.release(from),
                }
            }
        }
        self.sequencers = sequencers;
        !self.sequencers.is_empty()
    }

    pub fn pass(&mut self, from: &Endpoint, at: Instant, message: &[u8]) {
        self.out.monitor.iter_mut().for_each(|monitor| monitor.heard(from, message));
        if let (Endpoint::Clock, [status @ START..=STOP]) = (from, message) {
            self.is_running = *status != STOP;
        }
        let mut has_reached_control = false;
        self.router.pass(from, message, |to, message| {
            has_reached_control |= *to == Endpoint::Control;
            self.out.deliver(from, to, at, message);
        });
        if self.is_learning && from.is_local_port() && !has_reached_control {
            self.out.tell_desk(from, None, message);
        }
        if let Some(status) = self.out.relayed.take().filter(|_| self.router.is_routed(&Endpoint::Clock)) {
            self.pass(&Endpoint::Clock, at, &[status]);
        }
    }

    pub fn release(&mut self, from: &Endpoint) {
        self.router.release(from, |to, release| self.out.deliver(from, to, Instant::now(), release));
    }

    pub fn play(&mut self, played: Played<'_>) {
        match played {
            Played::Message(at, message) => self.pass(&Endpoint::Player, at, message),
            Played::Break => self.release(&Endpoint::Player),
        }
    }

    pub fn hear(&mut self, news: Vec<News>) {
        for news in news {
            match news {
                News::Message(_, _, message) if message == [ACTIVE_SENSING] => {}
                News::Message(from, at, message) => self.pass(&from, at, &message),
                News::Gone(from) => self.release(&from),
            }
        }
    }

    /// What loses its clock while that runs is stopped, or it would hang in the middle of a note.
    pub fn patch(&mut self, routes: Vec<Route>, inlets: Inlets, now: Instant) {
        let is_lost = |old: &&Route| {
            old.from == Endpoint::Clock
                && !routes.iter().any(|new| (&new.from, &new.to) == (&old.from, &old.to))
        };
        for route in self.router.routes().filter(|_| self.is_running).filter(is_lost) {
            self.out.deliver(&route.from, &route.to, now, &[STOP]);
        }
        self.router.set(routes, |from, to, release| self.out.deliver(from, to, now, release));
        let (sequencers, before) = (sequencers(&self.router, &inlets), std::mem::take(&mut self.sequencers));
        let is_among = |inlet: &MidiInlet, all: &[(Endpoint, MidiInlet)]| {
            all.iter().any(|(_, other)| other.is_same(inlet))
        };
        before
            .iter()
            .filter(|(_, inlet)| !is_among(inlet, &sequencers))
            .for_each(|(from, _)| self.release(from));
        // What one played while it led nowhere is long past.
        sequencers
            .iter()
            .filter(|(_, inlet)| !is_among(inlet, &before))
            .for_each(|(_, inlet)| drop(inlet.take_sent()));
        (self.sequencers, self.out.inlets) = (sequencers, inlets);
    }

    /// Lets go of what is held over the routes that `is_ending` picks.
    pub fn release_routes(&mut self, is_ending: impl Fn(&Destinations, &Endpoint) -> bool) {
        let all: Vec<_> = self.router.routes().cloned().collect();
        let staying =
            all.iter().filter(|route| !is_ending(&self.out, &route.from) && !is_ending(&self.out, &route.to));
        for routes in [staying.cloned().collect(), all.clone()] {
            self.router.set(routes, |from, to, release| self.out.deliver(from, to, Instant::now(), release));
        }
    }

    pub fn panic(&mut self) {
        self.release_routes(|_, _| true);
        let played = self
            .router
            .routes()
            .filter(|route| route.from != Endpoint::Clock && route.kinds.contains(&MessageKind::Notes));
        let outside = played
            .map(|route| route.to.clone())
            .filter(|to| to.is_outside() || matches!(to, Endpoint::Subscribers(_)));
        let inserts = self.out.inlets.keys().filter(|to| matches!(to, Endpoint::Insert(_))).cloned();
        for to in outside.chain(inserts).collect::<BTreeSet<_>>() {
            let numbers = [controller::SUSTAIN, controller::ALL_NOTES_OFF, controller::ALL_SOUND_OFF];
            let mut send =
                |message: &[u8]| self.out.deliver(&Endpoint::Control, &to, Instant::now(), message);
            (0..16).for_each(|channel| {
                numbers.into_iter().for_each(|number| send(&[CONTROL | channel, number, 0]))
            });
            // To an insert this means "let go of every key". An instrument outside would lose its settings.
            matches!(to, Endpoint::Insert(_)).then(|| send(&[RESET]));
        }
    }
}
