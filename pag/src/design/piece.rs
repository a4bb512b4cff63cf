//! The pieces of a view, and changing them.
//!
//! A piece is an element that its own style places absolutely, with no other such inside it.

use super::{Design, Tool, px};
use crate::{
    Document, Element, Node, css, limits,
    template::{Color, Kind},
};

/// In [`Design::marked`], the attribute that gives each piece's place.
pub const MARK: &str = "data-designer-piece";

/// What the designer shows of a piece.
#[derive(Clone, Debug, PartialEq)]
pub struct Piece {
    /// What it is. Markup with no control counts as a label.
    pub tool: Tool,
    /// The `ref` of the parameter that it is bound to.
    pub parameter: Option<String>,
    /// The size of its control, or else its own if that is written down.
    pub size: Option<[f64; 2]>,
    /// A control's indicator, or a label's text.
    pub accent: Option<Color>,
    /// A control's body, or what is behind anything else.
    pub fill: Option<Color>,
    /// Whether its control runs backwards.
    pub is_inverted: bool,
    /// What it says. Empty if that is its parameter's name, or nothing.
    pub text: String,
}

/// A change to a piece.
#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// Moves it so far right and down.
    Move([f64; 2]),
    /// Sets [`Piece::size`]. A knob takes the width.
    Resize([f64; 2]),
    /// Sets [`Piece::accent`].
    Accent(Color),
    /// Sets [`Piece::fill`].
    Fill(Color),
    /// Sets [`Piece::is_inverted`].
    Invert(bool),
    /// Sets [`Piece::text`].
    Rename(String),
}

pub(super) fn is_placed(element: &Element) -> bool {
    element.style("position") == Some("absolute")
}

pub(super) fn is_shape(element: &Element) -> bool {
    element.is("div") && is_placed(element) && element.children.iter().all(Node::is_blank)
}

fn is_control(element: &Element) -> bool {
    Kind::of(element).is_some()
}

fn is_words(node: &Node) -> bool {
    matches!(node, Node::Text(_)) && !node.is_blank()
}

/// Whether an element holds a caption: words, or a parameter's name.
fn has_caption(element: &Element) -> bool {
    !element.is_raw()
        && element
            .children
            .iter()
            .any(|child| is_words(child) || child.element().is_some_and(|child| child.is("PAGParameterName")))
}

fn gather(element: &Element, path: &mut Vec<usize>, pieces: &mut Vec<Vec<usize>>) {
    let before = pieces.len();
    for (index, child) in
        element.children.iter().enumerate().filter_map(|(index, child)| Some((index, child.element()?)))
    {
        path.push(index);
        gather(child, path, pieces);
        path.pop();
    }
    if pieces.len() == before && is_placed(element) {
        pieces.push(path.clone());
    }
}

impl Design {
    pub(super) fn piece_paths(&self, view: usize) -> Vec<Vec<usize>> {
        let mut pieces = Vec::new();
        if let Some(mut path) = self.paths("views", "view").into_iter().nth(view) {
            self.0.root.at(&path).inspect(|view| gather(view, &mut path, &mut pieces));
        }
        pieces
    }

    /// A view's pieces, from the back to the front.
    pub fn pieces(&self, view: usize) -> Vec<Piece> {
        self.piece_paths(view).iter().filter_map(|path| self.piece(path)).collect()
    }

    /// The document with [`MARK`] on each piece of a view, so that it can be found where it is drawn.
    pub fn marked(&self, view: usize) -> Document {
        let mut marked = self.0.clone();
        for (index, path) in self.piece_paths(view).iter().enumerate() {
            marked.root.at_mut(path).into_iter().for_each(|piece| piece.set(MARK, &index.to_string()));
        }
        marked
    }

    /// Changes a piece.
    pub fn edit(&mut self, view: usize, piece: usize, edit: &Edit) {
        let Some(path) = self.piece_paths(view).into_iter().nth(piece) else { return };
        let is_bound = self.piece(&path).is_some_and(|piece| piece.parameter.is_some());
        let Some(element) = self.0.root.at_mut(&path) else { return };
        match (edit, element.find_mut(is_control)) {
            (Edit::Move(by), _) => shift(element, *by),
            (Edit::Resize(size), control) => {
                let [width, height] = size.map(|side| side.round().clamp(4.0, limits::SIZE));
                match control {
                    Some(knob) if Kind::of(knob) == Some(Kind::Knob) => knob.set("size", &width.to_string()),
                    Some(control) => [("width", width), ("height", height)]
                        .into_iter()
                        .for_each(|(side, length)| control.set(side, &length.to_string())),
                    None => {
                        element.style("min-width").is_some().then(|| element.set_style("min-width", "0"));
                        [("width", width), ("height", height)]
                            .into_iter()
                            .for_each(|(side, length)| element.set_style(side, &px(length)));
                    }
                }
            }
            (Edit::Accent(color), Some(control)) => control.set("color-accent", &color.to_string()),
            (Edit::Fill(color), Some(control)) => control.set("color-fill", &color.to_string()),
            (Edit::Accent(color), None) => element.set_style("color", &color.to_string()),
            (Edit::Fill(color), None) => element.set_style("background", &color.to_string()),
            (Edit::Invert(true), Some(control)) => control.set("inverted", "1"),
            (Edit::Invert(_), control) => control.into_iter().for_each(|control| control.unset("inverted")),
            (Edit::Rename(text), Some(button)) if Kind::of(button) == Some(Kind::Button) => {
                if text.is_empty() { button.unset("text") } else { button.set("text", text) }
            }
            (Edit::Rename(text), _) => rename(element, text, is_bound),
        }
    }

    /// Removes pieces. Their parameters stay declared, since a script or a position may depend on them.
    pub fn remove_pieces(&mut self, view: usize, pieces: &[usize]) {
        let paths = self.piece_paths(view).into_iter().enumerate().rev();
        paths.filter(|(index, _)| pieces.contains(index)).for_each(|(_, path)| self.remove(&path));
    }

    fn piece(&self, path: &[usize]) -> Option<Piece> {
        let element = self.0.root.at(path)?;
        let is_binder = |element: &Element| element.is("PAGParameter");
        let mut around = (0..path.len()).rev().filter_map(|depth| self.0.root.at(&path[..depth]));
        let parameter = element
            .find(is_binder)
            .or_else(|| around.find(|outer| is_binder(outer)))
            .map(|binder| binder.get("ref").to_owned());
        let caption =
            element.find(has_caption).map(|holder| holder.text().trim().to_owned()).unwrap_or_default();
        let Some((control, kind)) =
            element.find(is_control).and_then(|control| Some((control, Kind::of(control)?)))
        else {
            let [width, height] = ["width", "height"].map(|side| element.style(side).and_then(css::pixels));
            let [accent, fill] =
                ["color", "background"].map(|property| element.style(property).and_then(Color::parse));
            let shape =
                if element.style("border-radius") == Some("50%") { Tool::Circle } else { Tool::Rectangle };
            let tool = if is_shape(element) { shape } else { Tool::Label };
            return Some(Piece {
                tool,
                parameter,
                size: width.zip(height).map(Into::into),
                accent,
                fill,
                is_inverted: false,
                text: caption,
            });
        };
        let sides = if kind == Kind::Knob { ["size"; 2] } else { ["width", "height"] };
        Some(Piece {
            tool: Tool::Control(kind),
            parameter,
            size: Some(
                [0, 1].map(|side| css::pixels(control.get(sides[side])).unwrap_or(kind.usual_size()[side])),
            ),
            accent: Color::parse(control.get("color-accent")),
            fill: Color::parse(control.get("color-fill")),
            is_inverted: control.attribute("inverted").is_some()
                && !["0", "false"].contains(&control.get("inverted")),
            text: if kind == Kind::Button { control.get("text").to_owned() } else { caption },
        })
    }
}

/// It stays tied to the edges that it was tied to.
fn shift(element: &mut Element, by: [f64; 2]) {
    for (by, [near, far]) in
        by.into_iter().zip([["left", "right"], ["top", "bottom"]]).filter(|(by, _)| *by != 0.0)
    {
        let (edge, by) = if element.style(near).is_none() && element.style(far).is_some() {
            (far, -by)
        } else {
            (near, by)
        };
        let now = element.style(edge).unwrap_or("0");
        let moved = css::pixels(now).map_or_else(|| format!("calc({now} + {})", px(by)), |now| px(now + by));
        element.set_style(edge, &moved);
    }
}

/// With no text, a piece that is bound shows its parameter's name again.
fn rename(element: &mut Element, text: &str, is_bound: bool) {
    let is_inside = element
        .path_to(&|inner| inner.is("PAGParameter"))
        .zip(element.path_to(&has_caption))
        .is_none_or(|(binder, caption)| caption.starts_with(&binder));
    let caption: Node = match text {
        "" if is_bound && is_inside => Element::new("PAGParameterName", &[]).into(),
        "" => return,
        text => text.into(),
    };
    if let Some(holder) = element.find_mut(has_caption) {
        let is_old = |child: &Node| {
            matches!(child, Node::Text(_))
                || child.element().is_some_and(|child| child.is("PAGParameterName"))
        };
        let place = holder.children.iter().position(|child| is_old(child) && !child.is_blank()).unwrap_or(0);
        let place = holder.children[..place].iter().filter(|child| !is_old(child)).count();
        holder.children.retain(|child| !is_old(child));
        holder.children.insert(place, caption);
    } else if !text.is_empty() && !is_control(element) {
        let path = element.path_to(&|inner| inner.is("PAGParameter")).unwrap_or_default();
        let line =
            Element::new("div", &[("style", "font-size: 13px; line-height: 18px; text-align: center;")])
                .with(caption);
        element
            .at_mut(&path)
            .into_iter()
            .zip([line])
            .for_each(|(holder, line)| holder.children.insert(0, line.into()));
    }
}
