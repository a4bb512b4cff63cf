//! Where a send leaves its source's chain.

use std::{fmt, str::FromStr};

use crate::{Code, InsertId, Refusal, id::parse_positive, quoted};

/// A point in a track's chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tap {
    /// After the compressor.
    PreInsert,
    /// After one insert.
    Insert(InsertId),
    /// After the delay, before mute and fader.
    PreFader,
    /// After mute and fader, before pan.
    PostFader,
}

impl FromStr for Tap {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        match text {
            "pre-insert" => Ok(Self::PreInsert),
            "pre-fader" => Ok(Self::PreFader),
            "post-fader" => Ok(Self::PostFader),
            _ => text
                .strip_prefix("insert/")
                .and_then(parse_positive)
                .map(|id| Self::Insert(InsertId(id)))
                .ok_or_else(|| {
                    Code::Invalid.because(format!(
                        "{} is not a tap: use pre-insert, insert/ID, pre-fader or post-fader",
                        quoted(text)
                    ))
                }),
        }
    }
}

impl fmt::Display for Tap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::PreInsert => f.write_str("pre-insert"),
            Self::Insert(id) => write!(f, "insert/{id}"),
            Self::PreFader => f.write_str("pre-fader"),
            Self::PostFader => f.write_str("post-fader"),
        }
    }
}
