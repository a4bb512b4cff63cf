//! The thread that starts a plug-in's process, watches it, and starts another when it fails.

use std::{
    io,
    sync::{
        Arc, Mutex,
        atomic::Ordering::{Relaxed, SeqCst},
        mpsc::{Receiver, Sender},
    },
    time::{Duration, Instant},
};

use foldback_protocol::{Frames, quoted};

use super::{Event, Link, Wanted, lock};
use crate::{
    Installed,
    exchange::Position,
    formats::Format,
    process::Process,
    wire::{Report, Request},
};

/// Times are counted in looks, not read off the clock, so a host that was itself held up blames nobody.
const LOOK: Duration = Duration::from_millis(50);
const AUDIO_PATIENCE: Duration = Duration::from_millis(500);
const MAIN_THREAD_PATIENCE: Duration = Duration::from_secs(10);
/// For loading and activating, and for anything in a render.
const LONG_PATIENCE: Duration = Duration::from_secs(60);

/// The failure after which it stays off. A process that has run for `FORGIVEN` starts the count again.
const FAILURES: u32 = 5;
const FORGIVEN: Duration = Duration::from_secs(60);
const PAUSE: Duration = Duration::from_millis(100);

/// An insert that is removed is heard for this long, while it fades.
const FADE: Duration = Duration::from_millis(250);
const FAREWELL: Duration = Duration::from_secs(1);

/// About 10 s, which a plug-in could otherwise make into gigabytes of delay lines.
const LONGEST_LATENCY: u32 = 500_000;

#[derive(Debug)]
pub enum Message {
    /// From the process with this number; `None` after its last.
    Heard(u64, Option<Report>),
    Stop,
}

pub struct Keeper {
    pub plugin: Installed,
    pub is_offline: bool,
    pub link: Arc<Link>,
    pub wanted: Arc<Mutex<Wanted>>,
    pub mail: Sender<Message>,
    pub inbox: Receiver<Message>,
    pub tell: Box<dyn Fn(Event) + Send>,
}

/// What is known of one process.
#[derive(Default)]
struct Watch {
    has_run: bool,
    is_busy: bool,
    done: Position,
    running: Duration,
    stalled: Duration,
    quiet: Duration,
}

impl Keeper {
    pub fn run(self) {
        let (mut failures, mut is_wary) = (0, false);
        for number in 0.. {
            let mut watch = Watch::default();
            let failure = match self.launch(number, is_wary) {
                Ok(mut process) => self.keep(&mut process, number, &mut watch),
                Err(error) => Some(format!("could not be given a process: {error}")),
            };
            lock(&self.wanted).requests = None;
            let Some(reason) = failure else { return };
            // It may have been one of the values that were tried on it, which is no fault of its own.
            if !watch.has_run
                && self.plugin.source.format == Format::Vst2
                && !std::mem::replace(&mut is_wary, true)
            {
                continue;
            }
            failures = if watch.running >= FORGIVEN { 1 } else { failures + 1 };
            let is_final = failures >= FAILURES || self.is_offline;
            (self.tell)(Event::Down { reason, is_final });
            if is_final {
                return self.link.is_given_up.store(true, SeqCst);
            }
            std::thread::sleep(PAUSE * (failures - 1));
            if self.inbox.try_iter().any(|message| matches!(message, Message::Stop)) {
                return;
            }
        }
    }

    fn launch(&self, number: u64, is_wary: bool) -> io::Result<Process> {
        let (link, mail, plugin) = (&self.link, self.mail.clone(), &self.plugin);
        link.exchange.reset(link.submitted.load(Relaxed));
        let hear = move |report| drop(mail.send(Message::Heard(number, report)));
        let (process, requests) = Process::start(&plugin.entry.name, Some(link.file.try_clone()?), hear)?;
        let mut wanted = lock(&self.wanted);
        wanted.requests = Some(requests);
        wanted.send(Request::Open {
            file: plugin.source.file.clone(),
            format: plugin.source.format,
            uri: plugin.entry.uri.clone(),
            bells: link.bells.clone(),
            is_wary,
            setup: wanted.setup,
            serial: wanted.serial,
            settings: wanted.settings.clone(),
        });
        Ok(process)
    }

    /// Returns how the process failed, or `None` once it is no longer wanted.
    fn keep(&self, process: &mut Process, number: u64, watch: &mut Watch) -> Option<String> {
        let mut looked = Instant::now();
        let end = loop {
            match self.inbox.recv_timeout(LOOK.saturating_sub(looked.elapsed())) {
                Ok(Message::Heard(from, _)) if from != number => {}
                Ok(Message::Heard(_, Some(Report::Failed(reason)))) => break Some(reason),
                Ok(Message::Heard(_, Some(report))) => self.hear(report, watch),
                Ok(Message::Heard(_, None)) => break Some(process.end()),
                Ok(Message::Stop) => {
                    self.let_go(number);
                    break None;
                }
                Err(_) => {}
            }
            if looked.elapsed() >= LOOK {
                looked = Instant::now();
                if let Some(reason) = self.look(watch) {
                    break Some(reason.to_owned());
                }
            }
        };
        self.link.is_live.store(false, SeqCst);
        end
    }

    fn hear(&self, report: Report, watch: &mut Watch) {
        if !matches!(report, Report::Printed(_)) {
            watch.quiet = Duration::ZERO;
        }
        match report {
            Report::Busy => watch.is_busy = true,
            Report::Ready { description, latency, serial, readings, program } => {
                if !std::mem::replace(&mut watch.has_run, true) {
                    self.link.has_put_out_nan.store(false, SeqCst);
                }
                (watch.is_busy, watch.stalled) = (false, Duration::ZERO);
                let latency = latency.min(LONGEST_LATENCY);
                self.link.latency.store(latency, Relaxed);
                self.link.is_live.store(true, SeqCst);
                (self.tell)(Event::Running { description, latency: Frames(latency.into()) });
                (self.tell)(Event::Values { serial, readings, program });
            }
            Report::Values { serial, readings, program } => {
                (self.tell)(Event::Values { serial, readings, program })
            }
            Report::State { serial, state } => (self.tell)(Event::State { serial, state }),
            Report::Answer { ticket, outcome } => (self.tell)(Event::Answer { ticket, outcome }),
            Report::Warning(warning) => (self.tell)(Event::Warning(warning)),
            Report::Printed(line) => tracing::info!("{} printed {}", self.plugin.entry.name, quoted(&line)),
            Report::Alive | Report::Found(_) | Report::Failed(_) => {}
        }
    }

    /// What is wrong with the process, if anything.
    fn look(&self, watch: &mut Watch) -> Option<&'static str> {
        let done = self.link.exchange.done().get();
        let is_stalled =
            std::mem::replace(&mut watch.done, done) == done && done != self.link.submitted.load(Relaxed);
        watch.stalled = if is_stalled { watch.stalled + LOOK } else { Duration::ZERO };
        watch.quiet += LOOK;
        if !watch.has_run {
            return (watch.quiet >= LONG_PATIENCE).then_some("hung while it was loading");
        }
        watch.running += LOOK;
        let patience = |usual| if watch.is_busy || self.is_offline { LONG_PATIENCE } else { usual };
        if self.link.has_put_out_nan.load(SeqCst) {
            Some("put out invalid audio (NaN)")
        } else {
            (watch.stalled >= patience(AUDIO_PATIENCE) || watch.quiet >= patience(MAIN_THREAD_PATIENCE))
                .then_some("hung")
        }
    }

    /// Gives the plug-in the time to fade out, and then to close in good order.
    fn let_go(&self, number: u64) {
        std::thread::sleep(FADE);
        self.link.is_live.store(false, SeqCst);
        lock(&self.wanted).requests = None;
        let asked = Instant::now();
        while let Some(Ok(message)) =
            FAREWELL.checked_sub(asked.elapsed()).map(|left| self.inbox.recv_timeout(left))
            && !matches!(message, Message::Heard(from, None) if from == number)
        {}
    }
}
