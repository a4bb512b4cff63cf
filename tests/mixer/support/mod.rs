mod audio;
mod client;
mod jack;
mod machines;
mod process;

use std::time::{Duration, Instant};

pub use audio::*;
pub use client::*;
pub use jack::*;
pub use machines::*;
pub use process::*;

/// Longer than anything should take on a busy machine; it only bounds a failure.
pub const PATIENCE: Duration = Duration::from_secs(30);

#[track_caller]
pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !holds() {
        assert!(Instant::now() < deadline, "it never happened that {what}");
        std::thread::sleep(Duration::from_millis(25));
    }
}

/// A list of OSC arguments of mixed types.
#[macro_export]
macro_rules! args {
    ($($argument:expr),*) => { vec![$(rosc::OscType::from($argument)),*] };
}
