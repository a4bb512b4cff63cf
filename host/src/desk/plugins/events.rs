//! What the desk does with a plug-in's news.

use foldback_plugins::{Event, Reading};
use foldback_protocol::{InsertId, Param, quoted};

use super::{Desk, Status};

impl Desk {
    pub(super) fn plugin_spoke(&mut self, id: InsertId, number: u64, event: Event) {
        let Some(slot) = self.plugins.slots.get_mut(&id).filter(|slot| slot.number == number) else { return };
        let event = slot
            .sandbox
            .as_mut()
            .and_then(|sandbox| sandbox.accept(event, |key| !slot.meters.contains_key(&key)));
        match event {
            None => {}
            Some(Event::Running { description, latency }) => {
                (slot.latency, slot.is_announcing) = (latency, true);
                if slot.describe(description) {
                    self.publish(id.at(Param::InsertRevision));
                }
                self.sync_plugin(id);
            }
            Some(Event::Values { readings, program, .. }) => {
                let is_other_program = std::mem::replace(&mut slot.program, program) != program;
                let (has_started, waiter) =
                    (std::mem::take(&mut slot.is_announcing), slot.awaiting_start.take());
                self.take_readings(id, readings);
                is_other_program.then(|| self.publish(id.at(Param::InsertProgram)));
                has_started.then(|| self.set_status(id, Status::Running, String::new()));
                // They may have left.
                let _ = waiter.map(|waiter| waiter.send(Ok(())));
            }
            Some(Event::State { state, .. }) => match self.show.store_state(id, state) {
                Ok(()) => self.autosave.note_change(),
                Err(refusal) => self.tell_of(id, &format!("has only its parameters saved, since {refusal}")),
            },
            Some(Event::Answer { ticket, outcome }) => {
                _ = slot.awaiting_answers.remove(&ticket).map(|waiter| waiter.send(outcome))
            }
            Some(Event::Warning(warning)) => self.tell_of(id, &warning),
            Some(Event::Down { reason, is_final }) => self.plugin_went_down(id, &reason, is_final),
        }
    }

    pub(super) fn plugin_went_down(&mut self, id: InsertId, reason: &str, is_final: bool) {
        let Some(slot) = self.plugins.slots.get_mut(&id) else { return };
        let reason: String = reason.chars().filter(|character| !character.is_control()).take(500).collect();
        slot.awaiting_answers.clear();
        // Someone who is still adding it gets a refusal, which is news enough.
        let is_told =
            slot.awaiting_start.take().is_some_and(|waiter| waiter.send(Err(reason.clone())).is_ok());
        self.set_status(
            id,
            if is_final { Status::Failed } else { Status::Restarting },
            format!("It {reason}."),
        );
        if !is_told {
            self.tell_of(
                id,
                &format!(
                    "{reason}{}",
                    if is_final { ", and now stays off" } else { ", and was started again" }
                ),
            );
        }
    }

    fn take_readings(&mut self, id: InsertId, readings: Vec<Reading>) {
        let (Some(slot), Ok((_, insert))) = (self.plugins.slots.get_mut(&id), self.show.insert(id)) else {
            return;
        };
        let (mut changed, mut to_store) = (Vec::new(), Vec::new());
        for Reading { key, value, text } in readings {
            let Some(known) = slot.texts.get_mut(&key) else { continue };
            if let Some(meter) = slot.meters.get_mut(&key) {
                changed.extend((std::mem::replace(meter, value) != value).then(|| id.param(key)));
            } else if insert.params.get(&key) != Some(&value) {
                to_store.push((key, value));
                changed.push(id.param(key));
            }
            if *known != text {
                *known = text;
                changed.push(id.text(key));
            }
        }
        if !to_store.is_empty() {
            match self.show.store_params(id, &to_store) {
                Ok(()) => self.autosave.note_drift(),
                Err(refusal) => self.tell_of(id, &format!("cannot be set, since {refusal}")),
            }
        }
        changed.into_iter().for_each(|address| self.publish(address));
    }

    /// `news` follows the insert's name.
    fn tell_of(&mut self, id: InsertId, news: &str) {
        if let Ok((Ok(track), insert)) =
            self.show.insert(id).map(|(track, insert)| (self.show.track(track), insert))
        {
            let news = format!(
                "{} on {} {news}.",
                quoted(insert.values.text(Param::InsertName)),
                quoted(track.name())
            );
            self.tell(&news);
        }
    }
}
