//! Packets on a byte stream: a length before each (OSC 1.0) or SLIP round each (OSC 1.1).

const END: u8 = 0xC0;
const ESC: u8 = 0xDB;
const ESC_END: u8 = 0xDC;
const ESC_ESC: u8 = 0xDD;

/// How packets are marked off from one another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// A 32-bit big-endian length first.
    Length,
    /// SLIP (RFC 1055), with an END byte on both sides.
    Slip,
}

impl Framing {
    /// Appends `packet` to `stream`.
    pub fn write(self, packet: &[u8], stream: &mut Vec<u8>) {
        match self {
            Self::Length => {
                stream.extend((packet.len() as u32).to_be_bytes());
                stream.extend(packet);
            }
            Self::Slip => {
                stream.push(END);
                for &byte in packet {
                    match byte {
                        END => stream.extend([ESC, ESC_END]),
                        ESC => stream.extend([ESC, ESC_ESC]),
                        _ => stream.push(byte),
                    }
                }
                stream.push(END);
            }
        }
    }

    /// Tells the framing from a stream's first byte. Any length that could be allowed starts with
    /// a byte far below a letter, and SLIP starts with END or with the packet itself.
    fn detect(first: u8) -> Result<Self, FrameError> {
        match first {
            END | b'/' | b'#' => Ok(Self::Slip),
            _ if first.is_ascii_alphabetic() => Err(FrameError::NotOsc),
            _ => Ok(Self::Length),
        }
    }
}

/// Why no more packets can be found in a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FrameError {
    /// The stream is text, such as an HTTP request that a web page was made to send.
    #[error("this port speaks OSC")]
    NotOsc,
    /// A packet is longer than this many bytes.
    #[error("a packet holds at most {0} bytes")]
    TooLong(usize),
    /// SLIP's escape byte is followed by neither of its two codes.
    #[error("the stream has a broken SLIP escape")]
    BadEscape,
}

/// Cuts a stream into packets, however it arrives.
#[derive(Debug)]
pub struct Deframer {
    framing: Option<Framing>,
    limit: usize,
    stream: Vec<u8>,
    /// How much of `stream` has been dealt with.
    taken: usize,
    /// The SLIP packet so far.
    unescaped: Vec<u8>,
}

impl Deframer {
    /// A deframer for either framing that refuses packets over `limit` bytes.
    pub fn new(limit: usize) -> Self {
        Self { framing: None, limit, stream: Vec::new(), taken: 0, unescaped: Vec::new() }
    }

    /// The stream's framing, once [`Deframer::next_packet`] has seen a byte.
    pub fn framing(&self) -> Option<Framing> {
        self.framing
    }

    /// Adds bytes from the stream.
    pub fn feed(&mut self, bytes: &[u8]) {
        self.stream.drain(..std::mem::take(&mut self.taken));
        self.stream.extend(bytes);
    }

    /// The next whole packet, if it has arrived.
    pub fn next_packet(&mut self) -> Result<Option<Vec<u8>>, FrameError> {
        if let (None, Some(&first)) = (self.framing, self.stream.first()) {
            self.framing = Some(Framing::detect(first)?);
        }
        match self.framing {
            None => Ok(None),
            Some(Framing::Length) => self.next_by_length(),
            Some(Framing::Slip) => self.next_by_slip(),
        }
    }

    fn next_by_length(&mut self) -> Result<Option<Vec<u8>>, FrameError> {
        let Some((length, rest)) = self.stream[self.taken..].split_first_chunk() else {
            return Ok(None);
        };
        let length = u32::from_be_bytes(*length) as usize;
        if length > self.limit {
            return Err(FrameError::TooLong(self.limit));
        }
        let packet = rest.get(..length).map(<[u8]>::to_vec);
        if packet.is_some() {
            self.taken += 4 + length;
        }
        Ok(packet)
    }

    fn next_by_slip(&mut self) -> Result<Option<Vec<u8>>, FrameError> {
        loop {
            let (byte, width) = match self.stream[self.taken..] {
                [] | [ESC] => return Ok(None),
                [END, ..] => {
                    self.taken += 1;
                    if self.unescaped.is_empty() {
                        continue;
                    }
                    return Ok(Some(std::mem::take(&mut self.unescaped)));
                }
                [ESC, ESC_END, ..] => (END, 2),
                [ESC, ESC_ESC, ..] => (ESC, 2),
                [ESC, ..] => return Err(FrameError::BadEscape),
                [byte, ..] => (byte, 1),
            };
            if self.unescaped.len() == self.limit {
                return Err(FrameError::TooLong(self.limit));
            }
            self.unescaped.push(byte);
            self.taken += width;
        }
    }
}
