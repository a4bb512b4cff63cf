//! A plug-in's parameters, and the value that the host was last told for each.

use std::collections::HashMap;

use foldback_protocol::{Key, limits::PLUGIN_PARAMS, plugin::ParamInfo};

use crate::{
    Reading,
    formats::{Change, Parameter, Plugin},
};

/// A smaller difference is only a value's trip through the plug-in's own unit.
const TOLERANCE: f64 = 2e-5;
/// The most steps that are given labels, for a list and for any other parameter.
const LIST_LABELS: u32 = 256;
const OTHER_LABELS: u32 = 32;

#[derive(Default)]
pub struct Survey {
    parameters: Vec<(Parameter, f64)>,
    places: HashMap<Key, usize>,
}

fn key(id: u32) -> Key {
    Key::new(&id.to_string()).expect("a number is a key")
}

fn bounded(value: f64) -> f64 {
    if value.is_nan() { 0.0 } else { value.clamp(0.0, 1.0) }
}

/// Adds the unit to a number that lacks one.
fn with_unit(text: Option<String>, parameter: &Parameter, value: f64) -> String {
    match text.filter(|text| !text.is_empty()) {
        Some(text) if text.ends_with(|last: char| last.is_ascii_digit()) => {
            format!("{text} {}", parameter.unit).trim().to_owned()
        }
        Some(text) => text,
        None => format!("{:.1} %", 100.0 * value),
    }
}

fn reading(plugin: &mut dyn Plugin, parameter: &Parameter, value: f64) -> Reading {
    Reading {
        key: key(parameter.id),
        value: value as f32,
        text: with_unit(plugin.text(parameter.id, value), parameter, value),
    }
}

impl Survey {
    /// Lists the parameters again. Those that stay keep the value that was told.
    pub fn refresh(&mut self, plugin: &mut dyn Plugin) {
        let old = std::mem::take(self);
        for parameter in plugin.parameters().into_iter().take(PLUGIN_PARAMS) {
            if !self.places.contains_key(&key(parameter.id)) {
                let told =
                    old.places.get(&key(parameter.id)).map_or(f64::NAN, |&place| old.parameters[place].1);
                self.places.insert(key(parameter.id), self.parameters.len());
                self.parameters.push((parameter, told));
            }
        }
    }

    pub fn describe(&self, plugin: &mut dyn Plugin) -> Vec<ParamInfo> {
        let describe = |(parameter, _): &(Parameter, f64)| {
            let steps = if parameter.steps > 1 { parameter.steps } else { 0 };
            let has_labels = steps <= if parameter.is_list { LIST_LABELS } else { OTHER_LABELS };
            let label = |step: u32| {
                let value = f64::from(step) / f64::from(steps - 1);
                Some(with_unit(Some(plugin.text_if(parameter.id, value)?), parameter, value))
            };
            ParamInfo {
                key: key(parameter.id),
                name: if parameter.name.is_empty() {
                    format!("Parameter {}", parameter.id)
                } else {
                    parameter.name.clone()
                },
                steps,
                labels: (0..if has_labels { steps } else { 0 })
                    .map(label)
                    .collect::<Option<_>>()
                    .unwrap_or_default(),
                default: bounded(parameter.default) as f32,
                read_only: parameter.is_read_only,
            }
        };
        self.parameters.iter().map(describe).collect()
    }

    /// A parameter that can be set.
    pub fn settable(&self, key: Key) -> Option<&Parameter> {
        self.places
            .get(&key)
            .map(|&place| &self.parameters[place].0)
            .filter(|parameter| !parameter.is_read_only)
    }

    /// Notes values that the host has set, and returns them as the plug-in takes them.
    pub fn note(&mut self, values: impl IntoIterator<Item = (Key, f64)>) -> Vec<Change> {
        let note = |(key, value)| {
            let id = self.settable(key)?.id;
            self.parameters[self.places[&key]].1 = value;
            Some((id, value))
        };
        values.into_iter().filter_map(note).collect()
    }

    /// The plug-in's words for changes that it has just been given.
    pub fn echo(&self, plugin: &mut dyn Plugin, changes: &[Change]) -> Vec<Reading> {
        changes
            .iter()
            .map(|&(id, value)| reading(plugin, &self.parameters[self.places[&key(id)]].0, value))
            .collect()
    }

    /// Every parameter, or only those that have moved. One with a change still `waiting` for its
    /// block would give the value from before. Returns too whether any that is no meter has moved.
    pub fn read(&mut self, plugin: &mut dyn Plugin, waiting: &[Change], all: bool) -> (Vec<Reading>, bool) {
        let (mut readings, mut has_changed) = (Vec::new(), false);
        for (parameter, told) in &mut self.parameters {
            let value = match waiting.binary_search_by_key(&parameter.id, |&(id, _)| id) {
                Ok(place) => waiting[place].1,
                Err(_) => plugin.value(parameter.id).unwrap_or(*told),
            };
            let has_moved = told.is_nan() || (bounded(value) - *told).abs() > TOLERANCE;
            if has_moved {
                has_changed |= !parameter.is_read_only && !told.is_nan();
                *told = bounded(value);
            }
            if has_moved || all {
                readings.push(reading(plugin, parameter, *told));
            }
        }
        (readings, has_changed)
    }
}
