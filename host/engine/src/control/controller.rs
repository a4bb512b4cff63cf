//! Keeps the engine in step with a show.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use foldback_protocol::{
    Frames, Hertz, InsertId, TrackId,
    meters::{Reading, SOLO_BUS},
    show::{Insert, Show, Track},
};
use rtrb::{Consumer, Producer};

use super::{
    chain,
    compile::compile,
    latency::{Latencies, compensate},
    layout::Layout,
    route::{Link, RouteId},
    stock::Stock,
    strip::{Attached, Probe, Strip},
};
use crate::{
    Maker, MidiInlet,
    audio::{
        QUANTUM, RAMP_TIME, Schedule,
        insert::{PRESENT, WET},
    },
    slots::{Cell, Clock},
};

/// Something that must be silent before the next schedule can drop or move it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Leaving {
    Route(RouteId),
    Link(Link),
}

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
    latencies: Latencies,
    aligns_every_output: bool,
    stock: Stock,
    attached: HashMap<TrackId, Attached>,
    changed: HashSet<TrackId>,
    /// Whether the show's routing differs from the layout's.
    stale: bool,
    /// Whether the layout belongs to an earlier show, whose ids mean nothing now.
    foreign: bool,
    fading: HashSet<Leaving>,
    faded_at: Frames,
}

impl Controller {
    pub(crate) fn new(
        stock: Stock,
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
            latencies: Latencies::default(),
            aligns_every_output: false,
            stock,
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

    /// Fades everything out, and drops all players, listeners and plug-ins. The next update that finds the
    /// fade over starts afresh from the show that it is given.
    pub fn forget_show(&mut self) {
        self.foreign = true;
        self.stale = true;
        self.attached.clear();
        self.stock.plugins.clear();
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

    /// Puts a take in place of a track's source, or with no ring silence. With `None`, the source is back.
    /// Rings that are attached together start on the same frame.
    pub fn attach_take(&mut self, track: TrackId, take: Option<Option<Consumer<[f32; 2]>>>) {
        let attached = self.attached.entry(track).or_default();
        let (mut serial, is_replaced) = (attached.take.flatten(), take.is_some());
        self.stock.players.replace(&mut serial, take.flatten());
        attached.take = is_replaced.then_some(serial);
        self.touch(track);
    }

    /// Copies a strip's sound into a ring, or stops doing so.
    pub fn attach_listener(&mut self, strip: TrackId, probe: Probe, ring: Option<Producer<[f32; 2]>>) {
        let listener = &mut self.attached.entry(strip).or_default().listeners[probe as usize];
        self.stock.listeners.replace(listener, ring);
        self.touch(strip);
    }

    /// Gives an insert that is not a built-in effect the source of its processors, or takes it away. An
    /// insert without one is left out of its chain.
    pub fn attach_plugin(&mut self, track: TrackId, insert: InsertId, maker: Option<Box<dyn Maker>>) {
        self.stock.plugins.attach(insert, maker);
        self.touch(track);
    }

    /// Says how much later an attached insert's sound leaves than it came. It stays in its chain.
    pub fn set_plugin_latency(&mut self, insert: InsertId, latency: Frames) {
        self.stale |= self.stock.plugins.set_latency(insert, latency.0 as usize);
    }

    /// Plays a channel message into a track's inserts, in the next block. Returns whether they all
    /// had room for it.
    pub fn send_midi(&mut self, track: &Track, bytes: [u8; 3]) -> bool {
        let inlets = track.inserts.iter().filter_map(|insert| self.midi_inlet(insert));
        inlets.filter(|inlet| !inlet.play_at(Frames(0), &bytes)).count() == 0
    }

    /// The way into an insert that is attached and active. It holds until the insert is attached anew.
    pub fn midi_inlet(&self, insert: &Insert) -> Option<&MidiInlet> {
        self.stock.plugins.inlet(insert)
    }

    /// Passes on what has changed, all for the same block, and frees what the engine has handed back.
    pub fn update(&mut self, show: &Show) {
        if self.from_engine.pop().is_ok() {
            self.in_flight = false;
            // Counted from now, since the schedule may have waited for a long callback.
            if self.layout.has_leftovers {
                self.wait_for_fades();
            }
        }
        let read = |id: TrackId| (id, self.read(show, id));
        let strips: Vec<_> = self.changed.iter().copied().map(read).collect();
        self.changed.clear();
        let (targets, faded_at) = (Arc::clone(&self.layout.targets), self.faded_at);
        // The engine's own batch is a few microseconds long.
        while !strips.is_empty() && !targets.try_batch(|| self.pass_on(show, &strips)) {
            std::thread::yield_now();
        }
        // No fade began before the batch was over.
        if self.faded_at != faded_at {
            self.wait_for_fades();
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
        let last_side = self.layout.strips.get(&strip)?.lanes.len() - 1;
        let peak = slots.peak.each_ref().map(|peak| peak.take());
        Some(Reading {
            peak: [peak[0], peak[last_side]],
            rms: [0, last_side].map(|side| slots.mean_square[side].get().sqrt() as f32),
            key: slots.key.take(),
            reduction: slots.reduction.each_ref().map(|reduction| reduction.take()),
            clip: self.frames() < slots.clipping_until.get(),
        })
    }

    /// How late a track's sound is at its fader, in the latest schedule.
    pub fn latency(&self, track: TrackId) -> Frames {
        Frames(self.latencies.strips.get(&track).copied().unwrap_or(0) as u64)
    }

    /// Makes low-latency outputs wait for the others after all, as a file's channels should.
    pub fn align_every_output(&mut self) {
        self.aligns_every_output = true;
        self.stale = true;
    }

    /// How late the sound is at the device outputs that are compensated.
    pub fn mix_latency(&self) -> Frames {
        Frames(self.latencies.mix as u64)
    }

    fn pass_on(&mut self, show: &Show, strips: &[(TrackId, Option<Strip>)]) {
        for (id, strip) in strips {
            if strip.is_none() {
                self.detach(*id);
            }
            if !self.foreign {
                self.steer(*id, strip.as_ref());
                self.stock.share(show, *id);
            }
        }
    }

    fn read(&self, show: &Show, id: TrackId) -> Option<Strip> {
        Strip::read(
            show,
            id,
            self.attached.get(&id).copied().unwrap_or_default(),
            &self.stock.plugins,
            self.rate(),
        )
    }

    fn detach(&mut self, id: TrackId) {
        if let Some(mut attached) = self.attached.remove(&id) {
            self.stock.players.replace(&mut attached.player, None);
            self.stock.players.replace(&mut attached.take.flatten(), None);
            attached.listeners.iter_mut().for_each(|listener| self.stock.listeners.replace(listener, None));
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
            for (index, target) in strip.controls.targets().enumerate() {
                (0..strip.channels).for_each(|side| targets.set(cells.control(index, side), target));
            }
        }
        let mut began_fading = false;
        let mut note = |part: Leaving, stays: bool| {
            if stays {
                self.fading.remove(&part);
            } else {
                began_fading |= self.fading.insert(part);
            }
        };
        for (route, cells) in &cells.routes {
            let gains = wanted.remove(route);
            note(Leaving::Route(*route), gains.is_some());
            cells
                .legs
                .iter()
                .zip(gains.unwrap_or_default())
                .for_each(|(&cell, gain)| targets.set(cell, gain));
        }
        if let Some(strip) = strip {
            let old: Vec<Link> = cells.chain.iter().map(|(link, _)| *link).collect();
            let new: Vec<Link> = strip.chain.iter().map(|(link, _)| *link).collect();
            let kept = chain::staying(&old, &new, |link| self.stock.latency(link) > 0);
            for &(link, ramp) in &cells.chain {
                let staying = strip.chain.iter().find(|(new, _)| *new == link && kept.contains(&link));
                note(Leaving::Link(link), staying.is_some());
                targets.set(Cell { ramp, lane: PRESENT }, staying.is_some().into());
                staying.inspect(|(_, wet)| targets.set(Cell { ramp, lane: WET }, *wet));
            }
        }
        let is_alike = strip.is_some_and(|strip| {
            strip.chain.len() == cells.chain.len() && strip.is_compensated == cells.is_compensated
        });
        self.stale |= began_fading || !is_alike || !wanted.is_empty();
        if began_fading {
            self.wait_for_fades();
        }
    }

    fn wait_for_fades(&mut self) {
        // The quantum under way may have missed the new targets.
        self.faded_at = self.frames() + self.rate().frames_in(RAMP_TIME) + Frames(2 * QUANTUM as u64);
    }

    fn send_schedule(&mut self, show: &Show) {
        if std::mem::take(&mut self.foreign) {
            self.layout = Layout::default();
            self.stock.start_afresh();
        }
        self.stock.slots.retain(|id, _| *id == SOLO_BUS || show.track(*id).is_ok());
        let read_level =
            |level: Vec<TrackId>| level.into_iter().filter_map(|id| self.read(show, id)).collect();
        let mut levels: Vec<Vec<Strip>> =
            show.levels().into_iter().chain([vec![SOLO_BUS]]).map(read_level).collect();
        self.stock
            .keep_links(show, levels.iter().flatten().flat_map(|strip| &strip.chain).map(|(link, _)| *link));
        levels.iter().flatten().for_each(|strip| self.stock.share(show, strip.id));
        self.latencies = compensate(&mut levels, self.aligns_every_output, |link| self.stock.latency(link));

        let start = std::mem::replace(&mut self.start, Start::FadeIn);
        let (schedule, layout) = compile(&levels, &self.layout, start, &mut self.stock);
        self.in_flight = self.to_engine.push(schedule).is_ok();
        self.layout = layout;
        self.stale = self.layout.has_leftovers;
        self.fading.clear();
    }
}
