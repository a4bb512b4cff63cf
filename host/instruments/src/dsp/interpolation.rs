//! Reading between the points of a sound, in two ways.
//!
//! The short way lays four tones through eight points. The long way is a windowed sinc, which also
//! takes out whatever a faster reading would push past half the sample rate.

use std::{array::from_fn, f64::consts::PI, sync::LazyLock};

/// The points that the short way reads. The place lies between the fourth and the fifth.
pub const POINTS: usize = 8;
pub const POINTS_BEFORE: usize = 3;
pub const PHASE_BITS: u32 = 10;

/// The short way's weights, for each place between two points.
#[repr(align(64))]
pub struct Weights(pub [[f32; POINTS]; 1 << PHASE_BITS]);

/// In cycles a point. It is exact for these, and within -55 dB for all below the last. A polynomial
/// through the same points is 25 dB worse at the top.
const TONES: [f64; POINTS / 2] = [0.01, 0.12, 0.23, 0.3];

pub static SHORT: LazyLock<Weights> = LazyLock::new(|| {
    Weights(from_fn(|phase| {
        let place = POINTS_BEFORE as f64 + phase as f64 / f64::from(1 << PHASE_BITS);
        // A cosine and a sine for each tone: what it is at each point, and then at the place.
        let wave = |row: usize, at: f64| (2.0 * PI * (TONES[row / 2] * at + (row % 2) as f64 / 4.0)).cos();
        solve(from_fn(|row| from_fn(|point| wave(row, if point < POINTS { point as f64 } else { place }))))
    }))
});

/// By Gauss and Jordan. Each row is an equation's factors, and then its sum.
fn solve(mut rows: [[f64; POINTS + 1]; POINTS]) -> [f32; POINTS] {
    for column in 0..POINTS {
        rows[column..].sort_by(|one, other| other[column].abs().total_cmp(&one[column].abs()));
        let pivot = rows[column].map(|factor| factor / rows[column][column]);
        rows = rows.map(|row| from_fn(|at| row[at] - row[column] * pivot[at]));
        rows[column] = pivot;
    }
    rows.map(|row| row[POINTS] as f32)
}

impl Weights {
    /// `fraction` is in units of 2⁻³².
    #[inline(always)]
    pub fn read(&self, points: &[f32], fraction: u32) -> f32 {
        let weights = &self.0[(fraction >> (32 - PHASE_BITS)) as usize];
        weights.iter().zip(points).map(|(weight, point)| weight * point).sum()
    }
}

/// The most points that the long way reads, half of them on each side.
pub const LONGEST: usize = 64;

const ROWS: usize = 128;
/// Kaiser's, for a stop band 80 dB down.
const BETA: f64 = 7.9;
/// In cycles a frame. What folds back through the slope beyond it lands above 0.45.
const CUTOFF: f64 = 0.47;

/// The long way, for up to a certain speed.
pub struct Sinc {
    taps: usize,
    weights: Vec<f32>,
}

/// One for every quarter of an octave, from a speed of 1 to one of 2.
pub static SINCS: LazyLock<[Sinc; 5]> =
    LazyLock::new(|| from_fn(|index| Sinc::new(32 + 8 * index, (index as f64 / 4.0).exp2())));

impl Sinc {
    /// For a reading that moves `speed` points a frame, which must be 2 at most.
    pub fn for_speed(speed: f64) -> &'static Self {
        &SINCS[((speed.log2() * 4.0 - 0.01).ceil() as usize).min(4)]
    }

    fn new(taps: usize, speed: f64) -> Self {
        let half = taps as f64 / 2.0;
        let row = |row: usize| {
            let weights = (0..taps).map(move |tap| {
                let distance = tap as f64 + 1.0 - half - row as f64 / ROWS as f64;
                let angle = 2.0 * PI * CUTOFF / speed * distance;
                let window = bessel(BETA * (1.0 - (distance / half).powi(2)).max(0.0).sqrt());
                window * if angle == 0.0 { 1.0 } else { angle.sin() / angle }
            });
            let sum: f64 = weights.clone().sum();
            weights.map(move |weight| (weight / sum) as f32)
        };
        Self { taps, weights: (0..=ROWS).flat_map(row).collect() }
    }

    /// The sound at `place`, which must be half of [`LONGEST`] away from both ends of `points`.
    #[inline(always)]
    pub fn read(&self, points: &[f32], place: f64) -> f32 {
        let whole = place as usize;
        let row = (place - whole as f64) * ROWS as f64;
        let blend = (row - (row as usize) as f64) as f32;
        let (lower, upper) = self.weights[row as usize * self.taps..][..2 * self.taps].split_at(self.taps);
        let points = &points[whole + 1 - self.taps / 2..][..self.taps];
        let mut sums = [0.0; 8];
        let rows = lower.as_chunks::<8>().0.iter().zip(upper.as_chunks::<8>().0);
        for ((lower, upper), points) in rows.zip(points.as_chunks::<8>().0) {
            for lane in 0..8 {
                sums[lane] += (lower[lane] + (upper[lane] - lower[lane]) * blend) * points[lane];
            }
        }
        sums.iter().sum()
    }
}

/// The modified Bessel function of order zero, by its series.
fn bessel(x: f64) -> f64 {
    (1..30).rev().fold(1.0, |sum, term| 1.0 + sum * (x / 2.0 / f64::from(term)).powi(2))
}
