//! A file as a tree, with all that was written in it, known or not.

use std::sync::Arc;

use crate::Place;

/// A whole file: its root element, and any comments around that.
#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    /// The comments before the root.
    pub header: Vec<Arc<str>>,
    /// `PAGConfig`, if the file is a template.
    pub root: Element,
    /// The comments after it.
    pub footer: Vec<Arc<str>>,
}

/// A part of an element. Text is shared, so that a copy of a document with a picture costs little.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    /// An element.
    Element(Element),
    /// Text, with its entities resolved. It is never empty, and never next to more text.
    Text(Arc<str>),
    /// A comment.
    Comment(Arc<str>),
}

/// An element. Where it was in its file is no part of what it is.
#[derive(Clone, Debug, Default)]
pub struct Element {
    /// As it was written.
    pub name: String,
    /// In their order.
    pub attributes: Vec<Attribute>,
    /// What is inside it.
    pub children: Vec<Node>,
    /// Where it begins.
    pub place: Place,
}

/// An attribute, whose place is no part of it either.
#[derive(Clone, Debug)]
pub struct Attribute {
    /// As it was written, but `class` for `className`.
    pub name: String,
    /// Without its quotes or braces.
    pub value: String,
    /// Where it begins.
    pub place: Place,
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.attributes, &self.children) == (&other.name, &other.attributes, &other.children)
    }
}

impl PartialEq for Attribute {
    fn eq(&self, other: &Self) -> bool {
        (&self.name, &self.value) == (&other.name, &other.value)
    }
}

impl Node {
    /// The element that it is, if it is one.
    pub fn element(&self) -> Option<&Element> {
        if let Self::Element(element) = self { Some(element) } else { None }
    }

    /// Likewise.
    pub fn element_mut(&mut self) -> Option<&mut Element> {
        if let Self::Element(element) = self { Some(element) } else { None }
    }

    pub(crate) fn is_blank(&self) -> bool {
        matches!(self, Self::Text(text) if text.trim().is_empty())
    }
}

impl From<Element> for Node {
    fn from(element: Element) -> Self {
        Self::Element(element)
    }
}

impl From<&str> for Node {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl Element {
    /// An empty element with these attributes.
    pub fn new(name: &str, attributes: &[(&str, &str)]) -> Self {
        let mut element = Self { name: name.to_owned(), ..Self::default() };
        attributes.iter().for_each(|(name, value)| element.set(name, value));
        element
    }

    /// The same with one more child.
    #[must_use]
    pub fn with(mut self, child: impl Into<Node>) -> Self {
        self.children.push(child.into());
        self
    }

    /// Whether it has this name, in any case.
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    /// An attribute, by its name in any case.
    pub fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name))
    }

    /// An attribute's value, trimmed; empty if there is none.
    pub fn get(&self, name: &str) -> &str {
        self.attribute(name).map_or("", |attribute| attribute.value.trim())
    }

    /// Gives an attribute a value, in its place if it has one.
    pub fn set(&mut self, name: &str, value: &str) {
        match self.attributes.iter_mut().find(|attribute| attribute.name.eq_ignore_ascii_case(name)) {
            Some(attribute) => value.clone_into(&mut attribute.value),
            None => self.attributes.push(Attribute {
                name: name.to_owned(),
                value: value.to_owned(),
                place: self.place,
            }),
        }
    }

    /// Takes an attribute away.
    pub fn unset(&mut self, name: &str) {
        self.attributes.retain(|attribute| !attribute.name.eq_ignore_ascii_case(name));
    }

    /// The children that are elements.
    pub fn elements(&self) -> impl Iterator<Item = &Self> {
        self.children.iter().filter_map(Node::element)
    }

    /// Its own text, without that of its children.
    pub fn text(&self) -> String {
        self.children
            .iter()
            .filter_map(|node| if let Node::Text(text) = node { Some(&**text) } else { None })
            .collect()
    }

    /// The way down to the first element that passes a test, which may be this one.
    pub(crate) fn path_to(&self, is_it: &impl Fn(&Self) -> bool) -> Option<Vec<usize>> {
        if is_it(self) {
            return Some(Vec::new());
        }
        let mut children = self.children.iter().enumerate();
        children.find_map(|(index, child)| Some([vec![index], child.element()?.path_to(is_it)?].concat()))
    }

    pub(crate) fn find(&self, is_it: impl Fn(&Self) -> bool) -> Option<&Self> {
        self.at(&self.path_to(&is_it)?)
    }

    pub(crate) fn find_mut(&mut self, is_it: impl Fn(&Self) -> bool) -> Option<&mut Self> {
        self.at_mut(&self.path_to(&is_it)?)
    }

    pub(crate) fn at(&self, path: &[usize]) -> Option<&Self> {
        path.iter().try_fold(self, |element, &index| element.children.get(index)?.element())
    }

    pub(crate) fn at_mut(&mut self, path: &[usize]) -> Option<&mut Self> {
        path.iter().try_fold(self, |element, &index| element.children.get_mut(index)?.element_mut())
    }

    /// Whether HTML gives it no content, and so no end tag.
    pub(crate) fn is_void(&self) -> bool {
        is_void(&self.name)
    }

    /// Whether its content is a program or a style sheet, and not markup.
    pub(crate) fn is_raw(&self) -> bool {
        self.is("script") || self.is("style")
    }
}

pub(crate) fn is_void(name: &str) -> bool {
    "area base br col embed hr img input link meta source track wbr"
        .split(' ')
        .any(|void| name.eq_ignore_ascii_case(void))
}
