//! Turns a document into a template, and says what was wrong, dropped or unknown.

mod control;
mod html;
mod image;
mod view;

pub(crate) use image::identify;

use crate::{
    Document, Element, Node, Place, Problem, Template, css, limits,
    problem::{note, short},
    template::{Parameter, PluginType, Step},
};

/// The outcome of a check.
#[derive(Clone, Debug, PartialEq)]
pub struct Checked {
    /// `None` if there is an error.
    pub template: Option<Template>,
    /// In the order of the file, up to [`limits::PROBLEMS`] of them.
    pub problems: Vec<Problem>,
}

impl Checked {
    /// The first error.
    pub fn error(&self) -> Option<&Problem> {
        self.problems.iter().find(|problem| problem.is_error)
    }
}

impl From<Problem> for Checked {
    fn from(error: Problem) -> Self {
        Self { template: None, problems: vec![error] }
    }
}

/// Checks a document.
pub fn check(document: &Document) -> Checked {
    check_after(document, Vec::new())
}

/// Reads and checks a file's text. There is no document if it is not even markup.
pub fn read_and_check(source: &str) -> (Option<Document>, Checked) {
    match Document::read(source) {
        Ok((document, warnings)) => {
            let checked = check_after(&document, warnings);
            (Some(document), checked)
        }
        Err(error) => (None, error.into()),
    }
}

pub(crate) fn check_after(document: &Document, problems: Vec<Problem>) -> Checked {
    let mut checker = Checker { template: Template::default(), has_default_view: false, problems };
    checker.root(&document.root);
    let Checker { template, mut problems, .. } = checker;
    // When there are too many, the errors stay.
    problems.sort_by_key(|problem| !problem.is_error);
    problems.truncate(limits::PROBLEMS);
    problems.sort_by_key(|problem| problem.place);
    Checked { template: (!problems.iter().any(|problem| problem.is_error)).then_some(template), problems }
}

struct Checker {
    template: Template,
    has_default_view: bool,
    problems: Vec<Problem>,
}

impl Checker {
    fn error(&mut self, place: Place, cause: impl Into<String>) {
        note(&mut self.problems, place.error(cause));
    }

    fn warn(&mut self, place: Place, cause: impl Into<String>) {
        note(&mut self.problems, place.warning(cause));
    }

    /// Warns of all in an element but these attributes and children.
    fn expect(&mut self, element: &Element, attributes: &[&str], children: &[&str]) {
        let name = short(&element.name);
        self.expect_attributes(element, attributes);
        for child in &element.children {
            match child {
                Node::Element(child) if !children.iter().any(|known| child.is(known)) => {
                    self.warn(
                        child.place,
                        format!("<{}> does not belong in <{name}>, and was dropped", short(&child.name)),
                    );
                }
                Node::Text(_) if !child.is_blank() => {
                    self.warn(element.place, format!("the text in <{name}> was dropped"))
                }
                _ => {}
            }
        }
    }

    fn expect_attributes(&mut self, element: &Element, known: &[&str]) {
        let is_known = |name: &str| {
            name.starts_with("xmlns") || known.iter().any(|known| name.eq_ignore_ascii_case(known))
        };
        for attribute in element.attributes.iter().filter(|attribute| !is_known(&attribute.name)) {
            self.drop_attribute(element, attribute);
        }
    }

    /// An attribute that must be there.
    fn required<'a>(&mut self, element: &'a Element, name: &str) -> Option<&'a str> {
        let value = Some(element.get(name)).filter(|value| !value.is_empty());
        value
            .is_none()
            .then(|| self.error(element.place, format!("<{}> has no {name}", short(&element.name))));
        value
    }

    /// An attribute that may be left out, but must be `what` if it is not.
    fn optional<T>(
        &mut self,
        element: &Element,
        name: &str,
        what: &str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Option<T> {
        let attribute = element.attribute(name)?;
        let value = read(attribute.value.trim());
        value.is_none().then(|| {
            self.error(attribute.place, format!("{name} must be {what}, not \"{}\"", short(&attribute.value)))
        });
        value
    }

    fn flag(&mut self, element: &Element, name: &str) -> Option<bool> {
        self.optional(element, name, "0 or 1", |text| match text.to_ascii_lowercase().as_str() {
            "" | "true" => Some(true),
            "false" => Some(false),
            text => {
                css::number(text).filter(|number| [0.0, 1.0].contains(number)).map(|number| number == 1.0)
            }
        })
    }

    fn root(&mut self, root: &Element) {
        if !root.is("PAGConfig") {
            return self
                .error(root.place, format!("the file begins with <{}>, not <PAGConfig>", short(&root.name)));
        }
        self.expect(root, &["version"], &["plugin"]);
        self.optional(root, "version", "1.0, the one that this Foldback reads", |text| {
            css::number(text).filter(|version| version.floor() == 1.0)
        });
        let mut plugins = root.elements().filter(|element| element.is("plugin"));
        match plugins.next() {
            Some(plugin) => self.plugin(plugin),
            None => self.error(root.place, "there is no <plugin>"),
        }
        plugins.for_each(|other| {
            self.warn(other.place, "a file is for one plug-in, so this <plugin> was dropped")
        });
    }

    /// The parts come in any order, and views refer to the others.
    fn plugin(&mut self, plugin: &Element) {
        self.expect(plugin, &["ref", "version", "id"], &["parameters", "views", "images", "script"]);
        let id = self.required(plugin, "id").unwrap_or_default().to_owned();
        self.template.plugin = PluginType { name: plugin.get("ref").to_owned(), id };
        let each = [
            ("parameters", "parameter", Self::parameter as fn(&mut Self, &Element)),
            ("images", "image", Self::image),
            ("views", "view", Self::view),
        ];
        for (list, item, check) in each {
            for list in plugin.elements().filter(|element| element.is(list)) {
                self.expect(list, &[], &[item]);
                list.elements().filter(|element| element.is(item)).for_each(|item| check(self, item));
            }
        }
        if self.template.views.is_empty() {
            self.error(plugin.place, "there is no <view>");
        }
        plugin.elements().filter(|element| element.is("script")).for_each(|script| self.script(script));
    }

    fn parameter(&mut self, element: &Element) {
        self.expect(element, &["ref", "type"], &["step"]);
        let Some(name) = self.required(element, "ref") else { return };
        if self.template.parameters.iter().any(|other| other.name == name) {
            self.error(element.place, format!("there is already a parameter \"{}\"", short(name)));
        }
        let kind = self.optional(element, "type", "float or switch", |text| {
            ["float", "switch"].into_iter().find(|kind| text.eq_ignore_ascii_case(kind))
        });
        let mut steps: Vec<_> =
            element.elements().filter(|step| step.is("step")).filter_map(|step| self.step(step)).collect();
        steps.sort_by(|one, other| one.value.total_cmp(&other.value));
        steps.dedup_by_key(|step| step.value);
        match (kind, steps.len()) {
            (Some("switch"), 0) => {
                steps = [0.0, 1.0].map(|value| Step { value, label: String::new() }).into()
            }
            (Some("float"), 1..) => {
                self.warn(element.place, "only a switch has steps, so these were dropped");
                steps.clear();
            }
            _ => {}
        }
        self.template.parameters.push(Parameter { name: name.to_owned(), steps });
    }

    fn step(&mut self, element: &Element) -> Option<Step> {
        self.expect(element, &["value", "label"], &[]);
        self.required(element, "value")?;
        let value = self.optional(element, "value", "from 0 to 1", |text| {
            css::number(text).filter(|value| (0.0..=1.0).contains(value))
        })?;
        Some(Step { value: value as f32, label: element.get("label").to_owned() })
    }

    fn script(&mut self, element: &Element) {
        self.expect_attributes(element, &["type"]);
        let (kind, text) = (element.get("type"), element.text());
        if !kind.is_empty() && !kind.to_ascii_lowercase().ends_with("javascript") {
            self.warn(element.place, format!("a script of the type {} was dropped", short(kind)));
        } else if !text.trim().is_empty() {
            let before = if self.template.script.is_empty() { "" } else { "\n;\n" };
            self.template.script.extend([before, text.trim()]);
        }
    }
}
