use std::{f64::consts::TAU, path::Path, process::Command};

use hound::{SampleFormat, WavReader, WavSpec, WavWriter};

pub fn write_wav(path: &Path, rate: u32, channels: u16, frames: usize, sample: impl Fn(usize, usize) -> f32) {
    let spec =
        WavSpec { channels, sample_rate: rate, bits_per_sample: 32, sample_format: SampleFormat::Float };
    let mut writer = WavWriter::create(path, spec).unwrap();
    for frame in 0..frames {
        (0..channels.into()).for_each(|channel| writer.write_sample(sample(frame, channel)).unwrap());
    }
    writer.finalize().unwrap();
}

/// The file's format, and its channels one by one.
pub fn read_wav(path: &Path) -> (WavSpec, Vec<Vec<f32>>) {
    let mut reader = WavReader::open(path).unwrap();
    let spec = reader.spec();
    let samples: Vec<f32> = match spec.sample_format {
        SampleFormat::Float => reader.samples().map(Result::unwrap).collect(),
        SampleFormat::Int => reader
            .samples::<i32>()
            .map(|sample| sample.unwrap() as f32 / 2_f32.powi(i32::from(spec.bits_per_sample) - 1))
            .collect(),
    };
    let channels = usize::from(spec.channels);
    (
        spec,
        (0..channels)
            .map(|channel| samples.iter().skip(channel).step_by(channels).copied().collect())
            .collect(),
    )
}

/// Makes a file with SoX: `format` comes before its name, and `effects` after.
pub fn sox(path: &Path, format: &str, effects: &str) {
    let mut command = Command::new("sox");
    command.args(["-D", "-n"]).args(format.split_whitespace()).arg(path).args(effects.split_whitespace());
    assert!(command.status().expect("sox is missing; run scripts/setup").success());
}

/// The level in dBFS of the sine at `hertz` in audio at 48 kHz.
pub fn level_at(samples: &[f32], hertz: f64) -> f64 {
    let (mut real, mut imaginary) = (0.0, 0.0);
    for (index, &sample) in samples.iter().enumerate() {
        let windowed = f64::from(sample) * (1.0 - (TAU * index as f64 / samples.len() as f64).cos());
        let (sin, cos) = (TAU * hertz * index as f64 / 48_000.0).sin_cos();
        real += windowed * cos;
        imaginary += windowed * sin;
    }
    20.0 * (2.0 * f64::hypot(real, imaginary) / samples.len() as f64).log10()
}

/// The peak in dBFS of a typical 10 ms, which a dropout on a busy machine does not change.
pub fn typical_peak(samples: &[f32]) -> f64 {
    let mut peaks: Vec<f32> = samples
        .chunks(480)
        .map(|piece| piece.iter().fold(0.0, |peak, sample| sample.abs().max(peak)))
        .collect();
    peaks.sort_by(f32::total_cmp);
    20.0 * f64::from(peaks[peaks.len() / 2]).log10()
}

#[track_caller]
pub fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}
