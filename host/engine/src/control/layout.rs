//! The controller's map of a schedule that it has sent away.

use std::{collections::HashMap, sync::Arc};

use foldback_protocol::TrackId;

use super::route::{GeneratorId, Link, Outlet, RouteId, Serial};
use crate::slots::{Cell, Targets};

/// Where one strip is.
#[derive(Debug)]
pub struct StripCells {
    pub bank: usize,
    pub first_ramp: usize,
    pub lanes: std::ops::Range<usize>,
    pub is_compensated: bool,
    /// Each link's ramp, in the order of the chain.
    pub chain: Vec<(Link, usize)>,
    pub routes: HashMap<RouteId, RouteCells>,
}

#[derive(Debug)]
pub struct RouteCells {
    pub delay: usize,
    /// One for each leg.
    pub legs: Vec<Cell>,
}

/// A point in a strip, and the longest delay that its history serves.
pub type HistoryId = (Outlet, usize);

/// The maps lead to what the next schedule can take over: to a bank and an index in it, or to an
/// index alone.
#[derive(Debug, Default)]
pub struct Layout {
    pub targets: Arc<Targets>,
    pub strips: HashMap<TrackId, StripCells>,
    pub links: HashMap<Link, (usize, usize)>,
    pub histories: HashMap<HistoryId, (usize, usize)>,
    pub generators: HashMap<GeneratorId, usize>,
    pub listeners: HashMap<Serial, usize>,
    /// Whether it holds routes that are only there to fade out.
    pub has_leftovers: bool,
}

impl StripCells {
    /// The cell of one of the strip's controls, for one of its channels.
    pub fn control(&self, index: usize, side: usize) -> Cell {
        Cell { ramp: self.first_ramp + index, lane: self.lanes.start + side }
    }
}
