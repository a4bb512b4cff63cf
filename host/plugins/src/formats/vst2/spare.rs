//! An instance that nobody hears. VST2 can only speak of the values that it has, and has no flag
//! for a meter or a list, so those are found by trying values on this one.

use std::{collections::HashMap, sync::atomic::Ordering::Relaxed};

use foldback_engine::LONGEST_BLOCK;

use super::{
    abi::{Entry, Order},
    callback,
    effect::Effect,
};
use crate::formats::Buffers;

/// A parameter is tried at this many even steps, which finds lists of up to half as many entries.
const SAMPLES: u32 = 128;

/// What trying has shown.
#[derive(Default)]
pub struct Findings {
    pub meters: Vec<u32>,
    /// The number of entries in each list.
    pub lists: HashMap<u32, u32>,
}

/// It is opened when it is first needed, and never without an entry.
pub struct Spare {
    entry: Option<Entry>,
    effect: Option<Effect>,
}

impl Spare {
    pub fn new(entry: Option<Entry>) -> Self {
        Self { entry, effect: None }
    }

    pub fn with<T>(&mut self, work: impl FnOnce(&Effect) -> Option<T>) -> Option<T> {
        let had_changed = callback::DISPLAY_CHANGED.load(Relaxed);
        self.effect = self.effect.take().or_else(|| Effect::open(self.entry?).ok());
        let result = self.effect.as_ref().and_then(work);
        callback::DISPLAY_CHANGED.store(had_changed, Relaxed);
        result
    }

    pub fn text_if(&mut self, id: u32, value: f64) -> Option<String> {
        self.with(|spare| {
            spare.set(id, value);
            Some(spare.ask(Order::ParameterText, id as i32))
        })
    }

    /// Looks into the first `count` parameters of the instance that is heard.
    pub fn examine(&mut self, effect: &Effect, count: u32) -> Findings {
        let is_word =
            |id: &u32| effect.ask(Order::ParameterText, *id as i32).starts_with(char::is_alphabetic);
        let meters = self.find_meters(effect, count).unwrap_or_default();
        let lists = (0..count)
            .filter(|id| !meters.contains(id))
            .filter(is_word)
            .filter_map(|id| Some((id, self.count_entries(id)?)));
        Findings { lists: lists.collect(), meters }
    }

    /// A meter cannot be automated, where others can, and does not keep what it is set to.
    fn find_meters(&mut self, effect: &Effect, count: u32) -> Option<Vec<u32>> {
        let mut suspects: Vec<u32> =
            (0..count).filter(|&id| effect.tell(Order::CanAutomate, id as i32, 0) == 0).collect();
        if suspects.is_empty() || suspects.len() == count as usize {
            return None;
        }
        self.with(|spare| {
            let ports = spare.ports();
            let mut buffers = Buffers::new(&ports);
            spare.activate(ports.is_wide);
            let [low, high] = [0.0, 1.0].map(|value| {
                suspects.iter().for_each(|&id| spare.set(id, value));
                spare.process(&ports, &mut buffers, LONGEST_BLOCK);
                suspects.iter().map(|&id| spare.get(id).unwrap_or(value)).collect::<Vec<_>>()
            });
            spare.tell(Order::SetActive, 0, 0);
            let mut follows = low.into_iter().zip(high).map(|(low, high)| low < 0.01 && high > 0.99);
            suspects.retain(|_| follows.next() == Some(false));
            Some(suspects)
        })
    }

    /// A list shows only a few texts, and each of them at its own even step.
    fn count_entries(&mut self, id: u32) -> Option<u32> {
        let mut at_steps = |last: u32| {
            (0..=last)
                .map(|step| self.text_if(id, f64::from(step) / f64::from(last)))
                .collect::<Option<Vec<_>>>()
        };
        let mut entries = at_steps(SAMPLES)?;
        entries.dedup();
        let count = Some(entries.len() as u32).filter(|count| (2..=SAMPLES / 2).contains(count))?;
        (at_steps(count - 1)? == entries).then_some(count)
    }
}
