//! Between the names that users choose and file names that are safe on every system.
//!
//! Whatever a file system would trip over is written as `%XX`, so the name comes back unchanged.

use foldback_protocol::{Code, Refusal, quoted};
use percent_encoding::{percent_decode_str, percent_encode_byte};

/// Leaves room for a number and an ending within the 255 bytes that file systems allow.
const LONGEST_BYTES: usize = 220;

pub fn to_file_name(name: &str) -> String {
    let mut file_name = String::new();
    for (at, character) in name.char_indices() {
        let (is_first, is_last) = (at == 0, at + character.len_utf8() == name.len());
        let is_unsafe = character.is_control()
            || r#"/\:*?"<>|"#.contains(character)
            || (character == '%'
                && name.get(at + 1..at + 3).is_some_and(|next| next.chars().all(|c| c.is_ascii_hexdigit())))
            || ((is_first || is_last) && ". ".contains(character))
            || (is_first && is_windows_device(name));
        if is_unsafe {
            file_name.extend(character.to_string().bytes().map(percent_encode_byte));
        } else {
            file_name.push(character);
        }
    }
    file_name
}

pub fn from_file_name(file_name: &str) -> String {
    percent_decode_str(file_name).decode_utf8().map_or_else(|_| file_name.to_owned(), Into::into)
}

pub fn check(name: &str) -> Result<(), Refusal> {
    if name.trim().is_empty() {
        Err(Code::Invalid.because("the name is empty"))
    } else if to_file_name(name).len() > LONGEST_BYTES {
        Err(Code::Limit.because(format!("{} is too long for a file name", quoted(name))))
    } else {
        Ok(())
    }
}

fn is_windows_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name).trim_end().to_ascii_uppercase();
    let numbered =
        |prefix| stem.strip_prefix(prefix).is_some_and(|rest| rest.len() == 1 && rest.parse::<u8>().is_ok());
    ["CON", "PRN", "AUX", "NUL"].contains(&stem.as_str()) || numbered("COM") || numbered("LPT")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_makes_a_safe_file_name_and_comes_back() {
        for (name, file_name) in [
            ("Friday gig 🎸", "Friday gig 🎸"),
            ("100% live", "100% live"),
            ("%41", "%2541"),
            ("../x", "%2E.%2Fx"),
            ("<b>x</b>", "%3Cb%3Ex%3C%2Fb%3E"),
            ("con.wav", "%63on.wav"),
            ("end.", "end%2E"),
            ("a\nb", "a%0Ab"),
        ] {
            assert_eq!(to_file_name(name), file_name);
            assert_eq!(from_file_name(file_name), name);
        }
    }
}
