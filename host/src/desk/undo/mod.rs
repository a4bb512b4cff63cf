//! Each person's own undo and redo, which never overwrite what someone else has done since.

mod actions;
mod authors;

use std::{
    collections::{HashMap, VecDeque},
    time::{Duration, Instant},
};

pub use actions::Action;
use authors::Authors;
use foldback_protocol::{
    Address, Code, Owner, Param, Refusal, Value, limits,
    param::{Kind, Permission},
    quoted,
    replies::{self, Undone},
};

use super::{ClientId, Desk, presence::Person};

/// Continuous values that are set this soon after one another are one step, held or not.
const ONE_GESTURE: Duration = Duration::from_millis(600);
/// The histories that are kept: those of the people who were last active.
const PEOPLE: usize = 2 * limits::CLIENTS;

struct Step {
    label: String,
    /// The right that it needs. Values each need their own.
    need: (Permission, Owner),
    /// What takes it back.
    action: Action,
    /// When it was made, by the count of changes.
    time: u64,
}

#[derive(Default)]
struct Steps {
    done: VecDeque<Step>,
    undone: VecDeque<Step>,
    /// When the last step last grew, if it can grow further.
    open: Option<Instant>,
}

#[derive(Default)]
pub struct History {
    steps: HashMap<Person, Steps>,
    pub authors: Authors,
}

impl History {
    pub fn end_gesture(&mut self, person: &Person) {
        self.steps.get_mut(person).into_iter().for_each(|steps| steps.open = None);
    }

    fn push(&mut self, person: Person, label: String, need: (Permission, Owner), action: Action) {
        if self.steps.len() >= PEOPLE && !self.steps.contains_key(&person) {
            let idlest = self
                .steps
                .iter()
                .min_by_key(|(_, steps)| steps.done.back().map(|step| step.time))
                .map(|(idlest, _)| idlest.clone());
            idlest.map(|idlest| self.steps.remove(&idlest));
        }
        let steps = self.steps.entry(person).or_default();
        steps.done.push_back(Step { label, need, action, time: self.authors.now() });
        (steps.done.len() > limits::UNDO_STEPS).then(|| steps.done.pop_front());
        (steps.undone, steps.open) = Default::default();
    }
}

impl Desk {
    /// Runs a change as a client's, with whatever follows from it.
    fn signed<T>(&mut self, person: &Person, work: impl FnOnce(&mut Self) -> T) -> T {
        self.history.authors.begin(person.clone());
        let result = work(self);
        self.history.authors.end();
        result
    }

    /// Runs a change that came by MIDI. Nobody can undo it, and no undo overwrites it.
    pub(super) fn by_midi<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.signed(&Person::Midi, work)
    }

    /// Makes a change that a client can undo. `work` returns what takes it back.
    pub fn edit<T>(
        &mut self,
        id: ClientId,
        need: (Permission, Owner),
        work: impl FnOnce(&mut Self) -> Result<(T, Action), Refusal>,
    ) -> Result<T, Refusal> {
        self.authorise_on(id, need.0, need.1)?;
        // A send or an insert may be gone by the time of an undo, but its track is not.
        let need = (need.0, self.show.target_track(need.1).map_or(Owner::Mixer, Owner::Track));
        let person = self.person(id)?;
        let (result, undo) = self.signed(&person, work)?;
        if !undo.is_nothing() {
            let label = self.label(&undo);
            self.history.push(person, label, need, undo);
        }
        Ok(result)
    }

    /// Notes that a client has changed a stored value, which was `before`.
    pub fn note_set(&mut self, id: ClientId, address: Address, before: Value) -> Result<(), Refusal> {
        let (person, is_holding) = (self.person(id)?, !self.clients.get_mut(id)?.holding.is_empty());
        // A solo is for listening, and would bury the steps that matter.
        if address.param == Param::Solo || self.show.read(address).is_ok_and(|now| now == before) {
            return Ok(());
        }
        let is_drawn = is_holding && address.param == Param::InsertData;
        let is_continuous = is_drawn || matches!(address.param.spec().kind, Kind::Number(_));
        let steps = self.history.steps.get_mut(&person);
        let goes_on = |steps: &&mut Steps| {
            is_continuous && steps.open.is_some_and(|open| is_holding || open.elapsed() < ONE_GESTURE)
        };
        let steps = match steps.filter(goes_on) {
            Some(steps) => steps,
            None => {
                let label = format!("changing {}", self.value_name(address));
                self.history.push(
                    person.clone(),
                    label,
                    (Permission::View, Owner::Mixer),
                    Action::Set(Vec::new()),
                );
                self.history.steps.entry(person.clone()).or_default()
            }
        };
        steps.open = is_continuous.then(Instant::now);
        if let Some(Step { action: Action::Set(values), time, .. }) = steps.done.back_mut() {
            // What someone else has set in the middle of the gesture is what there is to go back to.
            values.retain(|(other, _)| !self.history.authors.has_other(*other, &person, *time));
            values.extend(values.iter().all(|(other, _)| *other != address).then_some((address, before)));
            self.history.authors.begin(person);
            self.history.authors.note(address);
            self.history.authors.end();
            *time = self.history.authors.now();
        }
        Ok(())
    }

    /// With `is_redo`, takes back an undo. A step that cannot be taken is dropped, so that those
    /// before it can be.
    pub fn undo(&mut self, id: ClientId, is_redo: bool) -> Result<Undone, Refusal> {
        let (person, verb) = (self.person(id)?, if is_redo { "redo" } else { "undo" });
        self.history.end_gesture(&person);
        let step = self
            .history
            .steps
            .get_mut(&person)
            .and_then(|steps| if is_redo { &mut steps.undone } else { &mut steps.done }.pop_back());
        let Step { label, need, action, time } =
            step.ok_or_else(|| Code::NotFound.because(format!("there is nothing to {verb}")))?;
        let taken = self.signed(&person, |desk| desk.take_back(id, need, action, &person, time));
        let (action, kept) = taken.map_err(|refusal| refusal.at(format_args!("cannot {verb} {label}")))?;
        let (time, steps) = (self.history.authors.now(), self.history.steps.entry(person).or_default());
        if is_redo { &mut steps.done } else { &mut steps.undone }.push_back(Step {
            label: label.clone(),
            need,
            action,
            time,
        });
        Ok(Undone { step: label, kept })
    }

    fn take_back(
        &mut self,
        id: ClientId,
        need: (Permission, Owner),
        mut action: Action,
        person: &Person,
        time: u64,
    ) -> Result<(Action, usize), Refusal> {
        self.authorise_on(id, need.0, need.1)?;
        let (mut kept, overtaken) = (0, self.history.authors.overtaken(person, time));
        if let Action::Set(values) = &mut action {
            kept = values
                .extract_if(.., |(address, _)| {
                    overtaken.contains(address) || self.show.read(*address).is_err()
                })
                .count();
            values.iter().try_for_each(|(address, _)| {
                self.authorise_on(id, address.param.permission_to_set()?, address.owner)
            })?;
        }
        if action.is_nothing()
            || self.overwritten_by(&action)?.iter().any(|address| overtaken.contains(address))
        {
            return Err(Code::Invalid.because("it has since been changed by someone else, or removed"));
        }
        self.perform_sparing(action, &overtaken).map(|(action, left_out)| (action, kept + left_out))
    }

    pub fn history_of(&mut self, id: ClientId) -> Result<replies::History, Refusal> {
        let person = self.person(id)?;
        let next = |pick: fn(&Steps) -> &VecDeque<Step>| {
            Some(pick(self.history.steps.get(&person)?).back()?.label.clone())
        };
        Ok(replies::History {
            undo: next(|steps| &steps.done),
            redo: next(|steps| &steps.undone),
            connection: id.number(),
        })
    }

    fn value_name(&self, address: Address) -> String {
        let own = if let Owner::InsertParam(id, key) = address.owner {
            self.describe_insert(id)
                .ok()
                .and_then(|offer| Some(offer.params.iter().find(|param| param.key == key)?.name.clone()))
        } else {
            None
        };
        let label = match (address.param, address.owner) {
            (Param::InsertData, Owner::InsertParam(_, key)) => key.as_str().replace(['.', '-'], " "),
            _ => own.unwrap_or_else(|| address.param.spec().label.to_owned()),
        };
        if address.owner == Owner::Mixer {
            label
        } else {
            format!("{label} of {}", self.owner_name(address.owner))
        }
    }

    fn owner_name(&self, owner: Owner) -> String {
        let name =
            |address: Address| self.show.read(address).map(|name| quoted(name.text())).unwrap_or_default();
        match owner {
            Owner::Mixer => "the show".to_owned(),
            Owner::Track(id) => name(id.at(Param::Name)),
            Owner::Insert(id) | Owner::InsertParam(id, _) => name(id.at(Param::InsertName)),
            Owner::Group(id) => name(id.at(Param::GroupName)),
            Owner::Send(id) => self.show.send(id).map_or_else(
                |_| "a send".to_owned(),
                |(source, send)| {
                    format!(
                        "the send from {} to {}",
                        quoted(source.name()),
                        name(send.target.at(Param::Name))
                    )
                },
            ),
        }
    }
}
