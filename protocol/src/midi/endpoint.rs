//! The rows and columns of the MIDI matrix.

use std::{fmt, str::FromStr, sync::Arc};

use super::MessageKind;
use crate::{Code, InsertId, Refusal, TrackId, id::parse_positive, quoted};

/// Bytes in the name of a port or a session. JACK's can have 320.
const LONGEST_NAME: usize = 400;

/// One of the two ports of an MoE device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Din {
    /// The first.
    A,
    /// The second.
    B,
}

/// Where MIDI comes from or goes to. A port or a peer need not be there to be patched.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Endpoint {
    /// `port/NAME`: a port of a device or of another program.
    Port(Arc<str>),
    /// `virtual/N`: one of the mixer's own ports, to which other programs connect.
    Virtual(u8),
    /// `rtp/NAME`: an RTP-MIDI peer.
    Rtp(Arc<str>),
    /// `moe/N/a` or `moe/N/b`: a device's port, and what that device sends to the mixer's port of that letter.
    Moe(u8, Din),
    /// `moe/a` or `moe/b`: that port of each device in the mixer's own table of subscriptions.
    Subscribers(Din),
    /// `player`: the MIDI file player.
    Player,
    /// `clock`: sends the tempo, or follows one.
    Clock,
    /// `control`: the mappings.
    Control,
    /// `scenes`: a program change recalls one.
    Scenes,
    /// `track/ID`: every insert of a track.
    Track(TrackId),
    /// `insert/ID`: one insert. As a source, a groovebox's sequencer.
    Insert(InsertId),
}

impl Din {
    /// Both.
    pub const ALL: [Self; 2] = [Self::A, Self::B];

    /// As it is in an endpoint.
    pub fn letter(self) -> &'static str {
        ["a", "b"][self as usize]
    }
}

impl Endpoint {
    /// How many virtual ports there are.
    pub const VIRTUAL_PORTS: u8 = 2;

    /// Whether it is a port on this machine.
    pub fn is_local_port(&self) -> bool {
        matches!(self, Self::Port(_) | Self::Virtual(_))
    }

    /// Whether it leads out of the mixer and back in.
    pub fn is_outside(&self) -> bool {
        self.is_local_port() || matches!(self, Self::Rtp(_) | Self::Moe(..))
    }

    /// Whether MIDI can come from it.
    pub fn is_source(&self) -> bool {
        self.is_outside() || matches!(self, Self::Player | Self::Clock | Self::Insert(_))
    }

    /// Why it cannot carry a kind of message, if it cannot.
    pub fn objection(&self, kind: MessageKind) -> Option<&'static str> {
        match (self, kind) {
            (Self::Moe(..) | Self::Subscribers(_), MessageKind::SysEx) => Some("MoE cannot carry SysEx"),
            (Self::Moe(..) | Self::Subscribers(_), MessageKind::Clock) => Some("MoE cannot carry MIDI clock"),
            _ => None,
        }
    }

    fn parse(text: &str) -> Option<Self> {
        let din = |letter: &str| Din::ALL.into_iter().find(|din| din.letter() == letter);
        let up_to =
            |most: u8, text: &str| u8::try_from(parse_positive(text)?).ok().filter(|number| *number <= most);
        let name = |name: &str| {
            ((1..=LONGEST_NAME).contains(&name.len()) && !name.contains('\0')).then(|| name.into())
        };
        match text.split_once('/') {
            Some(("port", rest)) => name(rest).map(Self::Port),
            Some(("rtp", rest)) => name(rest).map(Self::Rtp),
            Some(("virtual", number)) => up_to(Self::VIRTUAL_PORTS, number).map(Self::Virtual),
            Some(("moe", rest)) => match rest.split_once('/') {
                Some((device, letter)) => Some(Self::Moe(up_to(254, device)?, din(letter)?)),
                None => din(rest).map(Self::Subscribers),
            },
            Some(("track", id)) => parse_positive(id).map(TrackId).map(Self::Track),
            Some(("insert", id)) => parse_positive(id).map(InsertId).map(Self::Insert),
            Some(_) => None,
            None => [Self::Player, Self::Clock, Self::Control, Self::Scenes]
                .into_iter()
                .find(|own| own.to_string() == text),
        }
    }
}

impl FromStr for Endpoint {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        Self::parse(text).ok_or_else(|| {
            Code::Invalid.because(format!(
                "{} is not a MIDI endpoint such as port/NAME, virtual/1, rtp/NAME, moe/7/a, player, clock, control, scenes or track/3",
                quoted(text)
            ))
        })
    }
}

impl fmt::Display for Endpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Port(name) => write!(f, "port/{name}"),
            Self::Virtual(number) => write!(f, "virtual/{number}"),
            Self::Rtp(name) => write!(f, "rtp/{name}"),
            Self::Moe(device, din) => write!(f, "moe/{device}/{}", din.letter()),
            Self::Subscribers(din) => write!(f, "moe/{}", din.letter()),
            Self::Player => f.write_str("player"),
            Self::Clock => f.write_str("clock"),
            Self::Control => f.write_str("control"),
            Self::Scenes => f.write_str("scenes"),
            Self::Track(id) => write!(f, "track/{id}"),
            Self::Insert(id) => write!(f, "insert/{id}"),
        }
    }
}

stored_as_text!(Endpoint);
