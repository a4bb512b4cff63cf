//! Identifiers. Tracks, sends, inserts and groups draw from one counter in the show, so none is ever reused.

use serde::{Deserialize, Serialize};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
        pub struct $name(pub u32);

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

id! {
    /// Names a track within its show.
    TrackId
}
id! {
    /// Names a send within its show.
    SendId
}

id! {
    /// Names an insert within its show.
    InsertId
}
id! {
    /// Names a DCA group or a mute group within its show.
    GroupId
}

/// Names one of an insert's own parameters. It is held in place so that addresses can be copied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Key([u8; 24]);

impl Key {
    /// `None` unless the text is 1 to 24 ASCII letters, digits, dots, hyphens or underscores.
    pub fn new(text: &str) -> Option<Self> {
        let mut bytes = [0; 24];
        bytes.get_mut(..text.len())?.copy_from_slice(text.as_bytes());
        let is_plain = text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte));
        (is_plain && !text.is_empty()).then_some(Self(bytes))
    }

    /// The key as it is sent and stored.
    pub fn as_str(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default().trim_end_matches('\0')
    }
}

impl TryFrom<String> for Key {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Self::new(&text).ok_or_else(|| format!("{} is not a parameter's key", crate::quoted(&text)))
    }
}

impl std::str::FromStr for Key {
    type Err = crate::Refusal;

    fn from_str(text: &str) -> Result<Self, crate::Refusal> {
        text.to_owned().try_into().map_err(|message: String| crate::Code::Invalid.because(message))
    }
}

impl std::fmt::Display for Key {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.as_str())
    }
}

impl From<Key> for String {
    fn from(key: Key) -> Self {
        key.as_str().to_owned()
    }
}

/// Reads a positive integer in its one plain spelling, so that each thing has one address.
pub(crate) fn parse_positive(text: &str) -> Option<u32> {
    let plain = !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit());
    text.parse().ok().filter(|_| plain)
}
