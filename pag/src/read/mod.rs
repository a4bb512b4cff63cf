//! Reads text into a document.
//!
//! quick-xml reads each piece of markup. What lies between the pieces is read here, since people
//! write it as they would in HTML: with a bare `&` or `<`, and with scripts that are not XML at all.

mod attributes;
mod text;

use std::sync::Arc;

use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};

use crate::{
    Document, Element, Node, Place, Problem,
    document::is_void,
    limits,
    problem::{note, short},
};

impl Document {
    /// Reads a file's text. The warnings are of what a document cannot hold.
    pub fn read(source: &str) -> Result<(Self, Vec<Problem>), Problem> {
        if source.len() > limits::BYTES {
            return Err(Place::default()
                .error(format!("the text is larger than the limit of {} MB", limits::BYTES >> 20)));
        }
        let source = text::with_plain_line_ends(source.trim_start_matches('\u{FEFF}'));
        let mut parser = Parser { rest: &source, open: vec![Element::default()], ..Parser::default() };
        while !parser.rest.is_empty() {
            parser.read_text()?;
            parser.read_markup()?;
        }
        parser.finish()
    }
}

#[derive(Default)]
struct Parser<'a> {
    rest: &'a str,
    place: Place,
    /// The elements that have begun and not ended. The first stands for the file.
    open: Vec<Element>,
    /// Text that has been read since the last node.
    text: String,
    count: usize,
    warnings: Vec<Problem>,
}

impl<'a> Parser<'a> {
    fn take(&mut self, length: usize) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        self.place = self.place.after(taken);
        taken
    }

    fn read_text(&mut self) -> Result<(), Problem> {
        let begins_markup = |at: &usize| {
            self.rest[at + 1..].starts_with(|next: char| next.is_alphabetic() || "/!?_".contains(next))
        };
        let length =
            self.rest.match_indices('<').map(|(at, _)| at).find(begins_markup).unwrap_or(self.rest.len());
        let (place, raw) = (self.place, self.take(length));
        if self.open.len() > 1 {
            self.text += &text::unescape(raw, place, &mut self.warnings);
        } else if let Some(at) =
            raw.find(|character: char| !character.is_whitespace() && character != '\u{1A}')
        {
            return Err(place.after(&raw[..at]).error("there is text outside <PAGConfig>"));
        }
        Ok(())
    }

    fn read_markup(&mut self) -> Result<(), Problem> {
        let (place, masked) = (self.place, attributes::mask_braces(self.rest));
        let mut reader = Reader::from_str(masked.as_deref().unwrap_or(self.rest));
        reader.config_mut().allow_unmatched_ends = true;
        let event = reader.read_event().map_err(|error| place.error(error.to_string()))?;
        let raw = self.take(reader.buffer_position() as usize);
        match event {
            Event::Start(tag) => self.begin(&tag, raw, place, false)?,
            Event::Empty(tag) => self.begin(&tag, raw, place, true)?,
            Event::End(tag) => self.end(tag.trim(), place)?,
            Event::Comment(comment) => {
                self.count_node(place)?;
                self.push(Node::Comment(Arc::from(&*comment)));
            }
            Event::CData(_) if self.open.len() == 1 => {
                return Err(place.error("there is text outside <PAGConfig>"));
            }
            Event::CData(data) => self.text += &data,
            Event::DocType(_) => note(
                &mut self.warnings,
                place.warning("the DOCTYPE was dropped; its entities are never expanded"),
            ),
            Event::PI(_) => note(&mut self.warnings, place.warning("the processing instruction was dropped")),
            _ => {}
        }
        Ok(())
    }

    /// `raw` is the whole tag as it was written.
    fn begin(
        &mut self,
        tag: &BytesStart<'_>,
        raw: &str,
        place: Place,
        is_empty: bool,
    ) -> Result<(), Problem> {
        let name = &tag[..tag.len() - tag.attributes_raw().len()];
        self.count_node(place)?;
        if !attributes::is_name(name) {
            return Err(place.error(format!("<{}> is not the name of an element", short(name))));
        } else if self.open.len() > limits::DEPTH {
            return Err(
                place.error(format!("elements are nested deeper than the limit of {}", limits::DEPTH))
            );
        } else if self.open.len() == 1 && self.open[0].elements().next().is_some() {
            return Err(place.error(format!("<{}> comes after the end of the root element", short(name))));
        }
        let (opening, inside) = raw[..1 + tag.len()].split_at(1 + name.len());
        let attributes = attributes::read(inside, place.after(opening), &mut self.warnings)?;
        let mut element = Element { name: name.to_owned(), attributes, children: Vec::new(), place };
        if element.is_raw() && !is_empty {
            let length = text::raw_length(self.rest, name)
                .ok_or_else(|| place.error(format!("<{name}> is never closed")))?;
            let content = text::raw_content(self.take(length));
            element.children.extend((!content.is_empty()).then(|| content.as_str().into()));
        }
        if is_empty || element.is_void() {
            self.push(element.into());
        } else {
            self.flush_text();
            self.open.push(element);
        }
        Ok(())
    }

    fn end(&mut self, name: &str, place: Place) -> Result<(), Problem> {
        if is_void(name) {
            return Ok(());
        }
        let (innermost, is_open) =
            (&self.open[self.open.len() - 1], self.open[1..].iter().any(|element| element.is(name)));
        if !is_open {
            return Err(place.error(format!("</{}> closes nothing that is open", short(name))));
        } else if !innermost.is(name) {
            let cause = format!(
                "<{}> is not closed before </{}> on line {}",
                short(&innermost.name),
                short(name),
                place.line
            );
            return Err(innermost.place.error(cause));
        }
        self.flush_text();
        self.open.pop().into_iter().for_each(|element| self.push(element.into()));
        Ok(())
    }

    fn count_node(&mut self, place: Place) -> Result<(), Problem> {
        self.count += 1;
        if self.count > limits::ELEMENTS {
            return Err(
                place.error(format!("there are more elements than the limit of {}", limits::ELEMENTS))
            );
        }
        Ok(())
    }

    fn flush_text(&mut self) {
        let text = std::mem::take(&mut self.text);
        if let Some(parent) = self.open.last_mut().filter(|_| !text.is_empty()) {
            parent.children.push(text.as_str().into());
        }
    }

    fn push(&mut self, node: Node) {
        self.flush_text();
        self.open.last_mut().into_iter().zip([node]).for_each(|(parent, node)| parent.children.push(node));
    }

    fn finish(mut self) -> Result<(Document, Vec<Problem>), Problem> {
        if let [_, .., innermost] = &self.open[..] {
            return Err(innermost.place.error(format!("<{}> is never closed", short(&innermost.name))));
        }
        let (mut root, mut comments) = (None, [Vec::new(), Vec::new()]);
        for node in self.open.remove(0).children {
            match node {
                Node::Element(element) => root = Some(element),
                Node::Comment(comment) | Node::Text(comment) => {
                    comments[usize::from(root.is_some())].push(comment)
                }
            }
        }
        let [header, footer] = comments;
        Ok((
            Document {
                header,
                root: root.ok_or_else(|| self.place.error("there is no <PAGConfig> element"))?,
                footer,
            },
            self.warnings,
        ))
    }
}
