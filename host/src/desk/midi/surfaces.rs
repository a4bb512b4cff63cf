//! Lets surfaces move values, learns their controls, and keeps their motors and lights up to date.

use std::{mem::discriminant, time::Instant};

use foldback_midi::{Learner, Order, Place};
use foldback_protocol::{
    Address, Code, Owner, Param, Refusal, Value,
    midi::{Endpoint, Mapping, Mode},
};

use super::can_reach;
use crate::desk::{ClientId, Desk};

impl Desk {
    pub fn begin_learning(&mut self, client: ClientId, address: Option<Address>) -> Result<(), Refusal> {
        let mut learning = None;
        if let Some(address) = address {
            self.authorise_on(client, address.param.permission_to_set()?, address.owner)?;
            self.value(address)?;
            let place = self.place(address).filter(|_| address.param.is_mappable());
            let place = place.ok_or_else(|| {
                Code::Invalid.because("MIDI can set only the numbers, switches and choices of the mix")
            })?;
            learning = Some((client, Learner::new(address, place.steps)));
        }
        self.learn(learning);
        Ok(())
    }

    pub(super) fn learn(&mut self, learning: Option<(ClientId, Learner)>) {
        self.midi.hub.order(Order::Learn(learning.is_some()));
        self.midi.learning = learning;
        self.publish(Param::MidiLearning.into());
    }

    pub(super) fn hear_surface(&mut self, from: &Endpoint, bytes: [u8; 3], is_patched: bool) {
        let now = Instant::now();
        let learner = self.midi.learning.as_mut().filter(|_| from.is_outside());
        let is_taken = learner.is_some_and(|(_, learner)| learner.hear(from, bytes, now)) || !is_patched;
        let mut surfaces = std::mem::take(&mut self.midi.surfaces);
        // What moves nothing may still select an NRPN, or be half of a value.
        let moves = surfaces.hear(from, bytes, now, |address| self.place(address).filter(|_| !is_taken));
        self.midi.surfaces = surfaces;
        for (address, position) in moves {
            let value = address.param.spec().kind.value_at(position);
            if !address.param.is_stored() {
                self.set_transport(address.param, value.is_on());
            } else if self.show.read(address).is_ok_and(|now| now != value) {
                self.by_midi(|desk| desk.set_together(vec![(address, value)]));
            }
        }
    }

    pub(super) fn select_scene(&mut self, from: &Endpoint, bytes: [u8; 3]) {
        let scene = self.midi.scenes.hear(from, bytes).and_then(|index| self.show.scenes().get(index));
        if let Some(name) = scene.map(|scene| scene.name.clone()) {
            self.by_midi(|desk| drop(desk.recall(&name, None)));
        }
    }

    pub(in crate::desk) fn tend_surfaces(&mut self) {
        let (now, mut surfaces) = (Instant::now(), std::mem::take(&mut self.midi.surfaces));
        let position =
            |to: &Endpoint, address| can_reach(&self.midi.status, to).then(|| self.position(address))?;
        for (to, message) in surfaces.feedback(now, position) {
            self.midi.hub.order(Order::Send(to, message.into()));
        }
        self.midi.surfaces = surfaces;
        if let Some((client, mapping)) =
            self.midi.learning.as_ref().and_then(|(client, learner)| Some((*client, learner.result(now)?)))
        {
            if let Err(refusal) = self.add_mapping(client, self.like_its_neighbours(mapping), true) {
                self.tell(&format!("The control was not learned: {refusal}."));
            }
            self.learn(None);
        }
    }

    /// So that feedback and take-over need be chosen only for the first fader of a surface.
    fn like_its_neighbours(&self, new: Mapping) -> Mapping {
        let has_place = |mapping: &Mapping| matches!(mapping.mode, Mode::Pickup | Mode::Absolute);
        let steps = |mapping: &Mapping| self.place(mapping.address).map(|place| place.steps.min(1));
        let is_alike = |old: &&Mapping| {
            old.source == new.source
                && discriminant(&old.control) == discriminant(&new.control)
                && steps(old) == steps(&new)
        };
        let Some(old) = self.midi.mappings.iter().rfind(is_alike) else { return new };
        Mapping {
            feedback: old.feedback.clone(),
            mode: if has_place(old) && has_place(&new) { old.mode } else { new.mode },
            ..new
        }
    }

    fn position(&self, address: Address) -> Option<f32> {
        let value: Value =
            if address.param.is_stored() { self.show.read(address) } else { self.value(address) }.ok()?;
        Some(address.param.spec().kind.position(&value))
    }

    fn place(&self, address: Address) -> Option<Place> {
        let steps = match address.owner {
            Owner::InsertParam(id, key) => {
                self.describe_insert(id).ok()?.params.iter().find(|param| param.key == key)?.steps
            }
            _ => address.param.spec().kind.steps()?,
        };
        Some(Place { position: self.position(address)?, steps })
    }
}
