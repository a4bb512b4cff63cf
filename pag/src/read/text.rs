//! Text between tags and in values, and the content of scripts and style sheets.

use std::borrow::Cow;

use quick_xml::escape::{resolve_html5_entity, resolve_xml_entity};

use crate::{Place, Problem, problem::note};

const LONGEST_ENTITY: usize = 40;
const CDATA: [&str; 2] = ["<![CDATA[", "]]>"];

pub fn with_plain_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
}

/// The name in an entity, if `after` follows the `&` of one.
fn entity_name(after: &str) -> Option<&str> {
    let length =
        after.bytes().take(LONGEST_ENTITY).position(|byte| !byte.is_ascii_alphanumeric() && byte != b'#')?;
    (length > 0 && after[length..].starts_with(';')).then(|| &after[..length])
}

fn numbered(name: &str) -> Option<char> {
    let digits = name.strip_prefix('#')?;
    let code = digits
        .strip_prefix(['x', 'X'])
        .map_or_else(|| digits.parse(), |digits| u32::from_str_radix(digits, 16));
    char::from_u32(code.ok()?).filter(|character| *character != '\0')
}

/// Resolves XML's and HTML's entities. Any other `&` stays as it is.
pub fn unescape(raw: &str, mut place: Place, warnings: &mut Vec<Problem>) -> String {
    let (mut text, mut rest) = (String::with_capacity(raw.len()), raw);
    while let Some((before, after)) = rest.split_once('&') {
        let (name, at) = (entity_name(after), place.after(before));
        let meaning = name.and_then(|name| {
            numbered(name).map(String::from).or_else(|| resolve_html5_entity(name).map(String::from))
        });
        if let (Some(name), None) = (name, &meaning) {
            note(warnings, at.warning(format!("the entity &{name}; is unknown, and was left as text")));
        }
        let used = name.filter(|_| meaning.is_some()).map_or(0, |name| name.len() + 1);
        text.extend([before, meaning.as_deref().unwrap_or("&")]);
        (rest, place) = (&after[used..], Place { column: at.column + 1 + used, ..at });
    }
    text + rest
}

/// How much of `rest` comes before the end tag of `name`. One inside CDATA does not count.
pub fn raw_length(rest: &str, name: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += rest[at..].find('<')?;
        let here = &rest[at..];
        if here.starts_with(CDATA[0]) {
            at += here.find(CDATA[1])?;
        } else if here
            .strip_prefix("</")
            .and_then(|tag| tag.get(..name.len()))
            .is_some_and(|tag| tag.eq_ignore_ascii_case(name))
        {
            return Some(at);
        }
        at += 1;
    }
}

/// What a script says. It is unescaped only if it is proper XML, where `&lt;` must stand for `<`.
pub fn raw_content(raw: &str) -> String {
    let (mut content, mut rest) = (String::new(), raw);
    while let Some((before, (data, after))) =
        rest.split_once(CDATA[0]).and_then(|(before, more)| Some((before, more.split_once(CDATA[1])?)))
    {
        content.extend([&*as_meant(before), data]);
        rest = after;
    }
    content + &as_meant(rest)
}

fn as_meant(raw: &str) -> Cow<'_, str> {
    let is_entity = |after| {
        entity_name(after).is_some_and(|name| resolve_xml_entity(name).is_some() || numbered(name).is_some())
    };
    if raw.contains('<') || !raw.split('&').skip(1).all(is_entity) {
        return raw.into();
    }
    with_plain_line_ends(&unescape(raw, Place::default(), &mut Vec::new())).into_owned().into()
}
