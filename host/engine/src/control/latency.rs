//! Delay compensation: how long each route must wait for all paths to arrive together.

use std::collections::HashMap;

use foldback_protocol::{TrackId, meters::SOLO_BUS};

use super::{
    route::{Inlet, Link, Outlet, Route},
    strip::Strip,
};

/// In frames.
#[derive(Debug, Default)]
pub struct Latencies {
    /// How late each strip's sound is at its fader.
    pub strips: HashMap<TrackId, usize>,
    /// How late it is at every compensated device output.
    pub mix: usize,
}

/// Sets every route's delay. The strips come in levels; `own` gives one link's latency.
pub fn compensate(
    levels: &mut [Vec<Strip>],
    aligns_every_output: bool,
    own: impl Fn(Link) -> usize,
) -> Latencies {
    let mut latencies = Latencies::default();
    let mut arrivals: HashMap<TrackId, usize> = HashMap::new();
    let mut outlets: HashMap<Outlet, usize> = HashMap::new();
    let mut sidechains: HashMap<Link, usize> = HashMap::new();
    let is_compensated: HashMap<TrackId, bool> =
        levels.iter().flatten().map(|strip| (strip.id, strip.is_compensated)).collect();
    let is_aligned = |id| is_compensated[&id] || aligns_every_output && id != SOLO_BUS;
    for strip in levels.iter().flatten() {
        let mut latency = arrivals.get(&strip.id).copied().unwrap_or(0);
        outlets.insert(Outlet::PreInsert(strip.id), latency);
        for &(link, _) in &strip.chain {
            sidechains.insert(link, if strip.is_compensated { latency } else { 0 });
            latency += own(link);
            outlets.insert(Outlet::After(link), latency);
        }
        outlets.extend([(Outlet::PreFader(strip.id), latency), (Outlet::PostFader(strip.id), latency)]);
        latencies.strips.insert(strip.id, latency);
        for route in &strip.routes {
            let arrival = match route.id.to {
                Inlet::Strip(target) => arrivals.entry(target).or_default(),
                Inlet::Device(_) if is_aligned(strip.id) => &mut latencies.mix,
                _ => continue,
            };
            *arrival = outlets.get(&route.id.from).copied().unwrap_or(0).max(*arrival);
        }
    }
    for strip in levels.iter_mut().flatten() {
        for Route { id, delay, .. } in &mut strip.routes {
            let due = match id.to {
                // A side-chain waits for the sound that it steers, but never holds that sound up.
                Inlet::Strip(target) | Inlet::Sidechain(target) if is_compensated[&target] => {
                    outlets[&Outlet::PreInsert(target)]
                }
                Inlet::InsertSidechain(link) => sidechains[&link],
                Inlet::Device(_) if is_aligned(strip.id) => latencies.mix,
                _ => 0,
            };
            *delay = outlets.get(&id.from).map_or(0, |&latency| due.saturating_sub(latency));
        }
    }
    latencies
}
