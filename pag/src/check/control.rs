//! The components that show or move a parameter.

use super::{Checker, html::Setting};
use crate::{
    Element, css, limits,
    template::{Color, Control, Kind, Part},
};

fn own_attributes(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Knob => &["size", "color-accent", "color-fill", "inverted", "start-angle", "end-angle", "skew"],
        Kind::Slider => &["width", "height", "color-accent", "color-fill", "inverted", "valueBar", "skew"],
        Kind::Button => &["width", "height", "color-accent", "color-fill", "inverted", "text"],
        Kind::Select | Kind::Meter => &["width", "height", "color-accent", "color-fill", "inverted"],
    }
}

impl Checker {
    pub(super) fn control(&mut self, element: &Element, kind: Kind, parameter: usize) -> Part {
        let own = own_attributes(kind);
        let attributes = self.attributes(element, Setting::Component(own));
        // What this kind does not have has been warned of, and must have no effect.
        let mut element = Element { attributes: element.attributes.clone(), ..Element::default() };
        element
            .attributes
            .retain(|attribute| own.iter().any(|name| attribute.name.eq_ignore_ascii_case(name)));
        let (element, usual) = (&element, kind.usual_size());

        let sides = if kind == Kind::Knob {
            [self.size(element, "size"); 2]
        } else {
            ["width", "height"].map(|side| self.size(element, side))
        };
        let colour = "a colour such as #AB12CD or rgb(42, 42, 42)";
        let [accent, fill] =
            ["color-accent", "color-fill"].map(|name| self.optional(element, name, colour, Color::parse));
        let degrees = |text: &str| {
            css::number(text.trim_end_matches("deg").trim_end_matches('°'))
                .filter(|angle| angle.abs() <= 720.0)
        };
        let [start, end] = ["start-angle", "end-angle"]
            .map(|name| self.optional(element, name, "from -720 to 720 degrees", degrees));
        let skew = self.optional(element, "skew", "from 0.01 to 100", |text| {
            css::number(text).filter(|skew| (0.01..=100.0).contains(skew))
        });
        let control = Control {
            kind,
            parameter,
            size: [0, 1].map(|side| sides[side].unwrap_or(usual[side])),
            accent,
            fill,
            is_inverted: self.flag(element, "inverted").unwrap_or(false),
            has_bar: self.flag(element, "valueBar").unwrap_or(true),
            text: element.attribute("text").map(|text| text.value.clone()),
            angles: [start.unwrap_or(-135.0), end.unwrap_or(135.0)],
            skew: skew.unwrap_or(1.0),
        };
        Part::Control { control, attributes }
    }

    pub(super) fn size(&mut self, element: &Element, name: &str) -> Option<f64> {
        let what = format!("from 1 to {} pixels", limits::SIZE);
        self.optional(element, name, &what, |text| {
            css::pixels(text).filter(|size| (1.0..=limits::SIZE).contains(size))
        })
    }
}
