//! An RTP packet with a MIDI command section (RFC 6295, sections 2 and 3).

use foldback_protocol::midi::message::{CLOCK, SYSEX, SYSEX_END, is_short, length};

use crate::{bytes::Bytes, socket::Malformed};

const VERSION: u8 = 0x80;
const PAYLOAD_TYPE: u8 = 97;

const IS_LONG: u8 = 0x80;
const HAS_JOURNAL: u8 = 0x40;
const HAS_FIRST_DELTA: u8 = 0x20;

/// With the headers and a usual journal, this fits an Ethernet frame.
const SEGMENT_BYTES: usize = 900;

#[derive(Debug, PartialEq)]
pub struct Packet<'a> {
    pub sequence: u16,
    pub timestamp: u32,
    pub ssrc: u32,
    pub list: &'a [u8],
    pub has_first_delta: bool,
    pub journal: Option<&'a [u8]>,
}

impl<'a> Packet<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Malformed> {
        Self::read(Bytes(bytes)).ok_or(Malformed)
    }

    fn read(mut rest: Bytes<'a>) -> Option<Self> {
        let [first, _] = rest.array().filter(|[first, _]| first & 0xC0 == VERSION)?;
        let (sequence, timestamp, ssrc) = (rest.u16()?, rest.u32()?, rest.u32()?);
        rest.take(4 * usize::from(first & 0x0F))?;
        if first & 0x10 != 0 {
            let words = rest.u32()? as u16;
            rest.take(4 * usize::from(words))?;
        }
        let flags = rest.u8()?;
        let count = usize::from(flags & 0x0F);
        let count = if flags & IS_LONG != 0 { count << 8 | usize::from(rest.u8()?) } else { count };
        let (list, has_first_delta) = (rest.take(count)?, flags & HAS_FIRST_DELTA != 0);
        Some(Self {
            sequence,
            timestamp,
            ssrc,
            list,
            has_first_delta,
            journal: (flags & HAS_JOURNAL != 0).then_some(rest.0),
        })
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = vec![VERSION, u8::from(!self.list.is_empty()) << 7 | PAYLOAD_TYPE];
        bytes.extend(self.sequence.to_be_bytes());
        bytes.extend([self.timestamp, self.ssrc].into_iter().flat_map(u32::to_be_bytes));
        let flags = if self.journal.is_some() { HAS_JOURNAL } else { 0 }
            | if self.has_first_delta { HAS_FIRST_DELTA } else { 0 };
        match (self.list.len() as u16).to_be_bytes() {
            [0, count @ ..16] => bytes.push(flags | count),
            [high, low] => bytes.extend([flags | IS_LONG | high, low]),
        }
        [&bytes, self.list, self.journal.unwrap_or_default()].concat()
    }

    /// Each message or segment of SysEx, with its timestamp and with any running status written out.
    pub fn commands(&self) -> Result<Vec<(u32, Vec<u8>)>, Malformed> {
        let (mut rest, mut time, mut running) = (Bytes(self.list), self.timestamp, None);
        let mut commands = Vec::new();
        while !rest.0.is_empty() {
            if self.has_first_delta || !commands.is_empty() {
                time = time.wrapping_add(rest.variable().ok_or(Malformed)?);
            }
            // A list may end on a delta time.
            if !rest.0.is_empty() {
                commands.push((time, command(&mut rest, &mut running).ok_or(Malformed)?));
            }
        }
        Ok(commands)
    }
}

fn command(rest: &mut Bytes<'_>, running: &mut Option<u8>) -> Option<Vec<u8>> {
    let status = if rest.0.first()?.is_ascii() { (*running)? } else { rest.u8()? };
    if status < CLOCK {
        *running = (status < SYSEX).then_some(status);
    }
    if matches!(status, SYSEX | SYSEX_END) {
        let end = rest.0.iter().position(|byte| (0x80..CLOCK).contains(byte))?;
        return Some([&[status], rest.take(end + 1)?].concat());
    }
    Some([&[status], rest.take(length(status)? - 1)?].concat()).filter(|message| is_short(message))
}

/// The command lists that carry one message: more than one only for a long SysEx.
pub fn segments(message: &[u8]) -> Vec<Vec<u8>> {
    let [SYSEX, data @ .., SYSEX_END] = message else { return vec![message.to_vec()] };
    let count = data.len().div_ceil(SEGMENT_BYTES).max(1);
    let segment = |index: usize| {
        let (start, end) =
            (if index == 0 { SYSEX } else { SYSEX_END }, if index + 1 == count { SYSEX_END } else { SYSEX });
        [&[start], &data[index * SEGMENT_BYTES..data.len().min((index + 1) * SEGMENT_BYTES)], &[end]].concat()
    };
    (0..count).map(segment).collect()
}
