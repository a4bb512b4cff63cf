//! The ends of a connection.

use std::{fmt, ops::RangeInclusive, str::FromStr};

use serde::{Deserialize, Serialize};

use crate::{Code, Refusal, TrackId, id::parse_positive, limits, quoted};

/// One device channel, or an odd-even pair of them. Channels count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Port {
    /// A single channel.
    Mono(u16),
    /// This odd channel and the next.
    Stereo(u16),
}

impl Port {
    /// The channels that the port covers, left first.
    pub fn channels(self) -> RangeInclusive<u16> {
        match self {
            Self::Mono(channel) => channel..=channel,
            Self::Stereo(left) => left..=left + 1,
        }
    }

    fn parse(text: &str) -> Result<Self, Refusal> {
        let channel = |text: &str| match parse_positive(text) {
            None => Err(Code::Invalid.because("channels are whole numbers from 1")),
            Some(number) if number > limits::DEVICE_CHANNELS.into() => {
                Err(Code::Limit.because(format!("the highest channel is {}", limits::DEVICE_CHANNELS)))
            }
            Some(number) => Ok(number as u16),
        };
        let Some((left, right)) = text.split_once('-') else {
            return channel(text).map(Self::Mono);
        };
        let left = channel(left)?;
        if left % 2 == 1 && channel(right)? == left + 1 {
            Ok(Self::Stereo(left))
        } else {
            Err(Code::Invalid.because("a pair is an odd channel and the next, such as 1-2 or 3-4"))
        }
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mono(channel) => write!(f, "{channel}"),
            Self::Stereo(left) => write!(f, "{left}-{}", left + 1),
        }
    }
}

/// Something that sound comes from or goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Node {
    /// A device input: `in/3`, `in/1-2`.
    Input(Port),
    /// A track: `track/7`.
    Track(TrackId),
    /// The solo bus: `solo`.
    Solo,
    /// A device output: `out/1`, `out/1-2`.
    Output(Port),
}

impl Node {
    /// The track's id, if this is a track.
    pub fn track(self) -> Option<TrackId> {
        if let Self::Track(id) = self { Some(id) } else { None }
    }
}

impl FromStr for Node {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let unknown = || Code::Invalid.because("write in/3, in/1-2, track/7, solo, out/1 or out/1-2");
        match text.split_once('/') {
            None if text == "solo" => Ok(Self::Solo),
            Some(("in", port)) => Port::parse(port).map(Self::Input),
            Some(("out", port)) => Port::parse(port).map(Self::Output),
            Some(("track", id)) => parse_positive(id).map(|id| Self::Track(TrackId(id))).ok_or_else(unknown),
            _ => Err(unknown()),
        }
        .map_err(|refusal| refusal.at(format_args!("{} is not a node", quoted(text))))
    }
}

impl fmt::Display for Node {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(port) => write!(f, "in/{port}"),
            Self::Track(id) => write!(f, "track/{id}"),
            Self::Solo => f.write_str("solo"),
            Self::Output(port) => write!(f, "out/{port}"),
        }
    }
}

impl TryFrom<String> for Node {
    type Error = Refusal;

    fn try_from(text: String) -> Result<Self, Refusal> {
        text.parse()
    }
}

impl From<Node> for String {
    fn from(node: Node) -> Self {
        node.to_string()
    }
}
