//! The blob of a `/meters` message.
//!
//! Its first byte is the length of one entry, so that entries can grow without breaking readers.
//! An entry is, big-endian: the track's id (u32; 0 is the solo bus), flags (u8; 1 is the clip
//! warning), then left and right peak and left and right RMS (i16 each, in hundredths of a dB).

use crate::{Decibels, TrackId};

/// Stands for the solo bus wherever a meter is named.
pub const SOLO_BUS: TrackId = TrackId(0);

const ENTRY_BYTES: usize = 13;

/// One meter at one moment, as amplitudes where 1 is full scale. A mono track fills both sides.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reading {
    /// The highest sample since the reading before.
    pub peak: [f32; 2],
    /// The level over about the last 100 ms.
    pub rms: [f32; 2],
    /// Whether the clip warning is lit.
    pub clip: bool,
}

impl Reading {
    /// Takes in a later reading without losing a peak or a warning.
    pub fn absorb(&mut self, later: &Self) {
        self.peak = [0, 1].map(|side| self.peak[side].max(later.peak[side]));
        self.rms = later.rms;
        self.clip |= later.clip;
    }
}

/// Packs readings into a blob.
pub fn encode(readings: impl IntoIterator<Item = (TrackId, Reading)>) -> Vec<u8> {
    let mut blob = vec![ENTRY_BYTES as u8];
    for (id, reading) in readings {
        blob.extend(id.0.to_be_bytes());
        blob.push(reading.clip.into());
        for amplitude in reading.peak.into_iter().chain(reading.rms) {
            blob.extend(((Decibels::from_gain(amplitude.into()).0 * 100.0).round() as i16).to_be_bytes());
        }
    }
    blob
}

/// Unpacks a blob. A malformed one gives as many readings as it holds whole.
pub fn decode(blob: &[u8]) -> impl Iterator<Item = (TrackId, Reading)> {
    let (length, entries) = match blob.split_first() {
        Some((&length, entries)) if usize::from(length) >= ENTRY_BYTES => (length.into(), entries),
        _ => (ENTRY_BYTES, &[][..]),
    };
    entries.chunks_exact(length).map(|entry| {
        let amplitude = |at: usize| {
            Decibels(f64::from(i16::from_be_bytes([entry[at], entry[at + 1]])) / 100.0).to_gain() as f32
        };
        let id = TrackId(u32::from_be_bytes([entry[0], entry[1], entry[2], entry[3]]));
        (id, Reading { peak: [5, 7].map(amplitude), rms: [9, 11].map(amplitude), clip: entry[4] & 1 == 1 })
    })
}
