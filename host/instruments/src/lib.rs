//! The built-in instruments, and the envelopes, filters, interpolation and tunings that they share.
//!
//! An instrument's processor belongs to the audio thread, where it never allocates, frees, locks
//! or does I/O. Its handle belongs to whoever owns the show, and passes it files that were read
//! on yet another thread.
//!
//! The crate depends on `foldback-protocol` and `foldback-engine`, and opens no file itself.

mod dsp;
mod groovebox;
mod handle;
pub mod material;
mod patch;
mod playing;
mod soundfont;
mod touchsynth;
pub mod tuning;

pub use groovebox::Sample;
pub use handle::Handle;
pub use patch::{Asset, Assets};
pub use soundfont::{Bank, Progress};
