//! Dropping a new piece on a view.

use super::{Binding, Design, append, line_break, piece::is_shape, px};
use crate::{Element, template::Kind};

/// A control with captions is at least this wide.
pub(super) const CAPTIONED_WIDTH: f64 = 96.0;
const CAPTION_HEIGHT: f64 = 18.0;
const SHAPE_SIZE: [f64; 2] = [80.0, 80.0];

/// What a piece is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    /// A control.
    Control(Kind),
    /// Text, or a parameter's name and value.
    Label,
    /// A patch of colour under the controls.
    Rectangle,
    /// The same, round.
    Circle,
}

/// A piece to be dropped.
#[derive(Clone, Debug, PartialEq)]
pub struct New {
    /// What it is.
    pub tool: Tool,
    /// A control needs one, and a label may have one.
    pub binding: Option<Binding>,
    /// Whether a control has its parameter's name and value with it.
    pub has_captions: bool,
    /// Where its middle goes.
    pub centre: [f64; 2],
}

fn line(component: &str) -> Element {
    Element::new("div", &[]).with(Element::new(component, &[]))
}

impl New {
    /// About how large it will be drawn.
    pub fn size(&self) -> [f64; 2] {
        match self.tool {
            Tool::Control(kind) if self.has_captions && kind != Kind::Button => {
                let ([width, height], lines) =
                    (kind.usual_size(), if kind == Kind::Select { 1.0 } else { 2.0 });
                [width.max(CAPTIONED_WIDTH), height + lines * CAPTION_HEIGHT]
            }
            Tool::Control(kind) => kind.usual_size(),
            Tool::Label => [CAPTIONED_WIDTH, CAPTION_HEIGHT * if self.binding.is_some() { 2.0 } else { 1.0 }],
            Tool::Rectangle | Tool::Circle => SHAPE_SIZE,
        }
    }

    fn element(&self) -> Option<Element> {
        let ([width, height], bound) = (
            self.size(),
            self.binding.as_ref().map(|binding| Element::new("PAGParameter", &[("ref", &binding.name)])),
        );
        let [left, top] = [self.centre[0] - width / 2.0, self.centre[1] - height / 2.0]
            .map(|place| px(place.round().max(0.0)));
        let placed = |rest: &str| {
            Element::new(
                "div",
                &[("style", format!("position: absolute; left: {left}; top: {top}; {rest}").trim_end())],
            )
        };
        let text = format!(
            "min-width: {}; text-align: center; font-size: 13px; line-height: 18px;",
            px(CAPTIONED_WIDTH)
        );
        let patch = format!("width: {}; height: {}; background: #323845;", px(width), px(height));
        Some(match self.tool {
            Tool::Control(kind) => {
                let [width, height] = kind.usual_size().map(|side| side.to_string());
                let sizes: &[(&str, &str)] = if kind == Kind::Knob {
                    &[("size", &width)]
                } else {
                    &[("width", &width), ("height", &height)]
                };
                let control = Element::new(kind.element(), sizes);
                match kind {
                    // A button says its name, and a drop-down its value.
                    _ if !self.has_captions || kind == Kind::Button => {
                        placed("line-height: 0;").with(bound?.with(control))
                    }
                    Kind::Select => placed(&text).with(bound?.with(line("PAGParameterName")).with(control)),
                    _ => placed(&text).with(
                        bound?.with(line("PAGParameterName")).with(control).with(line("PAGParameterValue")),
                    ),
                }
            }
            Tool::Label => match bound {
                Some(bound) => {
                    placed(&text).with(bound.with(line("PAGParameterName")).with(line("PAGParameterValue")))
                }
                None => placed(&text).with("Label"),
            },
            Tool::Rectangle => placed(&patch),
            Tool::Circle => placed(&format!("{patch} border-radius: 50%;")),
        })
    }
}

impl Design {
    /// Drops a piece on a view that is drawn at the size `canvas`. Returns its place among the pieces.
    pub fn add(&mut self, view: usize, new: &New, canvas: [f64; 2]) -> Option<usize> {
        let element = new.element()?;
        let is_patch = is_shape(&element);
        new.binding.as_ref().filter(|_| !is_patch).inspect(|binding| self.declare(binding));
        let panel = self.panel_mut(view, canvas)?;
        // What comes later is drawn on top. A shape goes over the picture and the other shapes only.
        let is_above = |child: &Element| {
            child.find(|inner| Kind::of(inner).is_some()).is_some()
                || super::piece::is_placed(child)
                    && !is_shape(child)
                    && child.find(|inner| inner.is("PAGImage") || inner.is("svg")).is_none()
        };
        match panel.children.iter().position(|child| is_patch && child.element().is_some_and(is_above)) {
            Some(index) => drop(panel.children.splice(index..index, [element.clone().into(), line_break(5)])),
            None => append(panel, element.clone(), 5),
        }
        self.piece_paths(view).iter().rposition(|path| self.0.root.at(path) == Some(&element))
    }
}
