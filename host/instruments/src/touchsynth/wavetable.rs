//! A wave with no more harmonics than its pitch has room for.

use std::{f32::consts::PI, sync::LazyLock};

use foldback_protocol::instruments::Wave;
use realfft::{RealFftPlanner, num_complex::Complex};

use crate::dsp::interpolation::{POINTS, POINTS_BEFORE};

pub const LENGTH_BITS: u32 = 12;
const LENGTH: usize = 1 << LENGTH_BITS;
/// There is a table for every quarter of an octave, from 1 harmonic to 512.
const PER_OCTAVE: f32 = 4.0;
const TABLES: usize = 37;

/// Saw, square and sine.
pub static PLAIN: LazyLock<[Wavetable; 3]> = LazyLock::new(|| {
    let sines =
        |height: fn(usize) -> f32| Wavetable::new(|harmonic| Complex::new(0.0, -height(harmonic) / 2.0));
    [
        sines(|harmonic| 2.0 / PI / harmonic as f32),
        sines(|harmonic| (harmonic % 2) as f32 * 3.0 / PI / harmonic as f32),
        sines(|harmonic| f32::from(u8::from(harmonic == 1))),
    ]
});

pub struct Wavetable(Vec<Vec<f32>>);

impl std::fmt::Debug for Wavetable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Wavetable")
    }
}

impl Wavetable {
    fn new(harmonic: impl Fn(usize) -> Complex<f32>) -> Self {
        let inverse = RealFftPlanner::new().plan_fft_inverse(LENGTH);
        let table = |index: usize| {
            let (mut spectrum, mut cycle) = (inverse.make_input_vec(), inverse.make_output_vec());
            let most = (index as f32 / PER_OCTAVE).exp2() as usize;
            (1..=most).for_each(|number| spectrum[number] = harmonic(number));
            inverse
                .process(&mut spectrum, &mut cycle)
                .expect("the plan made both buffers, and their ends are real");
            cycle.iter().copied().cycle().skip(LENGTH - POINTS_BEFORE).take(LENGTH + POINTS).collect()
        };
        Self((0..TABLES).map(table).collect())
    }

    /// The points are joined by straight lines. Any offset is taken out.
    pub fn drawn(wave: &Wave) -> Self {
        let points = Wave::POINTS as f32;
        let turn = |number: usize, point: usize| -2.0 * PI * (number * point % Wave::POINTS) as f32 / points;
        let sum = |number| {
            (0..)
                .zip(wave.0)
                .map(|(point, height)| Complex::from_polar(height.into(), turn(number, point)))
                .sum()
        };
        let sums: [Complex<f32>; Wave::POINTS] = std::array::from_fn(sum);
        Self::new(|number| {
            let angle = PI * number as f32 / points;
            sums[number % Wave::POINTS] * (angle.sin() / angle).powi(2) / (127.0 * points)
        })
    }

    /// The fullest cycle that stays below half the sample rate at `speed` cycles a frame. It has a
    /// few points of its other end before and after it.
    pub fn cycle(&self, speed: f32) -> &[f32] {
        &self.0[(((0.5 / speed).log2() * PER_OCTAVE) as usize).min(TABLES - 1)]
    }
}
