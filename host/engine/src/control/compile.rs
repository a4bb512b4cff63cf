//! Lays strips out in banks and routes in gain matrices.

use std::{collections::HashMap, sync::Arc};

use foldback_protocol::{Hertz, Port, TrackId};

use super::{
    Start,
    route::{GeneratorId, Inlet, Outlet, Route, RouteId, Serial},
    stock::Stock,
    strip::Strip,
};
use crate::{
    audio::{
        Bank, Carried, Column, DeviceInput, DeviceOutput, LANES, Lanes, Listener, Matrix, MeterLane, Meters,
        QUANTUM, RAMP_TIME, Ramps, Schedule, SourceLanes,
    },
    slots::{Cell, Targets},
};

/// Where one strip's gains are in a schedule.
#[derive(Debug, Default)]
pub struct StripCells {
    /// Trim, fader and solo, for each channel.
    pub gains: Vec<[Cell; 3]>,
    /// One for each leg.
    pub routes: HashMap<RouteId, Vec<Cell>>,
}

/// The controller's map of a schedule that it has sent away.
#[derive(Debug)]
pub struct Layout {
    pub targets: Arc<Targets>,
    pub strips: HashMap<TrackId, StripCells>,
    generators: HashMap<GeneratorId, usize>,
    listeners: HashMap<Serial, usize>,
}

impl Default for Layout {
    fn default() -> Self {
        let targets = Arc::new(Targets::new(0));
        Self { targets, strips: HashMap::new(), generators: HashMap::new(), listeners: HashMap::new() }
    }
}

impl Strip {
    /// The values for [`StripCells::gains`].
    pub fn gains(&self) -> [f64; 3] {
        [self.trim, self.fader, self.soloed.into()]
    }
}

/// Compiles strips, given level by level, into a schedule that carries on from `previous`.
pub fn compile(
    levels: &[Vec<Strip>],
    previous: &Layout,
    start: Start,
    stock: &mut Stock,
) -> (Box<Schedule>, Layout) {
    let mut compiler = Compiler::new(previous);
    for level in levels {
        compiler.place_level(level, stock);
    }
    for strip in levels.iter().flatten() {
        for route in &strip.routes {
            compiler.place_route(strip.id, route, stock);
        }
    }
    compiler.finish(stock.rate, start)
}

/// Which matrix a route ends in, by index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sum {
    Bank(usize),
    DeviceOutput(usize),
    Listener(usize),
}

/// A lane of a ramp, with its target and its past.
struct Gain {
    cell: Cell,
    target: f64,
    before: Option<Cell>,
    /// Only routes fade in: a strip is heard through its routes alone.
    is_route: bool,
}

struct Compiler<'a> {
    previous: &'a Layout,
    layout: Layout,
    buffer_count: usize,
    ramp_count: usize,
    gains: Vec<Gain>,
    /// The bank and first lane of each strip.
    places: HashMap<TrackId, (usize, usize)>,
    /// The latest column from a buffer's lane into a sum: its ramp, and which lanes are taken.
    columns: HashMap<(Sum, usize, usize), (usize, [bool; LANES])>,
    device_inputs: Vec<DeviceInput>,
    sources: Vec<SourceLanes>,
    banks: Vec<Bank>,
    device_outputs: Vec<DeviceOutput>,
    listeners: Vec<Listener>,
}

fn next(counter: &mut usize) -> usize {
    std::mem::replace(counter, *counter + 1)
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

impl<'a> Compiler<'a> {
    fn new(previous: &'a Layout) -> Self {
        Self {
            previous,
            layout: Layout::default(),
            buffer_count: 0,
            ramp_count: 0,
            gains: Vec::new(),
            places: HashMap::new(),
            columns: HashMap::new(),
            device_inputs: Vec::new(),
            sources: Vec::new(),
            banks: Vec::new(),
            device_outputs: Vec::new(),
            listeners: Vec::new(),
        }
    }

    fn place_level(&mut self, level: &[Strip], stock: &mut Stock) {
        // Stereo strips go first, so that no pair is split between two banks.
        let (stereo, mono): (Vec<&Strip>, Vec<&Strip>) = level.iter().partition(|strip| strip.channels == 2);
        let channels: Vec<(&Strip, usize)> = stereo
            .into_iter()
            .chain(mono)
            .flat_map(|strip| (0..strip.channels).map(move |side| (strip, side)))
            .collect();
        for channels in channels.chunks(LANES) {
            let ramps @ [trim, fader, soloed] = [(); 3].map(|()| next(&mut self.ramp_count));
            let [pre_fader, post_fader] = [(); 2].map(|()| next(&mut self.buffer_count));
            let mut meter_lanes = Vec::new();
            for (lane, &(strip, side)) in channels.iter().enumerate() {
                self.places.entry(strip.id).or_insert((self.banks.len(), lane));
                self.place_gains(strip, side, ramps.map(|ramp| Cell { ramp, lane }));
                meter_lanes.push(MeterLane {
                    slots: stock.slots(strip.id),
                    side,
                    clip_point: strip.clip_point,
                });
            }
            let meters = Meters::new(stock.rate, meter_lanes);
            self.banks.push(Bank {
                inputs: Matrix::default(),
                trim,
                fader,
                soloed,
                pre_fader,
                post_fader,
                meters,
            });
        }
    }

    fn place_gains(&mut self, strip: &Strip, side: usize, cells: [Cell; 3]) {
        let before = self.previous.strips.get(&strip.id).map(|cells| cells.gains[side]);
        for (index, (cell, target)) in cells.into_iter().zip(strip.gains()).enumerate() {
            self.gains.push(Gain { cell, target, before: before.map(|cells| cells[index]), is_route: false });
        }
        self.layout.strips.entry(strip.id).or_default().gains.push(cells);
    }

    fn place_route(&mut self, strip: TrackId, route: &Route, stock: &mut Stock) {
        let (buffer, from_lane) = self.place_outlet(strip, route.id.from, stock);
        let (sum, to_lane) = self.place_inlet(route.id.to, stock);
        let before = self.previous.strips.get(&strip).and_then(|cells| cells.routes.get(&route.id));
        let mut cells = Vec::new();
        for (leg, (from, to)) in route.legs().enumerate() {
            let cell = self.claim_cell(sum, buffer, from_lane + from, to_lane + to);
            let before = before.map(|cells| cells[leg]);
            self.gains.push(Gain { cell, target: route.gains[leg], before, is_route: true });
            cells.push(cell);
        }
        self.layout.strips.entry(strip).or_default().routes.insert(route.id, cells);
    }

    /// The buffer and first lane that an outlet's sound is in.
    fn place_outlet(&mut self, strip: TrackId, outlet: Outlet, stock: &mut Stock) -> (usize, usize) {
        match outlet {
            Outlet::PreFader(id) => (self.banks[self.places[&id].0].pre_fader, self.places[&id].1),
            Outlet::PostFader(id) => (self.banks[self.places[&id].0].post_fader, self.places[&id].1),
            Outlet::Device(port) => {
                let (first_channel, lane) = device_lane(port);
                let make = || DeviceInput { first_channel, buffer: next(&mut self.buffer_count) };
                let index =
                    find_or_push(&mut self.device_inputs, |input| input.first_channel == first_channel, make);
                (self.device_inputs[index].buffer, lane)
            }
            Outlet::Generator(id) => {
                // Each gets a pair of lanes, mono or not.
                let (buffer, lane) = match self.sources.last() {
                    Some(last) if last.lane + 2 < LANES => (last.buffer, last.lane + 2),
                    _ => (next(&mut self.buffer_count), 0),
                };
                let generator = match self.previous.generators.get(&id) {
                    Some(&index) => Carried::Elsewhere(index),
                    None => Carried::Here(stock.generator(strip, id)),
                };
                self.layout.generators.insert(id, self.sources.len());
                self.sources.push(SourceLanes { generator, buffer, lane });
                (buffer, lane)
            }
        }
    }

    /// The sum and first lane that an inlet is.
    fn place_inlet(&mut self, inlet: Inlet, stock: &mut Stock) -> (Sum, usize) {
        match inlet {
            Inlet::Strip(id) => (Sum::Bank(self.places[&id].0), self.places[&id].1),
            Inlet::Device(port) => {
                let (first_channel, lane) = device_lane(port);
                let make = || DeviceOutput { first_channel, inputs: Matrix::default() };
                let index = find_or_push(
                    &mut self.device_outputs,
                    |output| output.first_channel == first_channel,
                    make,
                );
                (Sum::DeviceOutput(index), lane)
            }
            Inlet::Listener(serial) => {
                let ring = match self.previous.listeners.get(&serial) {
                    Some(&index) => Carried::Elsewhere(index),
                    None => Carried::Here(stock.listener(serial)),
                };
                self.layout.listeners.insert(serial, self.listeners.len());
                self.listeners.push(Listener { ring, inputs: Matrix::default() });
                (Sum::Listener(self.listeners.len() - 1), 0)
            }
        }
    }

    /// A gain from one channel to another. Two routes between the same channels need a column each.
    fn claim_cell(&mut self, sum: Sum, buffer: usize, from_lane: usize, to_lane: usize) -> Cell {
        let key = (sum, buffer, from_lane);
        let (ramp, mut taken) =
            self.columns.get(&key).copied().filter(|(_, taken)| !taken[to_lane]).unwrap_or_else(|| {
                let ramp = next(&mut self.ramp_count);
                let matrix = match sum {
                    Sum::Bank(index) => &mut self.banks[index].inputs,
                    Sum::DeviceOutput(index) => &mut self.device_outputs[index].inputs,
                    Sum::Listener(index) => &mut self.listeners[index].inputs,
                };
                matrix.0.push(Column { buffer, lane: from_lane, ramp });
                (ramp, [false; LANES])
            });
        taken[to_lane] = true;
        self.columns.insert(key, (ramp, taken));
        Cell { ramp, lane: to_lane }
    }

    fn finish(mut self, rate: Hertz, start: Start) -> (Box<Schedule>, Layout) {
        self.layout.targets = Arc::new(Targets::new(self.ramp_count));
        let mut ramps =
            Ramps::new(self.ramp_count, Arc::clone(&self.layout.targets), rate.frames_in(RAMP_TIME).0 as f64);
        let mut inherited = Vec::new();
        for Gain { cell, target, before, is_route } in self.gains {
            self.layout.targets.set(cell, target);
            match before {
                Some(before) => inherited.push((cell, before)),
                None if is_route && start == Start::FadeIn => {}
                None => ramps.start_at(cell, target),
            }
        }
        let silence = [Lanes::default(); QUANTUM];
        let schedule = Schedule {
            buffers: vec![silence; self.buffer_count],
            sum: Box::new(silence),
            ramps,
            inherited,
            device_inputs: self.device_inputs,
            sources: self.sources,
            banks: self.banks,
            device_outputs: self.device_outputs,
            listeners: self.listeners,
        };
        (Box::new(schedule), self.layout)
    }
}
