//! The mixer's clients of JACK besides the card: its connections and its MIDI ports.
//! They have a thread of their own, since a call to a frozen server does not return, and the device's thread must notice that.

use std::{
    path::PathBuf,
    sync::{
        Arc,
        mpsc::{self, RecvTimeoutError},
    },
    thread::{self, JoinHandle},
    time::Duration,
};

use foldback_midi::JackPorts;

use super::platform;

const LOOK_INTERVAL: Duration = Duration::from_millis(100);

pub type MidiOpener = Arc<dyn Fn() -> Option<JackPorts> + Send + Sync>;

pub struct SideClients {
    stop: mpsc::Sender<()>,
    thread: JoinHandle<()>,
}

impl SideClients {
    pub fn spawn(cables_file: PathBuf, open_midi: MidiOpener) -> Self {
        let (stop, stopped) = mpsc::channel();
        let attend = move || {
            let (mut cables, _midi_ports) = (platform::cables(&cables_file), open_midi());
            while stopped.recv_timeout(LOOK_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                cables.iter_mut().for_each(|look| look());
            }
        };
        Self { stop, thread: thread::spawn(attend) }
    }

    /// Returns when they have closed, which is never while the server is frozen.
    pub fn close(self) {
        drop(self.stop);
        // A panic there has been printed, and leaves nothing more to close.
        let _ = self.thread.join();
    }
}
