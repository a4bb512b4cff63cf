//! Telling clients about values.

use std::collections::HashSet;

use foldback_protocol::{
    Address, Code, InsertId, Param, Refusal, SendId, TrackId, limits,
    osc::Response,
    param::{Permission, Scope},
};

use super::{ClientId, Desk};
use crate::server::{Packet, Topic};

/// What one client is subscribed to. A prefix covers whole parts: `/track/1` is not `/track/10`.
#[derive(Default)]
pub struct Prefixes(HashSet<String>);

impl Prefixes {
    /// A detail is covered only from its owner down, not by the empty prefix or by `/insert`.
    fn cover(&self, path: &str, is_detail: bool) -> bool {
        !self.0.is_empty()
            && ancestors(path).skip(if is_detail { 2 } else { 0 }).any(|prefix| self.0.contains(prefix))
    }
}

/// The empty prefix, `/track`, `/track/1` and `/track/1/gain`, for the last of these.
fn ancestors(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(at, _)| &path[..at]).chain([path])
}

impl Desk {
    pub fn subscribe(&mut self, id: ClientId, given: String) -> Result<(), Refusal> {
        self.authorise(id, Permission::View)?;
        let prefix = given.trim_end_matches('/');
        let is_under = |address: &Address| ancestors(&address.to_string()).any(|ancestor| ancestor == prefix);
        let current: Vec<_> = self
            .candidates(prefix)
            .into_iter()
            .filter(is_under)
            .filter_map(|address| Some((address, self.packet(address)?)))
            .collect();

        let client = self.clients.get_mut(id)?;
        if client.prefixes.0.len() >= limits::SUBSCRIPTIONS && !client.prefixes.0.contains(prefix) {
            return Err(Code::Limit
                .because(format!("a connection has at most {} subscriptions", limits::SUBSCRIPTIONS)));
        }
        client.prefixes.0.insert(prefix.to_owned());
        for (address, packet) in current {
            client.outbox.answer_read(address, packet);
        }
        client.outbox.send(Response::Synced(given));
        Ok(())
    }

    pub fn unsubscribe(&mut self, id: ClientId, prefix: &str) -> Result<(), Refusal> {
        self.clients.get_mut(id)?.prefixes.0.remove(prefix.trim_end_matches('/'));
        Ok(())
    }

    /// Sends a value to everyone who is subscribed to it.
    pub(super) fn publish(&self, address: Address) {
        let (path, is_detail) = (address.to_string(), self.is_detail(address));
        let mut audience =
            self.clients.iter().filter(|client| client.prefixes.cover(&path, is_detail)).peekable();
        if let Some(packet) = audience.peek().and_then(|_| self.packet(address)) {
            audience.for_each(|client| client.outbox.update(Topic::Value(address), packet.clone()));
        }
    }

    fn packet(&self, address: Address) -> Option<Packet> {
        Some(Response::Value(address, self.value(address).ok()?).encode().into())
    }

    /// The addresses that could be under a prefix. Most prefixes name one track or send, and must
    /// not cost a walk over a large show.
    fn candidates(&self, prefix: &str) -> Vec<Address> {
        let mut parts = prefix.split('/').skip(1);
        match (parts.next(), parts.next().and_then(|id| id.parse().ok())) {
            (Some("track"), Some(id)) => {
                Param::within(Scope::AUDIO_TRACK).map(|param| TrackId(id).at(param)).collect()
            }
            (Some("send"), Some(id)) => SendId(id).addresses().collect(),
            (Some("insert"), Some(id)) => self
                .show
                .insert(InsertId(id))
                .into_iter()
                .flat_map(|(_, insert)| insert.addresses().chain(self.details(insert.id)))
                .collect(),
            (Some("track" | "send" | "insert" | "group"), _) => self.show.addresses().collect(),
            (Some(_), _) => Param::within(&[Scope::Host, Scope::Show]).map(Address::from).collect(),
            (None, _) => {
                Param::within(&[Scope::Host]).map(Address::from).chain(self.show.addresses()).collect()
            }
        }
    }
}
