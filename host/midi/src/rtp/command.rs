//! AppleMIDI's session commands.

use crate::{bytes::Bytes, socket::Malformed};

pub const PREAMBLE: [u8; 2] = [0xFF; 2];
const VERSION: u32 = 2;
const NAME_CHARS: usize = 63;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verb {
    Invite,
    Accept,
    Refuse,
    Leave,
}

const VERBS: [(Verb, [u8; 2]); 4] =
    [(Verb::Invite, *b"IN"), (Verb::Accept, *b"OK"), (Verb::Refuse, *b"NO"), (Verb::Leave, *b"BY")];

#[derive(Clone, Debug, PartialEq)]
pub enum Command {
    Exchange {
        verb: Verb,
        token: u32,
        ssrc: u32,
        name: String,
    },
    /// One of the three steps in which clocks are compared. Times are in tenths of a millisecond.
    Sync {
        ssrc: u32,
        step: u8,
        times: [u64; 3],
    },
    /// The last packet that has arrived, up to which the journal can be cut.
    Feedback {
        ssrc: u32,
        sequence: u16,
    },
    /// A limit on the bit rate, which is not kept to.
    Limit,
}

impl Command {
    pub fn parse(bytes: &[u8]) -> Result<Self, Malformed> {
        bytes.strip_prefix(&PREAMBLE).and_then(|rest| Self::read(Bytes(rest))).ok_or(Malformed)
    }

    fn read(mut rest: Bytes<'_>) -> Option<Self> {
        Some(match &rest.array()? {
            b"CK" => {
                let (ssrc, [step @ 0..=2, ..]) = (rest.u32()?, rest.array::<4>()?) else { return None };
                Self::Sync { ssrc, step, times: [rest.u64()?, rest.u64()?, rest.u64()?] }
            }
            b"RS" => Self::Feedback { ssrc: rest.u32()?, sequence: rest.u16()? },
            b"RL" => Self::Limit,
            letters => {
                let verb = VERBS.iter().find(|(_, known)| known == letters)?.0;
                let (VERSION, token, ssrc) = (rest.u32()?, rest.u32()?, rest.u32()?) else { return None };
                Self::Exchange {
                    verb,
                    token,
                    ssrc,
                    name: tidy(&String::from_utf8_lossy(rest.0.split(|byte| *byte == 0).next()?)),
                }
            }
        })
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = PREAMBLE.to_vec();
        match self {
            Self::Exchange { verb, token, ssrc, name } => {
                bytes.extend(VERBS[*verb as usize].1);
                bytes.extend([VERSION, *token, *ssrc].into_iter().flat_map(u32::to_be_bytes));
                bytes.extend(name.bytes().chain((!name.is_empty()).then_some(0)));
            }
            Self::Sync { ssrc, step, times } => {
                bytes.extend(b"CK".iter().chain(&ssrc.to_be_bytes()).chain(&[*step, 0, 0, 0]));
                bytes.extend(times.iter().flat_map(|time| time.to_be_bytes()));
            }
            Self::Feedback { ssrc, sequence } => bytes.extend(
                b"RS".iter().chain(&ssrc.to_be_bytes()).chain(&sequence.to_be_bytes()).chain(&[0, 0]),
            ),
            Self::Limit => bytes.extend(b"RL"),
        }
        bytes
    }
}

/// A peer's name, made fit for a list and a log.
pub fn tidy(name: &str) -> String {
    name.chars()
        .filter(|character| !character.is_control())
        .take(NAME_CHARS)
        .collect::<String>()
        .trim()
        .to_owned()
}
