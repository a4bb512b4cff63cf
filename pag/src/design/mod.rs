//! What the designer does to a document. Each edit touches only what it must, so markup, comments
//! and scripts that were written by hand stay as they are.

mod layout;
mod new;
mod parameters;
mod piece;
mod source;
mod starters;
mod views;

pub use layout::{Alignment, Rectangle, align};
pub use new::{New, Tool};
pub use parameters::{Binding, has_words, suggest};
pub use piece::{Edit, MARK, Piece};

use crate::{Document, Element, Node};

/// A template that is being edited. Views and pieces are given by their places in the file.
#[derive(Clone, Debug, PartialEq)]
pub struct Design(pub Document);

impl Design {
    /// The way to each element named `item` in a list named `list`.
    fn paths(&self, list: &str, item: &str) -> Vec<Vec<usize>> {
        let named = |parent: &'_ Element, name: &str| -> Vec<usize> {
            let children = parent.children.iter().enumerate();
            children
                .filter(|(_, child)| child.element().is_some_and(|child| child.is(name)))
                .map(|(index, _)| index)
                .collect()
        };
        let root = &self.0.root;
        let deeper = |paths: Vec<Vec<usize>>, name: &str| -> Vec<Vec<usize>> {
            let each = |path: &Vec<usize>| root.at(path).map_or_else(Vec::new, |parent| named(parent, name));
            paths
                .iter()
                .flat_map(|path| {
                    each(path).into_iter().map(move |index| [path.as_slice(), &[index]].concat())
                })
                .collect()
        };
        deeper(
            deeper(named(root, "plugin").into_iter().take(1).map(|index| vec![index]).collect(), list),
            item,
        )
    }

    fn items(&self, list: &str, item: &str) -> impl Iterator<Item = &Element> {
        self.paths(list, item).into_iter().filter_map(|path| self.0.root.at(&path))
    }

    fn item_mut(&mut self, list: &str, item: &str, index: usize) -> Option<&mut Element> {
        let path = self.paths(list, item).into_iter().nth(index)?;
        self.0.root.at_mut(&path)
    }

    /// Adds an element to one of the plug-in's lists, which is made if need be.
    fn add_item(&mut self, list: &str, item: Element) {
        let Some(plugin) = self.0.root.find_mut(|element| element.is("plugin")) else { return };
        if !plugin.elements().any(|element| element.is(list)) {
            append(plugin, Element::new(list, &[]), 2);
        }
        if let Some(list) =
            plugin.children.iter_mut().filter_map(Node::element_mut).find(|element| element.is(list))
        {
            append(list, item, 3);
        }
    }

    /// Removes an element, with the white space that led up to it.
    fn remove(&mut self, path: &[usize]) {
        let Some((&index, parent)) =
            path.split_last().and_then(|(index, above)| Some((index, self.0.root.at_mut(above)?)))
        else {
            return;
        };
        let start = if index > 0 && parent.children[index - 1].is_blank() { index - 1 } else { index };
        parent.children.drain(start..=index);
        if let Some([Node::Text(before), Node::Text(after)]) =
            start.checked_sub(1).and_then(|before| parent.children.get(before..=start))
        {
            let joined = format!("{before}{after}");
            parent.children.splice(start - 1..=start, [joined.as_str().into()]);
        }
    }
}

fn line_break(depth: usize) -> Node {
    format!("\n{}", "  ".repeat(depth)).as_str().into()
}

/// Adds a last child on a line of its own, `depth` steps in.
fn append(parent: &mut Element, child: Element, depth: usize) {
    parent.children.pop_if(|last| last.is_blank());
    if !matches!(parent.children.last(), Some(Node::Text(_))) {
        parent.children.push(line_break(depth));
    }
    parent.children.extend([child.into(), line_break(depth - 1)]);
}

fn px(length: f64) -> String {
    format!("{}px", (length * 100.0).round() / 100.0 + 0.0)
}

impl Element {
    fn style(&self, property: &str) -> Option<&str> {
        crate::css::get(self.get("style"), property)
    }

    fn set_style(&mut self, property: &str, value: &str) {
        self.set("style", &crate::css::set(self.get("style"), property, value));
    }
}
