//! The thread that keeps some device running at all times.

use std::{
    path::PathBuf,
    sync::{
        Arc,
        mpsc::{self, RecvTimeoutError},
    },
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use foldback_midi::JackPorts;
use foldback_protocol::{Hertz, quoted};

use super::{
    Counters, Report, Request, State, Status,
    card::{OpenCard, plan_input},
    catalog::{self, Card, JACK_ID, VIRTUAL_ID},
    platform,
    side_clients::{MidiOpener, SideClients},
    virtual_device::VirtualDevice,
};

const WATCH_INTERVAL: Duration = Duration::from_millis(100);
const RETRY_INTERVAL: Duration = Duration::from_millis(500);

/// Time for the engine to fade out, and for settings that were changed together to arrive.
const FADE_OUT: Duration = Duration::from_millis(60);

/// How long to wait for a device to close, which one that has hung may never do.
const CLOSE_LIMIT: Duration = Duration::from_secs(2);

/// The desk's end of the device thread.
pub struct DeviceThread {
    requests: mpsc::Sender<Request>,
    thread: JoinHandle<()>,
    pub counters: Arc<Counters>,
}

impl DeviceThread {
    pub fn spawn(
        request: Request,
        input_file: Option<PathBuf>,
        cables_file: PathBuf,
        threads: usize,
        open_jack: impl Fn() -> Option<JackPorts> + Send + Sync + 'static,
        report: impl Fn(Report) + Send + 'static,
    ) -> Self {
        let (requests, incoming) = mpsc::channel();
        let counters = Arc::new(Counters { threads, ..Counters::default() });
        let mut keeper = Keeper {
            request,
            input_file,
            cables_file,
            incoming,
            counters: Arc::clone(&counters),
            open_jack: Arc::new(open_jack),
            report: Box::new(report),
            closing: None,
        };
        Self { requests, counters, thread: thread::spawn(move || keeper.run()) }
    }

    pub fn request(&self, request: Request) {
        // The thread ends only when this sender is dropped.
        let _ = self.requests.send(request);
    }

    /// Closes the device. The handle finishes when it has.
    pub fn close(self) -> JoinHandle<()> {
        self.thread
    }
}

/// Why the device in use is no longer the right one.
enum Change {
    Request(Request),
    Stop,
}

struct Keeper {
    request: Request,
    input_file: Option<PathBuf>,
    cables_file: PathBuf,
    incoming: mpsc::Receiver<Request>,
    counters: Arc<Counters>,
    open_jack: MidiOpener,
    report: Box<dyn Fn(Report) + Send>,
    /// The thread that is closing the last card.
    closing: Option<JoinHandle<()>>,
}

impl Keeper {
    fn run(&mut self) {
        while let Change::Request(request) = self.serve() {
            self.request = self.incoming.try_iter().last().unwrap_or(request);
            self.closing = None;
        }
    }

    /// Runs on what was asked for, through any loss of it, until something else is asked for.
    fn serve(&mut self) -> Change {
        // The choice is made once: an unplugged interface must not give way to the laptop's speakers.
        let (mut name, mut input_name) = (self.request.device.clone(), self.request.input_device.clone());
        if name.is_empty() {
            let Some((card, input)) = catalog::best() else {
                return self.serve_virtual("No sound card was found, so Foldback runs on its virtual device. Use Listen to hear the mix.");
            };
            name = card.id;
            if let (true, Some(input)) = (input_name.is_empty(), input) {
                input_name = input.id;
            }
        } else if name.eq_ignore_ascii_case(VIRTUAL_ID) {
            return self.serve_virtual("");
        }

        let mut stand_in: Option<VirtualDevice> = None;
        let mut label = name.clone();
        loop {
            let cause = match self.open(&name, &input_name) {
                Ok((card, open)) => {
                    stand_in = None;
                    label.clone_from(&card.name);
                    match self.serve_card(&card, open, &input_name) {
                        Some(change) => return change,
                        // It may well be back already, or have lost only its inputs.
                        None => continue,
                    }
                }
                Err(cause) => cause,
            };
            self.stand_in(&mut stand_in, &label, &cause);
            if let Some(change) = self.wait(RETRY_INTERVAL) {
                return change;
            }
        }
    }

    fn serve_virtual(&self, message: &str) -> Change {
        let (device, controller) =
            VirtualDevice::start(&self.request, self.input_file.as_deref(), &self.counters);
        let status = Status { message: message.to_owned() + &device.status.message, ..device.status.clone() };
        (self.report)(Report::Opened(Box::new(controller), status));
        loop {
            if let Some(change) = self.wait(Duration::MAX) {
                return change;
            }
        }
    }

    fn open(&mut self, name: &str, input_name: &str) -> Result<(Card, OpenCard), String> {
        // JACK's library cannot open a client while a dead one is being closed.
        if self.closing.as_ref().is_some_and(|closing| !closing.is_finished()) {
            return Err("it has stopped answering".to_owned());
        }
        let card = platform::find(name).ok_or("it is not connected")?;
        let input = find_input(&card, input_name);
        let (open, controller) =
            OpenCard::open(&card, input.as_ref().map_err(String::clone), &self.request, &self.counters)?;
        (self.report)(Report::Opened(Box::new(controller), open.status(false)));
        Ok((card, open))
    }

    /// Watches an open card until something else is asked for, or it has to be opened again.
    fn serve_card(&mut self, card: &Card, mut open: OpenCard, input_name: &str) -> Option<Change> {
        let (mut status, mut retried) = (open.status(false), Instant::now());
        let side_clients = (card.id == JACK_ID)
            .then(|| SideClients::spawn(self.cables_file.clone(), Arc::clone(&self.open_jack)));
        let outcome = loop {
            if let Some(change) = self.wait(WATCH_INTERVAL) {
                break Some(change);
            } else if !open.is_alive(card.id == JACK_ID) {
                tracing::warn!("{} stopped, and is opened again.", card.name);
                self.counters.count_dropout();
                break None;
            }
            if open.status(card.lockstep) != status {
                status = open.status(card.lockstep);
                (self.report)(Report::Changed(status.clone()));
            } else if open.awaits_input && retried.elapsed() > RETRY_INTERVAL {
                retried = Instant::now();
                let plan =
                    |input| plan_input(card, &input, &self.request.inputs, Hertz(status.rate), status.block);
                if find_input(card, input_name).and_then(plan).is_ok() {
                    self.fade_out();
                    break None;
                }
            }
        };
        let close = move || {
            side_clients.into_iter().for_each(SideClients::close);
            drop(open);
        };
        let (closing, began) = (thread::spawn(close), Instant::now());
        while !closing.is_finished() && began.elapsed() < CLOSE_LIMIT {
            thread::sleep(Duration::from_millis(5));
        }
        self.closing = Some(closing);
        outcome
    }

    /// Keeps meters, players and Listen going while the card is away.
    fn stand_in(&self, stand_in: &mut Option<VirtualDevice>, name: &str, cause: &str) {
        let cause = cause.trim_end_matches('.');
        let message = format!("Waiting for {}: {cause}. No sound is leaving the mixer.", quoted(name));
        let waiting = |status: &Status| Status {
            name: name.to_owned(),
            state: State::Waiting,
            message,
            ..status.clone()
        };
        match stand_in {
            Some(device) => (self.report)(Report::Changed(waiting(&device.status))),
            None => {
                let (device, controller) = VirtualDevice::start(&self.request, None, &self.counters);
                (self.report)(Report::Opened(Box::new(controller), waiting(&device.status)));
                *stand_in = Some(device);
            }
        }
    }

    /// Waits for a change, and fades the engine out if one comes.
    fn wait(&self, time: Duration) -> Option<Change> {
        let change = match self.incoming.recv_timeout(time) {
            Ok(request) if request != self.request => Change::Request(request),
            Ok(_) | Err(RecvTimeoutError::Timeout) => return None,
            Err(RecvTimeoutError::Disconnected) => Change::Stop,
        };
        self.fade_out();
        Some(change)
    }

    fn fade_out(&self) {
        (self.report)(Report::Closing);
        thread::sleep(FADE_OUT);
    }
}

fn find_input(card: &Card, name: &str) -> Result<Card, String> {
    if name.is_empty() || card.answers_to(name) {
        return Ok(card.clone());
    }
    platform::find(name).ok_or_else(|| format!("{} is not connected.", quoted(name)))
}
