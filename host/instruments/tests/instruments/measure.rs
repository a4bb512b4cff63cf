//! Pitch, level and spectrum.

use std::f64::consts::TAU;

use realfft::RealFftPlanner;

use crate::stand::{RATE, frames};

pub fn span(audio: &[f32], from: f64, to: f64) -> &[f32] {
    &audio[frames(from)..frames(to)]
}

pub fn decibels(ratio: f64) -> f64 {
    20.0 * ratio.max(1e-12).log10()
}

pub fn peak(audio: &[f32]) -> f64 {
    decibels(audio.iter().fold(0.0, |peak, sample| sample.abs().max(peak)).into())
}

pub fn rms(audio: &[f32]) -> f64 {
    decibels((audio.iter().map(|sample| f64::from(*sample).powi(2)).sum::<f64>() / audio.len() as f64).sqrt())
}

/// The peak in dB of the 10 ms round a time.
pub fn peak_at(audio: &[f32], time: f64) -> f64 {
    peak(span(audio, time - 0.005, time + 0.005))
}

/// From the rising zero crossings of a single tone, as a key of equal temperament.
pub fn pitch(audio: &[f32]) -> f64 {
    let rises = audio.windows(2).enumerate().filter(|(_, pair)| pair[0] < 0.0 && pair[1] >= 0.0);
    let times: Vec<f64> =
        rises.map(|(at, pair)| at as f64 + f64::from(pair[0] / (pair[0] - pair[1]))).collect();
    key_of((times.len() - 1) as f64 * RATE as f64 / (times[times.len() - 1] - times[0]))
}

pub fn key_of(hertz: f64) -> f64 {
    69.0 + 12.0 * (hertz / 440.0).log2()
}

/// Each bin's frequency and the amplitude of a sine there, through a window whose side lobes are below -92 dB.
pub fn spectrum(audio: &[f32]) -> Vec<(f64, f64)> {
    let (length, terms) = (audio.len() as f64, [0.35875, -0.48829, 0.14128, -0.01168]);
    let window = |at: usize| (0..4).map(|n| terms[n] * (TAU * (n * at) as f64 / length).cos()).sum::<f64>();
    let mut windowed: Vec<f64> =
        audio.iter().enumerate().map(|(at, sample)| window(at) * f64::from(*sample)).collect();
    let plan = RealFftPlanner::new().plan_fft_forward(audio.len());
    let mut bins = plan.make_output_vec();
    plan.process(&mut windowed, &mut bins).unwrap();
    let hertz = |bin: usize| bin as f64 * RATE as f64 / length;
    bins.iter()
        .enumerate()
        .map(|(bin, value)| (hertz(bin), 2.0 * value.norm() / (terms[0] * length)))
        .collect()
}

/// In dB, the strongest of the bins that are picked by their frequency.
pub fn strongest(spectrum: &[(f64, f64)], is_picked: impl Fn(f64) -> bool) -> f64 {
    decibels(
        spectrum.iter().filter(|(hertz, _)| is_picked(*hertz)).map(|(_, size)| *size).fold(0.0, f64::max),
    )
}

/// In dB, the level of a sine.
pub fn level_of(audio: &[f32], hertz: f64) -> f64 {
    let turned = |phase: f64| {
        let terms = audio.iter().enumerate().map(|(at, sample)| {
            let window = 1.0 - (TAU * at as f64 / audio.len() as f64).cos();
            window * f64::from(*sample) * (TAU * hertz * at as f64 / RATE as f64 + phase).cos()
        });
        terms.sum::<f64>()
    };
    decibels(2.0 * turned(0.0).hypot(turned(TAU / 4.0)) / audio.len() as f64)
}

/// The largest second difference, in dB: small for a low tone, and as large as the jump for a click.
pub fn sharpness(audio: &[f32]) -> f64 {
    peak(&audio.windows(3).map(|three| three[0] - 2.0 * three[1] + three[2]).collect::<Vec<_>>())
}

pub fn sine(hertz: f64, rate: usize, length: usize) -> Vec<f32> {
    (0..length).map(|at| 0.5 * (TAU * hertz * at as f64 / rate as f64).sin() as f32).collect()
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

/// Within a cent.
#[track_caller]
pub fn assert_pitch(audio: &[f32], key: f64) {
    assert_near(pitch(audio), key, 0.01);
}
