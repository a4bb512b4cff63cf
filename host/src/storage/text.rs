//! Text as editors really save it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A file's text, and whether its encoding had to be guessed.
///
/// JSON and tunings start with an ASCII character, so a zero beside it marks UTF-16 without a byte-order
/// mark. What is not UTF-8 either is taken for the Western code page that Notepad calls ANSI.
pub fn decode(bytes: &[u8]) -> (String, bool) {
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (None, [1..=0x7F, 0, ..]) => UTF_16LE,
        (None, [0, 1..=0x7F, ..]) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    (encoding.decode(bytes).0.into_owned(), encoding == WINDOWS_1252)
}
