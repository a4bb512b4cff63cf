//! An insert's instances and their life-cycle. A mono plug-in on a stereo track has two, kept alike.

use std::{
    sync::{Arc, atomic::Ordering::SeqCst},
    thread,
    time::{Duration, Instant},
};

use super::{
    audio::{AudioThread, Carried},
    instance::Instance,
    voice::Voice,
};
use crate::{
    Setup,
    exchange::{Exchange, Position},
    formats::{Module, Outcome, Plugin, Ports, Wishes},
};

/// With no block for this long, the insert is taken to be out of its chain.
const UNFED: Duration = Duration::from_millis(300);

pub struct Rack<'a> {
    module: &'a dyn Module,
    id: &'a str,
    pub setup: Setup,
    /// The first speaks for all.
    pub instances: Vec<Instance>,
    pub ports: Ports,
    exchange: Arc<Exchange>,
    audio: Option<AudioThread>,
    carried: Carried,
    /// The latest position seen, and when it was new. `None` until there has been a block.
    fed: (Position, Option<Instant>),
}

impl<'a> Rack<'a> {
    pub fn new(module: &'a dyn Module, id: &'a str, setup: Setup, exchange: Exchange) -> Outcome<Self> {
        let mut rack = Self {
            module,
            id,
            setup,
            instances: vec![Instance::new(module.create(id)?)],
            ports: Ports::default(),
            fed: (exchange.submitted().get(), None),
            exchange: Arc::new(exchange),
            audio: None,
            carried: Carried::default(),
        };
        rack.arrange()?;
        Ok(rack)
    }

    pub fn plugin(&mut self) -> &mut dyn Plugin {
        &mut *self.instances[0].plugin
    }

    /// Activates the instances, first deactivating them if need be.
    pub fn activate(&mut self) -> Outcome<()> {
        self.exchange.shared().is_paused.store(1, SeqCst);
        self.deactivate();
        let mut voices = Vec::new();
        for (ports, instance) in self.arrange()?.into_iter().zip(&mut self.instances) {
            voices.push(Voice::new(
                instance.plugin.activate(self.setup, &ports)?,
                ports,
                Arc::clone(&instance.mailbox),
            ));
        }
        let audio = AudioThread::start(&self.exchange, self.setup, voices, self.carried);
        self.audio = Some(audio.map_err(|error| format!("could not be given a thread: {error}"))?);
        self.exchange.shared().is_paused.store(0, SeqCst);
        Ok(())
    }

    pub fn run_silence(&self) {
        self.audio.as_ref().inspect(|audio| audio.run_silence());
    }

    /// Gets waiting changes to the plug-in if no block will. Returns whether any still wait.
    pub fn deliver(&mut self) -> bool {
        let position = self.exchange.submitted().get();
        if position != self.fed.0 {
            self.fed = (position, Some(Instant::now()));
        }
        let are_waiting = self.instances.iter().any(|instance| !instance.waiting().is_empty());
        let is_unfed = self.fed.1.is_none_or(|fed| fed.elapsed() > UNFED);
        if are_waiting && is_unfed {
            self.run_silence();
        }
        are_waiting && !is_unfed
    }

    /// Waits until the plug-in has every change.
    pub fn settle(&mut self) {
        while self.deliver() {
            thread::sleep(Duration::from_millis(1));
        }
    }

    pub fn idle(&mut self) -> Wishes {
        let mut all = Wishes::default();
        for wishes in self.instances.iter_mut().map(Instance::idle) {
            (all.restart, all.describe, all.save) =
                (all.restart | wishes.restart, all.describe | wishes.describe, all.save | wishes.save);
        }
        all
    }

    /// Returns each instance's ports.
    fn arrange(&mut self) -> Outcome<Vec<Ports>> {
        let setup = self.setup;
        self.ports = self.plugin().arrange(setup);
        let wanted = if setup.channels == 2 && self.ports.is_mono() { 2 } else { 1 };
        self.instances.truncate(wanted);
        if self.instances.len() < wanted {
            let mut twin = Instance::new(self.module.create(self.id)?);
            self.plugin().save().inspect(|state| _ = twin.plugin.load(state));
            self.instances.push(twin);
        }
        let twin = self.instances.get_mut(1).map(|twin| twin.plugin.arrange(setup));
        Ok([self.ports.clone()].into_iter().chain(twin).collect())
    }

    fn deactivate(&mut self) {
        if let Some(audio) = self.audio.take() {
            self.carried = audio.stop();
        }
        self.instances.iter_mut().for_each(|instance| instance.plugin.deactivate());
    }
}

impl Drop for Rack<'_> {
    fn drop(&mut self) {
        self.deactivate();
    }
}
