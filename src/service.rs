//! The host and the gateway, each as a process.

use std::{io::Write, net::SocketAddr};

use foldback_gateway::{Gateway, WebClient};
use foldback_host::Host;

use crate::{Failure, cli::Options};

const WEB_CLIENT: WebClient = include!(concat!(env!("OUT_DIR"), "/web_client.rs"));

/// Runs a future on this thread alone, which leaves the other cores to the sound.
pub fn block_on(work: impl Future<Output = Result<(), Failure>>) -> Result<(), Failure> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let outcome = runtime.block_on(work);
    // A thread may be stuck in a driver.
    runtime.shutdown_background();
    outcome
}

pub async fn host(options: &Options) -> Result<(), Failure> {
    let stop = stop_requested(options.launched)?;
    let host = Host::start(foldback_host::Options {
        data_dir: options.data_dir()?,
        address: SocketAddr::new(options.bind, options.osc_port),
        overrides: options.overrides()?,
        threads: options.threads(),
        system_plugins: !options.no_system_plugins,
        input_file: options.input_file.clone(),
        local_admin: !options.no_local_admin,
    })?;
    announce("OSC", host.address());
    Ok(host.run(stop).await?)
}

pub async fn gateway(options: &Options, host: Option<String>) -> Result<(), Failure> {
    let stop = stop_requested(options.launched)?;
    let address = SocketAddr::new(options.bind, options.http_port);
    let host = host.unwrap_or_else(|| options.own_address(options.osc_port).to_string());
    let gateway = Gateway::bind(foldback_gateway::Options {
        address,
        host,
        local_admin: !options.no_local_admin,
        client: WEB_CLIENT,
    })
    .map_err(|error| format!("cannot listen for HTTP on {address}: {error}"))?
    .with_certificate(crate::certificate::load(options)?);
    let _name = crate::name::Announcement::start(&options.name, gateway.address());
    announce("HTTP", gateway.address());
    tokio::select! {
        outcome = gateway.run() => Ok(outcome?),
        () = stop => Ok(()),
    }
}

/// The one line on standard output, which tells the launcher that the process is ready, and where.
fn announce(protocol: &str, address: SocketAddr) {
    // Nobody listening is no reason to stop.
    let _ = writeln!(std::io::stdout(), "Listening for {protocol} on {address}");
}

/// The address in a line from [`announce`].
pub fn announced_address(line: &str) -> Option<SocketAddr> {
    line.strip_prefix("Listening for ")?.rsplit(' ').next()?.parse().ok()
}

/// Completes on Ctrl-C, on the system's request to end, or when the launcher is gone.
pub fn stop_requested(launched: bool) -> std::io::Result<impl Future<Output = ()>> {
    #[cfg(unix)]
    let (mut interrupt, mut terminate) = {
        use tokio::signal::unix::{SignalKind, signal};
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?)
    };
    #[cfg(windows)]
    let (mut interrupt, mut terminate) =
        (tokio::signal::windows::ctrl_c()?, tokio::signal::windows::ctrl_close()?);
    let input_closed = || std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
            _ = async { tokio::task::spawn_blocking(input_closed).await }, if launched => {}
        }
    })
}
