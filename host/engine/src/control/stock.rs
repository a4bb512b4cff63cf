//! The things that outlive a schedule: slots, and the rings and inserts on their way to the engine.

use std::{
    collections::HashMap,
    sync::{Arc, atomic::Ordering::Relaxed},
};

use foldback_protocol::{
    Hertz, Param, TrackId,
    effects::Effect,
    show::{Show, Track, TrackKind},
};
use rtrb::{Consumer, Producer};

use super::{
    plugins::Plugins,
    route::{GeneratorId, Link, Serial},
};
use crate::{
    Processor,
    audio::{Generator, Insert, PinkFilter, Player, RAMP_TIME, Signal, Standby},
    effects::{self, Head, Line, TrackDelay},
    midi::Timeline,
    slots::{InsertSlots, Metre, StripSlots},
};

/// A plug-in's dry sound is kept for this many frames at least, ready for a change of latency.
const PLUGIN_HISTORY: usize = 2000;

/// Rings that have been attached, and wait for the next schedule.
#[derive(Debug)]
pub struct Waiting<T> {
    rings: HashMap<Serial, T>,
    next_serial: Serial,
}

impl<T> Waiting<T> {
    pub fn new() -> Self {
        Self { rings: HashMap::new(), next_serial: 0 }
    }

    pub fn replace(&mut self, serial: &mut Option<Serial>, ring: Option<T>) {
        if let Some(old) = serial.take() {
            self.rings.remove(&old);
        }
        if let Some(ring) = ring {
            self.next_serial += 1;
            self.rings.insert(*serial.insert(self.next_serial), ring);
        }
    }

    pub fn clear(&mut self) {
        self.rings.clear();
    }
}

/// A link whose processor has been made.
#[derive(Debug)]
struct Made {
    slots: Arc<InsertSlots>,
    latency: usize,
    /// The longest latency that its dry sound can follow.
    longest: usize,
    /// Until a schedule takes it.
    insert: Option<Box<Insert>>,
}

/// Supplies what a new schedule needs and the one before did not have.
#[derive(Debug)]
pub struct Stock {
    pub rate: Hertz,
    pink: PinkFilter,
    pub metre: Arc<Metre>,
    links: HashMap<Link, Made>,
    pub plugins: Plugins,
    pub slots: HashMap<TrackId, Arc<StripSlots>>,
    pub players: Waiting<Consumer<[f32; 2]>>,
    pub listeners: Waiting<Producer<[f32; 2]>>,
}

impl Stock {
    pub fn new(rate: Hertz, timeline: Arc<Timeline>) -> Self {
        Self {
            rate,
            pink: PinkFilter::new(rate),
            metre: Arc::default(),
            links: HashMap::new(),
            plugins: Plugins::new(timeline),
            slots: HashMap::new(),
            players: Waiting::new(),
            listeners: Waiting::new(),
        }
    }

    /// Writes the values that are not gains.
    pub fn share(&mut self, show: &Show, id: TrackId) {
        self.metre.set(show.values());
        let Ok(track) = show.track(id) else { return };
        self.share_links(track);
        let (slots, rate) = (self.slots(id), f64::from(self.rate.0));
        // At a low rate, a sine above the Nyquist frequency would fold back down.
        slots.signal_frequency.set((track.values.number(Param::SignalFreq) / rate).min(0.49));
        slots.signal_pulse.set(track.values.number(Param::SignalPulse) / 60.0 / rate);
        slots.playing.store(track.values.is_on(Param::PlayerPlaying), Relaxed);
    }

    fn share_links(&self, track: &Track) {
        for insert in &track.inserts {
            // One that is no longer active is still heard while it fades.
            let link = self.plugins.link(insert).unwrap_or(Link::Insert(insert.id));
            if let (Some(made), Some(effect)) = (self.links.get(&link), Effect::find(&insert.uri)) {
                made.slots.set(effect.params.iter().map(|param| insert.params[&param.key()].into()));
            }
        }
        if let Some(made) = self.links.get(&Link::Delay(track.id)) {
            made.slots.set([track.values.number(Param::Delay) / TrackDelay::LONGEST_MILLISECONDS]);
        }
    }

    /// Makes a processor for each of these links that lacks one, and forgets all others.
    pub fn keep_links(&mut self, show: &Show, links: impl Iterator<Item = Link>) {
        let mut old = std::mem::take(&mut self.links);
        for link in links {
            let made = old.remove(&link).or_else(|| self.make(show, link));
            self.links.extend(made.map(|made| (link, made)));
        }
    }

    fn make(&mut self, show: &Show, link: Link) -> Option<Made> {
        let (mut passes_dry, mut midi) = (true, None);
        let (processor, parameters): (Box<dyn Processor>, _) = match link {
            Link::Plugin(id, _) => {
                // The dry sound of an effect return reaches the mix by the tracks that send to it.
                let (track, insert) = show.insert(id).ok()?;
                let kind = show.track(track).ok()?.kind;
                passes_dry = !matches!(kind, TrackKind::Fx | TrackKind::Instrument);
                let (processor, played) = self.plugins.make(id)?;
                midi = Some(played);
                (processor, Effect::find(&insert.uri).map_or(0, |effect| effect.params.len()))
            }
            Link::Delay(track) => {
                (Box::new(TrackDelay::new(self.rate, show.track(track).ok()?.channels.into())), 1)
            }
            Link::Insert(id) => {
                let effect = Effect::find(&show.insert(id).ok()?.1.uri)?;
                (effects::create(effect, self.rate), effect.params.len())
            }
        };
        let (latency, longest) = match link {
            Link::Plugin(id, _) => (self.plugins.latency(id), self.plugins.latency(id).max(PLUGIN_HISTORY)),
            _ => (processor.latency().0 as usize, processor.latency().0 as usize),
        };
        let (slots, lines) = (Arc::new(InsertSlots::new(parameters)), [(); 2].map(|()| Line::new(longest)));
        let (longest, standby) = (lines[0].longest(), Standby::new(passes_dry, self.ramp_frames()));
        let mut insert =
            Insert::new(processor, Arc::clone(&slots), (lines, Head::new(self.rate)), standby, midi);
        insert.set_latency(latency, None);
        Some(Made { insert: Some(Box::new(insert)), slots, latency, longest })
    }

    pub fn latency(&self, link: Link) -> usize {
        match link {
            Link::Plugin(id, _) => self.plugins.latency(id),
            _ => self.links.get(&link).map_or(0, |made| made.latency),
        }
    }

    /// Lines for a link's dry sound, if its latency has outgrown those that it has.
    pub fn longer_lines(&mut self, link: Link) -> Option<[Line; 2]> {
        let latency = self.latency(link);
        let made = self.links.get_mut(&link).filter(|made| made.longest < latency)?;
        let lines = [(); 2].map(|()| Line::new(latency));
        made.longest = lines[0].longest();
        Some(lines)
    }

    /// A link's insert, unless the running schedule has it already.
    pub fn take_insert(&mut self, link: Link) -> Option<Box<Insert>> {
        self.links.get_mut(&link)?.insert.take()
    }

    /// Forgets what belonged to the show before.
    pub fn start_afresh(&mut self) {
        self.slots.clear();
        self.links.clear();
    }

    pub fn ramp_frames(&self) -> f64 {
        self.rate.frames_in(RAMP_TIME).0 as f64
    }

    pub fn slots(&mut self, strip: TrackId) -> Arc<StripSlots> {
        Arc::clone(self.slots.entry(strip).or_default())
    }

    pub fn generator(&mut self, strip: TrackId, id: GeneratorId) -> Generator {
        let slots = self.slots(strip);
        match id {
            GeneratorId::Sine(_) => Generator::Signal(Box::new(Signal::sine(self.rate, slots))),
            GeneratorId::Pink(_) => {
                Generator::Signal(Box::new(Signal::pink(self.rate, slots, self.pink.clone(), strip.0)))
            }
            GeneratorId::Player(serial) | GeneratorId::Take(serial) => {
                let always = || Arc::new(StripSlots { playing: true.into(), ..StripSlots::default() });
                let slots = if id == GeneratorId::Take(serial) { always() } else { slots };
                let ring = self.players.rings.remove(&serial).unwrap_or_else(|| rtrb::RingBuffer::new(0).1);
                let playing = slots.playing.load(Relaxed);
                Generator::Player(Player::new(ring, slots, playing, self.ramp_frames()))
            }
        }
    }

    pub fn listener(&mut self, serial: Serial) -> Producer<[f32; 2]> {
        self.listeners.rings.remove(&serial).unwrap_or_else(|| rtrb::RingBuffer::new(0).0)
    }
}
