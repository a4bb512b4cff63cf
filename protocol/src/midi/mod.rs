//! MIDI as the show and its clients know it: messages, endpoints, routes and mappings.

mod endpoint;
mod held;
mod mapping;
pub mod message;
mod route;
mod status;

pub use endpoint::{Din, Endpoint};
pub use held::HeldNotes;
pub use mapping::{Control, Mapping};
pub use route::Route;
pub use status::{Device, Heard, Peer, PeerState, Present, Subscription, Traffic};

pub use crate::show::words::{MessageKind, Mode};
use crate::{Code, Refusal};

/// Checks a channel as people count them. `lowest` is 0 where that stands for "any" or "the same".
pub fn channel(number: u32, lowest: u32) -> Result<u8, Refusal> {
    if (lowest..=16).contains(&number) {
        Ok(number as u8)
    } else {
        Err(Code::Invalid.because(format!("MIDI channels run from 1 to 16, not {number}")))
    }
}
