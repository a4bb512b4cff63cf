//! Lays strips out in banks, and routes in gain matrices.

mod routes;
mod strips;

use std::{collections::HashMap, sync::Arc};

use super::{Start, layout::Layout, route::Outlet, stock::Stock, strip::Strip};
use crate::{
    audio::{
        DeviceInput, DeviceOutput, LANES, Lanes, Listener, QUANTUM, Ramps, Schedule, SourceLanes, Stage,
        bank::{Bank, Spot},
    },
    slots::{Cell, Targets},
};

/// Compiles strips, given level by level, into a schedule that carries on from `previous`.
pub fn compile(
    levels: &[Vec<Strip>],
    previous: &Layout,
    start: Start,
    stock: &mut Stock,
) -> (Box<Schedule>, Layout) {
    let mut compiler =
        Compiler { previous, start, stock, layout: Layout::default(), parts: Parts::default() };
    for level in levels {
        compiler.place_level(level);
    }
    for strip in levels.iter().flatten() {
        for route in &strip.routes {
            compiler.place_route(strip.id, route);
        }
    }
    compiler.finish()
}

/// A lane of a ramp, with its target and its past.
struct Gain {
    cell: Cell,
    target: f64,
    before: Option<Cell>,
    /// Routes and inserts fade in when they are new. A strip need not: it is heard by its routes.
    fades_in: bool,
}

struct Compiler<'a> {
    previous: &'a Layout,
    start: Start,
    stock: &'a mut Stock,
    layout: Layout,
    parts: Parts,
}

/// The schedule so far.
#[derive(Default)]
struct Parts {
    ramp_count: usize,
    gains: Vec<Gain>,
    inherited_lanes: Vec<[(usize, usize); 2]>,
    /// How many buffers the device inputs and the generators write.
    outside_buffers: usize,
    /// For each bank, the lanes that are in use in all its buffers.
    bank_lanes: Vec<usize>,
    /// Where each point in a strip is: the bank, and the place in its buffers.
    outlets: HashMap<Outlet, (usize, Spot)>,
    columns: routes::Columns,
    device_inputs: Vec<DeviceInput>,
    sources: Vec<SourceLanes>,
    banks: Vec<Bank>,
    levels: Vec<Stage>,
    device_outputs: Vec<DeviceOutput>,
    listeners: Vec<Listener>,
}

/// Takes `count` from a counter, and returns the first.
fn claim(counter: &mut usize, count: usize) -> usize {
    std::mem::replace(counter, *counter + count)
}

impl Parts {
    /// A free pair of lanes in a bank's buffers.
    fn claim_spot(&mut self, bank: usize) -> Spot {
        let lane = claim(&mut self.bank_lanes[bank], 2);
        Spot { buffer: lane / LANES, lane: lane % LANES }
    }

    /// A whole free buffer of a bank.
    fn claim_buffer(&mut self, bank: usize) -> usize {
        let buffer = self.bank_lanes[bank].div_ceil(LANES);
        self.bank_lanes[bank] = (buffer + 1) * LANES;
        buffer
    }

    /// The last bank of this bank's batch, if its level is run in batches.
    fn end_of_batch(&self, bank: usize) -> Option<usize> {
        let Stage { banks, batch, .. } =
            &self.levels[self.levels.partition_point(|level| level.banks.end <= bank)];
        (*batch > 1)
            .then(|| (banks.start + (bank - banks.start + 1).next_multiple_of(*batch)).min(banks.end) - 1)
    }
}

impl Compiler<'_> {
    fn finish(mut self) -> (Box<Schedule>, Layout) {
        let parts = self.parts;
        self.layout.targets = Arc::new(Targets::new(parts.ramp_count));
        let mut ramps =
            Ramps::new(parts.ramp_count, Arc::clone(&self.layout.targets), self.stock.ramp_frames());
        let mut inherited_cells = Vec::new();
        for Gain { cell, target, before, fades_in } in parts.gains {
            self.layout.targets.set(cell, target);
            match before {
                Some(before) => inherited_cells.push((cell, before)),
                None if fades_in && self.start == Start::FadeIn => {}
                None => ramps.start_at(cell, target),
            }
        }
        let counts = [parts.outside_buffers]
            .into_iter()
            .chain(parts.bank_lanes.iter().map(|lanes| lanes.div_ceil(LANES)));
        let schedule = Schedule {
            buffers: counts.map(|count| vec![[Lanes::default(); QUANTUM]; count].into()).collect(),
            sum: Box::new([Lanes::default(); QUANTUM]),
            ramps,
            inherited_cells,
            inherited_lanes: parts.inherited_lanes,
            metre: Arc::clone(&self.stock.metre),
            pulse: crate::audio::pulse::Pulse::new(self.stock.rate),
            device_inputs: parts.device_inputs,
            sources: parts.sources,
            weight: parts.banks.iter().map(|bank| 1 + bank.inserts.len()).sum(),
            banks: parts.banks,
            levels: parts.levels,
            device_outputs: parts.device_outputs,
            listeners: parts.listeners,
        };
        (Box::new(schedule), self.layout)
    }
}
