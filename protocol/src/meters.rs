//! The blob of a `/meters` message.
//!
//! Its first byte is the length of one entry, so that entries can grow without breaking readers.
//! An entry is, big-endian: the track's id (u32; 0 is the solo bus), flags (u8; 1 is the clip
//! warning), then left and right peak and left and right RMS (i16 each, in hundredths of a dB),
//! the level that drives the compressor, and the reduction of gate, compressor and inserts (likewise).

use crate::{Decibels, TrackId};

/// Stands for the solo bus wherever a meter is named.
pub const SOLO_BUS: TrackId = TrackId(0);

const ENTRY_BYTES: usize = 21;

/// One meter at one moment, as amplitudes where 1 is full scale. A mono track fills both sides.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Reading {
    /// The highest sample since the reading before.
    pub peak: [f32; 2],
    /// The level over about the last 100 ms.
    pub rms: [f32; 2],
    /// The peak that drives the compressor, while that is on.
    pub key: f32,
    /// In dB, the most that the gate, the compressor and any insert have turned the sound down.
    pub reduction: [f32; 3],
    /// Whether the clip warning is lit.
    pub clip: bool,
}

impl Reading {
    /// Takes in a later reading without losing a peak or a warning.
    pub fn absorb(&mut self, later: &Self) {
        self.peak = [0, 1].map(|side| self.peak[side].max(later.peak[side]));
        self.key = self.key.max(later.key);
        self.reduction = [0, 1, 2].map(|stage| self.reduction[stage].max(later.reduction[stage]));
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
        let amplitudes = reading.peak.into_iter().chain(reading.rms).chain([reading.key]);
        for level in
            amplitudes.map(|gain| Decibels::from_gain(gain.into()).0).chain(reading.reduction.map(f64::from))
        {
            blob.extend(((level * 100.0).round() as i16).to_be_bytes());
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
        let level = |at: usize| f32::from(i16::from_be_bytes([entry[at], entry[at + 1]])) / 100.0;
        let amplitude = |at| Decibels(level(at).into()).to_gain() as f32;
        let reading = Reading {
            peak: [5, 7].map(amplitude),
            rms: [9, 11].map(amplitude),
            key: amplitude(13),
            reduction: [15, 17, 19].map(level),
            clip: entry[4] & 1 == 1,
        };
        (TrackId(u32::from_be_bytes([entry[0], entry[1], entry[2], entry[3]])), reading)
    })
}

/// Bands in a `/spectrum` blob. Each is a byte: its level in half decibels below full scale.
pub const SPECTRUM_BANDS: usize = 120;

/// The frequency in Hz at a place along the spectrum, from 0 at 20 Hz to 1 at 20 kHz.
pub fn frequency_at(place: f64) -> f64 {
    20.0 * 1000_f64.powf(place)
}
