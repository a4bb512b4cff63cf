//! Seeded properties of the reader and the writer.

use foldback_pag::{Document, check};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

use super::*;

const FRAGMENTS: [&str; 34] = [
    "<",
    ">",
    "/>",
    "</",
    "\"",
    "'",
    "=",
    "{",
    "}",
    "&",
    ";",
    "&#13;",
    "&#x0;",
    "&nbsp;",
    "<!--",
    "-->",
    "<![CDATA[",
    "]]>",
    "<?",
    "?>",
    "<!DOCTYPE ",
    "<br>",
    "<b>",
    "</b>",
    "<script>",
    "</script>",
    "<style>",
    "url(",
    "\\",
    "\r",
    "\n",
    "é",
    "𝄞",
    " a",
];

fn damaged() -> impl Strategy<Value = String> {
    vec((0..CLEAN.len(), 0..6_usize, vec(select(&FRAGMENTS[..]), 0..4)), 1..4).prop_map(|changes| {
        changes.into_iter().fold(CLEAN.to_owned(), |mut text, (at, length, fragments)| {
            let [start, end] = [at, at + length].map(|at| text.floor_char_boundary(at));
            text.replace_range(start..end, &fragments.concat());
            text
        })
    })
}

fn assert_round_trip(text: &str) {
    if let Ok((document, _)) = Document::read(text) {
        let written = document.to_string();
        let again = Document::read(&written).unwrap().0;
        assert_eq!(again, document);
        assert_eq!((check(&again).template, again.to_string()), (check(&document).template, written));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(4000) })]

    #[test]
    fn a_damaged_file_is_refused_or_round_trips(text in damaged()) {
        assert_round_trip(&text);
    }

    #[test]
    fn any_soup_of_markup_is_refused_or_round_trips(soup in vec(select(&FRAGMENTS[..]), 0..12), place in select(&["two", "panel", "1 < 2"][..])) {
        assert_round_trip(&soup.concat());
        assert_round_trip(&with(place, &soup.concat()));
    }

    #[test]
    fn any_bytes_give_a_template_or_an_error(changes in vec((0..CLEAN.len(), any::<u8>()), 1..8), start in vec(any::<u8>(), 0..3)) {
        let mut bytes = CLEAN.as_bytes().to_vec();
        changes.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        let checked = check_file(&[start, bytes].concat()).1;
        prop_assert_ne!(checked.template.is_some(), checked.error().is_some());
    }

    #[test]
    fn any_words_survive_in_text_an_attribute_and_a_script(words in "[^\0]{1,30}") {
        let mut document = Document::read(CLEAN).unwrap().0;
        document.root.set("note", &words);
        document.root.children = vec![
            words.as_str().into(),
            foldback_pag::Element::new("script", &[]).with(words.replace('\r', "\n").as_str()).into(),
        ];
        prop_assert_eq!(Document::read(&document.to_string()).unwrap().0, document);
    }
}
