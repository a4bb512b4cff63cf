//! A WAV file that grows, and is whole up to the last time that its header was written.
//!
//! It has room for RF64's `ds64` chunk (EBU Tech 3306), and becomes that when it passes 4 GB.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom, Write},
    path::Path,
};

use foldback_protocol::Hertz;

const HEADER_BYTES: u64 = 94;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Float,
    /// What is above full scale is clipped.
    Integer24,
}

pub struct WavWriter {
    file: File,
    format: Format,
    rate: Hertz,
    channels: u16,
    frames: u64,
}

impl WavWriter {
    pub fn create(path: &Path, format: Format, rate: Hertz, channels: u16) -> io::Result<Self> {
        let mut writer = Self { file: File::create_new(path)?, format, rate, channels, frames: 0 };
        writer.declare(0).map(|()| writer)
    }

    fn frame_bytes(&self) -> u64 {
        u64::from(self.channels) * if self.format == Format::Float { 4 } else { 3 }
    }

    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// A mono file takes the left side.
    pub fn append(&mut self, frames: &[[f32; 2]]) -> io::Result<()> {
        const FULL_SCALE: f32 = 8_388_608.0;
        let mut bytes = Vec::with_capacity(frames.len() * 8);
        for sample in frames.iter().flat_map(|frame| &frame[..self.channels.into()]) {
            match self.format {
                Format::Float => bytes.extend(sample.to_le_bytes()),
                Format::Integer24 => bytes.extend(
                    &((sample * FULL_SCALE).round().clamp(-FULL_SCALE, FULL_SCALE - 1.0) as i32)
                        .to_le_bytes()[..3],
                ),
            }
        }
        self.file.seek(SeekFrom::Start(HEADER_BYTES + self.frames * self.frame_bytes()))?;
        self.file.write_all(&bytes).map(|()| self.frames += frames.len() as u64)
    }

    /// Cuts it to a length that it has. That needs no room on the disk.
    pub fn finish(mut self, frames: u64) -> io::Result<()> {
        let end = HEADER_BYTES + frames * self.frame_bytes();
        self.declare(frames)?;
        self.file.set_len(end)?;
        // A chunk has an even length.
        self.file.set_len(end.next_multiple_of(2))?;
        self.file.sync_all()
    }

    /// Has the header say that there are so many frames.
    pub fn declare(&mut self, frames: u64) -> io::Result<()> {
        let (frame_bytes, bytes) = (self.frame_bytes(), frames * self.frame_bytes());
        let whole = HEADER_BYTES - 8 + bytes.next_multiple_of(2);
        let is_large = whole > u32::MAX.into();
        let short = |count: u64| if is_large { u32::MAX } else { count as u32 }.to_le_bytes();
        let long = |count: u64| if is_large { count } else { 0 }.to_le_bytes();
        let (tag, bits): (u16, u16) = if self.format == Format::Float { (3, 32) } else { (1, 24) };
        let header: [&[u8]; 23] = [
            if is_large { b"RF64" } else { b"RIFF" },
            &short(whole),
            b"WAVE",
            if is_large { b"ds64" } else { b"JUNK" },
            &28_u32.to_le_bytes(),
            &long(whole),
            &long(bytes),
            &long(frames),
            &0_u32.to_le_bytes(),
            b"fmt ",
            &18_u32.to_le_bytes(),
            &tag.to_le_bytes(),
            &self.channels.to_le_bytes(),
            &self.rate.0.to_le_bytes(),
            &(self.rate.0 * frame_bytes as u32).to_le_bytes(),
            &(frame_bytes as u16).to_le_bytes(),
            &bits.to_le_bytes(),
            &0_u16.to_le_bytes(),
            b"fact",
            &4_u32.to_le_bytes(),
            &short(frames),
            b"data",
            &short(bytes),
        ];
        self.file.rewind()?;
        self.file.write_all(&header.concat())
    }
}

#[cfg(test)]
mod tests {
    use std::{process::Command, time::Duration};

    use super::*;
    use crate::audio_file::AudioFile;

    #[test]
    fn past_4_gb_it_is_rf64_whose_length_sox_agrees_with() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("long.wav");
        let mut writer = WavWriter::create(&path, Format::Float, Hertz(48_000), 2).unwrap();
        // The gap takes no room on the disk.
        writer.frames = 600_000_000;
        writer.append(&[[0.25, -0.5]]).unwrap();
        writer.finish(600_000_001).unwrap();
        // Given the file itself, SoX would search the whole gap for more chunks.
        let length = Command::new("sh")
            .args(["-c", r#"head -c 4096 "$0" | soxi -s -"#])
            .arg(&path)
            .output()
            .unwrap()
            .stdout;
        assert_eq!(String::from_utf8_lossy(&length).trim(), "600000001");
        let (mut file, mut last) = (AudioFile::open(&path).unwrap(), [0.0; 4]);
        file.seek(Duration::from_secs(12_500)).unwrap();
        assert_eq!((file.read(&mut last).unwrap(), last), (1, [0.25, -0.5, 0.0, 0.0]));
    }
}
