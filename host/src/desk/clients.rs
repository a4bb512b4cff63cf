//! Who is connected, and what they may do.

use std::{collections::BTreeMap, sync::Arc};

use constant_time_eq::constant_time_eq;
use foldback_protocol::{Code, Refusal, TrackId, limits, param::Permission};

use super::{Desk, meters::MeterFeed, plugins::HeldNotes, subscriptions::Prefixes};
use crate::server::Outbox;

/// Names a connection; later ones have higher numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ClientId(u64);

/// Why a client has the rights that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// It can only ping and sign in.
    Stranger,
    /// It is on the host's own machine, and has every right.
    LocalOperator,
    /// It gave the administrator's token, and has every right.
    Administrator,
}

pub struct Client {
    pub outbox: Arc<Outbox>,
    standing: Standing,
    pub prefixes: Prefixes,
    pub meters: Option<MeterFeed>,
    pub listening: Option<TrackId>,
    pub spectrum: Option<TrackId>,
    pub held_notes: HeldNotes,
    /// The one show that its changes are meant for, by serial number.
    pinned: Option<i32>,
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
    pub fn admit(&mut self, outbox: Arc<Outbox>, standing: Standing) -> Result<ClientId, Refusal> {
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
            prefixes: Prefixes::default(),
            meters: None,
            listening: None,
            spectrum: None,
            held_notes: HeldNotes::default(),
            pinned: None,
        };
        self.clients.by_id.insert(self.clients.last_id, client);
        Ok(self.clients.last_id)
    }

    /// Forgets a connection, and closes it if it is still open.
    pub fn dismiss(&mut self, id: ClientId) {
        if let Some(client) = self.clients.by_id.remove(&id) {
            client.outbox.close();
            self.release_notes(client.held_notes);
            self.attach_listeners();
        }
    }

    pub fn authorise(&mut self, id: ClientId, permission: Permission) -> Result<(), Refusal> {
        let client = self.clients.get_mut(id)?;
        if client.standing != Standing::Stranger {
            let is_late = client.pinned.is_some_and(|serial| serial != self.show_serial);
            if is_late && matches!(permission, Permission::Mix | Permission::Patch) {
                return Err(Code::Invalid.because("another show has just been opened"));
            }
            return Ok(());
        }
        let action = match permission {
            Permission::View => "see this mixer",
            Permission::Mix => "change the mix",
            Permission::Patch => "change tracks or routing",
            Permission::Files => "work with shows and media",
            Permission::System => "change the settings",
        };
        Err(Code::Denied.because(format!("sign in to {action}")))
    }

    /// Ids mean other tracks in another show, so a fader move that crosses a change of show could
    /// open a microphone.
    pub fn pin(&mut self, id: ClientId, serial: i32) -> Result<(), Refusal> {
        self.clients.get_mut(id).map(|client| client.pinned = Some(serial))
    }

    /// Takes away the rights that a connection had for coming from this machine.
    pub fn treat_as_remote(&mut self, id: ClientId) -> Result<(), Refusal> {
        self.clients.get_mut(id)?.standing = Standing::Stranger;
        Ok(())
    }

    pub fn authenticate(&mut self, id: ClientId, token: &str) -> Result<(), Refusal> {
        if !constant_time_eq(token.as_bytes(), self.token.as_bytes()) {
            return Err(
                Code::Denied.because("that sign-in link is not valid for this mixer, or has been replaced")
            );
        }
        let standing = &mut self.clients.get_mut(id)?.standing;
        if *standing == Standing::Stranger {
            *standing = Standing::Administrator;
        }
        Ok(())
    }

    pub fn token(&self) -> &str {
        &self.token
    }

    /// Closes every connection that came in by the old token, except the one that asked.
    pub fn replace_token(&mut self, asker: ClientId, token: String) {
        self.token = token;
        let by_token = |(id, client): (&ClientId, &Client)| {
            (client.standing == Standing::Administrator && *id != asker).then_some(*id)
        };
        for id in self.clients.by_id.iter().filter_map(by_token).collect::<Vec<_>>() {
            self.dismiss(id);
        }
    }
}
