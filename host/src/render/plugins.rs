//! A render's third-party plug-ins. It waits for them, and fails if one of them does.

use std::sync::mpsc::{self, Receiver};

use foldback_engine::Controller;
use foldback_plugins::{Event, Sandbox, Setup};
use foldback_protocol::{
    Code, Frames, Param, Refusal, quoted,
    show::{Insert, Show, Track},
};

use crate::{scanner::Finder, storage::DataFolder};

struct Running {
    /// How messages refer to it.
    name: String,
    sandbox: Sandbox,
    events: Receiver<Event>,
}

pub struct Plugins(Vec<Running>);

impl Plugins {
    /// Returns once all that are installed run.
    pub fn start(
        show: &Show,
        folder: &DataFolder,
        has_system_folders: bool,
        controller: &mut Controller,
    ) -> Result<Self, Refusal> {
        let inserts = show.tracks().flat_map(|track| track.inserts.iter().map(move |insert| (track, insert)));
        let (mut finder, mut started) = (None, Vec::new());
        for (track, insert) in
            inserts.filter(|(_, insert)| insert.is_third_party() && insert.values.is_on(Param::InsertActive))
        {
            let finder = finder.get_or_insert_with(|| {
                let mut finder = Finder::new(folder.clone(), has_system_folders);
                finder.refresh();
                finder
            });
            started.extend(
                start(finder, track, insert, controller.rate().0)?
                    .map(|running| (track.id, insert.id, running)),
            );
        }
        for (track, insert, running) in &started {
            // With all the time that it needs, a render has no use for an extra buffer.
            controller.attach_plugin(*track, *insert, Some(running.sandbox.maker()));
            controller.set_plugin_latency(*insert, running.wait_until_running()?);
        }
        Ok(Self(started.into_iter().map(|(.., running)| running).collect()))
    }

    /// Whether all that has been mixed so far went through every plug-in.
    pub fn check(&self) -> Result<(), Refusal> {
        for running in &self.0 {
            while running.sandbox.has_failed() {
                running.wait_until_running()?;
            }
            running.events.try_iter().try_for_each(|event| running.hear(event).map(drop))?;
        }
        Ok(())
    }
}

fn start(finder: &mut Finder, track: &Track, insert: &Insert, rate: u32) -> Result<Option<Running>, Refusal> {
    let name = format!("{} on {}", quoted(insert.values.text(Param::InsertName)), quoted(track.name()));
    let catalog = &mut finder.inventory.catalog;
    while catalog.find(&insert.uri).is_none() && catalog.unscanned().next().is_some() {
        catalog.scan_next();
    }
    let Some(plugin) = catalog.find(&insert.uri) else {
        tracing::warn!("{name} is missing ({}), and is left out.", quoted(&insert.uri));
        return Ok(None);
    };
    let setup = Setup {
        rate,
        channels: track.channels.into(),
        has_sidechain: insert.sidechain().is_some(),
        is_offline: true,
    };
    let (heard, events) = mpsc::channel();
    match Sandbox::start(plugin, setup, insert.into(), move |event| drop(heard.send(event))) {
        Ok(sandbox) => Ok(Some(Running { name, sandbox, events })),
        Err(error) => Err(Code::Failed.because(format!("{name} could not be given a sandbox: {error}"))),
    }
}

impl Running {
    /// Returns its latency.
    fn wait_until_running(&self) -> Result<Frames, Refusal> {
        let mut news = self.events.iter().filter_map(|event| self.hear(event).transpose());
        news.next().unwrap_or_else(|| Err(Code::Failed.because(format!("{} was lost", self.name))))
    }

    /// Returns its latency, if the event gives it.
    fn hear(&self, event: Event) -> Result<Option<Frames>, Refusal> {
        match event {
            Event::Running { latency, .. } => return Ok(Some(latency)),
            Event::Down { reason, .. } => return Err(Code::Failed.because(format!("{} {reason}", self.name))),
            Event::Warning(warning) => tracing::warn!("{} {warning}.", self.name),
            _ => {}
        }
        Ok(None)
    }
}
