//! A child, as the host holds it. Talking to one never waits, whatever state it is in.

use std::{
    fs::File,
    io,
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Sender},
    thread,
};

use crate::{
    platform,
    wire::{self, Report, Request},
};

/// The program must call [`crate::serve`] when it is started with this as its first argument. The
/// second only says, in a list of processes, what the child is for.
pub const SUBCOMMAND: &str = "sandbox";

/// Dropping it kills the child.
pub struct Process(Option<Child>);

impl Process {
    /// The child ends by itself once every sender of requests is gone. `hear` gets each report, and
    /// `None` after the last. On Linux the child also dies with the thread that calls this.
    pub fn start(
        purpose: &str,
        shared: Option<File>,
        hear: impl Fn(Option<Report>) + Send + 'static,
    ) -> io::Result<(Self, Sender<Request>)> {
        let mut command = Command::new(platform::own_program()?);
        command.args([SUBCOMMAND, "--", purpose]).stdin(Stdio::piped()).stdout(Stdio::piped());
        // The three standard streams are all that can be handed down without a `fork`, which would
        // make the audio thread fault on every page that it writes.
        command.stderr(shared.map_or_else(Stdio::null, Stdio::from));
        platform::set_apart(&mut command);
        let mut child = command.spawn()?;
        let pipes = child.stdin.take().zip(child.stdout.take());
        let process = Self(Some(child));
        let (mut input, output) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
        let (requests, queue) = mpsc::channel();
        thread::Builder::new().name("plug-in writer".to_owned()).spawn(move || {
            while let Ok(first) = queue.recv() {
                for request in wire::condense([first].into_iter().chain(queue.try_iter())) {
                    wire::write(&mut input, &request)?;
                }
            }
            io::Result::Ok(())
        })?;
        thread::Builder::new()
            .name("plug-in reader".to_owned())
            .spawn(move || wire::read(output).map(Some).chain([None]).for_each(hear))?;
        Ok((process, requests))
    }

    /// Makes sure that the child is gone, and says how it went: "crashed (…)".
    pub fn end(&mut self) -> String {
        let status = self.0.take().map(|mut child| {
            platform::kill(&mut child);
            child.wait()
        });
        match status {
            // A signal is shown as "signal: 11 (SIGSEGV)".
            Some(Ok(status)) => format!(
                "crashed ({})",
                status.to_string().split(['(', ')']).take(2).last().unwrap_or_default()
            ),
            _ => "crashed".to_owned(),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end();
    }
}
