//! One connection of the MIDI matrix.

use serde::{Deserialize, Serialize};

use super::{Endpoint, MessageKind, channel};
use crate::{Code, Refusal, quoted};

/// Passes some of a source's messages to a destination.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Route {
    /// Its id in the show.
    pub id: u32,
    /// The source.
    pub from: Endpoint,
    /// The destination.
    pub to: Endpoint,
    /// The one channel that passes, or 0 for all.
    #[serde(default)]
    pub channel: u8,
    /// The channel that it leaves on, or 0 for the one that it came on.
    #[serde(default)]
    pub to_channel: u8,
    /// The kinds of message that pass.
    pub kinds: Vec<MessageKind>,
}

impl Route {
    /// Passes all that the destination can carry.
    pub fn new(id: u32, from: Endpoint, to: Endpoint) -> Self {
        let kinds = MessageKind::ALL.iter().copied().filter(|kind| to.objection(*kind).is_none()).collect();
        Self { id, from, to, channel: 0, to_channel: 0, kinds }
    }

    /// With other channels, and with `kinds`, which has spaces or commas between them.
    pub fn filtered(self, from_channel: u32, to_channel: u32, kinds: Option<&str>) -> Result<Self, Refusal> {
        let words = kinds.map(|kinds| kinds.split([' ', ',']).filter(|word| !word.is_empty()));
        let given: Vec<MessageKind> =
            words.map_or(Ok(self.kinds), |words| words.map(str::parse).collect())?;
        let kinds = MessageKind::ALL.iter().copied().filter(|kind| given.contains(kind)).collect();
        Ok(Self { channel: channel(from_channel, 0)?, to_channel: channel(to_channel, 0)?, kinds, ..self })
    }

    /// Whether its channel can be changed on the way. Feedback must find a control on its own.
    pub fn can_rechannel(&self) -> bool {
        !matches!(self.to, Endpoint::Control | Endpoint::Scenes | Endpoint::Clock)
    }

    /// The status that a message leaves with, if it passes.
    pub fn pass(&self, status: u8) -> Option<u8> {
        match status {
            _ if !self.kinds.contains(&MessageKind::of(status)) => None,
            0xF0.. => Some(status),
            _ if self.channel != 0 && self.channel != (status & 0x0F) + 1 => None,
            _ if self.to_channel == 0 => Some(status),
            _ => Some(status & 0xF0 | (self.to_channel - 1)),
        }
    }

    /// Whether its ends can be joined in this way.
    pub fn check(&self) -> Result<(), Refusal> {
        channel(self.channel.into(), 0).and(channel(self.to_channel.into(), 0))?;
        let clock = (self.from == Endpoint::Clock).then_some(&MessageKind::Clock);
        let objection = self.kinds.iter().chain(clock).find_map(|kind| self.to.objection(*kind));
        Err(Code::Invalid.because(match (&self.from, &self.to, objection) {
            (from, ..) if !from.is_source() => format!("{} sends no MIDI", quoted(&from.to_string())),
            (from @ Endpoint::Insert(_), to, _) if from == to => "a groovebox cannot play itself".to_owned(),
            (_, Endpoint::Player, _) => "the player takes no MIDI".to_owned(),
            (.., Some(objection)) => objection.to_owned(),
            (Endpoint::Clock, to, _) if !to.is_outside() => {
                "the clock goes only to ports and peers; inserts have the tempo already".to_owned()
            }
            (_, to, _) if self.to_channel != 0 && !self.can_rechannel() => {
                format!("a route to {to} cannot change the channel")
            }
            _ => return Ok(()),
        }))
    }
}
