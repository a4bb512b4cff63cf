//! Starting and stopping.

use std::{net::SocketAddr, path::PathBuf, sync::Arc};

use foldback_midi::Hub;
use foldback_protocol::{Code, Param, Refusal, Value, Values};
use tokio::net::TcpListener;

use crate::{
    audio_file::AudioFile,
    desk::{Access, Desk, DeskHandle, Threads},
    device::{self, DeviceThread},
    scanner::Scanner,
    server::{self, Services},
    sign_in,
    storage::{DataFolder, Library, Storage, read_users},
    templates::Watcher,
};

/// How to run a host.
#[derive(Clone, Debug)]
pub struct Options {
    /// Where shows, media and settings are kept.
    pub data_dir: PathBuf,
    /// Where to accept OSC connections.
    pub address: SocketAddr,
    /// Settings that hold for this run in place of the stored ones.
    pub overrides: Vec<(Param, Value)>,
    /// A file to loop into the virtual device's inputs.
    pub input_file: Option<PathBuf>,
    /// The most threads that the engine may use.
    pub threads: usize,
    /// Whether clients on this machine have every right without signing in.
    pub local_admin: bool,
    /// Whether the platform's usual folders are searched for plug-ins.
    pub system_plugins: bool,
}

/// A host that has its folder, its port and its show, and has begun to open its device.
pub struct Host {
    listener: TcpListener,
    address: SocketAddr,
    desk: Desk,
    services: Arc<Services>,
    _lock: std::fs::File,
}

impl Host {
    /// Does everything that can stop a host from starting. Call it inside a Tokio runtime.
    pub fn start(options: Options) -> Result<Self, Refusal> {
        if let Some(path) = &options.input_file {
            AudioFile::open(path)?;
        }
        let folder = DataFolder::new(options.data_dir);
        let lock = folder.claim()?;
        let (listener, address) = server::listen(options.address).map_err(|error| {
            Code::Failed.because(format!("cannot listen for OSC on {}: {error}", options.address))
        })?;
        let (accounts, users_notice) = read_users(&folder)?;
        let access = Access::new(sign_in::load_or_create_token(&folder)?, accounts, folder.clone());
        let (library, show, notice) = Library::open(folder.clone())?;
        let settings = with_overrides(library.settings().clone(), options.overrides)?;
        let storage = Storage::spawn(library);

        let (handle, inbox) = DeskHandle::new();
        let reports = handle.clone();
        let hub =
            Hub::spawn(address.ip(), move |report| reports.post(move |desk| desk.midi_reported(report)))
                .map_err(|error| Code::Failed.because(format!("cannot start MIDI: {error}")))?;
        let reports = handle.clone();
        let device = DeviceThread::spawn(
            device::Request::from(&settings),
            options.input_file,
            folder.cables_file(),
            options.threads,
            hub.jack_opener(),
            move |report| {
                reports.post(move |desk| desk.device_reported(report));
            },
        );
        let reports = handle.clone();
        let scanner = Scanner::spawn(folder.clone(), options.system_plugins, move |inventory| {
            reports.post(move |desk| desk.inventory_changed(inventory));
        });
        let reports = handle.clone();
        let templates = Watcher::spawn(folder.templates(), move |templates| {
            reports.post(move |desk| desk.templates_changed(templates));
        });
        let threads = Threads { storage: storage.clone(), device, scanner, hub };
        let mut desk = Desk::new(inbox, show, settings, access, folder.clone(), threads);
        desk.tell(&notice);
        desk.tell(&users_notice);
        desk.look_for_interrupted_takes(folder.recordings());
        let services = Services::new(handle, storage, templates, folder, address.ip(), options.local_admin);
        Ok(Self { listener, address, desk, services: Arc::new(services), _lock: lock })
    }

    /// Where OSC connections are accepted.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Mixes until `stop` completes, then saves the show and fades out.
    pub async fn run(mut self, stop: impl Future<Output = ()>) -> Result<(), Refusal> {
        tokio::select! {
            () = stop => {}
            () = self.desk.run() => {}
            () = server::accept(self.listener, self.services) => {}
        }
        self.desk.shut_down().await
    }
}

fn with_overrides(mut settings: Values, overrides: Vec<(Param, Value)>) -> Result<Values, Refusal> {
    for (param, value) in overrides {
        settings.set(param, value).map_err(|refusal| refusal.at(param.spec().label))?;
    }
    Ok(settings)
}
