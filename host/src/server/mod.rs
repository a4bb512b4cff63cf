//! OSC over TCP.

mod access;
mod commands;
mod connection;
mod edits;
mod outbox;
mod plugins;
mod presets;
mod session;
mod shows;
mod takes;
mod templates;
mod upload;

use std::{
    io,
    net::{IpAddr, SocketAddr},
    sync::Arc,
    time::Duration,
};

use foldback_protocol::{Code, Refusal};
pub use outbox::{Outbox, Packet, Topic};
use tokio::{
    net::{TcpListener, TcpSocket},
    sync::{Mutex, Semaphore},
};

use crate::{
    accounts::throttle::Throttle,
    desk::DeskHandle,
    storage::{DataFolder, Storage},
    templates::Watcher,
};

/// What the system may hold for a client that is not reading. Kept small, because a value in
/// there can no longer be replaced by a newer one.
const SEND_BUFFER_BYTES: u32 = 64 << 10;

/// What every connection shares.
pub struct Services {
    desk: DeskHandle,
    storage: Storage,
    templates: Watcher,
    folder: DataFolder,
    bind: IpAddr,
    local_admin: bool,
    /// Held through a command that takes turns between the disk and the desk.
    files: Mutex<()>,
    /// Held while a password is hashed, which takes a core and 19 MiB.
    hashing: Mutex<()>,
    throttle: Mutex<Throttle>,
    /// Bounds the refused connections that are kept open just to be told why.
    refusals: Semaphore,
}

impl Services {
    pub fn new(
        desk: DeskHandle,
        storage: Storage,
        templates: Watcher,
        folder: DataFolder,
        bind: IpAddr,
        local_admin: bool,
    ) -> Self {
        Self {
            desk,
            storage,
            templates,
            folder,
            bind,
            local_admin,
            files: Mutex::new(()),
            hashing: Mutex::new(()),
            throttle: Mutex::default(),
            refusals: Semaphore::new(64),
        }
    }
}

pub fn listen(address: SocketAddr) -> io::Result<(TcpListener, SocketAddr)> {
    let socket = if address.is_ipv4() { TcpSocket::new_v4() } else { TcpSocket::new_v6() }?;
    // On Unix this lets a restarted host have its port at once; on Windows it would let two share it.
    socket.set_reuseaddr(cfg!(unix))?;
    socket.set_send_buffer_size(SEND_BUFFER_BYTES)?;
    // Finds the connections of phones that have left.
    socket.set_keepalive(true)?;
    socket.bind(address)?;
    let address = socket.local_addr()?;
    Ok((socket.listen(1024)?, address))
}

pub async fn accept(listener: TcpListener, services: Arc<Services>) {
    loop {
        match listener.accept().await {
            Ok((stream, _)) => drop(tokio::spawn(connection::serve(stream, Arc::clone(&services)))),
            // Most likely out of file descriptors; those already connected carry on.
            Err(_) => tokio::time::sleep(Duration::from_millis(100)).await,
        }
    }
}

/// Runs slow work on a thread of its own. A panic in it, such as a decoder's, is a refusal.
async fn beside<T: Send + 'static>(
    work: impl FnOnce() -> Result<T, Refusal> + Send + 'static,
) -> Result<T, Refusal> {
    tokio::task::spawn_blocking(work)
        .await
        .unwrap_or_else(|error| Err(Code::Failed.because(error.to_string())))
}
