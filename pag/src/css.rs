//! The little that must be understood of CSS: where its pieces end, and which of them load something.
//!
//! The page's security policy would refuse those loads too. They are dropped here so that the author
//! is told, and so that nothing rests on that policy alone.

/// What loads something, apart from `url(`, or could spell that out of sight.
const FORBIDDEN: [&str; 9] =
    ["image(", "image-set(", "src(", "element(", "expression(", "@import", "@font-face", "@namespace", "\\"];

/// `backgroundColor` as `background-color`. A variable's name keeps its capitals.
pub fn hyphenated(property: &str) -> String {
    if property.starts_with("--") {
        return property.to_owned();
    }
    let spell = |letter: char| {
        letter.is_ascii_uppercase().then_some('-').into_iter().chain([letter.to_ascii_lowercase()])
    };
    property.chars().flat_map(spell).collect()
}

/// A declaration or a selector, with the `;`, `{` or `}` that ends it.
struct Piece<'a> {
    text: &'a str,
    /// The same in lower case, with a mark in place of each string and comment.
    bare: String,
}

fn pieces(css: &str) -> Vec<Piece<'_>> {
    let (mut pieces, mut start, mut bare, mut depth) = (Vec::new(), 0, String::new(), 0_usize);
    let mut characters = css.char_indices().peekable();
    while let Some((at, character)) = characters.next() {
        match character {
            // A line break ends a string, unless it is escaped.
            '"' | '\'' => {
                bare.push('"');
                while let Some((_, inside)) =
                    characters.next().filter(|(_, inside)| ![character, '\n', '\r', '\u{C}'].contains(inside))
                {
                    (inside == '\\').then(|| characters.next());
                }
            }
            '/' if css[at..].starts_with("/*") => {
                bare.push(' ');
                let end = css[at + 2..].find("*/").map_or(css.len(), |length| at + length + 4);
                while characters.next_if(|(next, _)| *next < end).is_some() {}
            }
            ';' | '{' | '}' if depth == 0 => {
                pieces.push(Piece { text: &css[start..=at], bare: std::mem::take(&mut bare) });
                start = at + 1;
            }
            _ => {
                depth = (depth + usize::from(character == '(')).saturating_sub(usize::from(character == ')'));
                bare.push(character.to_ascii_lowercase());
            }
        }
    }
    pieces.push(Piece { text: &css[start..], bare });
    pieces
}

impl Piece<'_> {
    /// `url(#id)` only names something in the same view, such as a gradient.
    fn loads(&self) -> bool {
        let is_local = |rest: &str| {
            rest.strip_prefix('#').is_some_and(|id| {
                id.trim_start_matches(|next: char| next.is_alphanumeric() || "-_".contains(next))
                    .starts_with(')')
            })
        };
        !self.bare.split("url(").skip(1).all(is_local)
            || FORBIDDEN.iter().any(|forbidden| self.bare.contains(forbidden))
    }
}

/// A style sheet or a list of declarations without all that loads something, and what was dropped.
pub fn without_loads(css: &str) -> (String, Vec<&str>) {
    let (mut kept, mut dropped) = (String::new(), Vec::new());
    for piece in pieces(css) {
        if !piece.loads() {
            kept += piece.text;
            continue;
        }
        dropped.push(piece.text.trim().trim_end_matches([';', '{', '}']));
        // A block keeps its shape, under a selector that matches nothing.
        match piece.text.chars().last() {
            Some('{') => kept += ":not(*) {",
            Some('}') => kept += "}",
            _ => {}
        }
    }
    (kept, dropped)
}

fn declared<'a>(piece: &Piece<'a>, property: &str) -> Option<&'a str> {
    let is_it = piece.bare.split_once(':')?.0.trim() == property;
    is_it.then(|| piece.text.split_once(':').map(|(_, value)| value.trim_end_matches(';').trim()))?
}

/// A style sheet in which `:root`, `html` and `body` mean the view, as `:host` does.
pub(crate) fn rooted(sheet: &str) -> String {
    let selector = |selector: &str| {
        let start = selector.rfind("*/").map_or(0, |comment| comment + 2);
        let (before, own) = selector.split_at(selector.len() - selector[start..].trim_start().len());
        let rest = [":root", "html", "body"].into_iter().find_map(|root| own.strip_prefix(root));
        rest.filter(|rest| rest.starts_with([' ', '\t', '\n', ',', '{', '>']))
            .map_or_else(|| selector.to_owned(), |rest| format!("{before}:host{rest}"))
    };
    let piece = |piece: &str| {
        if piece.ends_with('{') {
            piece.split_inclusive(',').map(selector).collect()
        } else {
            piece.to_owned()
        }
    };
    sheet.split_inclusive(['{', '}', ';']).map(piece).collect()
}

/// A property's value in a list of declarations.
pub fn get<'a>(style: &'a str, property: &str) -> Option<&'a str> {
    pieces(style).iter().rev().find_map(|piece| declared(piece, property))
}

/// The same list, with a property given a value.
pub fn set(style: &str, property: &str, value: &str) -> String {
    let mut pieces = pieces(style);
    let declaration = format!("{property}: {value};");
    let last = pieces.iter().rposition(|piece| declared(piece, property).is_some()).unwrap_or_else(|| {
        pieces.push(Piece { text: "", bare: String::new() });
        pieces.len() - 1
    });
    let texts = pieces
        .iter()
        .enumerate()
        .map(|(index, piece)| if index == last { &declaration } else { piece.text.trim() });
    let ended = texts.filter(|text| !text.is_empty()).map(|text| format!("{};", text.trim_end_matches(';')));
    ended.collect::<Vec<_>>().join(" ")
}

/// A length in pixels, as `50`, `50px` or `12,5 px`.
pub fn pixels(text: &str) -> Option<f64> {
    number(text.trim().to_ascii_lowercase().trim_end_matches("px"))
}

/// A number, with a decimal point or a comma.
pub fn number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").replace('−', "-").parse().ok().filter(|number: &f64| number.is_finite())
}
