//! Sending meters at each client's own rate.

use std::{
    collections::HashMap,
    time::{Duration, Instant},
};

use foldback_protocol::{
    Refusal, TrackId,
    meters::{self, Reading, SOLO_BUS},
    osc::Response,
    param::Permission,
};

use super::{ClientId, Desk, TICK};
use crate::server::Topic;

/// One client's meter subscription.
pub struct MeterFeed {
    /// Empty for all.
    tracks: Vec<TrackId>,
    interval: Duration,
    due: Instant,
    /// What has been read since the last frame, so that a slow rate misses no peak.
    held: HashMap<TrackId, Reading>,
}

impl Desk {
    pub fn subscribe_meters(&mut self, id: ClientId, rate: f32, tracks: Vec<TrackId>) -> Result<(), Refusal> {
        const SLOWEST: f32 = 0.1;
        self.authorise(id, Permission::View)?;
        self.clients.get_mut(id)?.meters = (rate > 0.0).then(|| MeterFeed {
            tracks,
            interval: Duration::from_secs_f32(1.0 / rate.max(SLOWEST)),
            due: Instant::now(),
            held: HashMap::new(),
        });
        Ok(())
    }

    pub(super) fn send_meters(&mut self) {
        let Some(controller) = &self.sound.controller else { return };
        let all: Vec<TrackId> = self.show.tracks().map(|track| track.id).chain([SOLO_BUS]).collect();
        // Taken even with nobody watching, or the first frame would show an old peak.
        let readings: HashMap<TrackId, Reading> =
            all.iter().filter_map(|&id| Some((id, controller.take_meter(id)?))).collect();
        let now = Instant::now();
        for client in self.clients.iter_mut() {
            let Some(feed) = &mut client.meters else { continue };
            let wanted = if feed.tracks.is_empty() { &all } else { &feed.tracks };
            for (id, reading) in wanted.iter().filter_map(|id| readings.get_key_value(id)) {
                feed.held.entry(*id).or_default().absorb(reading);
            }
            if now + TICK / 2 >= feed.due {
                feed.due = (feed.due + feed.interval).max(now);
                let blob = meters::encode(wanted.iter().filter_map(|id| feed.held.remove_entry(id)));
                feed.held.clear();
                client.outbox.update(Topic::Meters, Response::Meters(blob).encode().into());
            }
        }
    }
}
