//! MoE's datagrams.

use foldback_protocol::midi::{Din, Subscription, message};

use crate::socket::Malformed;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Packet<'a> {
    Beacon,
    Probe,
    Answer(Subscription),
    Subscribe(Subscription),
    Message(Din, &'a [u8]),
}

impl<'a> Packet<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Malformed> {
        let subscription = |channels: u8, device: u8| Subscription {
            channel: (channels >> 4) + 1,
            device,
            to_channel: (channels & 0x0F) + 1,
        };
        let (din, length) = match *bytes {
            [0xFF, 0xFF, 0xFF, 0xFF] => return Ok(Self::Beacon),
            [0x08, 0, 0, 0] => return Ok(Self::Probe),
            [0x80, channels, device @ 1..=254, 0] => return Ok(Self::Answer(subscription(channels, device))),
            [0x0F, channels, device @ 1..=254, 0] => {
                return Ok(Self::Subscribe(subscription(channels, device)));
            }
            [kind @ (0xA2 | 0xA3), ..] => (Din::A, usize::from(kind & 0x0F)),
            [kind @ (0xB2 | 0xB3), ..] => (Din::B, usize::from(kind & 0x0F)),
            [0xAA, status, ..] => (Din::A, message::length(status).ok_or(Malformed)?),
            _ => return Err(Malformed),
        };
        let message = bytes.get(1..=length).filter(|message| bytes.len() <= 4 && message::is_short(message));
        message.map(|message| Self::Message(din, message)).ok_or(Malformed)
    }

    /// `None` for a message that MoE cannot carry.
    pub fn encode(self) -> Option<[u8; 4]> {
        let entry = |kind: u8, entry: Subscription| {
            [kind, (entry.channel - 1) << 4 | (entry.to_channel - 1), entry.device, 0]
        };
        let port = |din: Din| if din == Din::A { 0xA0 } else { 0xB0 };
        Some(match self {
            Self::Beacon => [0xFF; 4],
            Self::Probe => [0x08, 0, 0, 0],
            Self::Answer(subscription) => entry(0x80, subscription),
            Self::Subscribe(subscription) => entry(0x0F, subscription),
            Self::Message(_, [message::SYSEX, ..]) => return None,
            Self::Message(din, &[status, first]) => [port(din) | 2, status, first, 0],
            Self::Message(din, &[status, first, second]) => [port(din) | 3, status, first, second],
            Self::Message(..) => return None,
        })
    }
}
