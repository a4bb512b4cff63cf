//! Audio files as streams of samples, read away from the audio thread.

mod coded;
mod feeder;
mod file;
mod playback;
mod wav;

pub use feeder::{Feeder, Progress, REFILL_INTERVAL, stereo_ring};
pub use file::AudioFile;
pub use playback::Playback;
