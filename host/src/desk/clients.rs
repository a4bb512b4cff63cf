//! Who is connected.

use std::{collections::BTreeMap, net::IpAddr, sync::Arc, time::Instant};

use foldback_protocol::{Address, Code, Param, Refusal, TrackId, limits, rights::Rights};

use super::{Desk, meters::MeterFeed, midi::Keys, presence::Origin, subscriptions::Prefixes};
use crate::server::Outbox;

/// Names a connection; later ones have higher numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ClientId(u64);

impl ClientId {
    pub fn number(self) -> u64 {
        self.0
    }
}

/// Why a client has the rights that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It has not signed in, and has the anonymous group's rights if there is one.
    Stranger,
    /// It is on the host's own machine, and has every right.
    LocalOperator,
    /// It gave the administrator's token, and has every right.
    Administrator,
    /// It gave the user's token that has this id.
    User(u32),
}

pub struct Client {
    pub outbox: Arc<Outbox>,
    pub standing: Standing,
    /// What follows from its standing.
    pub rights: Rights,
    pub origin: Origin,
    pub holding: Vec<Address>,
    pub prefixes: Prefixes,
    pub meters: Option<MeterFeed>,
    pub listening: Option<TrackId>,
    pub spectrum: Option<TrackId>,
    pub keys: Keys,
    /// When it last pinged, if it is a browser that does.
    pub pinged: Option<Instant>,
    pub watches_midi: bool,
    /// The one show that its changes are meant for, by serial number.
    pub pinned: Option<i32>,
}

#[derive(Default)]
pub struct Clients {
    by_id: BTreeMap<ClientId, Client>,
    last_id: ClientId,
}

impl Clients {
    pub fn get_mut(&mut self, id: ClientId) -> Result<&mut Client, Refusal> {
        self.by_id.get_mut(&id).ok_or_else(|| Code::Denied.because("this connection is being closed"))
    }

    pub fn standings(&self) -> Vec<(ClientId, Standing)> {
        self.by_id.iter().map(|(id, client)| (*id, client.standing)).collect()
    }

    pub fn numbered(&self) -> impl Iterator<Item = (ClientId, &Client)> {
        self.by_id.iter().map(|(id, client)| (*id, client))
    }

    pub fn iter(&self) -> impl Iterator<Item = &Client> {
        self.by_id.values()
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Client> {
        self.by_id.values_mut()
    }
}

impl Desk {
    /// Lets a connection in. On a full host the oldest stranger makes room, so that people who
    /// cannot sign in cannot keep out those who can.
    pub fn admit(
        &mut self,
        outbox: Arc<Outbox>,
        standing: Standing,
        origin: Origin,
    ) -> Result<ClientId, Refusal> {
        if self.clients.by_id.len() >= limits::CLIENTS {
            let stranger =
                self.clients.by_id.iter().find(|(_, client)| client.standing == Standing::Stranger);
            let full =
                || Code::Limit.because(format!("the host takes at most {} connections", limits::CLIENTS));
            self.dismiss(*stranger.ok_or_else(full)?.0);
        }
        self.clients.last_id.0 += 1;
        let client = Client {
            outbox,
            standing,
            rights: self.rights_of(standing).unwrap_or_default(),
            origin,
            holding: Vec::new(),
            prefixes: Prefixes::default(),
            meters: None,
            listening: None,
            spectrum: None,
            keys: Keys::default(),
            pinged: None,
            watches_midi: false,
            pinned: None,
        };
        self.clients.by_id.insert(self.clients.last_id, client);
        Ok(self.clients.last_id)
    }

    /// Forgets a connection, and closes it if it is still open.
    pub fn dismiss(&mut self, id: ClientId) {
        if let Some(client) = self.clients.by_id.remove(&id) {
            client.outbox.close();
            self.note_use(client.standing);
            (!client.holding.is_empty()).then(|| self.publish(Param::Holding.into()));
            self.midi_forget(id, client.keys);
            self.attach_listeners();
        }
    }

    /// A gateway has said where its browser is.
    pub fn locate(&mut self, id: ClientId, address: IpAddr) -> Result<(), Refusal> {
        self.clients.get_mut(id).map(|client| client.origin = Origin { address, is_browser: true })
    }

    /// Ids mean other tracks in another show, so a fader move that crosses a change of show could
    /// open a microphone.
    pub fn pin(&mut self, id: ClientId, serial: i32) -> Result<(), Refusal> {
        self.clients.get_mut(id).map(|client| client.pinned = Some(serial))
    }
}
