//! Keeps the engine in step with a show.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use foldback_protocol::{
    Frames, Hertz, TrackId,
    meters::{Reading, SOLO_BUS},
    show::Show,
};
use rtrb::{Consumer, Producer};

use super::{
    compile::{Layout, compile},
    route::RouteId,
    stock::Stock,
    strip::{Attached, Strip},
};
use crate::{
    audio::{QUANTUM, RAMP_TIME, Schedule},
    slots::Clock,
};

/// How the first show begins to sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// From silence, as it must in front of speakers.
    FadeIn,
    /// At full level from the first frame, for rendering.
    AtTargets,
}

/// The show owner's half of the mixer. Tell it what changed, and call [`Controller::update`] then
/// and every few milliseconds while it is not [settled](Controller::is_settled).
#[derive(Debug)]
pub struct Controller {
    start: Start,
    clock: Arc<Clock>,
    to_engine: Producer<Box<Schedule>>,
    from_engine: Consumer<Option<Box<Schedule>>>,
    /// Whether the engine has yet to take the last schedule.
    in_flight: bool,
    layout: Layout,
    stock: Stock,
    attached: HashMap<TrackId, Attached>,
    changed: HashSet<TrackId>,
    /// Whether the show's routing differs from the layout's.
    stale: bool,
    /// Whether the layout belongs to an earlier show, whose ids mean nothing now.
    foreign: bool,
    fading: HashSet<RouteId>,
    faded_at: Frames,
}

impl Controller {
    pub(crate) fn new(
        rate: Hertz,
        start: Start,
        clock: Arc<Clock>,
        to_engine: Producer<Box<Schedule>>,
        from_engine: Consumer<Option<Box<Schedule>>>,
    ) -> Self {
        Self {
            start,
            clock,
            to_engine,
            from_engine,
            in_flight: false,
            layout: Layout::default(),
            stock: Stock::new(rate),
            attached: HashMap::new(),
            changed: HashSet::new(),
            stale: true,
            foreign: false,
            fading: HashSet::new(),
            faded_at: Frames(0),
        }
    }

    /// The engine's sample rate.
    pub fn rate(&self) -> Hertz {
        self.stock.rate
    }

    /// How much the engine has processed.
    pub fn frames(&self) -> Frames {
        self.clock.get()
    }

    /// Notes that a track was added or removed, or that one of its values, connections or sends
    /// changed. [`SOLO_BUS`] stands for the solo bus.
    pub fn touch(&mut self, track: TrackId) {
        self.changed.insert(track);
    }

    /// Fades everything out, and drops all players and listeners. The next update that finds the
    /// fade over starts afresh from the show that it is given.
    pub fn forget_show(&mut self) {
        self.foreign = true;
        self.stale = true;
        self.attached.clear();
        self.stock.players.clear();
        self.stock.listeners.clear();
        for id in self.layout.strips.keys().copied().collect::<Vec<_>>() {
            self.steer(id, None);
        }
    }

    /// Gives a track's player the ring that its file is read into, or takes it away. The engine
    /// drops the ring when the track stops using it, and a new one is needed from then on.
    pub fn attach_player(&mut self, track: TrackId, ring: Option<Consumer<[f32; 2]>>) {
        let player = &mut self.attached.entry(track).or_default().player;
        self.stock.players.replace(player, ring);
        self.touch(track);
    }

    /// Copies a strip's post-fader sound into a ring, or stops doing so.
    pub fn attach_listener(&mut self, strip: TrackId, ring: Option<Producer<[f32; 2]>>) {
        let listener = &mut self.attached.entry(strip).or_default().listener;
        self.stock.listeners.replace(listener, ring);
        self.touch(strip);
    }

    /// Passes on what has changed, and frees what the engine has handed back.
    pub fn update(&mut self, show: &Show) {
        if self.from_engine.pop().is_ok() {
            self.in_flight = false;
        }
        for id in std::mem::take(&mut self.changed) {
            let strip = self.read(show, id);
            if strip.is_none() {
                self.detach(id);
            }
            if !self.foreign {
                self.steer(id, strip.as_ref());
                self.stock.share(show, id);
            }
        }
        if self.stale && !self.in_flight && self.frames() >= self.faded_at {
            self.send_schedule(show);
        }
    }

    /// Whether the engine is running the show as it is, with nothing left to hand back.
    pub fn is_settled(&self) -> bool {
        self.changed.is_empty() && !self.stale && !self.in_flight
    }

    /// Takes a strip's meter: its peak starts again from nothing.
    pub fn take_meter(&self, strip: TrackId) -> Option<Reading> {
        let slots = self.stock.slots.get(&strip)?;
        let last_side = self.layout.strips.get(&strip)?.gains.len() - 1;
        let peak = slots.peak.each_ref().map(|peak| peak.take());
        Some(Reading {
            peak: [peak[0], peak[last_side]],
            rms: [0, last_side].map(|side| slots.mean_square[side].get().sqrt() as f32),
            clip: self.frames() < slots.clipping_until.get(),
        })
    }

    fn read(&self, show: &Show, id: TrackId) -> Option<Strip> {
        Strip::read(show, id, self.attached.get(&id).copied().unwrap_or_default())
    }

    fn detach(&mut self, id: TrackId) {
        if let Some(mut attached) = self.attached.remove(&id) {
            self.stock.players.replace(&mut attached.player, None);
            self.stock.listeners.replace(&mut attached.listener, None);
        }
    }

    /// Points the running schedule's gains at what the strip now wants, as far as it can express it.
    fn steer(&mut self, id: TrackId, strip: Option<&Strip>) {
        let Some(cells) = self.layout.strips.get(&id) else {
            self.stale |= strip.is_some();
            return;
        };
        let targets = &self.layout.targets;
        let mut wanted = HashMap::new();
        if let Some(strip) = strip {
            wanted.extend(strip.routes.iter().map(|route| (route.id, route.gains)));
            for (&cell, gain) in cells.gains.iter().flat_map(|cells| cells.iter().zip(strip.gains())) {
                targets.set(cell, gain);
            }
        }
        let mut began_fading = false;
        for (route, legs) in &cells.routes {
            let gains = wanted.remove(route);
            match gains {
                Some(_) => drop(self.fading.remove(route)),
                None => began_fading |= self.fading.insert(*route),
            }
            for (&cell, gain) in legs.iter().zip(gains.unwrap_or_default()) {
                targets.set(cell, gain);
            }
        }
        if began_fading {
            // The quantum under way may have missed the new targets.
            self.faded_at = self.frames() + self.rate().frames_in(RAMP_TIME) + Frames(2 * QUANTUM as u64);
        }
        self.stale |= began_fading || strip.is_none() || !wanted.is_empty();
    }

    fn send_schedule(&mut self, show: &Show) {
        if std::mem::take(&mut self.foreign) {
            self.layout = Layout::default();
            self.stock.slots.clear();
        }
        self.stock.slots.retain(|id, _| *id == SOLO_BUS || show.track(*id).is_ok());
        let mut levels = show.levels();
        levels.push(vec![SOLO_BUS]);
        for &id in levels.iter().flatten() {
            self.stock.share(show, id);
        }
        let levels: Vec<Vec<Strip>> =
            levels.iter().map(|level| level.iter().filter_map(|&id| self.read(show, id)).collect()).collect();
        let start = std::mem::replace(&mut self.start, Start::FadeIn);
        let (schedule, layout) = compile(&levels, &self.layout, start, &mut self.stock);
        self.in_flight = self.to_engine.push(schedule).is_ok();
        self.layout = layout;
        self.stale = false;
        self.fading.clear();
    }
}
