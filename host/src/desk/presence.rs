//! Who is here, and whose finger is on what.

use std::{
    collections::BTreeMap,
    net::IpAddr,
    sync::Arc,
    time::{Duration, Instant},
};

use foldback_protocol::{
    Address, Code, Param, Refusal, Value,
    replies::{Held, Presence},
    rights::Permission,
};

use super::{ClientId, Desk, Standing, clients::Client};

/// Controls that one connection can hold.
const FINGERS: usize = 16;
/// So that two hundred arrivals are not two hundred lists for everyone.
const ROLL_INTERVAL: Duration = Duration::from_secs(1);

/// Whose work something is. It outlasts a connection.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Person {
    User(Arc<str>),
    /// Anyone else is known by where they are.
    At(Origin),
    /// Every surface and clock.
    Midi,
}

/// Where a connection comes from. A program is not the browser on the same machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub address: IpAddr,
    pub is_browser: bool,
}

pub struct Roll {
    present: Value,
    called: Instant,
}

impl Roll {
    pub fn new() -> Self {
        Self { present: Value::list([(); 0]), called: Instant::now() }
    }
}

fn name_of(client: &Client) -> String {
    match client.standing {
        Standing::User(_) => client.rights.user.clone(),
        Standing::LocalOperator if client.origin.is_browser => "The host's own screen".to_owned(),
        Standing::LocalOperator => "A program on the host".to_owned(),
        Standing::Administrator => format!("Administrator at {}", client.origin.address),
        Standing::Stranger => format!("Guest at {}", client.origin.address),
    }
}

impl Desk {
    pub(super) fn person(&mut self, id: ClientId) -> Result<Person, Refusal> {
        let client = self.clients.get_mut(id)?;
        Ok(if client.rights.user.is_empty() {
            Person::At(client.origin)
        } else {
            Person::User(client.rights.user.as_str().into())
        })
    }

    /// Only what one may set can be held.
    pub fn hold(&mut self, id: ClientId, address: Address, is_held: bool) -> Result<(), Refusal> {
        if is_held {
            self.authorise_on(id, address.param.permission_to_set()?, address.owner)?;
        }
        let (person, holding) = (self.person(id)?, &mut self.clients.get_mut(id)?.holding);
        holding.retain(|other| *other != address);
        if is_held && holding.len() >= FINGERS {
            return Err(Code::Limit.because(format!("a connection holds at most {FINGERS} controls")));
        } else if holding.is_empty() {
            self.history.end_gesture(&person);
        }
        holding.extend(is_held.then_some(address));
        self.publish(Param::Holding.into());
        Ok(())
    }

    pub(super) fn call_the_roll(&mut self) {
        if self.roll.called.elapsed() < ROLL_INTERVAL {
            return;
        }
        let mut counts = BTreeMap::<String, usize>::new();
        self.clients
            .iter()
            .filter(|client| client.rights.has(Permission::View))
            .for_each(|client| *counts.entry(name_of(client)).or_default() += 1);
        let present =
            Value::list(counts.into_iter().map(|(name, connections)| Presence { name, connections }));
        if std::mem::replace(&mut self.roll, Roll { present, called: Instant::now() }).present
            != self.roll.present
        {
            self.publish(Param::Present.into());
        }
    }

    pub(super) fn presence_value(&self, param: Param) -> Option<Value> {
        let held = |(id, client): (ClientId, &Client)| {
            client
                .holding
                .iter()
                .map(|address| Held {
                    address: address.to_string(),
                    name: name_of(client),
                    connection: id.number(),
                })
                .collect::<Vec<_>>()
        };
        match param {
            Param::Present => Some(self.roll.present.clone()),
            Param::Holding => Some(Value::list(self.clients.numbered().flat_map(held))),
            _ => None,
        }
    }
}
