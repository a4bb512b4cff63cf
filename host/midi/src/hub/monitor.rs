//! Gathers what passes, for the activity lights and the monitor.

use std::collections::{BTreeSet, VecDeque};

use foldback_protocol::midi::{
    Endpoint, Heard, Traffic,
    message::{CLOCK, describe},
};

/// The most messages in one report.
const LISTED: usize = 32;

#[derive(Default)]
pub struct Monitor {
    sources: BTreeSet<Endpoint>,
    destinations: BTreeSet<Endpoint>,
    messages: VecDeque<(Endpoint, Vec<u8>)>,
    skipped: usize,
}

impl Monitor {
    pub fn heard(&mut self, from: &Endpoint, message: &[u8]) {
        self.sources.insert(from.clone());
        if message != [CLOCK] {
            self.skipped += self.messages.drain(..self.messages.len().saturating_sub(LISTED - 1)).count();
            self.messages.push_back((from.clone(), message.to_vec()));
        }
    }

    pub fn sent(&mut self, to: &Endpoint) {
        self.destinations.insert(to.clone());
    }

    /// `None` if nothing has passed.
    pub fn take(&mut self) -> Option<Traffic> {
        let Self { sources, destinations, messages, skipped } = std::mem::take(self);
        let messages =
            messages.into_iter().map(|(from, message)| Heard { from, text: describe(&message) }).collect();
        let traffic = Traffic {
            sources: Vec::from_iter(sources),
            destinations: Vec::from_iter(destinations),
            messages,
            skipped,
        };
        (traffic != Traffic::default()).then_some(traffic)
    }
}
