//! The recovery journal's bytes (RFC 6295, section 5 and appendix A).
//!
//! Every S bit is written as 0, which only tells a receiver not to skip that part.

use crate::bytes::Bytes;

const HAS_SYSTEM: u8 = 0x40;
const HAS_CHANNELS: u8 = 0x20;

const CHAPTER_P: u8 = 0x80;
const CHAPTER_C: u8 = 0x40;
const CHAPTER_M: u8 = 0x20;
const CHAPTER_W: u8 = 0x10;
const CHAPTER_N: u8 = 0x08;

/// What has happened since a checkpoint.
#[derive(Debug, Default, PartialEq)]
pub struct Journal {
    /// The first packet that it covers.
    pub checkpoint: u16,
    pub channels: Vec<Chapters>,
}

#[derive(Debug, Default, PartialEq)]
pub struct Chapters {
    /// Counted from 0.
    pub channel: u8,
    /// With the bank that it was chosen from.
    pub program: Option<(u8, Option<[u8; 2]>)>,
    /// Number and value, the oldest first. A value with its top bit set holds a count in its low six.
    pub controllers: Vec<[u8; 2]>,
    pub bend: Option<[u8; 2]>,
    /// Key and velocity of those that are down, and whether each is recent enough to be played late.
    pub notes: Vec<([u8; 2], bool)>,
    /// A bit for each key that has been let go, key 0 in the highest.
    pub released: u128,
}

impl Journal {
    pub fn encode(&self) -> Vec<u8> {
        let header = self.channels.len().checked_sub(1).map_or(0, |last| HAS_CHANNELS | last as u8);
        [header]
            .into_iter()
            .chain(self.checkpoint.to_be_bytes())
            .chain(self.channels.iter().flat_map(Chapters::encode))
            .collect()
    }

    /// Chapters other than P, C, W and N are passed over.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let mut rest = Bytes(bytes);
        let (header, checkpoint) = (rest.u8()?, rest.u16()?);
        if header & HAS_SYSTEM != 0 {
            sized(&mut rest)?;
        }
        let count = if header & HAS_CHANNELS != 0 { (header & 0x0F) + 1 } else { 0 };
        Some(Self {
            checkpoint,
            channels: (0..count).map(|_| Chapters::parse(&mut rest)).collect::<Option<_>>()?,
        })
    }
}

/// A part that begins with its own length in ten bits: the six above those, and what follows.
fn sized<'a>(rest: &mut Bytes<'a>) -> Option<(u8, Bytes<'a>)> {
    let header = rest.u16()?;
    Some(((header >> 10) as u8, Bytes(rest.take(usize::from(header & 0x3FF).checked_sub(2)?)?)))
}

impl Chapters {
    fn encode(&self) -> Vec<u8> {
        let mut bytes = vec![0; 3];
        if let Some((program, bank)) = self.program {
            bytes[2] |= CHAPTER_P;
            bytes.extend(bank.map_or([program, 0, 0], |[coarse, fine]| [program, 0x80 | coarse, fine]));
        }
        if let Some(last) = self.controllers.len().checked_sub(1) {
            bytes[2] |= CHAPTER_C;
            bytes.extend([last as u8].iter().chain(self.controllers.as_flattened()));
        }
        if let Some(bend) = self.bend {
            bytes[2] |= CHAPTER_W;
            bytes.extend(bend);
        }
        if !self.notes.is_empty() || self.released != 0 {
            bytes[2] |= CHAPTER_N;
            self.encode_notes(&mut bytes);
        }
        let header = u16::from(self.channel) << 11 | bytes.len() as u16;
        bytes[..2].copy_from_slice(&header.to_be_bytes());
        bytes
    }

    fn encode_notes(&self, bytes: &mut Vec<u8>) {
        // A range that runs backwards is empty, and one such stands for a 128th note.
        let (low, high) = match self.released {
            0 => (15, usize::from(self.notes.len() < 128)),
            bits => {
                // Wireshark looks for as many of these bytes as there are notes, so the range is made that wide.
                let width = self.notes.len().clamp(1, 16);
                let low = (bits.leading_zeros() as usize / 8).min(16 - width);
                (low, (15 - bits.trailing_zeros() as usize / 8).max(low + width - 1))
            }
        };
        bytes.extend([self.notes.len().min(127) as u8, (low << 4 | high) as u8]);
        bytes.extend(
            self.notes
                .iter()
                .flat_map(|&([key, velocity], is_recent)| [key, u8::from(is_recent) << 7 | velocity]),
        );
        bytes.extend(self.released.to_be_bytes().get(low..=high).unwrap_or_default());
    }

    fn parse(journal: &mut Bytes<'_>) -> Option<Self> {
        let (flags, mut rest) = sized(journal)?;
        let (contents, mut chapters) = (rest.u8()?, Self { channel: flags >> 1 & 0x0F, ..Self::default() });
        if contents & CHAPTER_P != 0 {
            let [program, coarse, fine] = rest.array()?;
            chapters.program =
                Some((program & 0x7F, (coarse >= 0x80).then_some([coarse & 0x7F, fine & 0x7F])));
        }
        if contents & CHAPTER_C != 0 {
            let log = |rest: &mut Bytes<'_>| rest.array().map(|[number, value]| [number & 0x7F, value]);
            chapters.controllers = (0..=rest.u8()? & 0x7F).map(|_| log(&mut rest)).collect::<Option<_>>()?;
        }
        if contents & CHAPTER_M != 0 {
            sized(&mut rest)?;
        }
        if contents & CHAPTER_W != 0 {
            chapters.bend = Some(rest.array()?.map(|byte| byte & 0x7F));
        }
        if contents & CHAPTER_N != 0 {
            chapters.parse_notes(&mut rest)?;
        }
        Some(chapters)
    }

    fn parse_notes(&mut self, rest: &mut Bytes<'_>) -> Option<()> {
        let (count, range) = (rest.u8()? & 0x7F, rest.u8()?);
        for _ in 0..count + u8::from((count, range) == (127, 0xF0)) {
            let [key, velocity] = rest.array()?;
            self.notes.push(([key & 0x7F, velocity & 0x7F], velocity >= 0x80));
        }
        for octet in range >> 4..=range & 0x0F {
            self.released |= u128::from(rest.u8()?) << (120 - 8 * octet);
        }
        Some(())
    }
}
