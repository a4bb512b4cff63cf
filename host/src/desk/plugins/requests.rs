//! What clients read from third-party inserts, and ask of them.

use std::{sync::Arc, time::Duration};

use foldback_plugins::Sandbox;
use foldback_protocol::{
    Address, Code, InsertId, Key, Owner, Param, Refusal, TrackId, Value, effects::Effect,
    plugin::Description, quoted, show::Subject,
};
use tokio::{
    sync::oneshot,
    time::{Instant, timeout_at},
};

use super::{Desk, Slot, Status};

/// How long a client is kept waiting for a plug-in that runs.
const ANSWER_LIMIT: Duration = Duration::from_secs(2);

impl Desk {
    /// Adds an installed plug-in. The result says when it runs, or why it could not start.
    pub fn add_plugin(
        &mut self,
        track: TrackId,
        uri: &str,
    ) -> Result<(InsertId, oneshot::Receiver<Result<(), String>>), Refusal> {
        let plugin = self.inventory().catalog.find(uri);
        let plugin =
            plugin.ok_or_else(|| Code::NotFound.because(format!("there is no plug-in {}", quoted(uri))))?;
        let (id, (waiter, started)) =
            (self.show.add_plugin(track, uri, &plugin.entry.name)?, oneshot::channel());
        self.plugins.slots.entry(id).or_insert_with(|| Slot::new(track)).awaiting_start = Some(waiter);
        self.insert_added(id)?;
        Ok((id, started))
    }

    pub fn describe_insert(&self, id: InsertId) -> Result<Arc<Description>, Refusal> {
        match Effect::find(&self.show.insert(id)?.1.uri) {
            Some(effect) => Ok(Arc::new(effect.into())),
            None => self.slot(id).map(|slot| Arc::clone(&slot.description)),
        }
    }

    pub fn restart_plugin(&mut self, id: InsertId) -> Result<(), Refusal> {
        self.slot(id)?;
        self.plugins
            .slots
            .entry(id)
            .and_modify(|slot| (slot.sandbox, slot.source, slot.status) = (None, None, Status::Restarting));
        self.publish(id.at(Param::InsertStatus));
        self.sync_plugin(id);
        Ok(())
    }

    /// Has a plug-in find the value that some text means, and take it.
    pub fn enter(
        &mut self,
        id: InsertId,
        key: Key,
        text: String,
    ) -> Result<impl Future<Output = Result<(), Refusal>> + use<>, Refusal> {
        Param::InsertText.spec().kind.accept(text.as_str().into())?;
        self.show.read(id.param(key))?;
        let answer = self.ask(id, |sandbox, ticket| sandbox.enter(ticket, key, text))?;
        Ok(async {
            match timeout_at(Instant::now() + ANSWER_LIMIT, answer).await {
                Ok(Ok(outcome)) => outcome.map_err(|reason| Code::Invalid.because(reason)),
                _ => Err(Code::Failed.because("the plug-in did not answer")),
            }
        })
    }

    /// Completes when the show has the present state of every plug-in that answers in time.
    /// Only those of `owner`, unless that is the mixer.
    pub fn collect_states(&mut self, owner: Owner) -> impl Future<Output = ()> + use<> {
        let is_wanted = |(id, slot): &(&InsertId, &Slot)| {
            [Owner::Mixer, Owner::Track(slot.track), Owner::Insert(**id)].contains(&owner)
        };
        let ids: Vec<InsertId> = self.plugins.slots.iter().filter(is_wanted).map(|(id, _)| *id).collect();
        let answers: Vec<_> = ids.into_iter().filter_map(|id| self.ask(id, Sandbox::sync).ok()).collect();
        let limit = Instant::now() + ANSWER_LIMIT;
        async move {
            for answer in answers {
                let _ = timeout_at(limit, answer).await;
            }
        }
    }

    /// The value at an address, if a third-party insert's slot holds it.
    pub(in crate::desk) fn plugin_value(&self, address: Address) -> Option<Value> {
        let (Owner::Insert(id) | Owner::InsertParam(id, _)) = address.owner else { return None };
        self.plugins.slots.get(&id)?.value(address)
    }

    /// Whether an address changes too often to be sent to everyone: a plug-in's meter or its words
    /// for a value, or an instrument's position or keys.
    pub(in crate::desk) fn is_detail(&self, address: Address) -> bool {
        let Owner::InsertParam(id, key) = address.owner else {
            return matches!(address.param, Param::InstrumentPosition | Param::InstrumentKeys);
        };
        address.param == Param::InsertText
            || self.plugins.slots.get(&id).is_some_and(|slot| slot.meters.contains_key(&key))
    }

    pub(in crate::desk) fn details(&self, id: InsertId) -> impl Iterator<Item = Address> {
        let of_instrument = [Param::InstrumentPosition, Param::InstrumentKeys].map(|param| id.at(param));
        let of_plugin = self.plugins.slots.get(&id).into_iter().flat_map(move |slot| slot.details(id));
        of_plugin.chain(of_instrument.into_iter().filter(|address| self.instrument_value(*address).is_some()))
    }

    /// `number` counts from 1, and is clamped.
    pub(in crate::desk) fn choose_program(&mut self, id: InsertId, number: usize) -> Result<(), Refusal> {
        self.running(id)?;
        let count = self.slot(id)?.description.programs.len();
        let last =
            count.checked_sub(1).ok_or_else(|| Code::Invalid.because("this plug-in has no programs"))?;
        let sandbox = self.plugins.slots.get_mut(&id).and_then(|slot| slot.sandbox.as_mut());
        sandbox.into_iter().for_each(|sandbox| sandbox.choose_program(number.saturating_sub(1).min(last)));
        Ok(())
    }

    /// Passes on a parameter that has been set in the show. Returns whether it was a plug-in's.
    pub(in crate::desk) fn pass_param_on(&mut self, id: InsertId, key: Key) -> bool {
        let (Some(slot), Ok(value)) = (self.plugins.slots.get_mut(&id), self.show.read(id.param(key))) else {
            return false;
        };
        slot.sandbox.iter_mut().for_each(|sandbox| sandbox.set(key, value.number() as f32));
        true
    }

    /// Passes on settings that have been pasted. With other settings, one that has failed may run.
    pub(in crate::desk) fn pass_settings_on(&mut self, track: TrackId, subject: Subject) {
        let mut revived = Vec::new();
        let inserts = self.show.track(track).into_iter().flat_map(|track| &track.inserts);
        for insert in
            inserts.filter(|insert| subject == Subject::Insert(insert.id) || subject == Subject::Strip(track))
        {
            if let Some(Slot { sandbox: Some(sandbox), status, .. }) = self.plugins.slots.get_mut(&insert.id)
            {
                sandbox.load(insert.into());
                revived.extend((*status == Status::Failed).then_some(insert.id));
            }
        }
        revived.into_iter().for_each(|id| drop(self.restart_plugin(id)));
    }

    fn slot(&self, id: InsertId) -> Result<&Slot, Refusal> {
        self.show.insert(id)?;
        self.plugins.slots.get(&id).ok_or_else(|| Code::Invalid.because(format!("insert {id} is built in")))
    }

    fn running(&self, id: InsertId) -> Result<&Sandbox, Refusal> {
        let slot = self.slot(id)?;
        slot.sandbox
            .as_ref()
            .filter(|_| slot.status == Status::Running)
            .ok_or_else(|| Code::Failed.because("the plug-in is not running"))
    }

    fn ask(
        &mut self,
        id: InsertId,
        ask: impl FnOnce(&Sandbox, u64),
    ) -> Result<oneshot::Receiver<Result<(), String>>, Refusal> {
        self.plugins.last_number += 1;
        let (ticket, (waiter, answer)) = (self.plugins.last_number, oneshot::channel());
        ask(self.running(id)?, ticket);
        self.plugins.slots.get_mut(&id).map(|slot| slot.awaiting_answers.insert(ticket, waiter));
        Ok(answer)
    }
}
