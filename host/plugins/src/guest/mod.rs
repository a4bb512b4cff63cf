//! The child: a process that scans one file, or runs one insert's plug-in.

mod audio;
mod entry;
mod instance;
mod notes;
mod printing;
mod rack;
mod session;
mod survey;
mod voice;

use std::{
    fs::File,
    io,
    path::Path,
    sync::{
        Arc, Mutex, PoisonError,
        mpsc::{self, Receiver},
    },
    thread,
    time::Duration,
};

use foldback_protocol::Param;

use self::{rack::Rack, session::Session};
use crate::{
    exchange::Exchange,
    formats::Outcome,
    platform::{self, Streams},
    wire::{self, Report, Request},
};

/// How long a plug-in has to close once the host has gone.
const FAREWELL: Duration = Duration::from_millis(500);

/// The way back to the host.
#[derive(Clone)]
struct Reporter(Arc<Mutex<File>>);

impl Reporter {
    /// If the host has gone, the end of its requests will stop this process.
    fn send(&self, report: &Report) {
        let _ = wire::write(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner), report);
    }
}

/// The whole life of a child. Call it on the main thread. It returns only if it cannot begin.
pub fn serve() -> io::Result<()> {
    platform::follow_parent();
    let Streams { requests, reports, shared, printed } = platform::take_streams()?;
    let reporter = Reporter(Arc::new(Mutex::new(reports)));
    printing::forward(printed, reporter.clone())?;
    let (heard, inbox) = mpsc::channel();
    thread::Builder::new().name("requests".to_owned()).spawn(move || {
        wire::read(requests).for_each(move |request| drop(heard.send(request)));
        thread::sleep(FAREWELL);
        platform::exit_at_once();
    })?;
    if let Err(reason) = run(&inbox, &shared, &reporter) {
        reporter.send(&Report::Failed(reason));
    }
    platform::exit_at_once()
}

fn run(inbox: &Receiver<Request>, shared: &File, reporter: &Reporter) -> Outcome<()> {
    match inbox.recv() {
        Ok(Request::Scan { file, format }) => {
            platform::lower_priority();
            let module = format.open(Path::new(&file))?;
            let mut plugins = module.list()?;
            plugins.retain(|plugin| Param::InsertUri.spec().kind.accept(plugin.uri.as_str().into()).is_ok());
            reporter.send(&Report::Found(plugins));
            Ok(())
        }
        Ok(Request::Open { file, format, uri, bells, is_wary, setup, serial, settings }) => {
            let exchange =
                Exchange::open(shared, &bells).map_err(|error| format!("could not share memory: {error}"))?;
            let mut module = format.open(Path::new(&file))?;
            is_wary.then(|| module.be_wary());
            let rack = Rack::new(&*module, uri.split_once(':').unwrap_or_default().1, setup, exchange)?;
            Session::open(rack, reporter.clone(), serial, &settings)?.run(inbox)
        }
        _ => Ok(()),
    }
}
