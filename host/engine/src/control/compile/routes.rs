//! Gives each route its gains, and the delayed copy or the ring that it needs.

use std::collections::HashMap;

use foldback_protocol::{Port, TrackId};

use super::{Compiler, Gain, Start, claim};
use crate::{
    audio::{
        BufferId, Carried, DeviceInput, DeviceOutput, Feed, History, LANES, Listener, Matrix, Shape,
        SourceLanes,
        bank::{HistoryPlace, Spot},
    },
    control::{
        layout::RouteCells,
        route::{GeneratorId, Inlet, Outlet, Route},
    },
    slots::Cell,
};

/// The schedule's first set of buffers belongs to no bank.
const OUTSIDE: usize = 0;

/// Small changes of latency fit in one history, which then need not start again.
const SHORTEST_HISTORY: usize = 256;

/// Which matrix a route ends in, by index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sum {
    Bank(usize),
    Sidechain(usize),
    /// A bank, and one of its inserts.
    InsertSidechain(usize, usize),
    /// The last bank of a batch, and one of its partial sums.
    Partial(usize, usize),
    DeviceOutput(usize),
    Listener(usize),
}

/// What the matrices hold so far.
#[derive(Default)]
pub(super) struct Columns {
    /// By the last bank of a batch, and the bank that it feeds.
    partial_sums: HashMap<(usize, usize), Sum>,
    feeds: HashMap<(Sum, BufferId, Shape), usize>,
    /// The latest ramp of a feed for one source lane, and which of its lanes are taken.
    ramps: HashMap<(Sum, usize, usize), (usize, [bool; LANES])>,
}

/// The first channel of the port's group of eight, counted from 0, and its lane in that group.
fn device_lane(port: Port) -> (usize, usize) {
    let channel = usize::from(*port.channels().start()) - 1;
    (channel - channel % LANES, channel % LANES)
}

fn find_or_push<T>(items: &mut Vec<T>, is_it: impl Fn(&T) -> bool, make: impl FnOnce() -> T) -> usize {
    items.iter().position(is_it).unwrap_or_else(|| {
        items.push(make());
        items.len() - 1
    })
}

impl Compiler<'_> {
    /// When a route's delay changes, the old copy stays for one schedule and fades under the new.
    pub(super) fn place_route(&mut self, strip: TrackId, route: &Route) {
        let mut before = self.previous.strips.get(&strip).and_then(|cells| cells.routes.get(&route.id));
        let end = self.place_inlet(route.id.to);
        if let Some(old) = before.take_if(|old| old.delay != route.delay) {
            self.place_legs(strip, &Route { delay: old.delay, gains: [0.0; 2], ..*route }, end, Some(old));
            self.layout.has_leftovers = true;
        }
        let legs = self.place_legs(strip, route, end, before);
        self.layout
            .strips
            .get_mut(&strip)
            .map(|cells| cells.routes.insert(route.id, RouteCells { delay: route.delay, legs }));
    }

    fn place_legs(
        &mut self,
        strip: TrackId,
        route: &Route,
        (sum, to_lane): (Sum, usize),
        before: Option<&RouteCells>,
    ) -> Vec<Cell> {
        let (buffer, from_lane) = self.place_outlet(strip, route);
        let sum = self.by_way_of_batch(buffer, sum);
        let is_patch = buffer.owner == OUTSIDE || matches!(sum, Sum::DeviceOutput(_));
        let place = |(leg, (from, to)): (usize, (usize, usize))| {
            let (from, to) = (from_lane + from, to_lane + to);
            let cell =
                self.claim_cell(sum, buffer, if is_patch && from == to { None } else { Some(from) }, to);
            let before = before.map(|cells| cells.legs[leg]);
            self.parts.gains.push(Gain {
                cell,
                target: route.gains[leg],
                before,
                fades_in: !matches!(route.id.to, Inlet::Recorder(_)),
            });
            cell
        };
        route.legs().enumerate().map(place).collect()
    }

    /// The buffer and first lane that a route's sound is in.
    fn place_outlet(&mut self, strip: TrackId, route: &Route) -> (BufferId, usize) {
        let (owner, spot) = match route.id.from {
            Outlet::Device(port) => (OUTSIDE, self.place_device_input(port)),
            Outlet::Generator(id) => (OUTSIDE, self.place_generator(strip, id)),
            point => {
                let (bank, spot) = self.place_point(point);
                (bank + 1, if route.delay == 0 { spot } else { self.place_delayed_copy(route, bank, spot) })
            }
        };
        (BufferId { owner, index: spot.buffer }, spot.lane)
    }

    fn place_device_input(&mut self, port: Port) -> Spot {
        let ((first_channel, lane), parts) = (device_lane(port), &mut self.parts);
        let make = || DeviceInput { first_channel, buffer: claim(&mut parts.outside_buffers, 1) };
        let index =
            find_or_push(&mut parts.device_inputs, |input| input.first_channel == first_channel, make);
        Spot { buffer: parts.device_inputs[index].buffer, lane }
    }

    /// Each generator gets a pair of lanes, mono or not.
    fn place_generator(&mut self, strip: TrackId, id: GeneratorId) -> Spot {
        if let Some(placed) = self.layout.generators.get(&id).map(|&index| &self.parts.sources[index]) {
            return Spot { buffer: placed.buffer, lane: placed.lane };
        }
        let (buffer, lane) = match self.parts.sources.last() {
            Some(last) if last.lane + 2 < LANES => (last.buffer, last.lane + 2),
            _ => (claim(&mut self.parts.outside_buffers, 1), 0),
        };
        let generator = match self.previous.generators.get(&id) {
            Some(&index) => Carried::Elsewhere((OUTSIDE, index)),
            None => Carried::Here(self.stock.generator(strip, id)),
        };
        self.layout.generators.insert(id, self.parts.sources.len());
        self.parts.sources.push(SourceLanes { generator, buffer, lane });
        Spot { buffer, lane }
    }

    /// The sound after an insert is kept only once a send asks for it.
    fn place_point(&mut self, point: Outlet) -> (usize, Spot) {
        if let (Outlet::After(link), false) = (point, self.parts.outlets.contains_key(&point)) {
            let (bank, index) = self.layout.links[&link];
            let spot = self.parts.claim_spot(bank);
            self.parts.banks[bank].inserts[index].tap = Some(spot);
            self.parts.outlets.insert(point, (bank, spot));
        }
        self.parts.outlets[&point]
    }

    fn place_delayed_copy(&mut self, route: &Route, bank: usize, from: Spot) -> Spot {
        let id = (route.id.from, route.delay.next_power_of_two().max(SHORTEST_HISTORY));
        let histories = &mut self.parts.banks[bank].histories;
        let (_, index) = *self.layout.histories.entry(id).or_insert_with(|| {
            let fade = if self.start == Start::FadeIn { self.stock.ramp_frames() } else { 0.0 };
            let history = match self.previous.histories.get(&id) {
                Some(&place) => Carried::Elsewhere(place),
                None => Carried::Here(History::new(route.from_channels, id.1, fade)),
            };
            histories.push(HistoryPlace { history, from, copies: Vec::new() });
            (bank, histories.len() - 1)
        });
        let made =
            histories[index].copies.iter().find(|(delay, _)| *delay == route.delay).map(|(_, spot)| *spot);
        made.unwrap_or_else(|| {
            let spot = self.parts.claim_spot(bank);
            self.parts.banks[bank].histories[index].copies.push((route.delay, spot));
            spot
        })
    }

    /// The sum and first lane that an inlet is.
    fn place_inlet(&mut self, inlet: Inlet) -> (Sum, usize) {
        let strips = &self.layout.strips;
        match inlet {
            Inlet::Strip(id) => (Sum::Bank(strips[&id].bank), strips[&id].lanes.start),
            Inlet::Sidechain(id) => (Sum::Sidechain(strips[&id].bank), strips[&id].lanes.start),
            Inlet::InsertSidechain(link) => {
                let (bank, index) = self.layout.links[&link];
                (Sum::InsertSidechain(bank, index), 0)
            }
            Inlet::Device(port) => {
                let (first_channel, lane) = device_lane(port);
                let make = || DeviceOutput { first_channel, inputs: Matrix::default() };
                let index = find_or_push(
                    &mut self.parts.device_outputs,
                    |output| output.first_channel == first_channel,
                    make,
                );
                (Sum::DeviceOutput(index), lane)
            }
            Inlet::Listener(serial) | Inlet::Recorder(serial) => {
                if let Some(&index) = self.layout.listeners.get(&serial) {
                    return (Sum::Listener(index), 0);
                }
                let ring = match self.previous.listeners.get(&serial) {
                    Some(&index) => Carried::Elsewhere((OUTSIDE, index)),
                    None => Carried::Here(self.stock.listener(serial)),
                };
                self.layout.listeners.insert(serial, self.parts.listeners.len());
                self.parts.listeners.push(Listener { ring, inputs: Matrix::default() });
                (Sum::Listener(self.parts.listeners.len() - 1), 0)
            }
        }
    }

    /// A bank in a batch reaches a later bank through the batch's partial sum for it.
    fn by_way_of_batch(&mut self, source: BufferId, sum: Sum) -> Sum {
        let parts = &mut self.parts;
        let last = source.owner.checked_sub(1).and_then(|bank| parts.end_of_batch(bank));
        let (Some(last), Sum::Bank(target)) = (last, sum) else { return sum };
        if let Some(&partial) = parts.columns.partial_sums.get(&(last, target)) {
            return partial;
        }
        let (index, partial) =
            (parts.claim_buffer(last), Sum::Partial(last, parts.banks[last].partial_sums.len()));
        parts.banks[last].partial_sums.push((Matrix::default(), index));
        parts.banks[target].inputs.0.push(Feed {
            source: BufferId { owner: last + 1, index },
            shape: Shape::Whole,
            ramps: Vec::new(),
        });
        parts.columns.partial_sums.insert((last, target), partial);
        partial
    }

    /// A gain into a lane: from the lane `column`, or straight from the same lane. Two routes
    /// between the same channels need a ramp each.
    fn claim_cell(&mut self, sum: Sum, source: BufferId, column: Option<usize>, lane: usize) -> Cell {
        let parts = &mut self.parts;
        let Matrix(feeds) = match sum {
            Sum::Bank(index) => &mut parts.banks[index].inputs,
            Sum::Partial(bank, index) => &mut parts.banks[bank].partial_sums[index].0,
            Sum::Sidechain(index) => &mut parts.banks[index].sidechains,
            Sum::InsertSidechain(bank, index) => &mut parts.banks[bank].inserts[index].sidechain,
            Sum::DeviceOutput(index) => &mut parts.device_outputs[index].inputs,
            Sum::Listener(index) => &mut parts.listeners[index].inputs,
        };
        let shape = if column.is_some() { Shape::Columns } else { Shape::Straight };
        let feed = *parts.columns.feeds.entry((sum, source, shape)).or_insert_with(|| {
            feeds.push(Feed { source, shape, ramps: Vec::new() });
            feeds.len() - 1
        });
        let key = (sum, feed, column.unwrap_or(0));
        let (ramp, mut taken) =
            parts.columns.ramps.get(&key).copied().filter(|(_, taken)| !taken[lane]).unwrap_or_else(|| {
                let ramp = claim(&mut parts.ramp_count, 1);
                feeds[feed].ramps.push((key.2, ramp));
                (ramp, [false; LANES])
            });
        taken[lane] = true;
        parts.columns.ramps.insert(key, (ramp, taken));
        Cell { ramp, lane }
    }
}
