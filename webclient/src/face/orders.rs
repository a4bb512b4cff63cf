//! What a script can ask for. Nothing here reaches beyond its own view and its own plug-in.

use std::sync::Arc;

use foldback_pag::{Template, css};
use foldback_protocol::{InsertId, Param};
use leptos::prelude::*;
use serde::Deserialize;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Element, ShadowRoot};

use super::{Bound, Scripting, markup::style_of};
use crate::link;

/// The most elements that one selector changes.
const MATCHES: u32 = 500;
/// Holds the classes that the script last gave an element as a whole.
const GIVEN: &str = "data-script-classes";

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    Value(usize, f32),
    Bypass(bool),
    View(String),
    Text(String, String),
    Style(String, String, String),
    /// With no flag, these classes replace those that were given in that way before.
    Class(String, String, Option<bool>),
    Error(String),
}

/// All that a script can touch.
pub struct Reach {
    pub insert: InsertId,
    pub template: Arc<Template>,
    pub bound: Vec<Option<Bound>>,
    pub root: ShadowRoot,
    pub scripting: Scripting,
}

impl Reach {
    pub fn complain(&self, problem: &str) {
        let problem: String = problem.chars().take(200).collect();
        self.scripting.problem.try_set(format!("The script of this face {problem}"));
    }

    pub fn carry_out(&self, order: Order) {
        match order {
            Order::Value(index, value) => {
                if let Some(Bound { address, .. }) =
                    self.bound.get(index).into_iter().flatten().find(|bound| !bound.info.read_only)
                    && link::number(*address) != value.clamp(0.0, 1.0)
                {
                    link::set(*address, value.clamp(0.0, 1.0));
                }
            }
            Order::Bypass(is_on) => link::set(self.insert.at(Param::InsertBypass), is_on),
            Order::View(name) => match self.template.views.iter().position(|view| view.name == name) {
                Some(view) => {
                    _ = self
                        .scripting
                        .view
                        .try_maybe_update(|shown| (std::mem::replace(shown, view) != view, ()))
                }
                None => self.complain(&format!("asked for the view \"{name}\", which it does not have.")),
            },
            Order::Text(selector, text) => self.each(&selector, |element| {
                element.set_text_content(Some(&text));
                Ok(())
            }),
            Order::Style(selector, property, value) => {
                let (value, property) = (css::without_loads(&value).0, css::hyphenated(&property));
                self.each(&selector, |element| style_of(element)?.set_property(&property, &value));
            }
            Order::Class(selector, names, flag) => {
                self.each(&selector, |element| set_classes(element, &names, flag))
            }
            Order::Error(message) => self.complain(&format!("failed: {message}")),
        }
    }

    fn each(&self, selector: &str, change: impl Fn(&Element) -> Result<(), JsValue>) {
        let changed = self.root.query_selector_all(selector).and_then(|found| {
            (0..found.length().min(MATCHES))
                .filter_map(|index| found.get(index))
                .try_for_each(|node| change(node.unchecked_ref()))
        });
        if changed.is_err() {
            self.complain(&format!("used \"{selector}\", which is not a selector."));
        }
    }
}

fn set_classes(element: &Element, names: &str, flag: Option<bool>) -> Result<(), JsValue> {
    let classes = element.class_list();
    if flag.is_none() {
        element
            .get_attribute(GIVEN)
            .unwrap_or_default()
            .split_whitespace()
            .try_for_each(|name| classes.remove_1(name))?;
        let added: Vec<_> = names.split_whitespace().filter(|name| !classes.contains(name)).collect();
        element.set_attribute(GIVEN, &added.join(" "))?;
    }
    names
        .split_whitespace()
        .try_for_each(|name| classes.toggle_with_force(name, flag.unwrap_or(true)).map(drop))
}
