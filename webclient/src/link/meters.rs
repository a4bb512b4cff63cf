//! Asks for the meters that are on screen, and draws them straight into the page.

use std::{cell::RefCell, collections::HashMap, sync::LazyLock};

use foldback_protocol::{
    TrackId,
    meters::{self, Reading},
    osc::Request,
};
use leptos::{ev, prelude::*};

use super::connection::{is_live, send};
use crate::browser::{now, preferences::METER_RATE};

/// Draws a reading, given the seconds since the last.
type Draw = Box<dyn FnMut(&Reading, f64)>;

#[derive(Default)]
struct Meters {
    on_screen: HashMap<u32, (TrackId, Draw)>,
    last_key: u32,
    /// The newest blob that has not been drawn.
    waiting: Option<Vec<u8>>,
    drawn_at: f64,
}

thread_local! {
    static METERS: RefCell<Meters> = RefCell::default();
}
static WANTS_CHANGED: LazyLock<ArcTrigger> = LazyLock::new(ArcTrigger::new);
static VISIBILITY_CHANGED: LazyLock<ArcTrigger> = LazyLock::new(ArcTrigger::new);

pub(super) fn start() {
    window_event_listener(ev::visibilitychange, |_| VISIBILITY_CHANGED.notify());
    Effect::new(|| {
        WANTS_CHANGED.track();
        let tracks: std::collections::BTreeSet<TrackId> =
            METERS.with_borrow(|meters| meters.on_screen.values().map(|(track, _)| *track).collect());
        let rate = if tracks.is_empty() { 0.0 } else { rate() };
        if is_live() {
            send(Request::Meters { rate, tracks: tracks.into_iter().collect() });
        }
        if rate == 0.0 {
            blank();
        }
    });
}

/// The frames a second that are worth asking for: none while offline or out of sight.
pub(super) fn rate() -> f32 {
    VISIBILITY_CHANGED.track();
    METER_RATE.get().parse().ok().filter(|_| is_live() && !document().hidden()).unwrap_or(0.0)
}

/// Feeds a meter for as long as the calling component lives.
pub fn watch(track: TrackId, draw: impl FnMut(&Reading, f64) + 'static) {
    let key = METERS.with_borrow_mut(|meters| {
        meters.last_key += 1;
        meters.on_screen.insert(meters.last_key, (track, Box::new(draw)));
        meters.last_key
    });
    WANTS_CHANGED.notify();
    on_cleanup(move || {
        METERS.with_borrow_mut(|meters| meters.on_screen.remove(&key));
        WANTS_CHANGED.notify();
    });
}

pub(super) fn hear(blob: Vec<u8>) {
    if METER_RATE.get() != "0" && METERS.with_borrow_mut(|meters| meters.waiting.replace(blob)).is_none() {
        request_animation_frame(draw);
    }
}

fn draw() {
    METERS.with_borrow_mut(|meters| {
        let Some(blob) = meters.waiting.take() else { return };
        let seconds = (now() - std::mem::replace(&mut meters.drawn_at, now())).max(0.0) / 1000.0;
        let readings: HashMap<TrackId, Reading> = meters::decode(&blob).collect();
        for (track, draw) in meters.on_screen.values_mut() {
            draw(&readings.get(track).copied().unwrap_or_default(), seconds);
        }
    });
}

fn blank() {
    METERS.with_borrow_mut(|meters| {
        meters.waiting = None;
        meters.on_screen.values_mut().for_each(|(_, draw)| draw(&Reading::default(), f64::INFINITY));
    });
}
