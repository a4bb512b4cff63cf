//! Writes a document as well-formed XML, which reads back as the same document.

use std::fmt::{self, Write};

use quick_xml::escape::partial_escape;

use crate::{Document, Element, Node};

impl fmt::Display for Document {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n")?;
        self.header.iter().try_for_each(|comment| writeln!(f, "<!--{comment}-->"))?;
        writeln!(f, "{}", self.root)?;
        self.footer.iter().try_for_each(|comment| writeln!(f, "<!--{comment}-->"))
    }
}

/// What a reader would change, or nobody could see, is written as a number.
fn escaped(text: &str) -> String {
    partial_escape(text).replace('\r', "&#13;").replace('\u{A0}', "&#160;")
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}", self.name)?;
        for attribute in &self.attributes {
            write!(f, " {}=\"{}\"", attribute.name, escaped(&attribute.value).replace('"', "&quot;"))?;
        }
        if self.children.is_empty() {
            return f.write_str(" />");
        }
        f.write_char('>')?;
        for child in &self.children {
            match child {
                Node::Element(element) => element.fmt(f)?,
                Node::Text(text) if self.is_raw() => {
                    write!(f, "<![CDATA[{}]]>", text.replace("]]>", "]]]]><![CDATA[>"))?
                }
                Node::Text(text) => f.write_str(&escaped(text))?,
                Node::Comment(comment) => write!(f, "<!--{comment}-->")?,
            }
        }
        write!(f, "</{}>", self.name)
    }
}
