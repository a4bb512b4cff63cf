//! The gateway: serves the web client, and bridges each browser's WebSocket to a TCP connection
//! of its own to the host.
//!
//! It holds no mixer state and runs as its own process, so it can die or be flooded without a gap
//! in the sound. It depends only on `foldback-protocol`.

mod bridge;
mod files;
mod listener;
mod server;
mod trust;

pub use files::WebClient;
pub use listener::Certificate;
pub use server::{Gateway, Options};
