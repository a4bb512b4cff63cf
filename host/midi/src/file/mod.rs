//! Standard MIDI Files, read as players really meet them.
//!
//! `midly` ends running status at a meta or SysEx event, as the standard says, and so loses the
//! rest of a track in files that other players accept.

mod cursor;
mod track;

use std::{fs::File, io::Read, ops::Range, path::Path, time::Duration};

pub use cursor::Cursor;
use foldback_protocol::limits;

use self::track::{Event, Track};
use crate::bytes::Bytes;

/// In seconds a quarter note, until a file sets its own.
const FIRST_TEMPO: f64 = 0.5;
/// In seconds. A few bytes can claim centuries.
const LONGEST: f64 = 1e6;

/// A file's messages, in the order and at the times that they are played.
#[derive(Debug, Default)]
pub struct Song {
    events: Vec<(Duration, Range<u32>)>,
    bytes: Vec<u8>,
    length: Duration,
}

/// What a tick is.
#[derive(Clone, Copy)]
enum Division {
    OfQuarter(f64),
    OfSecond(f64),
}

impl Division {
    fn read([high, low]: [u8; 2]) -> Option<Self> {
        match high.cast_signed() {
            0.. => {
                Some(Self::OfQuarter(u16::from_be_bytes([high, low]).into())).filter(|_| high > 0 || low > 0)
            }
            _ if low == 0 => None,
            -29 => Some(Self::OfSecond(30_000.0 / 1001.0 * f64::from(low))),
            frames => Some(Self::OfSecond(-f64::from(frames) * f64::from(low))),
        }
    }

    fn seconds(self, ticks: u64, tempo: f64) -> f64 {
        match self {
            Self::OfQuarter(parts) => ticks as f64 * tempo / parts,
            Self::OfSecond(parts) => ticks as f64 / parts,
        }
    }
}

impl Song {
    /// Reads a file. An error completes "it cannot be played: …".
    pub fn open(path: &Path) -> Result<Self, String> {
        let mut bytes = Vec::new();
        let read =
            File::open(path).and_then(|file| file.take(limits::MIDI_FILE_BYTES + 1).read_to_end(&mut bytes));
        if read.map_err(|error| error.to_string())? as u64 > limits::MIDI_FILE_BYTES {
            return Err(format!("it is larger than the limit of {} MB", limits::MIDI_FILE_BYTES >> 20));
        }
        Self::parse(&bytes)
    }

    /// Reads a file's bytes.
    pub fn parse(file: &[u8]) -> Result<Self, String> {
        // A RIFF or a MacBinary wrapper may come first.
        let start = file.windows(4).take(1024).position(|window| window == b"MThd");
        let mut rest = Bytes(
            &file[start.ok_or(if file.is_empty() { "it is empty" } else { "it is not a MIDI file" })?..],
        );
        let mut header = chunk(&mut rest).map(|(_, header)| Bytes(header)).unwrap_or(Bytes(&[]));
        let (Some(format), Some(count), Some(division)) = (header.u16(), header.u16(), header.array()) else {
            return Err("its header is cut short".to_owned());
        };
        let division = Division::read(division).ok_or("its header gives a tick no length")?;
        if format > 2 {
            return Err(format!("it is of type {format}, and only 0, 1 and 2 exist"));
        }
        let (mut song, mut tracks) = (Self::default(), Vec::new());
        while let Some((name, body)) = chunk(&mut rest) {
            if name == *b"MTrk" {
                tracks.push(
                    Track::read(body, &mut song.bytes)
                        .map_err(|cause| format!("track {} {cause}", tracks.len() + 1))?,
                );
            }
        }
        if tracks.is_empty() || tracks.len() < count.into() && !rest.0.is_empty() {
            return Err(format!("it is cut short in track {}", tracks.len() + 1));
        }
        let together = if format == 2 { 1 } else { tracks.len() };
        tracks.chunks_mut(together).try_for_each(|tracks| song.append(tracks, division))?;
        Ok(song)
    }

    /// To the end of the last track.
    pub fn length(&self) -> Duration {
        self.length
    }

    /// Every message with its time.
    pub fn messages(&self) -> impl Iterator<Item = (Duration, &[u8])> {
        (0..self.events.len()).filter_map(|index| self.message(index))
    }

    fn message(&self, index: usize) -> Option<(Duration, &[u8])> {
        let (time, place) = self.events.get(index)?;
        Some((*time, &self.bytes[place.start as usize..place.end as usize]))
    }

    /// Adds tracks that play together, after all that there is.
    fn append(&mut self, tracks: &mut [Track], division: Division) -> Result<(), String> {
        let mut events: Vec<_> = tracks.iter_mut().flat_map(|track| std::mem::take(&mut track.0)).collect();
        events.sort_by_key(|(tick, _)| *tick);
        // Each time is counted from the last change of tempo, so that no rounding adds up.
        let (mut tempo, mut since) = (FIRST_TEMPO, (0, self.length.as_secs_f64()));
        for (tick, event) in events {
            let seconds = since.1 + division.seconds(tick - since.0, tempo);
            if seconds > LONGEST {
                return Err("it lasts more than a million seconds".to_owned());
            }
            self.length = Duration::from_secs_f64(seconds);
            match event {
                Event::Message(place) => self.events.push((self.length, place)),
                Event::Tempo(microseconds) => {
                    (tempo, since) = (f64::from(microseconds) / 1e6, (tick, seconds))
                }
                Event::End => {}
            }
        }
        Ok(())
    }
}

/// Takes nothing unless the chunk is whole.
fn chunk<'a>(rest: &mut Bytes<'a>) -> Option<([u8; 4], &'a [u8])> {
    let mut after = *rest;
    let (name, length) = (after.array()?, after.u32()?);
    let body = after.take(length as usize)?;
    *rest = after;
    Some((name, body))
}

#[cfg(test)]
pub mod tests;
