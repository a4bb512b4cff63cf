//! What the host says about the MIDI around it.

use serde::{Deserialize, Serialize};

use super::Endpoint;

/// A port or a peer that is there now.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Present {
    /// What names it in a route.
    pub endpoint: Endpoint,
    /// Whether it can send.
    pub source: bool,
    /// Whether it can receive.
    pub destination: bool,
}

/// Sends one of an MoE device's channels to one channel of another device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Subscription {
    /// From 1 to 16.
    pub channel: u8,
    /// The last byte of the receiver's address.
    pub device: u8,
    /// From 1 to 16.
    pub to_channel: u8,
}

/// An MoE device.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Device {
    /// The last byte of its address.
    pub number: u8,
    /// Whether it is this mixer.
    pub own: bool,
    /// Its subscriptions.
    pub table: Vec<Subscription>,
}

/// How far an RTP-MIDI peer is from playing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PeerState {
    /// It is announced by mDNS, and will be invited once it is patched.
    Found,
    /// It has not accepted yet.
    Invited,
    /// It has a session.
    Connected,
    /// It has a session, and has stopped answering.
    Silent,
}

/// An RTP-MIDI peer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Peer {
    /// Empty until it has given one.
    pub name: String,
    /// Its address and control port.
    pub address: String,
    /// Whether it has a session.
    pub state: PeerState,
    /// In whole milliseconds, from synchronising clocks.
    pub round_trip: Option<u32>,
}

/// A message for the monitor.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heard {
    /// Its source.
    pub from: Endpoint,
    /// The message in words.
    pub text: String,
}

/// What has passed in a moment.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Traffic {
    /// Those that have sent anything.
    pub sources: Vec<Endpoint>,
    /// Those that have been sent anything.
    pub destinations: Vec<Endpoint>,
    /// The last messages other than clock ticks, the oldest first.
    pub messages: Vec<Heard>,
    /// How many came before those.
    pub skipped: usize,
}
