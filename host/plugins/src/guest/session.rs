//! The child's main thread: does what the host asks, and tells it what the plug-in does.

use std::{
    sync::{
        Arc,
        mpsc::{Receiver, RecvTimeoutError},
    },
    time::{Duration, Instant},
};

use base64::{Engine, prelude::BASE64_STANDARD};
use foldback_protocol::{Key, limits::PLUGIN_BYTES, plugin::Description, quoted};

use super::{Reporter, entry, rack::Rack, survey::Survey};
use crate::{
    Reading, Settings,
    formats::{Outcome, Wishes},
    wire::{self, Report, Request, Serial},
};

/// How often the plug-in is looked at, which is the rate of its meters.
const TICK: Duration = Duration::from_millis(50);
const HEARTBEAT: Duration = Duration::from_secs(1);
/// From a change to the saving of the state. Parameters are kept apart from it, and at once.
const SAVE_DELAY: Duration = Duration::from_secs(2);

pub struct Session<'a> {
    rack: Rack<'a>,
    reporter: Reporter,
    serial: Serial,
    survey: Survey,
    programs: usize,
    program: Option<usize>,
    /// The state that the host has.
    state: Option<Arc<str>>,
    /// A state is replaced only after a change, since this version may not have understood all of it.
    save_due: Option<Instant>,
    /// Whether it refused that state, which then only a change by the user may replace.
    has_refused: bool,
}

impl<'a> Session<'a> {
    pub fn open(rack: Rack<'a>, reporter: Reporter, serial: Serial, settings: &Settings) -> Outcome<Self> {
        let survey = Survey::default();
        let mut session = Self {
            rack,
            reporter,
            serial,
            survey,
            programs: 0,
            program: None,
            state: None,
            save_due: None,
            has_refused: false,
        };
        // Some plug-ins build things for the rate and the block that they have as their state comes.
        session.rack.activate()?;
        session.load(settings);
        // Many know their latency only once they have run. Activating them again clears them.
        for _ in 0..3 {
            session.rack.run_silence();
            let wishes = session.rack.idle();
            session.rack.activate()?;
            if !wishes.restart {
                break;
            }
        }
        session.announce();
        Ok(session)
    }

    pub fn run(mut self, inbox: &Receiver<Request>) -> Outcome<()> {
        let (mut ticked, mut beat) = (Instant::now(), Instant::now());
        loop {
            match inbox.recv_timeout(TICK.saturating_sub(ticked.elapsed())) {
                Ok(first) => wire::condense([first].into_iter().chain(inbox.try_iter()))
                    .into_iter()
                    .try_for_each(|request| self.obey(request))?,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
            if ticked.elapsed() >= TICK {
                self.look()?;
                ticked = Instant::now();
                if self.save_due.is_some_and(|due| due <= ticked) {
                    self.save();
                }
            }
            if beat.elapsed() >= HEARTBEAT {
                beat = Instant::now();
                self.reporter.send(&Report::Alive);
            }
        }
    }

    fn obey(&mut self, request: Request) -> Outcome<()> {
        match request {
            Request::Set { serial, values } => {
                self.serial = serial;
                self.set(values.into_iter().map(|(key, value)| (key, value.into())));
            }
            Request::Setup(setup) => {
                self.rack.setup = setup;
                self.restart()?;
            }
            Request::Load { serial, settings } => {
                self.serial = serial;
                self.at_length(|session| session.load(&settings));
            }
            Request::Program { serial, index } => {
                // The host ignores whatever crossed this, which may have been the state.
                (self.serial, self.state) = (serial, None);
                self.at_length(|session| {
                    session
                        .rack
                        .instances
                        .iter_mut()
                        .for_each(|instance| instance.plugin.choose_program(index))
                });
                self.save_due = Some(Instant::now());
            }
            Request::Enter { ticket, key, text } => {
                let outcome = self.enter(key, &text);
                self.reporter.send(&Report::Answer { ticket, outcome });
            }
            Request::Sync { ticket } => {
                self.rack.settle();
                self.look()?;
                self.save_due.is_some().then(|| self.save());
                self.reporter.send(&Report::Answer { ticket, outcome: Ok(()) });
            }
            Request::Scan { .. } | Request::Open { .. } => {}
        }
        Ok(())
    }

    fn set(&mut self, values: impl IntoIterator<Item = (Key, f64)>) {
        let changes = self.survey.note(values);
        self.rack.instances.iter_mut().for_each(|instance| instance.set(&changes));
        let readings = self.survey.echo(self.rack.plugin(), &changes);
        self.send_values(readings);
        self.note_change();
    }

    fn enter(&mut self, key: Key, text: &str) -> Outcome<()> {
        let parameter = self.survey.settable(key).ok_or("it has no such parameter to set")?.clone();
        let (plugin, id) = (self.rack.plugin(), parameter.id);
        let value =
            entry::value_of(text, parameter.steps, plugin.parse(id, text), |value| plugin.text_if(id, value));
        let Some(value) = value else {
            let short = |end: String| end.parse().map_or(end, |number: f32| number.to_string());
            let ends = [0.0, 1.0].map(|end| short(plugin.text_if(id, end).unwrap_or_default())).join(" to ");
            return Err(format!(
                "{} is not a value of {}, which runs from {ends}",
                quoted(text),
                parameter.name
            ));
        };
        self.set([(key, value)]);
        Ok(())
    }

    /// Does something that may take seconds and change everything, after all that came before it.
    fn at_length(&mut self, work: impl FnOnce(&mut Self)) {
        self.reporter.send(&Report::Busy);
        self.rack.settle();
        work(self);
        self.announce();
    }

    fn load(&mut self, settings: &Settings) {
        let is_taken = settings.state.as_ref().is_none_or(|state| {
            // An editor may have broken the line.
            let state: String = state.split_ascii_whitespace().collect();
            BASE64_STANDARD.decode(state).is_ok_and(|state| {
                self.rack.instances.iter_mut().all(|instance| instance.plugin.load(&state))
            })
        });
        if !is_taken {
            self.reporter.send(&Report::Warning(
                "did not take its saved state, so only its parameters were set".to_owned(),
            ));
        }
        self.survey.refresh(self.rack.plugin());
        let changes = self.survey.note(settings.params.iter().map(|(&key, &value)| (key, value.into())));
        for instance in &mut self.rack.instances {
            // Setting a parameter can do more than store it, so one that is right is left alone.
            let differs = |&(id, value): &(u32, f64)| {
                instance.plugin.value(id).is_none_or(|found| (found - value).abs() > 1e-7)
            };
            let differing: Vec<_> = changes.iter().copied().filter(differs).collect();
            instance.set(&differing);
        }
        self.has_refused = !is_taken;
        self.state.clone_from(&settings.state);
        self.save_due = self.state.is_none().then(Instant::now);
    }

    fn restart(&mut self) -> Outcome<()> {
        self.reporter.send(&Report::Busy);
        self.rack.activate()?;
        self.announce();
        Ok(())
    }

    /// Tells the host everything.
    fn announce(&mut self) {
        let waiting = self.rack.instances[0].waiting().clone();
        let (sidechain, midi) = (self.rack.ports.sidechain.is_some(), self.rack.ports.takes_midi);
        let plugin = self.rack.plugin();
        self.survey.refresh(plugin);
        let name = |(index, name): (usize, String)| {
            if name.is_empty() { format!("Program {}", index + 1) } else { name }
        };
        let programs: Vec<_> = plugin.programs().into_iter().enumerate().map(name).collect();
        self.programs = programs.len();
        self.program = plugin.program().filter(|&index| index < self.programs);
        self.reporter.send(&Report::Ready {
            description: Description { params: self.survey.describe(plugin), programs, sidechain, midi },
            latency: plugin.latency(),
            serial: self.serial,
            readings: self.survey.read(plugin, &waiting, true).0,
            program: self.program,
        });
    }

    /// Sees to the plug-in's wishes, and reports what it has changed by itself.
    fn look(&mut self) -> Outcome<()> {
        self.rack.deliver();
        let mut waiting = self.rack.instances[0].waiting().clone();
        let Wishes { restart, describe, save, .. } = self.rack.idle();
        if restart {
            self.restart()?;
        } else if describe {
            self.announce();
        }
        // What was waiting before the plug-in was asked for its news may be missing from that news.
        let now_waiting = self.rack.instances[0].waiting().clone();
        waiting.retain(|change| now_waiting.binary_search_by_key(&change.0, |&(id, _)| id).is_err());
        waiting.extend(now_waiting);
        waiting.sort_by_key(|&(id, _)| id);
        let (readings, has_changed) = self.survey.read(self.rack.plugin(), &waiting, false);
        let program = self.rack.plugin().program().filter(|&index| index < self.programs);
        let is_other_program = std::mem::replace(&mut self.program, program) != program;
        if !readings.is_empty() || is_other_program {
            self.send_values(readings);
        }
        if (save || has_changed || is_other_program) && !self.has_refused {
            self.note_change();
        }
        Ok(())
    }

    fn send_values(&self, readings: Vec<Reading>) {
        self.reporter.send(&Report::Values { serial: self.serial, readings, program: self.program });
    }

    fn note_change(&mut self) {
        self.save_due.get_or_insert_with(|| Instant::now() + SAVE_DELAY);
    }

    fn save(&mut self) {
        (self.save_due, self.has_refused) = (None, false);
        self.rack.settle();
        let Some(state) = self.rack.plugin().save().map(|bytes| BASE64_STANDARD.encode(bytes)) else {
            return;
        };
        if state.len() > PLUGIN_BYTES {
            let warning = format!(
                "has a state of more than {} MB, so only its parameters are saved",
                PLUGIN_BYTES >> 20
            );
            self.reporter.send(&Report::Warning(warning));
        } else if self.state.as_deref() != Some(&state) {
            let state = Arc::clone(self.state.insert(state.into()));
            self.reporter.send(&Report::State { serial: self.serial, state });
        }
    }
}
