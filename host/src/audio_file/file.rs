//! An audio file of any format.

use std::{
    fs::File,
    path::{Path, PathBuf},
    time::Duration,
};

use foldback_protocol::{Code, Frames, Hertz, Refusal};

use super::{coded::Coded, wav::Wav};

const RATES: std::ops::RangeInclusive<u32> = 1_000..=768_000;

/// What a file says about itself.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Header {
    pub rate: Hertz,
    pub channels: usize,
    /// `None` if it does not say.
    pub frames: Option<Frames>,
}

/// Reads one family of formats. An error is only the cause.
pub trait Reader: Send {
    fn header(&self) -> Header;

    /// Fills `samples`, or as many as are left. Returns the number of frames.
    fn read(&mut self, samples: &mut [f32]) -> Result<usize, String>;

    /// Moves a freshly opened file to a frame.
    fn seek(&mut self, frame: Frames) -> Result<(), String>;
}

/// An audio file, read from start to end as interleaved samples at its own rate.
pub struct AudioFile {
    path: PathBuf,
    reader: Box<dyn Reader>,
}

impl AudioFile {
    /// Opens a file and looks at its start, so that success means that it plays.
    pub fn open(path: &Path) -> Result<Self, Refusal> {
        Self::check(path).map_err(|cause| unreadable(path, &cause))
    }

    /// Like [`AudioFile::open`], but gives only the cause, for a file known by another name.
    pub fn check(path: &Path) -> Result<Self, String> {
        let open = || File::open(path).map_err(|error| error.to_string());
        let reader: Box<dyn Reader> = match Wav::open(open()?)? {
            Some(wav) => Box::new(wav),
            None => Box::new(Coded::open(open()?)?),
        };
        if !RATES.contains(&reader.header().rate.0) {
            return Err(format!("its sample rate of {} Hz makes no sense", reader.header().rate.0));
        }
        Ok(Self { path: path.to_owned(), reader })
    }

    pub fn rate(&self) -> Hertz {
        self.reader.header().rate
    }

    pub fn channels(&self) -> usize {
        self.reader.header().channels
    }

    /// The length that the header gives, if it gives one.
    pub fn frames(&self) -> Option<Frames> {
        self.reader.header().frames
    }

    /// Fills `samples`, or as many as are left. Returns the number of frames.
    pub fn read(&mut self, samples: &mut [f32]) -> Result<usize, Refusal> {
        self.reader.read(samples).map_err(|cause| unreadable(&self.path, &cause))
    }

    /// Goes back to the start. Reopening is exact in every format, which seeking is not.
    pub fn rewind(&mut self) -> Result<(), Refusal> {
        let reopened = Self::open(&self.path)?;
        if (reopened.rate(), reopened.channels()) != (self.rate(), self.channels()) {
            return Err(unreadable(&self.path, "it was replaced while it played"));
        }
        *self = reopened;
        Ok(())
    }

    /// Moves a freshly opened file to `time`.
    pub fn seek(&mut self, time: Duration) -> Result<(), Refusal> {
        match self.rate().frames_in(time) {
            Frames(0) => Ok(()),
            frame => self.reader.seek(frame).map_err(|cause| unreadable(&self.path, &cause)),
        }
    }
}

fn unreadable(path: &Path, cause: &str) -> Refusal {
    Code::Invalid.because(format!("cannot read {}: {cause}", path.display()))
}
