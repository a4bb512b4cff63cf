//! The hub's loop: every source, in the order that things happen.

use std::{
    collections::{BTreeMap, BTreeSet, HashSet},
    sync::mpsc::Receiver,
    time::{Duration, Instant},
};

use foldback_protocol::midi::{
    Endpoint, Present,
    message::{ACTIVE_SENSING, CLOCK, START, STOP},
};

use super::{
    Event, Network, News, Order, Report, Status, Ticket, destinations::Destinations, matrix::Matrix,
    monitor::Monitor,
};
use crate::{parser::Parser, player::Player, ports::Driver, rtp::Rtp};

/// The audio thread cannot wake the hub, so a groovebox that is routed somewhere is asked this often.
const SEQUENCER_INTERVAL: Duration = Duration::from_millis(1);
const TEND_INTERVAL: Duration = Duration::from_millis(100);
/// A port that has sent active sensing, and then nothing for 300 ms, has lost its cable.
const SENSING_LIMIT: Duration = Duration::from_millis(330);

#[derive(Default)]
struct Input {
    parser: Parser,
    /// When it was last heard, if it sends active sensing.
    sensed: Option<Instant>,
}

pub struct Switchboard {
    matrix: Matrix,
    inputs: BTreeMap<(Endpoint, Driver), Input>,
    player: Player,
    /// Both ends of every route.
    patched: HashSet<Endpoint>,
    reported: Status,
    tended: Instant,
}

impl Switchboard {
    pub fn new(out: Destinations) -> Self {
        let (inputs, player, patched, reported) = Default::default();
        Self { matrix: Matrix::new(out), inputs, player, patched, reported, tended: Instant::now() }
    }

    pub fn run(mut self, incoming: &Receiver<(Event, Ticket)>) {
        loop {
            let next = self.run_timers(Instant::now());
            match incoming.recv_timeout(next.saturating_duration_since(Instant::now())) {
                Ok((Event::Stop, _)) => return self.matrix.release_routes(|_, _| true),
                Ok((event, _ticket)) => self.handle(event),
                Err(_) => {}
            }
        }
    }

    /// Returns when there is next something to do.
    fn run_timers(&mut self, now: Instant) -> Instant {
        let matrix = &mut self.matrix;
        if self.player.run(now, |played| matrix.play(played)) {
            (matrix.out.report)(Report::Ended);
        }
        let has_sequencers = matrix.hear_sequencers();
        let sends_clock = matrix.router.is_routed(&Endpoint::Clock);
        while sends_clock && let Some(at) = matrix.out.clock.take_tick(now) {
            matrix.pass(&Endpoint::Clock, at, &[CLOCK]);
        }
        matrix.out.protocols.rtp.iter_mut().for_each(|rtp| rtp.guard(now));
        if now >= self.tended + TEND_INTERVAL {
            self.tend(now);
        }
        let out = &self.matrix.out;
        let timers = [
            self.player.due(),
            has_sequencers.then(|| now + SEQUENCER_INTERVAL),
            out.clock.due(now).filter(|_| sends_clock),
            out.protocols.rtp.as_ref().and_then(Rtp::guard_due),
        ];
        timers.into_iter().flatten().fold(self.tended + TEND_INTERVAL, Instant::min)
    }

    fn handle(&mut self, event: Event) {
        let (matrix, mut news) = (&mut self.matrix, Vec::new());
        match event {
            Event::Order(order) => self.obey(order),
            Event::Bytes(from, driver, at, bytes) => {
                let Some(Input { parser, sensed }) = self.inputs.get_mut(&(from.clone(), driver)) else {
                    return;
                };
                *sensed = (sensed.is_some() || bytes.contains(&ACTIVE_SENSING)).then(Instant::now);
                parser.feed(&bytes, |message| news.push(News::Message(from.clone(), at, message.to_vec())));
            }
            Event::Source(from, driver, is_there) => {
                matrix.release(&from);
                self.inputs.remove(&(from.clone(), driver));
                self.inputs.extend(is_there.then(|| ((from, driver), Input::default())));
            }
            Event::Destination(to, driver, Some(outlet)) => {
                drop(matrix.out.ports.insert((to, driver), outlet))
            }
            Event::Destination(to, driver, None) => {
                matrix.release_routes(|_, endpoint| *endpoint == to);
                matrix.out.ports.remove(&(to, driver));
            }
            Event::Datagram(datagram) => matrix.out.protocols.hear(&datagram, &mut news),
            Event::Found(finding) => {
                matrix.out.protocols.rtp.as_mut().map_or((), |rtp| rtp.note_finding(finding))
            }
            Event::Nothing | Event::Stop => {}
        }
        self.matrix.hear(news);
    }

    fn obey(&mut self, order: Order) {
        let (matrix, now) = (&mut self.matrix, Instant::now());
        match order {
            Order::Patch(routes, inlets) => {
                self.patched =
                    routes.iter().flat_map(|route| [route.from.clone(), route.to.clone()]).collect();
                matrix.patch(routes, inlets, now);
            }
            Order::Network(network) => self.configure(network),
            Order::Transport(transport) => {
                self.player.set(transport, now, |played| matrix.play(played));
                self.report_status(now);
            }
            Order::Tempo(tempo) => matrix.out.clock.tempo = tempo,
            Order::Run(is_running) => {
                matrix.pass(&Endpoint::Clock, now, &[if is_running { START } else { STOP }])
            }
            Order::Send(to, message) => matrix.out.deliver(&Endpoint::Control, &to, now, &message),
            Order::Learn(is_learning) => matrix.is_learning = is_learning,
            Order::Watch(is_watched) => {
                matrix.out.monitor =
                    is_watched.then(|| matrix.out.monitor.take().unwrap_or_else(Monitor::default))
            }
            Order::Subscribe(owner, entry, true) => {
                matrix.out.protocols.moe.iter_mut().for_each(|moe| moe.subscribe(owner, entry))
            }
            Order::Subscribe(_, entry, false) => {
                matrix.out.protocols.moe.iter_mut().for_each(|moe| moe.unsubscribe(entry))
            }
            Order::Panic => matrix.panic(),
        }
    }

    fn configure(&mut self, network: Network) {
        let mut news = Vec::new();
        self.matrix.release_routes(|out, endpoint| out.protocols.would_close(&network, endpoint));
        self.matrix.out.protocols.configure(network, &mut news);
        self.matrix.hear(news);
        self.tend(Instant::now());
    }

    fn tend(&mut self, now: Instant) {
        let (out, mut news) = (&mut self.matrix.out, Vec::new());
        self.tended = now;
        for ((from, _), input) in &mut self.inputs {
            news.extend(
                input
                    .sensed
                    .take_if(|sensed| *sensed + SENSING_LIMIT < now)
                    .map(|_| News::Gone(from.clone())),
            );
        }
        out.clock.forget_silent(now);
        out.protocols.tend(now, &self.patched, &mut news);
        out.monitor.as_mut().and_then(Monitor::take).map(Report::Traffic).into_iter().for_each(&out.report);
        self.matrix.hear(news);
        self.report_status(now);
    }

    fn report_status(&mut self, now: Instant) {
        let out = &self.matrix.out;
        let sources: BTreeSet<_> = self.inputs.keys().map(|(port, _)| port).collect();
        let destinations: BTreeSet<_> = out.ports.keys().map(|(port, _)| port).collect();
        let present = |port: &&Endpoint| Present {
            endpoint: (*port).clone(),
            source: sources.contains(port),
            destination: destinations.contains(port),
        };
        let mut status = Status {
            clock_source: out.clock.source().cloned(),
            place: self.player.place(now),
            ..out.protocols.status()
        };
        status.endpoints.splice(..0, sources.union(&destinations).map(present));
        if status != self.reported {
            self.reported = status.clone();
            (out.report)(Report::Status(status));
        }
    }
}
