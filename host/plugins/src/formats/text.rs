//! Text from a plug-in, made fit to send and show: short, on one line, and valid.

use std::ffi::c_char;

const LONGEST: usize = 100;

fn tidy(characters: impl Iterator<Item = char>) -> String {
    let line: String =
        characters.map(|character| if character.is_control() { ' ' } else { character }).collect();
    line.trim().chars().take(LONGEST).collect()
}

/// Up to any NUL. What is not UTF-8 is taken for Latin-1, as older plug-ins write `°` and `µ`.
pub fn from_bytes(bytes: &[u8]) -> String {
    let bytes = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
    match str::from_utf8(bytes) {
        Ok(text) => tidy(text.chars()),
        Err(_) => tidy(bytes.iter().copied().map(char::from)),
    }
}

pub fn from_chars(chars: &[c_char]) -> String {
    from_bytes(&chars.iter().map(|char| char.to_ne_bytes()[0]).collect::<Vec<_>>())
}

pub fn from_utf16(units: &[u16]) -> String {
    let characters = char::decode_utf16(units.iter().copied().take_while(|&unit| unit != 0));
    tidy(characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)))
}

/// With a NUL at the end.
pub fn to_utf16(text: &str) -> [u16; 128] {
    let mut units = [0; 128];
    units[..127].iter_mut().zip(text.encode_utf16()).for_each(|(slot, unit)| *slot = unit);
    units
}
