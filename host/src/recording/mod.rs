//! Takes: writing them, keeping them, and playing them back. None of it runs on the audio thread or the desk.

mod playback;
mod recorder;
pub mod takes;
mod wav;

pub use playback::{Playback, Rings};
pub use recorder::{BACKLOG, CUT_OFF, Channel, Recorder};
pub use wav::Format;
