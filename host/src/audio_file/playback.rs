//! A file at the engine's rate, looped if asked.

use foldback_protocol::{Hertz, Refusal};
use rubato::{
    Async, FixedAsync, Resampler, SincInterpolationParameters, WindowFunction,
    audioadapter_buffers::direct::InterleavedSlice,
};

use super::AudioFile;

/// Frames made at a time.
const CHUNK: usize = 1024;
const SINC_LENGTH: usize = 256;

/// Reads a file chunk by chunk. The loop is joined before resampling, so it has no seam.
pub struct Playback {
    file: AudioFile,
    conversion: Option<Conversion>,
    chunk: Vec<f32>,
}

struct Conversion {
    resampler: Async<f32>,
    input: Vec<f32>,
    /// Frames of the resampler's own delay that are still to be dropped.
    delay: usize,
    /// Frames that the file's samples so far will make, less those handed out.
    owed: f64,
}

impl Playback {
    pub const CHUNK_FRAMES: usize = CHUNK;

    pub fn new(file: AudioFile, rate: Hertz) -> Self {
        let channels = file.channels();
        let conversion = (file.rate() != rate).then(|| {
            let ratio = f64::from(rate.0) / f64::from(file.rate().0);
            let filter = SincInterpolationParameters::new(SINC_LENGTH, WindowFunction::BlackmanHarris2);
            let resampler = Async::new_sinc(ratio, 1.0, &filter, CHUNK, channels, FixedAsync::Output)
                .expect("both rates are positive");
            let input = vec![0.0; resampler.input_frames_max() * channels];
            Conversion { delay: resampler.output_delay(), resampler, input, owed: 0.0 }
        });
        Self { file, conversion, chunk: vec![0.0; CHUNK * channels] }
    }

    pub fn channels(&self) -> usize {
        self.file.channels()
    }

    /// The next interleaved samples, at most [`Self::CHUNK_FRAMES`] frames; none at the end.
    pub fn next_chunk(&mut self, looping: bool) -> Result<&[f32], Refusal> {
        let channels = self.channels();
        let Some(Conversion { resampler, input, delay, owed }) = &mut self.conversion else {
            let frames = read(&mut self.file, &mut self.chunk, looping)?;
            return Ok(&self.chunk[..frames * channels]);
        };
        let skipped = loop {
            let needed = resampler.input_frames_next();
            let frames = read(&mut self.file, &mut input[..needed * channels], looping)?;
            input[frames * channels..].fill(0.0);
            *owed += frames as f64 * resampler.resample_ratio();
            let from = InterleavedSlice::new(input, channels, needed).expect("sized for the most input");
            let mut to =
                InterleavedSlice::new_mut(&mut self.chunk, channels, CHUNK).expect("sized for a chunk");
            resampler.process_into_buffer(&from, &mut to, None).expect("both buffers fit");
            let skipped = CHUNK.min(*delay);
            *delay -= skipped;
            if skipped < CHUNK {
                break skipped;
            }
        };
        let frames = (CHUNK - skipped).min(owed.round() as usize);
        *owed -= frames as f64;
        Ok(&self.chunk[skipped * channels..][..frames * channels])
    }
}

fn read(file: &mut AudioFile, samples: &mut [f32], looping: bool) -> Result<usize, Refusal> {
    let mut frames = file.read(samples)?;
    // A file that opens holds at least one frame, so this ends.
    while looping && frames * file.channels() < samples.len() {
        file.rewind()?;
        frames += file.read(&mut samples[frames * file.channels()..])?;
    }
    Ok(frames)
}
