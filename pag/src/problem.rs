//! What is wrong with a file, and where.

use std::fmt;

/// A place in a file. Both count from 1, the column in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Default for Place {
    fn default() -> Self {
        Self { line: 1, column: 1 }
    }
}

impl Place {
    /// Where `text` ends, if it begins here.
    #[must_use]
    pub fn after(self, text: &str) -> Self {
        match text.rsplit_once('\n') {
            Some((lines, last)) => {
                Self { line: self.line + 1 + lines.matches('\n').count(), column: 1 + last.chars().count() }
            }
            None => Self { column: self.column + text.chars().count(), ..self },
        }
    }

    pub(crate) fn error(self, cause: impl Into<String>) -> Problem {
        Problem { place: self, is_error: true, cause: cause.into() }
    }

    pub(crate) fn warning(self, cause: impl Into<String>) -> Problem {
        Problem { is_error: false, ..self.error(cause) }
    }
}

/// An error, which makes a template unusable, or a warning of something dropped or unknown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Where it is.
    pub place: Place,
    /// Whether it is an error.
    pub is_error: bool,
    /// One line.
    pub cause: String,
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Place { line, column }, kind) = (self.place, if self.is_error { "error" } else { "warning" });
        write!(f, "line {line}, column {column}: {kind}: {}", self.cause)
    }
}

/// Keeps every error, and warnings up to the limit.
pub(crate) fn note(problems: &mut Vec<Problem>, problem: Problem) {
    let room = crate::limits::PROBLEMS * if problem.is_error { 2 } else { 1 };
    if problems.len() < room {
        problems.push(problem);
    }
}

/// Someone else's name for an element or an attribute, short enough for a message.
pub(crate) fn short(name: &str) -> String {
    name.chars().filter(|character| !character.is_control()).take(60).collect()
}
