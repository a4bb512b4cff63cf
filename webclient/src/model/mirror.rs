//! The client's copy of the host's values, with the user's own changes laid over it.
//!
//! An own change is shown until the host has confirmed the batch that carried it and the control
//! has been let go. From then on the host's value is shown, whatever it is. So a fader neither
//! fights the finger nor replays its own echoes, and every screen ends on the same value.

use std::collections::{HashMap, HashSet};

use foldback_protocol::{Address, Value};

/// On a slow network, later moves wait and replace one another rather than pile up in the socket.
const BATCHES_UNDER_WAY: u32 = 8;

/// Names one sending of changes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Batch(u32);

#[derive(Debug)]
struct Own {
    value: Value,
    /// The batch that carried it, or will.
    batch: Batch,
}

/// Every value that the client knows.
#[derive(Debug, Default)]
pub struct Mirror {
    host: HashMap<Address, Value>,
    own: HashMap<Address, Own>,
    held: HashSet<Address>,
    unsent: Vec<Address>,
    sent: Batch,
    confirmed: Batch,
}

impl Mirror {
    /// What to draw. A value that has not arrived yet is its default.
    pub fn shown(&self, address: Address) -> Value {
        let known = self.own.get(&address).map(|own| &own.value).or_else(|| self.host.get(&address));
        known.cloned().unwrap_or_else(|| address.param.spec().kind.default_value())
    }

    /// Takes a value from the host. Returns whether what is drawn changes.
    pub fn hear(&mut self, address: Address, value: Value) -> bool {
        let is_new = self.host.get(&address) != Some(&value);
        self.host.insert(address, value);
        is_new && !self.own.contains_key(&address)
    }

    /// Makes an own change, to go out with the next batch.
    pub fn set(&mut self, address: Address, value: Value) {
        self.own.insert(address, Own { value, batch: Batch(self.sent.0 + 1) });
        if !self.unsent.contains(&address) {
            self.unsent.push(address);
        }
    }

    /// Shows a value on a held control without sending it.
    pub fn preview(&mut self, address: Address, value: Value) {
        self.own.entry(address).and_modify(|own| own.value = value);
    }

    /// Pins a control where it is drawn, for as long as a finger is on it.
    pub fn hold(&mut self, address: Address) {
        let value = self.shown(address);
        self.own.entry(address).or_insert(Own { value, batch: self.confirmed });
        self.held.insert(address);
    }

    /// Lets go of a control. Returns the addresses to draw again.
    pub fn release(&mut self, address: Address) -> Vec<Address> {
        self.held.remove(&address);
        self.settle()
    }

    /// Whether the host is keeping up with the batches.
    pub fn has_room(&self) -> bool {
        self.sent.0 - self.confirmed.0 < BATCHES_UNDER_WAY
    }

    /// The changes that have not been sent, if there are any.
    pub fn take_batch(&mut self) -> Option<(Batch, Vec<(Address, Value)>)> {
        let unsent = std::mem::take(&mut self.unsent);
        let changes: Vec<_> = unsent.into_iter().map(|address| (address, self.shown(address))).collect();
        (!changes.is_empty()).then(|| {
            self.sent.0 += 1;
            (self.sent, changes)
        })
    }

    /// Notes that the host has handled a batch. Returns the addresses to draw again.
    pub fn confirm(&mut self, batch: Batch) -> Vec<Address> {
        self.confirmed = self.confirmed.max(batch);
        self.settle()
    }

    /// Drops every own change, since none may be replayed. Returns the addresses to draw again.
    pub fn disconnect(&mut self) -> Vec<Address> {
        self.unsent.clear();
        self.held.clear();
        self.confirmed = self.sent;
        self.own.drain().map(|(address, _)| address).collect()
    }

    fn settle(&mut self) -> Vec<Address> {
        let settled =
            self.own.extract_if(|address, own| own.batch <= self.confirmed && !self.held.contains(address));
        settled.map(|(address, _)| address).collect()
    }
}

#[cfg(test)]
mod tests {
    use foldback_protocol::{Param, TrackId};

    use super::*;

    fn fader() -> Address {
        TrackId(1).at(Param::Gain)
    }

    fn send(mirror: &mut Mirror, level: f32) -> Batch {
        mirror.set(fader(), level.into());
        mirror.take_batch().unwrap().0
    }

    #[test]
    fn late_echoes_do_not_move_a_fader_back() {
        let mut mirror = Mirror::default();
        let (first, second) = (send(&mut mirror, -1.0), send(&mut mirror, -2.0));
        assert!(!mirror.hear(fader(), (-1.0).into()));
        assert_eq!(mirror.confirm(first), []);
        assert_eq!(mirror.shown(fader()), (-2.0).into());
        mirror.hear(fader(), (-2.0).into());
        mirror.confirm(second);
        assert!(mirror.hear(fader(), (-9.0).into()));
    }

    #[test]
    fn a_held_fader_ignores_others_and_then_settles_on_the_host() {
        let mut mirror = Mirror::default();
        mirror.hold(fader());
        let batch = send(&mut mirror, -1.0);
        mirror.confirm(batch);
        mirror.hear(fader(), (-30.0).into());
        assert_eq!(mirror.shown(fader()), (-1.0).into());
        assert_eq!(mirror.release(fader()), [fader()]);
        assert_eq!(mirror.shown(fader()), (-30.0).into());
    }

    #[test]
    fn a_refused_change_springs_back() {
        let mut mirror = Mirror::default();
        let batch = send(&mut mirror, 6.0);
        mirror.confirm(batch);
        assert_eq!(mirror.shown(fader()), 0.0.into());
    }

    #[test]
    fn a_slow_network_gets_only_the_newest_move_and_a_dead_one_gets_none() {
        let mut mirror = Mirror::default();
        while mirror.has_room() {
            send(&mut mirror, -1.0);
        }
        mirror.set(fader(), (-2.0).into());
        mirror.set(fader(), (-3.0).into());
        assert_eq!(mirror.take_batch().unwrap().1, [(fader(), (-3.0).into())]);
        mirror.set(fader(), (-4.0).into());
        mirror.disconnect();
        assert_eq!((mirror.take_batch(), mirror.shown(fader()), mirror.has_room()), (None, 0.0.into(), true));
    }
}
