//! A design's views, and the panel that each is drawn on.

use super::{Design, append, line_break, px};
use crate::{Element, css};

const PANEL_COLOR: &str = "#191c22";

/// A view with an empty panel.
pub(super) fn blank_view(name: &str, size: [f64; 2]) -> Element {
    let mut view = Element::new("view", &[("lang", "pag-jsx"), ("name", name)]);
    append(&mut view, panel(size), 4);
    view
}

fn panel([width, height]: [f64; 2]) -> Element {
    let (width, height) = (px(width), px(height));
    let style = format!(
        "position: relative; width: {width}; height: {height}; background: {PANEL_COLOR}; color: #e9ecf1;"
    );
    Element::new("div", &[("style", &style)])
}

fn is_panel(element: &Element) -> bool {
    element.is("div") && element.style("position") == Some("relative")
}

impl Design {
    /// Adds a view with a blank panel, and returns its place.
    pub fn add_view(&mut self, size: [f64; 2]) -> usize {
        let count = self.items("views", "view").count();
        let is_free = |name: &String| self.items("views", "view").all(|view| view.get("name") != name);
        let name = (count + 1..).map(|number| format!("View {number}")).find(is_free).unwrap_or_default();
        self.add_item("views", blank_view(&name, size));
        count
    }

    /// Gives a view another name.
    pub fn rename_view(&mut self, view: usize, name: &str) {
        self.view_mut(view).into_iter().for_each(|view| view.set("name", name));
    }

    /// Removes a view.
    pub fn remove_view(&mut self, view: usize) {
        self.paths("views", "view").get(view).inspect(|path| self.remove(path));
    }

    /// Makes a view the one that opens.
    pub fn make_default(&mut self, view: usize) {
        (0..self.items("views", "view").count())
            .for_each(|each| self.view_mut(each).into_iter().for_each(|each| each.unset("default")));
        self.view_mut(view).into_iter().for_each(|view| view.set("default", "1"));
    }

    /// The colour of a view's panel, as it is written.
    pub fn panel_color(&self, view: usize) -> Option<&str> {
        self.items("views", "view")
            .nth(view)?
            .elements()
            .find(|element| is_panel(element))?
            .style("background")
    }

    /// Gives a view's panel a size, and with `color` a colour.
    pub fn set_panel(&mut self, view: usize, size: [f64; 2], color: Option<&str>) {
        if let Some(panel) = self.panel_mut(view, size) {
            for (property, length) in ["width", "height"].into_iter().zip(size) {
                if panel.style(property).and_then(css::pixels) != Some(length) {
                    panel.set_style(property, &px(length.clamp(16.0, crate::limits::SIZE)));
                }
            }
            color.inspect(|color| panel.set_style("background", color));
        }
    }

    pub(super) fn view_mut(&mut self, view: usize) -> Option<&mut Element> {
        self.item_mut("views", "view", view)
    }

    /// The element that new pieces go in. A view with none is put inside one of this size.
    pub(super) fn panel_mut(&mut self, view: usize, size: [f64; 2]) -> Option<&mut Element> {
        let view = self.view_mut(view)?;
        if !view.elements().any(is_panel) {
            let style = format!("position: relative; width: {}; height: {};", px(size[0]), px(size[1]));
            let around = Element {
                children: std::mem::take(&mut view.children),
                ..Element::new("div", &[("style", &style)])
            };
            view.children = vec![line_break(4), around.into(), line_break(3)];
        }
        view.children.iter_mut().filter_map(crate::Node::element_mut).find(|element| is_panel(element))
    }
}
