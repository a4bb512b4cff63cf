//! A file's bytes as text, however an editor has saved it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Checked, Place, Problem, limits, problem::short, read_and_check};

/// The text, whose declaration now says UTF-8, and a warning if the encoding had to be guessed.
pub fn decode(bytes: &[u8]) -> Result<(String, Option<Problem>), Problem> {
    let start = Place::default();
    if bytes.len() > limits::BYTES {
        return Err(start.error(format!("the file is larger than the limit of {} MB", limits::BYTES >> 20)));
    }
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let label = declared(&head).map(|label| &head[label]);
    let unknown =
        |label| start.error(format!("the encoding {} is unknown; save the file as UTF-8", short(label)));
    let named =
        label.map(|label| Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| unknown(label)));
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    let named = named.transpose()?.map(Encoding::output_encoding).filter(|named| *named != UTF_8);
    let guess =
        |encoding, why: &str| (encoding, Some(start.warning(format!("{why}; check its accented letters"))));
    let (encoding, warning) = match (Encoding::for_bom(bytes), bytes, named) {
        (Some((marked, _)), ..) => (marked, None),
        (None, [1..=0x7F, 0, ..], _) => (UTF_16LE, None),
        (None, [0, 1..=0x7F, ..], _) => (UTF_16BE, None),
        // Other text is hardly ever valid UTF-8 by chance, and editors convert without mending the declaration.
        (.., Some(named)) if !bytes.is_ascii() && str::from_utf8(bytes).is_ok() => guess(
            UTF_8,
            &format!(
                "the file says that it is in {}, but was read as the UTF-8 that it seems to be",
                named.name()
            ),
        ),
        (.., Some(named)) => (named, None),
        _ if str::from_utf8(bytes).is_ok() => (UTF_8, None),
        _ => guess(WINDOWS_1252, "the file is not UTF-8, and was read as Windows-1252"),
    };
    let (text, _, is_damaged) = encoding.decode(bytes);
    let mut text = text.into_owned();
    if let Some((good, _)) = text.split_once(char::REPLACEMENT_CHARACTER).filter(|_| is_damaged) {
        return Err(start.after(good).error(format!("these bytes are not {}", encoding.name())));
    }
    if let Some(label) = declared(&text) {
        text.replace_range(label, "UTF-8");
    }
    Ok((text, warning))
}

/// Reads and checks a file. The text is empty if it could not be decoded.
pub fn check_file(bytes: &[u8]) -> (String, Checked) {
    match decode(bytes) {
        Ok((text, warning)) => {
            let mut checked = read_and_check(&text).1;
            checked.problems.splice(..0, warning);
            (text, checked)
        }
        Err(error) => (String::new(), error.into()),
    }
}

/// Where the encoding's name is in the XML declaration.
fn declared(text: &str) -> Option<std::ops::Range<usize>> {
    let declaration = &text[..text.find("?>").filter(|_| text.trim_start().starts_with("<?xml"))?];
    let value = declaration
        .split_once("encoding")?
        .1
        .trim_start()
        .strip_prefix('=')?
        .trim_start()
        .strip_prefix(['"', '\''])?;
    let start = declaration.len() - value.len();
    Some(start..start + value.find(['"', '\''])?)
}
