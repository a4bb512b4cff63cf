//! The matrix at work.

use std::collections::HashMap;

use foldback_protocol::midi::{Endpoint, HeldNotes, Route, message::NOTE_OFF};

struct Running {
    route: Route,
    /// As the destination has it.
    held: HeldNotes,
}

/// Passes messages along routes, and remembers what each route is holding down.
#[derive(Default)]
pub struct Router(HashMap<Endpoint, Vec<Running>>);

impl Running {
    fn release(&mut self, deliver: &mut impl FnMut(&Endpoint, &Endpoint, &[u8])) {
        // A pedal's number may be a fader on a surface, which must stay where it is.
        let is_wanted =
            |release: &[u8; 3]| self.route.to != Endpoint::Control || release[0] & 0xF0 == NOTE_OFF;
        self.held
            .release()
            .filter(is_wanted)
            .for_each(|release| deliver(&self.route.from, &self.route.to, &release));
    }
}

impl Router {
    /// Replaces the routes. Each that has gone or changed lets go of its notes and pedals, which
    /// `deliver` is given with the source and the destination.
    pub fn set(&mut self, routes: Vec<Route>, mut deliver: impl FnMut(&Endpoint, &Endpoint, &[u8])) {
        let mut old: HashMap<u32, Running> =
            self.0.drain().flat_map(|(_, all)| all).map(|running| (running.route.id, running)).collect();
        for route in routes {
            let is_same = old.get(&route.id).is_some_and(|old| old.route == route);
            let held =
                is_same.then(|| old.remove(&route.id)).flatten().map(|old| old.held).unwrap_or_default();
            self.0.entry(route.from.clone()).or_default().push(Running { route, held });
        }
        old.values_mut().for_each(|running| running.release(&mut deliver));
    }

    /// Delivers one whole message wherever it is routed.
    pub fn pass(&mut self, from: &Endpoint, bytes: &[u8], mut deliver: impl FnMut(&Endpoint, &[u8])) {
        let mut reached = [Endpoint::Control, Endpoint::Scenes, Endpoint::Clock].map(|own| (own, false));
        for Running { route, held } in self.0.get_mut(from).into_iter().flatten() {
            let Some(status) = route.pass(bytes[0]) else { continue };
            // Through two routes that overlap, a toggle would flip twice.
            if reached.iter_mut().any(|(own, has_it)| *own == route.to && std::mem::replace(has_it, true)) {
                continue;
            }
            let moved = [status, bytes.get(1).copied().unwrap_or(0), bytes.get(2).copied().unwrap_or(0)];
            let bytes = moved.get(..bytes.len()).unwrap_or(bytes);
            held.follow(bytes);
            deliver(&route.to, bytes);
        }
    }

    /// Lets go of all that a source is holding.
    pub fn release(&mut self, from: &Endpoint, mut deliver: impl FnMut(&Endpoint, &[u8])) {
        for running in self.0.get_mut(from).into_iter().flatten() {
            running.release(&mut |_, to, release| deliver(to, release));
        }
    }

    /// Whether a source goes anywhere.
    pub fn is_routed(&self, from: &Endpoint) -> bool {
        self.0.contains_key(from)
    }

    /// Every route.
    pub fn routes(&self) -> impl Iterator<Item = &Route> {
        self.0.values().flatten().map(|running| &running.route)
    }
}
