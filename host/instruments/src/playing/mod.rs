//! What every instrument does with MIDI: it keeps each channel's state, hands out voices, and cuts
//! time at each event.

mod channel;
mod keyboard;
mod player;
mod voices;

pub use channel::Channel;
pub use keyboard::Action;
pub use player::{Moment, Player, Sound, Stage, TICK};
pub use voices::{Note, Voices};

pub const CHANNELS: usize = 16;
