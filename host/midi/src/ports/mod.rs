//! The ports of this machine: JACK's, and those of the ALSA sequencer, CoreMIDI or Windows.

#[cfg(target_os = "linux")]
mod jack;
mod system;

use std::time::Instant;

#[cfg(target_os = "linux")]
pub use jack::JackPorts;
pub use system::watch_system;

/// What other programs know the mixer as.
const CLIENT: &str = "Foldback";

/// Whose a port is. Each has its own end of every virtual port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Driver {
    System,
    Jack,
}

impl Driver {
    pub const ALL: [Self; 2] = [Self::System, Self::Jack];
}

/// A port that can be sent to.
pub trait Outlet: Send {
    /// Sends one whole message, which happened at `at`.
    fn send(&mut self, at: Instant, message: &[u8]);
}

impl JackPorts {
    /// How long a new client of JACK is given for its first callback. JACK's library can leave one
    /// unwakeable, if another program's client came and went while it was being opened.
    pub const START_LIMIT: std::time::Duration = std::time::Duration::from_millis(500);
}

/// JACK is used only on Linux.
#[cfg(not(target_os = "linux"))]
pub enum JackPorts {}

#[cfg(not(target_os = "linux"))]
impl JackPorts {
    pub(crate) fn open(_: crate::hub::Feed) -> Option<Self> {
        None
    }
}
