//! Decoding WAV, AIFF, FLAC, MP3 and Ogg Vorbis.

use std::{
    fs::File,
    io::ErrorKind::UnexpectedEof,
    path::{Path, PathBuf},
    time::Duration,
};

use foldback_protocol::{Code, Frames, Hertz, Refusal};
use symphonia::core::{
    codecs::audio::{AudioDecoder, AudioDecoderOptions},
    errors::Error,
    formats::{FormatOptions, FormatReader, SeekMode, SeekTo, TrackType, probe::Hint},
    io::{MediaSourceStream, MediaSourceStreamOptions},
    meta::MetadataOptions,
    units::Timestamp,
};

const RATES: std::ops::RangeInclusive<u32> = 1_000..=768_000;

/// An audio file, read from start to end as interleaved samples at its own rate.
pub struct AudioFile {
    path: PathBuf,
    format: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track: u32,
    rate: Hertz,
    channels: usize,
    frames: Option<Frames>,
    /// The packet decoded last, and how many of its samples have been read.
    packet: Vec<f32>,
    taken: usize,
}

impl AudioFile {
    /// Opens a file and decodes its start, so that success means that it plays.
    pub fn open(path: &Path) -> Result<Self, Refusal> {
        Self::check(path)
            .map_err(|cause| Code::Invalid.because(format!("cannot read {}: {cause}", path.display())))
    }

    /// Like [`AudioFile::open`], but gives only the cause, for a file known by another name.
    pub fn check(path: &Path) -> Result<Self, String> {
        let source = File::open(path).map_err(|error| error.to_string())?;
        let stream = MediaSourceStream::new(Box::new(source), MediaSourceStreamOptions::default());
        let format = symphonia::default::get_probe()
            .probe(&Hint::new(), stream, FormatOptions::default(), MetadataOptions::default())
            .map_err(|error| {
                format!("it is not a WAV, AIFF, FLAC, MP3 or Ogg Vorbis file that can be read ({error})")
            })?;
        let track = format.default_track(TrackType::Audio).ok_or("it has no audio track")?;
        let codec =
            track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or("its codec is unknown")?;
        let decoder = symphonia::default::get_codecs()
            .make_audio_decoder(codec, &AudioDecoderOptions::default())
            .map_err(|_| "its codec is not PCM, FLAC, MP3 or Vorbis")?;
        let rate =
            codec.sample_rate.filter(|rate| RATES.contains(rate)).ok_or("its sample rate makes no sense")?;
        let (track, frames) = (track.id, track.num_frames.map(Frames));
        let (path, rate) = (path.to_owned(), Hertz(rate));
        let mut file =
            Self { path, format, decoder, track, rate, channels: 0, frames, packet: Vec::new(), taken: 0 };
        file.decode_packet().map_err(|error| error.to_string())?.ok_or("it holds no sound")?;
        Ok(file)
    }

    pub fn rate(&self) -> Hertz {
        self.rate
    }

    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The length that the header gives, if it gives one.
    pub fn frames(&self) -> Option<Frames> {
        self.frames
    }

    /// Fills `samples`, or as many as are left. Returns the number of frames.
    pub fn read(&mut self, samples: &mut [f32]) -> Result<usize, Refusal> {
        let mut filled = 0;
        while filled < samples.len() {
            if self.taken == self.packet.len()
                && self.decode_packet().map_err(|error| self.failure(&error))?.is_none()
            {
                break;
            }
            let count = (samples.len() - filled).min(self.packet.len() - self.taken);
            samples[filled..][..count].copy_from_slice(&self.packet[self.taken..][..count]);
            filled += count;
            self.taken += count;
        }
        Ok(filled / self.channels)
    }

    /// Goes back to the start. Reopening is exact in every format, which seeking is not.
    pub fn rewind(&mut self) -> Result<(), Refusal> {
        let reopened = Self::open(&self.path)?;
        if (reopened.rate, reopened.channels) != (self.rate, self.channels) {
            return Err(self.failure(&"it was replaced while it played"));
        }
        *self = reopened;
        Ok(())
    }

    /// Moves a freshly opened file to `time`.
    pub fn seek(&mut self, time: Duration) -> Result<(), Refusal> {
        // These formats count time in frames.
        let wanted = self.rate.frames_in(time).0 as i64;
        if wanted == 0 {
            return Ok(());
        }
        let to = SeekTo::Timestamp { ts: Timestamp::new(wanted), track_id: self.track };
        self.format.seek(SeekMode::Accurate, to).map_err(|error| self.failure(&error))?;
        self.decoder.reset();
        while let Some(start) = self.decode_packet().map_err(|error| self.failure(&error))? {
            self.taken = ((wanted - start).max(0) as usize * self.channels).min(self.packet.len());
            if self.taken < self.packet.len() {
                break;
            }
        }
        Ok(())
    }

    /// Returns the frame at which the new packet starts, or `None` at the end. A file that is cut
    /// short ends there, and a packet that does not decode is skipped.
    fn decode_packet(&mut self) -> Result<Option<i64>, Error> {
        loop {
            let packet = match self.format.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.track => packet,
                Ok(Some(_)) => continue,
                Ok(None) | Err(Error::ResetRequired) => return Ok(None),
                Err(Error::IoError(error)) if error.kind() == UnexpectedEof => return Ok(None),
                Err(error) => return Err(error),
            };
            match self.decoder.decode(&packet) {
                Ok(audio)
                    if !audio.is_empty() && (self.channels == 0 || self.channels == audio.num_planes()) =>
                {
                    self.channels = audio.num_planes();
                    audio.copy_to_vec_interleaved(&mut self.packet);
                    self.taken = 0;
                    return Ok(Some(packet.pts.get() + packet.trim_start.get() as i64));
                }
                Ok(_) | Err(Error::DecodeError(_) | Error::IoError(_)) => {}
                Err(error) => return Err(error),
            }
        }
    }

    fn failure(&self, cause: &dyn std::fmt::Display) -> Refusal {
        Code::Failed.because(format!("cannot read {}: {cause}", self.path.display()))
    }
}
