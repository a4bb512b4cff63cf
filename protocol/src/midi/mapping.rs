//! A control on a surface, tied to a value of the show.

use std::{fmt, str::FromStr};

use serde::{Deserialize, Serialize};

use super::{Endpoint, Mode, channel};
use crate::{Address, Code, Refusal, quoted};

/// What a knob, fader or button sends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Control {
    /// `cc/N`: a 7-bit controller.
    Controller(u8),
    /// `cc14/N`: a controller below 32, with its fine part on N + 32.
    Wide(u8),
    /// `nrpn/N`.
    Nrpn(u16),
    /// `bend`.
    Bend,
    /// `note/N`.
    Note(u8),
}

/// Lets a control move a value. Its source must be patched to `control`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mapping {
    /// Its id in the show.
    pub id: u32,
    /// What it moves.
    pub address: Address,
    /// The surface.
    pub source: Endpoint,
    /// From 1 to 16.
    pub channel: u8,
    /// What the surface sends.
    pub control: Control,
    /// How that is read.
    pub mode: Mode,
    /// Where the value is sent back to, for a motor or a light.
    #[serde(default)]
    pub feedback: Option<Endpoint>,
    /// The places, from 0 to 1 along the value's own control, that the two ends stand for.
    #[serde(default = "whole_travel")]
    pub range: [f32; 2],
}

fn whole_travel() -> [f32; 2] {
    [0.0, 1.0]
}

impl Mapping {
    /// With the whole range and no feedback.
    pub fn new(address: Address, source: Endpoint, channel: u8, control: Control, mode: Mode) -> Self {
        Self { id: 0, address, source, channel, control, mode, feedback: None, range: whole_travel() }
    }

    /// Whether one control drives both.
    pub fn shares_control(&self, other: &Self) -> bool {
        (&self.source, self.channel, self.control) == (&other.source, other.channel, other.control)
    }

    pub(crate) fn check(&self) -> Result<(), Refusal> {
        channel(self.channel.into(), 1)?;
        Err(Code::Invalid.because(if !self.address.param.is_mappable() {
            format!("MIDI cannot set {}, which is no number, switch or choice of the mix", self.address)
        } else if !self.source.is_source() || self.source == Endpoint::Clock {
            format!("{} has no controls", quoted(&self.source.to_string()))
        } else if self.feedback.as_ref().is_some_and(|to| !to.is_outside()) {
            "feedback goes only to a port or a peer".to_owned()
        } else if self.mode.is_relative() && !matches!(self.control, Control::Controller(_)) {
            "only a 7-bit controller can be relative".to_owned()
        } else if !self.range.iter().all(|end| (0.0..=1.0).contains(end)) || self.range[0] == self.range[1] {
            "a mapping's range has two different ends from 0 to 1".to_owned()
        } else {
            return Ok(());
        }))
    }
}

impl Mode {
    /// Whether the control sends steps rather than places.
    pub fn is_relative(self) -> bool {
        matches!(self, Self::Relative | Self::RelativeOffset | Self::RelativeSigned)
    }
}

impl FromStr for Control {
    type Err = Refusal;

    fn from_str(text: &str) -> Result<Self, Refusal> {
        let numbered =
            text.split_once('/').and_then(|(kind, number)| Some((kind, number.parse::<u16>().ok()?)));
        match numbered {
            Some(("cc", number @ ..128)) => Ok(Self::Controller(number as u8)),
            Some(("cc14", number @ ..32)) => Ok(Self::Wide(number as u8)),
            Some(("nrpn", number @ ..16_384)) => Ok(Self::Nrpn(number)),
            Some(("note", number @ ..128)) => Ok(Self::Note(number as u8)),
            _ if text == "bend" => Ok(Self::Bend),
            _ => Err(Code::Invalid.because(format!(
                "{} is not a control: use cc/0 to cc/127, cc14/0 to cc14/31, nrpn/0 to nrpn/16383, note/0 to note/127, or bend",
                quoted(text)
            ))),
        }
    }
}

impl fmt::Display for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Controller(number) => write!(f, "cc/{number}"),
            Self::Wide(number) => write!(f, "cc14/{number}"),
            Self::Nrpn(number) => write!(f, "nrpn/{number}"),
            Self::Bend => f.write_str("bend"),
            Self::Note(key) => write!(f, "note/{key}"),
        }
    }
}

stored_as_text!(Control);
