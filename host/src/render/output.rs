//! The rendered file: 32-bit float WAV, written in whole blocks.

use std::{
    fs::{self, File},
    io::{self, Seek, Write},
    path::{Path, PathBuf},
};

use foldback_protocol::{Code, Frames, Hertz, Refusal};

use crate::storage::disk_error;

const HEADER_BYTES: u32 = 58;

/// Takes the place of an earlier file only once it is whole.
pub struct Output {
    file: File,
    path: PathBuf,
    /// What is being written; `None` for something that cannot be replaced, such as `/dev/null`.
    part: Option<PathBuf>,
    rate: Hertz,
    channels: u16,
    frames: Frames,
}

impl Output {
    pub fn create(path: &Path, rate: Hertz, channels: u16) -> Result<Self, Refusal> {
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let part = (path.is_file() || !path.exists()).then(|| path.with_added_extension("part"));
        let file = File::create(part.as_ref().unwrap_or(&path))
            .map_err(|error| disk_error("write", &path, &error))?;
        let mut output = Self { file, path, part, rate, channels, frames: Frames(0) };
        output.write_header().map_err(|error| disk_error("write", &output.path, &error))?;
        Ok(output)
    }

    /// A WAV file counts its bytes in 32 bits.
    pub fn check_fits(&self, frames: Frames) -> Result<(), Refusal> {
        let most = Frames(u64::from(u32::MAX - HEADER_BYTES) / (4 * u64::from(self.channels)));
        if frames > most {
            let (channels, seconds) = (self.channels, self.rate.duration_of(most).as_secs());
            return Err(Code::Limit
                .because(format!("a WAV file holds 4 GB, which is {seconds} s of {channels} channels")));
        }
        Ok(())
    }

    pub fn frames(&self) -> Frames {
        self.frames
    }

    /// The samples are left in the file's byte order.
    pub fn write(&mut self, samples: &mut [f32]) -> Result<(), Refusal> {
        self.frames = self.frames + Frames((samples.len() / usize::from(self.channels)) as u64);
        self.check_fits(self.frames)?;
        samples.iter_mut().for_each(|sample| *sample = f32::from_bits(sample.to_bits().to_le()));
        self.file
            .write_all(bytemuck::cast_slice(samples))
            .map_err(|error| disk_error("write", &self.path, &error))
    }

    pub fn finish(mut self) -> Result<(), Refusal> {
        let finished = self
            .write_header()
            .and_then(|()| self.part.iter().try_for_each(|part| fs::rename(part, &self.path)));
        finished.map_err(|error| disk_error("write", &self.path, &error))
    }

    fn write_header(&mut self) -> io::Result<()> {
        const FLOAT: u16 = 3;
        let (frames, frame_bytes) = (self.frames.0 as u32, 4 * self.channels);
        let bytes = frames * u32::from(frame_bytes);
        let header: [&[u8]; 16] = [
            b"RIFF",
            &(HEADER_BYTES - 8 + bytes).to_le_bytes(),
            b"WAVEfmt ",
            &18_u32.to_le_bytes(),
            &FLOAT.to_le_bytes(),
            &self.channels.to_le_bytes(),
            &self.rate.0.to_le_bytes(),
            &(self.rate.0 * u32::from(frame_bytes)).to_le_bytes(),
            &frame_bytes.to_le_bytes(),
            &32_u16.to_le_bytes(),
            &0_u16.to_le_bytes(),
            b"fact",
            &4_u32.to_le_bytes(),
            &frames.to_le_bytes(),
            b"data",
            &bytes.to_le_bytes(),
        ];
        self.file.rewind()?;
        self.file.write_all(&header.concat())
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        // After a finished render there is nothing by this name.
        let _ = self.part.as_ref().map(fs::remove_file);
    }
}
