//! Follows an input whose clock is not the output's, by resampling it very slightly.

use rubato::{
    Adjustable, Async, FixedAsync, Resampler, Resizable, SincInterpolationParameters, WindowFunction,
    audioadapter_buffers::direct::InterleavedSlice,
};

use super::callback::CHUNK;

/// The most that the rate is bent: 1.7 cents, and ten times a crystal's usual error.
const BOUND: f64 = 1e-3;

/// The loop settles in about 15 s, slowly enough that scheduling jitter causes no audible wobble.
const SMOOTHING_SECONDS: f64 = 0.5;
const PROPORTIONAL: f64 = 0.5;
const INTEGRAL: f64 = 0.06;

const SINC_LENGTH: usize = 64;

pub struct Drift {
    resampler: Async<f32>,
    input: Vec<f32>,
    /// In seconds.
    smoothed_excess: f64,
    /// The difference between the clocks, as learnt so far.
    learnt: f64,
}

impl Drift {
    /// `ratio` is the output's nominal rate over the input's.
    pub fn new(ratio: f64, channels: usize) -> Self {
        let filter = SincInterpolationParameters::new(SINC_LENGTH, WindowFunction::BlackmanHarris2);
        let resampler =
            Async::new_sinc(ratio, 1.0 + 2.0 * BOUND, &filter, CHUNK, channels, FixedAsync::Output)
                .expect("both rates are positive");
        Self {
            input: vec![0.0; resampler.input_frames_max() * channels],
            resampler,
            smoothed_excess: 0.0,
            learnt: 0.0,
        }
    }

    /// Bends the rate, given the seconds of input waiting beyond the target and since the last call.
    pub fn steer(&mut self, excess: f64, elapsed: f64) {
        self.smoothed_excess += (excess - self.smoothed_excess) * (elapsed / SMOOTHING_SECONDS).min(1.0);
        self.learnt = (self.learnt + INTEGRAL * self.smoothed_excess * elapsed).clamp(-BOUND, BOUND);
        let faster = (self.learnt + PROPORTIONAL * self.smoothed_excess).clamp(-BOUND, BOUND);
        // Cannot fail: the resampler was made with twice this range.
        let _ = self.resampler.set_resample_ratio_relative(1.0 / (1.0 + faster), false);
    }

    /// Fills `output` from what `take` supplies. Returns false if it could not supply enough.
    pub fn resample(&mut self, output: &mut [f32], take: impl FnOnce(&mut [f32]) -> bool) -> bool {
        let channels = self.resampler.nbr_channels();
        let frames = output.len() / channels;
        if self.resampler.set_chunk_size(frames).is_err() {
            return false;
        }
        let needed = self.resampler.input_frames_next();
        let input = &mut self.input[..needed * channels];
        take(input)
            && match (
                InterleavedSlice::new(input, channels, needed),
                InterleavedSlice::new_mut(output, channels, frames),
            ) {
                (Ok(from), Ok(mut to)) => self.resampler.process_into_buffer(&from, &mut to, None).is_ok(),
                _ => false,
            }
    }
}
