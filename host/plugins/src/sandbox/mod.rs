//! One plug-in, as the show's owner holds it. No method waits for the plug-in.

mod keeper;
mod link;
mod proxy;

use std::{
    collections::HashMap,
    io,
    sync::{
        Arc, Mutex, MutexGuard, PoisonError,
        atomic::Ordering::Relaxed,
        mpsc::{self, Sender},
    },
};

use foldback_engine::Maker;
use foldback_protocol::{Frames, Key, plugin::Description};

use self::{
    keeper::{Keeper, Message},
    link::Link,
    proxy::{LONGEST_BUFFER, ProxyMaker},
};
use crate::{
    Installed, Reading, Settings, Setup,
    wire::{Request, Serial},
};

/// News of a plug-in. Pass each through [`Sandbox::accept`].
#[derive(Debug)]
#[expect(missing_docs, reason = "each event's line describes its fields")]
pub enum Event {
    /// It runs, for the first time or again, with this description and latency.
    Running { description: Description, latency: Frames },
    /// These parameters have changed, and this is its program, counted from 0.
    Values { serial: u64, readings: Vec<Reading>, program: Option<usize> },
    /// Its state has changed.
    State { serial: u64, state: Arc<str> },
    /// What was asked under this ticket is done, or cannot be.
    Answer { ticket: u64, outcome: Result<(), String> },
    /// Something that the user should hear, though it runs.
    Warning(String),
    /// Its process is gone, and another follows unless this is final. The reason completes "It …".
    Down { reason: String, is_final: bool },
}

/// What a process is started from.
#[derive(Debug)]
struct Wanted {
    setup: Setup,
    settings: Settings,
    serial: Serial,
    /// While there is a process.
    requests: Option<Sender<Request>>,
}

impl Wanted {
    /// What a dead process misses, the next one is started with.
    fn send(&self, request: Request) {
        self.requests.as_ref().inspect(|requests| drop(requests.send(request)));
    }
}

fn lock(wanted: &Mutex<Wanted>) -> MutexGuard<'_, Wanted> {
    wanted.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps a plug-in running in a child process until it is dropped.
#[derive(Debug)]
pub struct Sandbox {
    link: Arc<Link>,
    wanted: Arc<Mutex<Wanted>>,
    keeper: Sender<Message>,
    set_at: HashMap<Key, Serial>,
    loaded_at: Serial,
}

impl Sandbox {
    /// Begins to start a plug-in. `tell` is called on another thread.
    pub fn start(
        plugin: Installed,
        setup: Setup,
        settings: Settings,
        tell: impl Fn(Event) + Send + 'static,
    ) -> io::Result<Self> {
        let link = Arc::new(Link::new()?);
        let wanted = Arc::new(Mutex::new(Wanted { setup, settings, serial: 0, requests: None }));
        let (keeper, inbox) = mpsc::channel();
        let is_offline = setup.is_offline;
        let kept = Keeper {
            plugin,
            is_offline,
            link: Arc::clone(&link),
            wanted: Arc::clone(&wanted),
            mail: keeper.clone(),
            inbox,
            tell: Box::new(tell),
        };
        std::thread::Builder::new().name("plug-in keeper".to_owned()).spawn(move || kept.run())?;
        Ok(Self { link, wanted, keeper, set_at: HashMap::new(), loaded_at: 0 })
    }

    /// Gives it an extra buffer that suits a device's block, or with 0 none. Returns its length.
    pub fn set_buffer(&self, block: Frames) -> Frames {
        let buffer =
            block.0.next_multiple_of(foldback_engine::LONGEST_BLOCK as u64).min(LONGEST_BUFFER.into());
        self.link.buffer.store(buffer as u32, Relaxed);
        Frames(buffer)
    }

    /// The source of the engine's processors.
    pub fn maker(&self) -> Box<dyn Maker> {
        Box::new(ProxyMaker(Arc::clone(&self.link)))
    }

    /// Drops from an event whatever a newer change has overtaken, and keeps the rest for a restart.
    /// `is_stored` says which parameters are not meters.
    pub fn accept(&mut self, mut event: Event, is_stored: impl Fn(Key) -> bool) -> Option<Event> {
        match &mut event {
            Event::Values { serial, .. } | Event::State { serial, .. } if *serial < self.loaded_at => {
                return None;
            }
            Event::Values { serial, readings, .. } => {
                readings.retain(|reading| self.set_at.get(&reading.key).is_none_or(|set| *set <= *serial));
                let stored = readings.iter().filter(|reading| is_stored(reading.key));
                lock(&self.wanted).settings.params.extend(stored.map(|reading| (reading.key, reading.value)));
            }
            Event::State { state, .. } => lock(&self.wanted).settings.state = Some(Arc::clone(state)),
            _ => {}
        }
        Some(event)
    }

    /// Sets a parameter, from 0 to 1.
    pub fn set(&mut self, key: Key, value: f32) {
        let mut wanted = lock(&self.wanted);
        wanted.serial += 1;
        wanted.settings.params.insert(key, value);
        wanted.send(Request::Set { serial: wanted.serial, values: [(key, value)].into() });
        self.set_at.insert(key, wanted.serial);
    }

    /// Gives it other settings.
    pub fn load(&mut self, settings: Settings) {
        let mut wanted = lock(&self.wanted);
        wanted.serial += 1;
        wanted.settings = settings.clone();
        wanted.send(Request::Load { serial: wanted.serial, settings });
        self.loaded_at = wanted.serial;
    }

    /// Activates it again, if the setup differs.
    pub fn set_up(&self, setup: Setup) {
        let mut wanted = lock(&self.wanted);
        if std::mem::replace(&mut wanted.setup, setup) != setup {
            wanted.send(Request::Setup(setup));
        }
    }

    /// Chooses a program, counted from 0.
    pub fn choose_program(&mut self, index: usize) {
        let mut wanted = lock(&self.wanted);
        wanted.serial += 1;
        wanted.send(Request::Program { serial: wanted.serial, index });
        self.loaded_at = wanted.serial;
    }

    /// Sets a parameter from text in its own unit, and answers under `ticket`.
    pub fn enter(&self, ticket: u64, key: Key, text: String) {
        lock(&self.wanted).send(Request::Enter { ticket, key, text });
    }

    /// Has it report any change of its values or its state, and then answer under `ticket`.
    pub fn sync(&self, ticket: u64) {
        lock(&self.wanted).send(Request::Sync { ticket });
    }

    /// How many of its blocks came too late to be heard.
    pub fn late(&self) -> u32 {
        self.link.late.load(Relaxed)
    }

    /// Whether any of its output may have been left out. In a render, an event then says why.
    pub fn has_failed(&self) -> bool {
        self.link.is_given_up.load(Relaxed) || self.link.has_put_out_nan.load(Relaxed)
    }
}

impl Drop for Sandbox {
    fn drop(&mut self) {
        let _ = self.keeper.send(Message::Stop);
    }
}
