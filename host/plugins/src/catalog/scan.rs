//! Has a child process look into one file.

use std::{
    path::Path,
    sync::mpsc,
    time::{Duration, Instant},
};

use foldback_protocol::replies::PluginEntry;

use super::{Candidate, binary};
use crate::{
    process::Process,
    wire::{Report, Request},
};

const TIME_LIMIT: Duration = Duration::from_secs(10);

/// The plug-ins in a file, or words that complete "It …".
pub fn scan(Candidate { file, format, .. }: &Candidate) -> Result<Vec<PluginEntry>, String> {
    binary::check_architecture(&binary::library_in(Path::new(file))?)?;
    let (heard, reports) = mpsc::channel();
    let (mut process, requests) = Process::start(file, None, move |report| drop(heard.send(report)))
        .map_err(|error| format!("could not be given a process: {error}"))?;
    // If it is gone already, the reports say so.
    let _ = requests.send(Request::Scan { file: file.clone(), format: *format });
    let began = Instant::now();
    loop {
        match reports.recv_timeout(TIME_LIMIT.saturating_sub(began.elapsed())) {
            Ok(Some(Report::Found(plugins))) if plugins.is_empty() => {
                return Err("holds no plug-in".to_owned());
            }
            Ok(Some(Report::Found(plugins))) => return Ok(plugins),
            Ok(Some(Report::Failed(reason))) => return Err(reason),
            Ok(Some(_)) => {}
            Ok(None) => return Err(process.end()),
            Err(_) => return Err(format!("hung: it gave no answer in {} s", TIME_LIMIT.as_secs())),
        }
    }
}
