//! The thread through which all MIDI passes.

mod destinations;
mod matrix;
mod messages;
mod monitor;
mod protocols;
mod switchboard;

use std::{
    io,
    net::IpAddr,
    sync::mpsc,
    thread::{self, JoinHandle},
};

pub use messages::{Event, Feed, Network, News, Order, Report, Status, Ticket};

use self::{destinations::Destinations, protocols::Protocols, switchboard::Switchboard};
use crate::{JackPorts, ports};

/// The desk's end of the hub. Dropping it lets go of every note, and leaves every session.
pub struct Hub {
    feed: Feed,
    thread: Option<JoinHandle<()>>,
}

impl Hub {
    /// Network protocols listen on `bind`, once they are turned on.
    pub fn spawn(bind: IpAddr, report: impl Fn(Report) + Send + 'static) -> io::Result<Self> {
        let (events, incoming) = mpsc::channel();
        let feed = Feed::new(events);
        let destinations = Destinations::new(Protocols::new(bind, feed.another()), Box::new(report));
        let thread = thread::Builder::new()
            .name("midi".to_owned())
            .spawn(move || Switchboard::new(destinations).run(&incoming))?;
        ports::watch_system(feed.another())?;
        Ok(Self { feed, thread: Some(thread) })
    }

    /// Never waits.
    pub fn order(&self, order: Order) {
        self.feed.send(Event::Order(order));
    }

    /// What joins a running JACK server's ports to the hub, for as long as its result is kept.
    ///
    /// JACK's library frees every client that is left when a server has died and another client is
    /// opened. So whoever opens and closes the audio's clients must do the same with this one.
    pub fn jack_opener(&self) -> impl Fn() -> Option<JackPorts> + Send + 'static {
        let feed = self.feed.another();
        move || JackPorts::open(feed.another())
    }
}

impl Drop for Hub {
    fn drop(&mut self) {
        self.feed.send(Event::Stop);
        self.thread.take().map(JoinHandle::join);
    }
}
