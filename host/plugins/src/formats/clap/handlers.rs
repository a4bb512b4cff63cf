//! What a CLAP plug-in can ask of its host. Each wish is noted, and seen to on the main thread.

use std::{
    cell::Cell,
    io::{Write, stderr},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
    thread::{self, ThreadId},
};

use clack_extensions::{
    audio_ports::{AudioPortRescanFlags, HostAudioPorts, HostAudioPortsImpl},
    latency::{HostLatency, HostLatencyImpl},
    log::{HostLog, HostLogImpl, LogSeverity},
    note_ports::{HostNotePorts, HostNotePortsImpl, NoteDialects, NotePortRescanFlags},
    params::{HostParams, HostParamsImplMainThread, HostParamsImplShared, ParamClearFlags, ParamRescanFlags},
    state::{HostState, HostStateImpl},
    thread_check::{HostThreadCheck, HostThreadCheckImpl},
};
use clack_host::prelude::*;

thread_local! {
    pub static IS_AUDIO_THREAD: Cell<bool> = const { Cell::new(false) };
}

pub struct Handlers;

impl HostHandlers for Handlers {
    type Shared<'a> = Shared;
    type MainThread<'a> = MainThread<'a>;
    type AudioProcessor<'a> = ();

    fn declare_extensions(builder: &mut HostExtensions<Self>, _shared: &Shared) {
        builder
            .register::<HostAudioPorts>()
            .register::<HostLatency>()
            .register::<HostLog>()
            .register::<HostNotePorts>()
            .register::<HostParams>()
            .register::<HostState>()
            .register::<HostThreadCheck>();
    }
}

pub struct Shared {
    main_thread: ThreadId,
    pub restart: AtomicBool,
    pub callback: AtomicBool,
    pub describe: AtomicBool,
    pub latency: AtomicBool,
    pub save: AtomicBool,
}

impl Shared {
    /// Call it on the main thread.
    pub fn new() -> Self {
        let [restart, callback, describe, latency, save] = [false; 5].map(AtomicBool::new);
        Self { main_thread: thread::current().id(), restart, callback, describe, latency, save }
    }
}

impl SharedHandler<'_> for Shared {
    fn request_restart(&self) {
        self.restart.store(true, Relaxed);
    }

    /// A plug-in is never put to sleep.
    fn request_process(&self) {}

    fn request_callback(&self) {
        self.callback.store(true, Relaxed);
    }
}

impl HostParamsImplShared for Shared {
    /// The next block does it.
    fn request_flush(&self) {}
}

impl HostLogImpl for Shared {
    fn log(&self, severity: LogSeverity, message: &str) {
        if severity > LogSeverity::Info {
            let _ = writeln!(stderr(), "{message}");
        }
    }
}

impl HostThreadCheckImpl for Shared {
    fn is_main_thread(&self) -> bool {
        thread::current().id() == self.main_thread
    }

    fn is_audio_thread(&self) -> bool {
        IS_AUDIO_THREAD.get()
    }
}

pub struct MainThread<'a>(pub &'a Shared);

impl<'a> MainThreadHandler<'a> for MainThread<'a> {}

impl HostParamsImplMainThread for MainThread<'_> {
    /// Values are read all the time in any case.
    fn rescan(&self, flags: ParamRescanFlags) {
        self.0.describe.fetch_or(flags != ParamRescanFlags::VALUES, Relaxed);
    }

    /// There is no automation to clear.
    fn clear(&self, _id: ClapId, _flags: ParamClearFlags) {}
}

impl HostStateImpl for MainThread<'_> {
    fn mark_dirty(&self) {
        self.0.save.store(true, Relaxed);
    }
}

impl HostLatencyImpl for MainThread<'_> {
    fn changed(&self) {
        self.0.latency.store(true, Relaxed);
    }
}

/// Ports may change only while the plug-in is not active, and are read before each activation.
impl HostAudioPortsImpl for MainThread<'_> {
    fn is_rescan_flag_supported(&self, _flag: AudioPortRescanFlags) -> bool {
        true
    }

    fn rescan(&self, _flags: AudioPortRescanFlags) {}
}

impl HostNotePortsImpl for MainThread<'_> {
    fn supported_dialects(&self) -> NoteDialects {
        NoteDialects::CLAP | NoteDialects::MIDI
    }

    fn rescan(&self, _flags: NotePortRescanFlags) {}
}
