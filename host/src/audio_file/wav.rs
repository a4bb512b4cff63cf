//! Uncompressed WAV and RF64.
//!
//! Symphonia stops at the 18 to 26 channels that have speaker positions, and hound has no RF64 or
//! 64-bit float. A desk's multitrack recording needs all three.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
};

use foldback_protocol::{Frames, Hertz};

use super::file::{Header, Reader};

const INTEGER: u16 = 1;
const FLOAT: u16 = 3;
const EXTENSIBLE: u16 = 0xFFFE;
const MOST_CHANNELS: usize = 1024;

pub struct Wav {
    file: File,
    format: Format,
    frames: u64,
    left: u64,
    bytes: Vec<u8>,
}

#[derive(Clone, Copy)]
struct Format {
    rate: Hertz,
    channels: usize,
    tag: u16,
    /// Bytes in a sample. Narrower samples sit at the top, so their own width does not matter.
    width: usize,
}

impl Format {
    fn parse(chunk: &[u8; 26]) -> Self {
        let short = |at: usize| u16::from_le_bytes([chunk[at], chunk[at + 1]]);
        let channels = usize::from(short(2));
        Self {
            rate: Hertz(u32::from(short(4)) | u32::from(short(6)) << 16),
            channels,
            tag: if short(0) == EXTENSIBLE { short(24) } else { short(0) },
            width: usize::from(short(12)) / channels.max(1),
        }
    }

    fn frame_bytes(self) -> u64 {
        (self.channels * self.width) as u64
    }
}

impl Wav {
    /// `None` if the file is something else, or a WAV file with a codec.
    pub fn open(mut file: File) -> Result<Option<Self>, String> {
        let mut start = [0; 12];
        if file.read_exact(&mut start).is_err()
            || !matches!((&start[..4], &start[8..]), (b"RIFF" | b"RF64" | b"BW64", b"WAVE"))
        {
            return Ok(None);
        }
        let (format, bytes) = find_sound(&mut file).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => "it is cut short before its sound begins".to_owned(),
            _ => error.to_string(),
        })?;
        let Some(format) =
            format.filter(|format| matches!((format.tag, format.width), (INTEGER, 1..=4) | (FLOAT, 4 | 8)))
        else {
            return Ok(None);
        };
        if !(1..=MOST_CHANNELS).contains(&format.channels) {
            return Err(format!("it has {} channels; the most is {MOST_CHANNELS}", format.channels));
        }
        match bytes / format.frame_bytes() {
            0 => Err("it holds no sound".to_owned()),
            frames => Ok(Some(Self { file, format, frames, left: frames, bytes: Vec::new() })),
        }
    }
}

/// Walks the chunks up to the start of the sound. Returns the format, and the sound's size.
fn find_sound(file: &mut File) -> io::Result<(Option<Format>, u64)> {
    let (mut format, mut long_size) = (None, None);
    loop {
        let mut head = [0; 8];
        file.read_exact(&mut head)?;
        let (size, start) =
            (u32::from_le_bytes([head[4], head[5], head[6], head[7]]), file.stream_position()?);
        if &head[..4] == b"data" {
            // A recorder that was cut off, or wrote to a pipe, could not fill in the size.
            let stated =
                if size == u32::MAX { long_size } else { Some(size.into()) }.filter(|&size| size > 0);
            return Ok((
                format,
                file.metadata()?.len().saturating_sub(start).min(stated.unwrap_or(u64::MAX)),
            ));
        }
        let mut body = [0; 26];
        file.read_exact(&mut body[..26.min(size as usize)])?;
        match &head[..4] {
            b"fmt " => format = Some(Format::parse(&body)),
            b"ds64" => long_size = body[8..].first_chunk().copied().map(u64::from_le_bytes),
            _ => {}
        }
        file.seek(SeekFrom::Start(start + u64::from(size).next_multiple_of(2)))?;
    }
}

fn convert<const WIDTH: usize>(bytes: &[u8], samples: &mut [f32], read: impl Fn([u8; WIDTH]) -> f32) {
    samples.iter_mut().zip(bytes.as_chunks().0).for_each(|(sample, bytes)| *sample = read(*bytes));
}

impl Reader for Wav {
    fn header(&self) -> Header {
        Header { rate: self.format.rate, channels: self.format.channels, frames: Some(Frames(self.frames)) }
    }

    fn read(&mut self, samples: &mut [f32]) -> Result<usize, String> {
        let Format { channels, tag, width, .. } = self.format;
        let frames = self.left.min((samples.len() / channels) as u64) as usize;
        self.left -= frames as u64;
        let samples = &mut samples[..frames * channels];
        if (tag, width) == (FLOAT, 4) && cfg!(target_endian = "little") {
            return self
                .file
                .read_exact(bytemuck::cast_slice_mut(samples))
                .map(|()| frames)
                .map_err(|error| error.to_string());
        }
        self.bytes.resize(samples.len() * width, 0);
        self.file.read_exact(&mut self.bytes).map_err(|error| error.to_string())?;
        let whole = |bytes| i32::from_le_bytes(bytes) as f32 / 2_147_483_648.0;
        match (tag, width) {
            (FLOAT, 4) => convert(&self.bytes, samples, f32::from_le_bytes),
            (FLOAT, _) => convert(&self.bytes, samples, |bytes| f64::from_le_bytes(bytes) as f32),
            (_, 1) => convert(&self.bytes, samples, |[unsigned]| whole([0, 0, 0, unsigned ^ 0x80])),
            (_, 2) => convert(&self.bytes, samples, |[low, high]| whole([0, 0, low, high])),
            (_, 3) => convert(&self.bytes, samples, |[low, middle, high]| whole([0, low, middle, high])),
            _ => convert(&self.bytes, samples, whole),
        }
        Ok(frames)
    }

    fn seek(&mut self, frame: Frames) -> Result<(), String> {
        let skipped = frame.0.min(self.left);
        self.left -= skipped;
        self.file
            .seek_relative((skipped * self.format.frame_bytes()) as i64)
            .map_err(|error| error.to_string())
    }
}
