//! Gives each strip its lanes, its controls and its inserts.

use std::collections::HashMap;

use super::{Compiler, Gain, claim};
use crate::{
    audio::{
        Carried, LANES, Lanes, Matrix, MeterLane, Meters, Stage,
        bank::{Bank, InsertPlace, POST_FADER, PRE_INSERT, Spot},
        insert::{PRESENT, WET},
        strip::{State, index},
    },
    control::{
        layout::StripCells,
        route::{Link, Outlet},
        strip::Strip,
    },
    slots::Cell,
};

/// A level is cut into at least this many batches, so that threads can share it evenly.
const BATCHES: usize = 8;
const LARGEST_BATCH: usize = 8;

impl Compiler<'_> {
    pub(super) fn place_level(&mut self, level: &[Strip]) {
        let first_bank = self.parts.banks.len();
        // Stereo strips go first, so that no pair is split between two banks.
        let (stereo, mono): (Vec<&Strip>, Vec<&Strip>) = level.iter().partition(|strip| strip.channels == 2);
        let channels: Vec<(&Strip, usize)> = stereo
            .into_iter()
            .chain(mono)
            .flat_map(|strip| (0..strip.channels).map(move |side| (strip, side)))
            .collect();
        for channels in channels.chunks(LANES) {
            self.place_bank(channels);
        }
        let banks = first_bank..self.parts.banks.len();
        let has_plugins =
            level.iter().flat_map(|strip| &strip.chain).any(|(link, _)| matches!(link, Link::Plugin(..)));
        self.parts.levels.push(Stage {
            batch: (banks.len() / BATCHES).clamp(1, LARGEST_BATCH),
            banks,
            has_plugins,
        });
    }

    fn place_bank(&mut self, channels: &[(&Strip, usize)]) {
        let meter = |&(strip, side): &(&Strip, usize)| MeterLane {
            slots: self.stock.slots(strip.id),
            side,
            clip_point: strip.clip_point,
        };
        let meters = channels.iter().map(meter).collect();
        let index = self.parts.banks.len();
        self.parts.banks.push(Bank {
            inputs: Matrix::default(),
            sidechains: Matrix::default(),
            first_ramp: claim(&mut self.parts.ramp_count, index::COUNT),
            is_stereo: Lanes(std::array::from_fn(|lane| {
                channels.get(lane).is_some_and(|(strip, _)| strip.channels == 2).into()
            })),
            state: State::default(),
            inserts: Vec::new(),
            histories: Vec::new(),
            partial_sums: Vec::new(),
            meters: Meters::new(self.stock.rate, meters),
        });
        let strips = || {
            channels
                .iter()
                .enumerate()
                .filter(|(_, (_, side))| *side == 0)
                .map(|(lane, (strip, _))| (lane, *strip))
        };
        for (lane, strip) in strips() {
            self.place_strip(strip, index, lane);
        }
        let pre_fader = self.parts.banks[index].pre_fader();
        self.parts.bank_lanes.push((pre_fader.max(POST_FADER) + 1) * LANES);
        for (lane, strip) in strips() {
            let points = [
                (Outlet::PreInsert(strip.id), PRE_INSERT),
                (Outlet::PreFader(strip.id), pre_fader),
                (Outlet::PostFader(strip.id), POST_FADER),
            ];
            self.parts
                .outlets
                .extend(points.map(|(outlet, buffer)| (outlet, (index, Spot { buffer, lane }))));
        }
    }

    fn place_strip(&mut self, strip: &Strip, bank: usize, lane: usize) {
        let before = self.previous.strips.get(&strip.id);
        let mut cells = StripCells {
            bank,
            first_ramp: self.parts.banks[bank].first_ramp,
            lanes: lane..lane + strip.channels,
            is_compensated: strip.is_compensated,
            chain: Vec::new(),
            routes: HashMap::new(),
        };
        for side in 0..strip.channels {
            self.parts
                .inherited_lanes
                .extend(before.map(|old| [(bank, lane + side), (old.bank, old.lanes.start + side)]));
            for (index, target) in strip.controls.targets().enumerate() {
                let before = before.map(|old| old.control(index, side));
                self.parts.gains.push(Gain {
                    cell: cells.control(index, side),
                    target,
                    before,
                    fades_in: false,
                });
            }
        }
        for &(link, wet) in &strip.chain {
            let old_ramp = before
                .and_then(|old| old.chain.iter().find(|(other, _)| *other == link))
                .map(|(_, ramp)| *ramp);
            cells.chain.push((link, self.place_link(link, wet, old_ramp, &cells)));
        }
        self.layout.strips.insert(strip.id, cells);
    }

    /// Returns the link's ramp.
    fn place_link(&mut self, link: Link, wet: f64, old_ramp: Option<usize>, strip: &StripCells) -> usize {
        let ramp = claim(&mut self.parts.ramp_count, 1);
        for (lane, target) in [(PRESENT, 1.0), (WET, wet)] {
            let before = old_ramp.map(|ramp| Cell { ramp, lane });
            self.parts.gains.push(Gain {
                cell: Cell { ramp, lane },
                target,
                before,
                fades_in: lane == PRESENT,
            });
        }
        let insert = match self.stock.take_insert(link) {
            Some(insert) => Carried::Here(insert),
            None => Carried::Elsewhere(self.previous.links[&link]),
        };
        let inserts = &mut self.parts.banks[strip.bank].inserts;
        self.layout.links.insert(link, (strip.bank, inserts.len()));
        inserts.push(InsertPlace {
            insert,
            lane: strip.lanes.start,
            channels: strip.lanes.len(),
            ramp,
            depth: strip.chain.len(),
            sidechain: Matrix::default(),
            latency: self.stock.latency(link),
            longer_lines: self.stock.longer_lines(link),
            tap: None,
        });
        ramp
    }
}
