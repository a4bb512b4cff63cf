//! The address of one value: a parameter and the thing that it belongs to.

use std::{fmt, str::FromStr};

use crate::{
    Code, GroupId, InsertId, Key, Param, Refusal, SendId, TrackId, id::parse_positive, param::Scope, quoted,
};

/// What a value belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    /// The show, the settings or the running host: there is one of each.
    Mixer,
    /// A track.
    Track(TrackId),
    /// A send.
    Send(SendId),
    /// An insert.
    Insert(InsertId),
    /// One of an insert's own parameters, or a piece of its data.
    InsertParam(InsertId, Key),
    /// A DCA group or a mute group.
    Group(GroupId),
}

/// Names one value, such as `/track/7/gain`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    /// What the value belongs to.
    pub owner: Owner,
    /// The entry in the parameter table.
    pub param: Param,
}

impl From<Param> for Address {
    fn from(param: Param) -> Self {
        Self { owner: Owner::Mixer, param }
    }
}

impl TrackId {
    /// The address of one of this track's values.
    pub fn at(self, param: Param) -> Address {
        Address { owner: Owner::Track(self), param }
    }
}

impl SendId {
    /// The address of one of this send's values.
    pub fn at(self, param: Param) -> Address {
        Address { owner: Owner::Send(self), param }
    }
}

impl InsertId {
    /// The address of one of the values that every insert has.
    pub fn at(self, param: Param) -> Address {
        Address { owner: Owner::Insert(self), param }
    }

    /// The address of one of this insert's own parameters.
    pub fn param(self, key: Key) -> Address {
        Address { owner: Owner::InsertParam(self, key), param: Param::InsertParam }
    }

    /// The address of the plug-in's words for that parameter's value.
    pub fn text(self, key: Key) -> Address {
        Address { owner: Owner::InsertParam(self, key), param: Param::InsertText }
    }

    /// The address of a piece of this instrument's data.
    pub fn data(self, key: Key) -> Address {
        Address { owner: Owner::InsertParam(self, key), param: Param::InsertData }
    }
}

impl GroupId {
    /// The address of one of this group's values.
    pub fn at(self, param: Param) -> Address {
        Address { owner: Owner::Group(self), param }
    }
}

impl Address {
    fn parse(text: &str) -> Option<Self> {
        let path = text.strip_prefix('/')?;
        let (first, rest) = path.split_once('/')?;
        let numbered = || rest.split_once('/').and_then(|(id, key)| Some((parse_positive(id)?, key)));
        match first {
            "track" => {
                numbered().and_then(|(id, key)| Some(TrackId(id).at(Param::find(Scope::AUDIO_TRACK, key)?)))
            }
            "send" => numbered().and_then(|(id, key)| Some(SendId(id).at(Param::find(&[Scope::Send], key)?))),
            "insert" => numbered().and_then(|(id, key)| match key.split_once('/') {
                Some(("param", key)) => Some(InsertId(id).param(Key::new(key)?)),
                Some(("text", key)) => Some(InsertId(id).text(Key::new(key)?)),
                Some(("data", key)) => Some(InsertId(id).data(Key::new(key)?)),
                Some(_) => Some(InsertId(id).at(Param::find(Scope::INSTRUMENT, key)?)),
                _ => Some(InsertId(id).at(Param::find(Scope::PLUGIN, key)?)),
            }),
            "group" => numbered().and_then(|(id, key)| Some(GroupId(id).at(Param::find(Scope::DCA, key)?))),
            _ => Param::find(&[Scope::Show, Scope::Host], path).map(Self::from),
        }
    }
}

impl FromStr for Address {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        Self::parse(text)
            .ok_or_else(|| Code::NotFound.because(format!("there is no address or command {}", quoted(text))))
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = self.param.spec().key;
        match self.owner {
            Owner::Mixer => write!(f, "/{key}"),
            Owner::Track(id) => write!(f, "/track/{id}/{key}"),
            Owner::Send(id) => write!(f, "/send/{id}/{key}"),
            Owner::Insert(id) => write!(f, "/insert/{id}/{key}"),
            Owner::InsertParam(id, own) => {
                write!(f, "/insert/{id}/{}{}", key.trim_end_matches("KEY"), own.as_str())
            }
            Owner::Group(id) => write!(f, "/group/{id}/{key}"),
        }
    }
}

stored_as_text!(Address);
