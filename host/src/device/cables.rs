//! Connections between the mixer and hardware that JACK does not count as its card, such as a stage box.
//! JACK forgets them when either end goes away, so they are remembered here and made again.

use std::{
    collections::BTreeMap,
    fs,
    path::PathBuf,
    time::{Duration, Instant},
};

use jack::{Client, ClientOptions, PortFlags};

use crate::storage::{decode, write_atomically};

/// A client that is leaving is disconnected a moment before its ports go. That must not look like a wish.
const FORGET_AFTER: Duration = Duration::from_secs(1);

/// The mixer's port without its client, whose name changes, and the other port in full.
type Cable = (String, String);

pub struct Cables {
    client: Client,
    file: PathBuf,
    /// When each was last seen in place. `None` while it is still to be made.
    wanted: BTreeMap<Cable, Option<Instant>>,
}

impl Cables {
    pub fn open(file: PathBuf) -> Option<Self> {
        let (client, _) = Client::new("foldback-cables", ClientOptions::NO_START_SERVER).ok()?;
        let stored = fs::read(&file).map_or(Ok(Vec::new()), |json| serde_json::from_str(&decode(&json).0));
        let stored: Vec<Cable> = stored
            .inspect_err(|error| {
                tracing::warn!("No JACK connections are made from {}: {error}.", file.display())
            })
            .unwrap_or_default();
        let wanted = stored.into_iter().map(|cable| (cable, None)).collect();
        let mut cables = Self { client, file, wanted };
        cables.look();
        Some(cables)
    }

    /// Notes what a user has connected or disconnected, and connects what has come back.
    pub fn look(&mut self) {
        let (client, now) = (&self.client, Instant::now());
        let (ports, before) = (own_ports(client), Vec::from_iter(self.wanted.keys().cloned()));
        self.wanted.extend(in_place(client, &ports).into_iter().map(|cable| (cable, Some(now))));
        self.wanted.retain(|(short, other), seen| {
            match (ports.get(short).filter(|_| client.port_by_name(other).is_some()), *seen) {
                (None, _) => *seen = None,
                (Some(_), Some(seen)) => return now - seen < FORGET_AFTER,
                (Some(own), None) => {
                    let (from, to) = if short.starts_with("in") { (other, own) } else { (own, other) };
                    // It fails until the other client is active, and is tried again.
                    let _ = client.connect_ports_by_name(from, to);
                }
            }
            true
        });
        if !self.wanted.keys().eq(&before) {
            self.store();
        }
    }

    fn store(&self) {
        let json = serde_json::to_vec(&Vec::from_iter(self.wanted.keys())).expect("strings serialise");
        if let Err(refusal) = write_atomically(&self.file, &json) {
            tracing::warn!("The JACK connections will not outlast this run: {refusal}.");
        }
    }
}

impl Drop for Cables {
    /// Keeps what was connected since the last look, which closing the card is about to undo.
    fn drop(&mut self) {
        let (count, made) = (self.wanted.len(), in_place(&self.client, &own_ports(&self.client)));
        self.wanted.extend(made.into_iter().map(|cable| (cable, None)));
        if self.wanted.len() > count {
            self.store();
        }
    }
}

/// Full names, by short ones.
fn own_ports(client: &Client) -> BTreeMap<String, String> {
    let pattern = format!("^cpal_client_{}_", std::process::id());
    let names = client.ports(Some(&pattern), None, PortFlags::empty());
    names.into_iter().filter_map(|name| Some((name.split_once(':')?.1.to_owned(), name))).collect()
}

/// Only hardware's ports are terminal. Programs such as recorders see to their own connections, and cpal to the card's.
fn in_place(client: &Client, own_ports: &BTreeMap<String, String>) -> Vec<Cable> {
    let is_hardware = |name: &String| {
        client.port_by_name(name).is_some_and(|port| port.flags().contains(PortFlags::IS_TERMINAL))
    };
    let cables = own_ports.iter().flat_map(|(short, own)| {
        let others = client.port_by_name(own).into_iter().flat_map(|port| port.get_connections());
        others
            .filter(|other| !other.starts_with("system:") && is_hardware(other))
            .map(|other| (short.clone(), other))
    });
    cables.collect()
}
