//! The page's one link to the mixer: values, commands, meters, Listen and uploads.

mod connection;
pub mod download;
pub mod instruments;
pub mod learn;
pub mod listen;
pub mod meters;
pub mod midi;
pub mod plugins;
pub mod presence;
pub mod quantities;
pub mod refusals;
pub mod rights;
mod socket;
pub mod spectrum;
pub mod templates;
pub mod tracks;
pub mod upload;
mod values;

pub use connection::{
    Phase, answer, ask, has_been_live, is_live, phase, request, run, run_or, sign_in, sign_out,
};
pub use values::{hold, is_on, is_recording, items, number, preview, put, release, set, show_serial, text};

/// Connects, and stays connected.
pub fn start() {
    connection::start();
    rights::start();
    presence::start();
    meters::start();
    spectrum::start();
    listen::start();
    learn::start();
}
