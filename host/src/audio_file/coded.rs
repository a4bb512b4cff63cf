//! AIFF, FLAC, MP3, Ogg Vorbis and companded WAV, through Symphonia.

use std::{fs::File, io::ErrorKind::UnexpectedEof};

use foldback_protocol::{Frames, Hertz};
use symphonia::core::{
    codecs::audio::{AudioDecoder, AudioDecoderOptions},
    errors::{Error, SeekErrorKind},
    formats::{FormatOptions, FormatReader, SeekMode, SeekTo, TrackType, probe::Hint},
    io::{MediaSourceStream, MediaSourceStreamOptions},
    meta::MetadataOptions,
    units::Timestamp,
};

use super::file::{Header, Reader};

pub struct Coded {
    format: Box<dyn FormatReader>,
    stream: Stream,
    channels: usize,
    /// The packet decoded last, and how many of its samples have been read.
    packet: Vec<f32>,
    taken: usize,
    is_past_end: bool,
}

/// The audio track. In a chained Ogg file, one follows another.
struct Stream {
    id: u32,
    decoder: Box<dyn AudioDecoder>,
    rate: Hertz,
    frames: Option<Frames>,
}

impl Stream {
    fn of(format: &dyn FormatReader) -> Result<Self, String> {
        let track = format.default_track(TrackType::Audio).ok_or("it has no audio track")?;
        let codec =
            track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or("its codec is unknown")?;
        let decoder = symphonia::default::get_codecs()
            .make_audio_decoder(codec, &AudioDecoderOptions::default())
            .map_err(|_| "its codec is not PCM, FLAC, MP3 or Vorbis")?;
        Ok(Self {
            id: track.id,
            decoder,
            rate: Hertz(codec.sample_rate.unwrap_or(0)),
            frames: track.num_frames.map(Frames),
        })
    }
}

impl Coded {
    pub fn open(file: File) -> Result<Self, String> {
        let source = MediaSourceStream::new(Box::new(file), MediaSourceStreamOptions::default());
        let format = symphonia::default::get_probe()
            .probe(&Hint::new(), source, FormatOptions::default(), MetadataOptions::default())
            .map_err(|error| {
                let is_unknown = matches!(error, Error::Unsupported(what) if what.contains("(probe)"));
                let detail = if is_unknown { String::new() } else { format!(" ({error})") };
                format!("it is not a WAV, AIFF, FLAC, MP3 or Ogg Vorbis file that can be read{detail}")
            })?;
        let mut file = Self {
            stream: Stream::of(&*format)?,
            format,
            channels: 0,
            packet: Vec::new(),
            taken: 0,
            is_past_end: false,
        };
        file.decode_packet()?.ok_or("it holds no sound")?;
        Ok(file)
    }

    /// Returns the frame at which the new packet starts, or `None` at the end. A file that is cut
    /// short ends there, and a packet that does not decode is skipped.
    fn decode_packet(&mut self) -> Result<Option<i64>, String> {
        while !self.is_past_end {
            let packet = match self.format.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.stream.id => packet,
                Ok(Some(_)) => continue,
                Ok(None) => break,
                Err(Error::IoError(error)) if error.kind() == UnexpectedEof => break,
                Err(Error::ResetRequired) => {
                    let next = Stream::of(&*self.format)?;
                    if std::mem::replace(&mut self.stream, next).rate != self.stream.rate {
                        return Err("its sample rate changes partway".to_owned());
                    }
                    continue;
                }
                Err(error) => return Err(error.to_string()),
            };
            match self.stream.decoder.decode(&packet) {
                Ok(audio) if audio.is_empty() => {}
                Ok(audio) if ![0, audio.num_planes()].contains(&self.channels) => {
                    return Err("its number of channels changes partway".to_owned());
                }
                Ok(audio) => {
                    self.channels = audio.num_planes();
                    audio.copy_to_vec_interleaved(&mut self.packet);
                    self.taken = 0;
                    return Ok(Some(packet.pts.get() + packet.trim_start.get() as i64));
                }
                Err(Error::DecodeError(_) | Error::IoError(_)) => {}
                Err(error) => return Err(error.to_string()),
            }
        }
        Ok(None)
    }
}

impl Reader for Coded {
    fn header(&self) -> Header {
        Header { rate: self.stream.rate, channels: self.channels, frames: self.stream.frames }
    }

    fn read(&mut self, samples: &mut [f32]) -> Result<usize, String> {
        let mut filled = 0;
        while filled < samples.len() && (self.taken < self.packet.len() || self.decode_packet()?.is_some()) {
            let count = (samples.len() - filled).min(self.packet.len() - self.taken);
            samples[filled..][..count].copy_from_slice(&self.packet[self.taken..][..count]);
            filled += count;
            self.taken += count;
        }
        Ok(filled / self.channels)
    }

    fn seek(&mut self, frame: Frames) -> Result<(), String> {
        // These formats count time in frames.
        let wanted = frame.0 as i64;
        self.taken = self.packet.len();
        match self.format.seek(
            SeekMode::Accurate,
            SeekTo::Timestamp { ts: Timestamp::new(wanted), track_id: self.stream.id },
        ) {
            Ok(_) => self.stream.decoder.reset(),
            Err(Error::SeekError(SeekErrorKind::OutOfRange)) => self.is_past_end = true,
            Err(Error::IoError(error)) if error.kind() == UnexpectedEof => self.is_past_end = true,
            Err(error) => return Err(error.to_string()),
        }
        while let Some(start) = self.decode_packet()? {
            self.taken = ((wanted - start).max(0) as usize * self.channels).min(self.packet.len());
            if self.taken < self.packet.len() {
                break;
            }
        }
        Ok(())
    }
}
