//! Views: markup, and the components in it.

use super::{
    Checker,
    html::{self, Setting},
};
use crate::{
    Element, Node,
    problem::short,
    template::{Kind, Part, View, Words},
};

/// What is around the markup that is being checked.
#[derive(Clone, Copy, Default)]
struct Scope {
    parameter: Option<usize>,
    is_svg: bool,
}

impl Checker {
    pub(super) fn view(&mut self, element: &Element) {
        self.expect_attributes(element, &["lang", "name", "default"]);
        if self.required(element, "lang").is_some() {
            self.optional(element, "lang", "pag-jsx", |lang| {
                lang.eq_ignore_ascii_case("pag-jsx").then_some(())
            });
        }
        let index = self.template.views.len();
        let name = Some(element.get("name"))
            .filter(|name| !name.is_empty())
            .map_or_else(|| format!("View {}", index + 1), str::to_owned);
        if self.template.views.iter().any(|other| other.name == name) {
            self.error(element.place, format!("there is already a view \"{}\"", short(&name)));
        }
        if self.flag(element, "default") == Some(true) && !std::mem::replace(&mut self.has_default_view, true)
        {
            self.template.default_view = index;
        }
        self.template.views.push(View { name, style: String::new(), parts: Vec::new() });
        self.template.views[index].parts = self.parts(element, Scope::default());
    }

    fn parts(&mut self, parent: &Element, scope: Scope) -> Vec<Part> {
        let mut parts = Vec::new();
        for child in &parent.children {
            let more = match child {
                Node::Element(element) => self.element(element, scope),
                Node::Text(text) => vec![Part::Text(without_jsx_comments(text))],
                Node::Comment(_) => Vec::new(),
            };
            for part in more {
                match (parts.last_mut(), part) {
                    (Some(Part::Text(before)), Part::Text(text)) => *before += &text,
                    (_, part) => parts.push(part),
                }
            }
        }
        // A browser shows any run of white space as one, so a comment on its own line changes nothing.
        for part in &mut parts {
            if let Part::Text(text) = part
                && text.trim_ascii().is_empty()
            {
                *text = if text.contains('\n') { "\n" } else { " " }.to_owned();
            }
        }
        parts
    }

    fn element(&mut self, element: &Element, scope: Scope) -> Vec<Part> {
        let name = short(&element.name);
        if element.is("PAGParameter") {
            self.expect_attributes(element, &["ref"]);
            let names: Vec<_> =
                self.template.parameters.iter().map(|parameter| parameter.name.as_str()).collect();
            let found = find(&names, element.get("ref"));
            let parameter = self.referred(element, found, "parameter");
            // After an error the rest is still checked, as if it were bound.
            self.parts(element, Scope { parameter: parameter.or(Some(0)), ..scope })
        } else if element.is("style") {
            let sheet = crate::css::rooted(&self.css(&element.text(), element.place));
            self.template
                .views
                .last_mut()
                .into_iter()
                .for_each(|view| view.style.extend([sheet.trim(), "\n"]));
            Vec::new()
        } else if let Some((name, is_svg)) = html::known_element(&element.name, scope.is_svg) {
            let attributes = self.attributes(element, if is_svg { Setting::Svg } else { Setting::Html });
            vec![Part::Markup {
                name,
                is_svg,
                attributes,
                parts: self.parts(element, Scope { is_svg, ..scope }),
            }]
        } else if element.name.to_ascii_uppercase().starts_with("PAG") {
            Vec::from_iter(self.component(element, scope))
        } else if html::is_refused(&element.name) {
            self.warn(element.place, format!("<{name}> is not allowed in a view, and was dropped"));
            Vec::new()
        } else {
            let why = if element.is("a") || element.is("form") || element.is("button") {
                "is not allowed in a view"
            } else {
                "is unknown"
            };
            self.warn(element.place, format!("<{name}> {why}, so only its content is shown"));
            self.parts(element, scope)
        }
    }

    fn component(&mut self, element: &Element, scope: Scope) -> Option<Part> {
        let name = short(&element.name);
        if element.children.iter().any(|child| !child.is_blank() && !matches!(child, Node::Comment(_))) {
            self.warn(element.place, format!("what is inside <{name}> was dropped"));
        }
        let bound = |checker: &mut Self| {
            scope
                .parameter
                .is_none()
                .then(|| checker.error(element.place, format!("<{name}> is outside any <PAGParameter>")));
            scope.parameter
        };
        let words = match (element.name.to_ascii_lowercase().as_str(), Kind::of(element)) {
            _ if scope.is_svg => None,
            (_, Some(kind)) => return bound(self).map(|parameter| self.control(element, kind, parameter)),
            ("pagimage", _) => return self.picture(element),
            ("pagpluginname", _) => Some(Words::PluginName),
            ("pagpluginid", _) => Some(Words::PluginId),
            ("pagparametername", _) => Some(Words::Name(bound(self)?)),
            ("pagparametervalue", _) => Some(Words::Value(bound(self)?)),
            _ => None,
        };
        let why = if scope.is_svg { "cannot be inside <svg>" } else { "is unknown" };
        words
            .is_none()
            .then(|| self.warn(element.place, format!("the component <{name}> {why}, and was dropped")));
        Some(Part::Words { words: words?, attributes: self.attributes(element, Setting::Component(&[])) })
    }

    fn picture(&mut self, element: &Element) -> Option<Part> {
        let names: Vec<_> = self.template.images.iter().map(|image| image.name.as_str()).collect();
        let (found, mut attributes) =
            (find(&names, element.get("ref")), self.attributes(element, Setting::Image));
        for side in ["width", "height"] {
            attributes.extend(self.size(element, side).map(|size| (side.to_owned(), size.to_string())));
        }
        Some(Part::Image { image: self.referred(element, found, "image")?, attributes })
    }

    fn referred(&mut self, element: &Element, found: Option<usize>, what: &str) -> Option<usize> {
        let wanted = self.required(element, "ref")?;
        found.is_none().then(|| {
            self.error(
                element.place,
                format!("the ref \"{}\" is unknown: there is no such <{what}>", short(wanted)),
            )
        });
        found
    }
}

/// A name as it is written, or failing that in another case.
fn find(names: &[&str], wanted: &str) -> Option<usize> {
    names
        .iter()
        .position(|name| *name == wanted)
        .or_else(|| names.iter().position(|name| name.eq_ignore_ascii_case(wanted)))
}

fn without_jsx_comments(mut text: &str) -> String {
    let mut kept = String::new();
    while let Some((before, (_, after))) =
        text.split_once("{/*").and_then(|(before, rest)| Some((before, rest.split_once("*/}")?)))
    {
        kept += before;
        text = after;
    }
    kept + text
}
