//! Narrowing a list by what has been typed.

/// Whether each typed word is somewhere in the text, in either case.
pub fn matches(typed: &str, text: &str) -> bool {
    let text = text.to_lowercase();
    typed.to_lowercase().split_whitespace().all(|word| text.contains(word))
}

#[cfg(test)]
mod tests {
    #[test]
    fn words_match_in_any_order_and_case() {
        let found =
            ["", " comp  ZAM ", "vst3 zam", "zam gate"].map(|typed| super::matches(typed, "ZamComp VST3"));
        assert_eq!(found, [true, true, true, false]);
    }
}
