//! Runs the host and the gateway as two processes, and restarts either if it dies.

use std::{
    path::PathBuf,
    process::Stdio,
    time::{Duration, Instant},
};

use tokio::{
    io::{AsyncBufReadExt, BufReader},
    process::{Child, ChildStdin, Command},
    time::{sleep, timeout},
};

use crate::{
    Failure,
    cli::Options,
    service::{announced_address, stop_requested},
    welcome,
};

/// The least time from one start to the next, so that a process that cannot start does not spin.
const RESTART_INTERVAL: Duration = Duration::from_millis(500);
const STOP_LIMIT: Duration = Duration::from_secs(5);

pub async fn run(options: &Options) -> Result<(), Failure> {
    let mut options = options.clone();
    let stop = stop_requested(false)?;
    // Asked for now: after an upgrade the running program's own path would no longer exist.
    let program = std::env::current_exe()?;

    let mut host = Process::start(program.clone(), "host", &options)?;
    let Some(osc_port) = host.ready().await else { return host.failed_to_start().await };
    options.osc_port = osc_port;
    let mut gateway = Process::start(program, "gateway", &options)?;
    let Some(http_port) = gateway.ready().await else {
        host.stop().await;
        return gateway.failed_to_start().await;
    };
    options.http_port = http_port;
    if let Err(failure) = welcome::greet(&options) {
        tracing::warn!("{failure}");
    }

    tokio::select! {
        biased;
        () = stop => {}
        () = host.keep_running(&options) => {}
        () = gateway.keep_running(&options) => {}
    }
    tokio::join!(host.stop(), gateway.stop());
    Ok(())
}

struct Process {
    program: PathBuf,
    name: &'static str,
    child: Child,
    /// The child stops when this closes, so it cannot outlive the launcher.
    lifeline: Option<ChildStdin>,
    started: Instant,
}

impl Process {
    fn start(program: PathBuf, name: &'static str, options: &Options) -> Result<Self, Failure> {
        let mut command = Command::new(&program);
        command.arg(name).args(options.for_child()).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().map_err(|error| format!("cannot start the {name}: {error}"))?;
        Ok(Self { program, name, lifeline: child.stdin.take(), child, started: Instant::now() })
    }

    /// The port that the process listens on, or `None` if it ends first.
    async fn ready(&mut self) -> Option<u16> {
        let mut lines = BufReader::new(self.child.stdout.take()?).lines();
        loop {
            if let Some(address) = announced_address(&lines.next_line().await.ok()??) {
                return Some(address.port());
            }
        }
    }

    /// A process that gave up has said why in one line, to which nothing need be added.
    async fn failed_to_start(&mut self) -> Result<(), Failure> {
        let status = self.child.wait().await?;
        if status.code() == Some(1) {
            std::process::exit(1);
        }
        Err(format!("the {} ended while starting ({status})", self.name).into())
    }

    async fn keep_running(&mut self, options: &Options) {
        loop {
            if let Ok(status) = self.child.wait().await {
                // Ctrl-C reaches the children too, and the launcher's own copy may be a moment behind.
                if status.success() {
                    sleep(Duration::from_millis(100)).await;
                }
                tracing::warn!("The {} ended ({status}); starting it again.", self.name);
            }
            sleep(RESTART_INTERVAL.saturating_sub(self.started.elapsed())).await;
            self.started = Instant::now();
            match Self::start(self.program.clone(), self.name, options) {
                Ok(process) => *self = process,
                Err(failure) => tracing::error!("{failure}"),
            }
            self.ready().await;
        }
    }

    async fn stop(&mut self) {
        self.lifeline = None;
        if timeout(STOP_LIMIT, self.child.wait()).await.is_err() {
            tracing::warn!("The {} did not stop, and is being killed.", self.name);
            // It can only fail if the process has ended after all.
            let _ = self.child.kill().await;
        }
    }
}
