//! Tests of reading, checking, writing and designing templates, in one binary.

mod design;
mod problems;
mod properties;
mod typed;

use foldback_pag::{Template, check_file};

const CLEAN: &str = include_str!("clean.xml");

/// `CLEAN` with the first `from` changed.
fn with(from: &str, to: &str) -> String {
    assert!(CLEAN.contains(from), "{from}");
    CLEAN.replacen(from, to, 1)
}

/// A file that must have neither errors nor warnings.
fn template(file: impl AsRef<[u8]>) -> Template {
    let checked = check_file(file.as_ref()).1;
    assert_eq!(checked.problems, []);
    checked.template.unwrap()
}

fn problems(file: impl AsRef<[u8]>) -> Vec<String> {
    check_file(file.as_ref()).1.problems.iter().map(ToString::to_string).collect()
}
