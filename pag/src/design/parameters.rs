//! The parameters that a design declares, and what suits each of a plug-in's.

use foldback_protocol::plugin::ParamInfo;

use super::{Design, append};
use crate::{Element, Node, template::Kind};

/// More steps than this are as good as continuous, and the plug-in snaps to them in any case.
const MOST_STEPS: u32 = 48;

/// How a template refers to one of a plug-in's parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    /// Its `ref`.
    pub name: String,
    /// None for a float.
    pub steps: Vec<f32>,
}

/// The control that suits a parameter.
pub fn suggest(param: &ParamInfo) -> Kind {
    match param.steps {
        _ if param.read_only => Kind::Meter,
        2 => Kind::Button,
        _ if has_words(&param.labels) => Kind::Select,
        _ => Kind::Knob,
    }
}

/// Whether a parameter's steps are named, and not just numbered.
pub fn has_words(labels: &[String]) -> bool {
    !labels
        .iter()
        .all(|label| label.trim_start_matches(['-', '+']).starts_with(|first: char| first.is_ascii_digit()))
}

impl Binding {
    /// By its name, which is the same in every format, unless that would lead to another of `all`.
    pub fn of(param: &ParamInfo, all: &[ParamInfo]) -> Self {
        let name = param.name.trim().to_lowercase();
        let first = all
            .iter()
            .find(|other| other.key.as_str() == param.name)
            .or_else(|| all.iter().find(|other| other.name.to_lowercase() == name));
        let steps = if param.steps <= MOST_STEPS && !param.read_only { param.steps } else { 0 };
        Self {
            name: if first.is_some_and(|first| first.key == param.key) {
                param.name.clone()
            } else {
                param.key.to_string()
            },
            steps: (0..steps).map(|step| step as f32 / (steps - 1).max(1) as f32).collect(),
        }
    }
}

impl Design {
    /// Declares a parameter, unless it is there already.
    pub(super) fn declare(&mut self, binding: &Binding) {
        if self.items("parameters", "parameter").all(|parameter| parameter.get("ref") != binding.name) {
            let mut parameter = Element::new("parameter", &[("ref", &binding.name)]);
            write_steps(&mut parameter, &binding.steps);
            self.add_item("parameters", parameter);
        }
    }

    /// Gives a parameter other steps. With none, it is a float.
    pub fn set_steps(&mut self, name: &str, steps: &[f32]) {
        let index = self
            .items("parameters", "parameter")
            .position(|parameter| parameter.get("ref").eq_ignore_ascii_case(name));
        index
            .and_then(|index| self.item_mut("parameters", "parameter", index))
            .into_iter()
            .for_each(|parameter| write_steps(parameter, steps));
    }
}

/// A step that stays keeps its label.
fn write_steps(parameter: &mut Element, steps: &[f32]) {
    parameter.set("type", if steps.is_empty() { "float" } else { "switch" });
    let old: Vec<Element> = parameter.elements().cloned().collect();
    parameter.children.retain(|child| matches!(child, Node::Comment(_)));
    for &value in steps.iter().filter(|_| steps != [0.0, 1.0] || !old.is_empty()) {
        let kept = old
            .iter()
            .find(|step| crate::css::number(step.get("value")).is_some_and(|known| known as f32 == value));
        append(
            parameter,
            kept.cloned().unwrap_or_else(|| Element::new("step", &[("value", &value.to_string())])),
            4,
        );
    }
}
