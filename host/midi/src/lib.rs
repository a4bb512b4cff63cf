//! MIDI: ports, the matrix, the clock, the file player, control surfaces, MoE and RTP-MIDI.
//!
//! One thread, the *hub*, owns the routes and every destination, so that no note waits for the
//! desk. Each port and socket has a reader that stamps what arrives and passes it on. What would
//! change the show goes back to the desk as a [`Report`], and there [`Surfaces`] makes sense of it.
//!
//! The crate depends on `foldback-protocol`, and on `foldback-engine` for the way into an insert.

mod bytes;
mod clock;
mod file;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
mod hub;
mod inlets;
mod moe;
mod parser;
mod player;
mod ports;
mod router;
mod rtp;
mod socket;
mod surface;

#[cfg(test)]
mod properties;

pub use file::{Cursor, Song};
pub use hub::{Hub, Network, Order, Report, Status, Ticket};
pub use inlets::{Inlets, inlets, reached, sequencers};
pub use moe::MoeSettings;
pub use player::Transport;
pub use ports::JackPorts;
pub use router::Router;
pub use rtp::RtpSettings;
pub use surface::{Learner, Place, SceneSelector, Surfaces};
