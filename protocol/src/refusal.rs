//! Why a request was turned down.

/// The machine-readable half of an `/error`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    /// The request is malformed or makes no sense.
    Invalid,
    /// It names something that does not exist.
    NotFound,
    /// It would feed a track's sound back into itself.
    Cycle,
    /// The client lacks the right.
    Denied,
    /// It passes a stated limit.
    Limit,
    /// The request was fine, but the disk or a device failed.
    Failed,
}

impl Code {
    const ALL: [Self; 6] =
        [Self::Invalid, Self::NotFound, Self::Cycle, Self::Denied, Self::Limit, Self::Failed];

    /// The code as it is sent.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Invalid => "invalid",
            Self::NotFound => "not-found",
            Self::Cycle => "cycle",
            Self::Denied => "denied",
            Self::Limit => "limit",
            Self::Failed => "failed",
        }
    }

    /// Reads a code. One from a later version counts as [`Code::Failed`].
    pub fn from_name(name: &str) -> Self {
        Self::ALL.into_iter().find(|code| code.as_str() == name).unwrap_or(Self::Failed)
    }

    /// A refusal with this code.
    pub fn because(self, message: impl Into<String>) -> Refusal {
        Refusal { code: self, message: message.into() }
    }
}

/// A request that changed nothing, and the reason in words for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Refusal {
    /// The kind of reason.
    pub code: Code,
    /// One line that names the cause.
    pub message: String,
}

impl Refusal {
    /// Says where the cause lies, ahead of the message.
    #[must_use]
    pub fn at(self, place: impl std::fmt::Display) -> Self {
        self.code.because(format!("{place}: {}", self.message))
    }
}

/// Someone else's text made fit for a message or a log: quoted, short and on one line.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 100;
    let mut shown = String::from('"');
    for (count, character) in text.chars().enumerate() {
        if count == LONGEST {
            shown.push('…');
            break;
        } else if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown + "\""
}
