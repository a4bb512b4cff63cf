//! The lane and the step that are being worked on.

use foldback_protocol::{
    Address, Param,
    instruments::{Lane, Step},
};
use leptos::prelude::*;

use crate::link::{
    self,
    instruments::{Rig, read},
    quantities::quantity,
};

#[derive(Clone, Copy)]
pub struct Cursor {
    pub rig: Rig,
    pub lane: RwSignal<usize>,
    /// The steps of that lane.
    pub steps: Memo<Lane>,
    chosen: RwSignal<Option<usize>>,
    /// What a rest becomes: the note that was last worked on.
    pen: StoredValue<Step>,
}

pub fn step_count(rig: Rig, lane: usize) -> usize {
    (quantity(rig.param_of("steps", lane)).round() as usize).clamp(1, Lane::STEPS)
}

/// From 0 to 1.
pub fn position(rig: Rig) -> f32 {
    link::number(rig.0.at(Param::InstrumentPosition))
}

impl Cursor {
    pub fn new(rig: Rig) -> Self {
        let lane = RwSignal::new(0);
        let steps = Memo::new(move |_| read(rig.data_of("lane", lane.get())));
        Self { rig, lane, steps, chosen: RwSignal::new(None), pen: StoredValue::default() }
    }

    pub fn address(self) -> Address {
        self.rig.data_of("lane", self.lane.get())
    }

    pub fn count(self) -> usize {
        step_count(self.rig, self.lane.get())
    }

    /// The step that the exact controls work on.
    pub fn index(self) -> usize {
        self.chosen.get().unwrap_or(0).min(self.count() - 1)
    }

    /// Whether the user has gone to this step, as opposed to its being the first.
    pub fn is_chosen(self, index: usize) -> bool {
        self.chosen.get().is_some() && self.index() == index
    }

    pub fn choose(self, index: usize) {
        self.chosen.set(Some(index));
        self.step(index).into_iter().for_each(|step| self.pen.set_value(step));
    }

    pub fn choose_lane(self, lane: usize) {
        self.lane.set(lane);
        self.chosen.set(None);
        self.pen.set_value(self.steps.get().0.into_iter().flatten().next().unwrap_or_default());
    }

    pub fn step(self, index: usize) -> Option<Step> {
        self.steps.with(|lane| lane.0[index])
    }

    /// The note at a step, or the one that it would get.
    pub fn note(self, index: usize) -> Step {
        self.step(index).unwrap_or(self.pen.get_value())
    }

    pub fn write(self, index: usize, step: Option<Step>) {
        let mut lane = self.steps.get();
        if std::mem::replace(&mut lane.0[index], step) != step {
            link::set(self.address(), lane.to_string().as_str());
        }
        self.choose(index);
    }
}
