//! The host: everything around the engine that owns the show and makes the sound.
//!
//! - The *desk* is one task that owns the show and applies every change in order.
//! - The *server* has a task for each OSC connection. Slow work for a command happens there.
//! - The *storage* thread does all writing of shows and settings.
//! - The *device* thread opens, watches and reopens the sound card. On JACK, another keeps its connections and MIDI ports.
//! - A recording and a virtual soundcheck each have a thread while they last.
//! - Each file that an instrument needs has a thread while it is read.
//! - The MIDI *hub* has its own threads, in `foldback-midi`.
//! - The *scanner* thread finds plug-ins, and another watches the templates.
//!
//! It depends on `foldback-protocol`, `foldback-engine`, `foldback-instruments`, `foldback-midi`,
//! `foldback-plugins` and `foldback-pag`, and knows nothing of HTTP.

mod accounts;
mod audio_file;
mod desk;
mod device;
mod host;
mod recording;
mod render;
mod scanner;
mod server;
pub mod sign_in;
mod sounds;
mod storage;
mod templates;

pub use device::list_devices;
pub use host::{Host, Options};
pub use render::{Render, RenderOptions};
pub use scanner::list_plugins;
pub use sounds::read_tuning;
