//! What the host and the gateway say to a client.

use rosc::{OscMessage, OscType};

use super::Refused;
use crate::{Address, Code, Hertz, Value};

/// One message to a client.
#[derive(Clone, Debug, PartialEq)]
pub enum Response {
    /// A value that was read, or that changed under a subscribed prefix.
    Value(Address, Value),
    /// Every current value under this prefix has been sent.
    Synced(String),
    /// The command with this number is done; the text is JSON.
    Reply(i32, String),
    /// A request was refused.
    Error(Refused),
    /// A blob for [`crate::meters::decode`].
    Meters(Vec<u8>),
    /// A track's spectrum, a byte for each of [`crate::meters::SPECTRUM_BANDS`].
    Spectrum(Vec<u8>),
    /// JSON for [`crate::midi::Traffic`].
    Traffic(String),
    /// The next piece of the Listen stream: left and right in turn, 16-bit big-endian.
    Audio(Hertz, Vec<u8>),
    /// The gateway has reached the host, on a fresh connection.
    GatewayReady,
    /// The gateway has lost the host, or cannot reach it.
    GatewayLost,
}

impl Response {
    /// Understands a message; `None` if it is from a later version.
    pub fn parse(message: OscMessage) -> Option<Self> {
        use OscType::{Blob, Int, String as Text};
        let OscMessage { addr: path, mut args } = message;
        Some(match (path.as_str(), args.as_mut_slice()) {
            ("/synced", [Text(prefix)]) => Self::Synced(std::mem::take(prefix)),
            ("/reply", [Int(number), Text(json)]) => Self::Reply(*number, std::mem::take(json)),
            ("/error", [Int(number), Text(code), Text(message)]) => {
                Self::Error(Refused(*number, Code::from_name(code).because(std::mem::take(message))))
            }
            ("/meters", [Blob(blob)]) => Self::Meters(std::mem::take(blob)),
            ("/listen/audio", [Int(rate), Blob(samples)]) => {
                Self::Audio(Hertz(*rate as u32), std::mem::take(samples))
            }
            ("/spectrum", [Blob(bands)]) => Self::Spectrum(std::mem::take(bands)),
            ("/midi/traffic", [Text(json)]) => Self::Traffic(std::mem::take(json)),
            ("/gateway/ready", []) => Self::GatewayReady,
            ("/gateway/lost", []) => Self::GatewayLost,
            (_, [_]) => {
                let address: Address = path.parse().ok()?;
                Self::Value(address, address.param.spec().kind.accept(args.pop()?.try_into().ok()?).ok()?)
            }
            _ => return None,
        })
    }

    /// The packet that says this.
    pub fn encode(self) -> Vec<u8> {
        let (path, args) = match self {
            Self::Value(address, value) => (address.to_string(), vec![value.into()]),
            Self::Synced(prefix) => ("/synced".into(), vec![prefix.into()]),
            Self::Reply(number, json) => ("/reply".into(), vec![number.into(), json.into()]),
            Self::Error(Refused(number, refusal)) => {
                ("/error".into(), vec![number.into(), refusal.code.as_str().into(), refusal.message.into()])
            }
            Self::Meters(blob) => ("/meters".into(), vec![blob.into()]),
            Self::Audio(rate, samples) => {
                ("/listen/audio".into(), vec![(rate.0 as i32).into(), samples.into()])
            }
            Self::Spectrum(bands) => ("/spectrum".into(), vec![bands.into()]),
            Self::Traffic(json) => ("/midi/traffic".into(), vec![json.into()]),
            Self::GatewayReady => ("/gateway/ready".into(), vec![]),
            Self::GatewayLost => ("/gateway/lost".into(), vec![]),
        };
        super::encode(OscMessage { addr: path, args })
    }
}
