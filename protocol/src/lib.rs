//! What the host, the gateway and the web client agree on: the parameter table, addresses, the
//! show and its file format, commands, and OSC framing.
//!
//! Everything here is plain data that any thread may use, natively or in WebAssembly. The crate
//! depends on no other part of Foldback and does no I/O.

/// Gives a type its place in JSON as the text that it displays and parses.
macro_rules! stored_as_text {
    ($name:ident) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                <String as serde::Deserialize>::deserialize(deserializer)?
                    .parse()
                    .map_err(serde::de::Error::custom)
            }
        }
    };
}

mod address;
mod channel_set;
pub mod curves;
pub mod effects;
mod id;
pub mod instruments;
pub mod limits;
pub mod meters;
pub mod midi;
mod node;
pub mod osc;
pub mod param;
pub mod plugin;
mod refusal;
pub mod replies;
pub mod rights;
pub mod show;
mod tap_tempo;
mod units;

pub use address::{Address, Owner};
pub use channel_set::ChannelSet;
pub use id::{GroupId, InsertId, Key, SendId, TrackId};
pub use node::{Node, Port};
pub use param::{Param, Value, Values};
pub use refusal::{Code, Refusal, quoted};
pub use tap_tempo::TapTempo;
pub use units::{Decibels, Frames, Hertz};
