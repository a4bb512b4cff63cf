//! Finds the chunks of a SoundFont.

use std::{
    collections::BTreeMap,
    io::{Read, Seek, SeekFrom},
    ops::Range,
};

use super::Warnings;

const INFO: [&str; 11] =
    ["ifil", "isng", "INAM", "irom", "iver", "ICRD", "IENG", "IPRD", "ICOP", "ICMT", "ISFT"];
const SOUND: [&str; 2] = ["smpl", "sm24"];
const TABLES: [&str; 9] = ["phdr", "pbag", "pmod", "pgen", "inst", "ibag", "imod", "igen", "shdr"];

/// No table with 16-bit indices comes near it.
const TABLE_BYTES: u64 = 64 << 20;
const MOST_CHUNKS: usize = 1000;

pub struct Riff<R> {
    source: R,
    length: u64,
    chunks: BTreeMap<String, Range<u64>>,
}

impl<R: Read + Seek> Riff<R> {
    pub fn open(mut source: R, warnings: &mut Warnings) -> Result<Self, String> {
        let length = source.seek(SeekFrom::End(0)).map_err(|error| error.to_string())?;
        let mut riff = Self { source, length, chunks: BTreeMap::new() };
        let head = riff.bytes(0..length.min(12))?;
        match (head.get(..4), head.get(8..)) {
            (Some(b"RIFF"), Some(b"sfbk")) => riff.walk(12..length, &[], warnings).map(|()| riff),
            (Some(b"RIFF"), _) if length < 12 => Err(format!("it is cut short after {length} bytes")),
            _ if length == 0 => Err("it is empty".to_owned()),
            _ => Err("it does not begin as an SF2 or SF3 file does".to_owned()),
        }
    }

    /// `known` are the chunks that belong within `span`. With none, it holds the three lists.
    fn walk(&mut self, span: Range<u64>, known: &[&str], warnings: &mut Warnings) -> Result<(), String> {
        let mut at = span.start;
        for _ in 0..MOST_CHUNKS {
            // A chunk of odd length should be followed by a zero, which many SF3 files leave out.
            at += u64::from(at < span.end && self.bytes(at..at + 1)? == [0]);
            if at + 8 > span.end {
                break;
            }
            let head = self.bytes(at..self.length.min(at + 12))?;
            let body = at + 8..at + 8 + u64::from(u32::from_le_bytes([head[4], head[5], head[6], head[7]]));
            let list = head.get(8..12).filter(|_| head.starts_with(b"LIST") && known.is_empty());
            let name = list.unwrap_or(&head[..4]).escape_ascii().to_string();
            let inside: &[&str] = match list {
                Some(b"INFO") => &INFO,
                Some(b"sdta") => &SOUND,
                Some(b"pdta") => &TABLES,
                _ => &[],
            };
            if inside.is_empty() && !known.contains(&name.as_str()) {
                warnings.add(format!("The unknown chunk \"{name}\" was skipped."));
            } else if body.end > self.length {
                let (needed, has) = (body.end, self.length);
                return Err(format!(
                    "it is cut short: its {name} chunk runs to byte {needed}, and it has only {has}"
                ));
            } else if inside.is_empty() {
                self.chunks.insert(name, body.clone());
            } else {
                self.walk(body.start + 4..body.end, inside, warnings)?;
            }
            at = body.end;
        }
        Ok(())
    }

    pub fn span(&self, name: &str) -> Option<Range<u64>> {
        self.chunks.get(name).cloned()
    }

    pub fn chunk(&mut self, name: &str) -> Result<Vec<u8>, String> {
        match self.span(name) {
            Some(span) if span.end - span.start <= TABLE_BYTES => self.bytes(span),
            Some(_) => Err(format!("its {name} chunk is larger than {} MB", TABLE_BYTES >> 20)),
            None => Err(format!("it is cut short or damaged: it has no {name} chunk")),
        }
    }

    pub fn bytes(&mut self, span: Range<u64>) -> Result<Vec<u8>, String> {
        let mut bytes = vec![0; (span.end - span.start) as usize];
        (self.source.seek(SeekFrom::Start(span.start)).and_then(|_| self.source.read_exact(&mut bytes)))
            .map_err(|error| error.to_string())?;
        Ok(bytes)
    }
}
