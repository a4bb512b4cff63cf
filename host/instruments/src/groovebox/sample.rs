//! The sound in a slot.

use foldback_protocol::{Hertz, replies::Contents};

use crate::dsp::interpolation::{LONGEST, Sinc};

/// Down to a 1024th of the rate.
const OCTAVES: usize = 11;
const PEAKS: usize = 400;

/// Silence at each end of a channel, so that reading needs no care there.
pub const MARGIN: usize = LONGEST;

/// An audio file in memory, with a copy at half the rate for each octave that it may be played higher.
pub struct Sample {
    pub(crate) rate: Hertz,
    pub(crate) frames: usize,
    /// One or two channels for each octave.
    octaves: Vec<Vec<Vec<f32>>>,
}

impl std::fmt::Debug for Sample {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Sample").field("frames", &self.frames).finish_non_exhaustive()
    }
}

fn with_margins(points: impl Iterator<Item = f32>) -> Vec<f32> {
    [0.0; MARGIN].into_iter().chain(points).chain([0.0; MARGIN]).collect()
}

impl Sample {
    /// Takes the first two of some interleaved channels. What is not a number becomes silence.
    pub fn new(samples: &[f32], channels: usize, rate: Hertz) -> Self {
        let channel = |index: usize| {
            let points = samples.chunks_exact(channels).map(|frame| frame[index]);
            with_margins(points.map(|point| if point.abs() <= 1000.0 { point } else { 0.0 }))
        };
        let halve = |points: &Vec<f32>| {
            let (sinc, places) = (Sinc::for_speed(2.0), (MARGIN..points.len() - MARGIN).step_by(2));
            with_margins(places.map(|place| sinc.read(points, place as f64)))
        };
        let first: Vec<_> = (0..channels.min(2)).map(channel).collect();
        let octaves = std::iter::successors(Some(first), |below| Some(below.iter().map(halve).collect()));
        Self { rate, frames: samples.len() / channels, octaves: octaves.take(OCTAVES).collect() }
    }

    /// The copy to read at `speed` frames a frame, and how many of its points there are to a frame.
    pub(crate) fn octave_for(&self, speed: f64) -> (&[Vec<f32>], f64) {
        let octave = ((speed.log2().ceil() - 1.0) as usize).min(OCTAVES - 1);
        (&self.octaves[octave], 1.0 / f64::from(1 << octave))
    }

    pub(crate) fn contents(&self) -> Contents {
        let channels = &self.octaves[0];
        let peak = |column: usize| {
            let (from, to) = (column * self.frames / PEAKS, ((column + 1) * self.frames).div_ceil(PEAKS));
            let points = channels.iter().flat_map(|points| &points[MARGIN + from..MARGIN + to]);
            (points.fold(0.0_f32, |peak, point| peak.max(point.abs())).min(1.0) * 100.0).round() as u8
        };
        Contents {
            description: format!(
                "{}, {} Hz",
                if channels.len() == 1 { "Mono" } else { "Stereo" },
                self.rate.0
            ),
            seconds: self.frames as f32 / self.rate.0 as f32,
            peaks: (0..PEAKS).map(peak).collect(),
            ..Contents::default()
        }
    }
}
