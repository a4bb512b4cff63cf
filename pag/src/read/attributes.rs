//! A tag's attributes as XML, HTML and JSX each write them: quoted, bare, in braces, or with no value.

use super::text::unescape;
use crate::{
    Attribute, Place, Problem, css, limits,
    problem::{note, short},
};

/// A brace that is never closed must not have every tag look through the whole file.
const LONGEST_MASKED: usize = 4096;

const JSX_NAMES: [(&str, &str); 5] = [
    ("className", "class"),
    ("colorAccent", "color-accent"),
    ("colorFill", "color-fill"),
    ("startAngle", "start-angle"),
    ("endAngle", "end-angle"),
];

pub fn is_name(name: &str) -> bool {
    name.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && name.chars().all(|character| character.is_alphanumeric() || "-_:.".contains(character))
}

/// Each character of `text` that is outside quotes, with its place and the depth of braces after it.
fn unquoted(text: &str) -> impl Iterator<Item = (usize, char, usize)> {
    let (mut quote, mut depth) = (None, 0_usize);
    text.char_indices().filter_map(move |(at, character)| {
        match (quote, character) {
            (Some(open), _) => quote = Some(open).filter(|open| *open != character),
            (None, '"' | '\'') => quote = Some(character),
            (None, '{') => depth += 1,
            (None, '}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        quote.is_none().then_some((at, character, depth))
    })
}

/// If `rest` begins with a tag that has `>` in braces, as `onClick={() => x}` does: that tag with
/// those blanked out, so that an XML reader finds its true end.
pub fn mask_braces(rest: &str) -> Option<String> {
    rest.strip_prefix('<').filter(|tag| tag.starts_with(char::is_alphabetic))?;
    let rest = &rest[..rest.floor_char_boundary(LONGEST_MASKED)];
    let mut ends = unquoted(rest).filter(|(_, character, _)| *character == '>').peekable();
    ends.peek().filter(|(.., depth)| *depth > 0)?;
    let (end, ..) = ends.find(|(.., depth)| *depth == 0)?;
    Some(rest[..end].replace('>', " ") + ">")
}

/// `inside` is what follows the element's name, and begins at `place`.
pub fn read(inside: &str, mut place: Place, warnings: &mut Vec<Problem>) -> Result<Vec<Attribute>, Problem> {
    let (mut attributes, mut rest, mut before) = (Vec::<Attribute>::new(), inside.trim_start(), inside);
    while !rest.is_empty() {
        (place, before) = (place.after(&before[..before.len() - rest.len()]), rest);
        let (name, after) =
            rest.split_at(rest.find(|next: char| next.is_whitespace() || next == '=').unwrap_or(rest.len()));
        if !is_name(name) {
            return Err(place.error(format!(
                "`{}` is not the name of an attribute; is a quote or a `>` missing?",
                short(name)
            )));
        } else if attributes.len() == limits::ATTRIBUTES {
            return Err(place
                .error(format!("an element has more attributes than the limit of {}", limits::ATTRIBUTES)));
        }
        let (value, after) = match after.trim_start().strip_prefix('=') {
            Some(value) => split_value(value.trim_start(), place, warnings)
                .ok_or_else(|| place.error(format!("the value of {} is never closed", short(name))))?,
            None => (String::new(), after),
        };
        let name =
            JSX_NAMES.iter().find(|(jsx, _)| name.eq_ignore_ascii_case(jsx)).map_or(name, |(_, own)| own);
        if attributes.iter().any(|attribute| attribute.name.eq_ignore_ascii_case(name)) {
            note(warnings, place.warning(format!("the second {} was dropped", short(name))));
        } else {
            attributes.push(Attribute { name: name.to_owned(), value, place });
        }
        rest = after.trim_start();
    }
    Ok(attributes)
}

/// The value that `text` begins with, and what follows it.
fn split_value<'a>(text: &'a str, place: Place, warnings: &mut Vec<Problem>) -> Option<(String, &'a str)> {
    let mut characters = text.chars();
    let (raw, after) = match characters.next() {
        Some(quote @ ('"' | '\'')) => characters.as_str().split_once(quote)?,
        // A word processor's.
        Some('“' | '”' | '„') => characters.as_str().split_once(['”', '“'])?,
        Some('{') => {
            let (end, ..) = unquoted(text).find(|(.., depth)| *depth == 0)?;
            return Some((expression(&text[1..end]), &text[end + 1..]));
        }
        _ => text.split_at(text.find(char::is_whitespace).unwrap_or(text.len())),
    };
    Some((unescape(raw, place, warnings), after))
}

/// A JSX expression as a plain value: a string without its quotes, and a style object as CSS.
fn expression(source: &str) -> String {
    let source = source.trim();
    let Some(fields) = source.strip_prefix('{').and_then(|object| object.strip_suffix('}')) else {
        return without_quotes(source).to_owned();
    };
    let commas = unquoted(fields)
        .filter(|(_, character, _)| *character == ',')
        .map(|(at, ..)| at)
        .chain([fields.len()]);
    let fields = commas.scan(0, |start, end| Some(&fields[std::mem::replace(start, end + 1)..end]));
    fields
        .filter_map(|field| field.split_once(':'))
        .map(|(name, value)| declaration(name, value.trim()))
        .collect::<Vec<_>>()
        .join(" ")
}

fn without_quotes(text: &str) -> &str {
    ['"', '\'', '`']
        .into_iter()
        .find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
        .unwrap_or(text)
}

/// As in React, a bare number is in pixels unless the property has no unit.
fn declaration(name: &str, value: &str) -> String {
    const WITHOUT_UNIT: &str =
        "flex flex-grow flex-shrink font-weight line-height opacity order scale z-index zoom";
    let name = css::hyphenated(without_quotes(name.trim()));
    let is_length = value.parse::<f64>().is_ok() && !WITHOUT_UNIT.split(' ').any(|other| other == name);
    format!("{name}: {}{};", without_quotes(value), if is_length { "px" } else { "" })
}
