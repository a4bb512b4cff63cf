//! Audio files as streams of samples, read away from the audio thread.

mod decoder;
mod feeder;
mod playback;

pub use decoder::AudioFile;
pub use feeder::{Feeder, Progress, REFILL_INTERVAL, stereo_ring};
pub use playback::Playback;
