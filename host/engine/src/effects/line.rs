//! Delay lines.

use foldback_protocol::Hertz;

use crate::audio::RAMP_TIME;

/// The recent past of one channel.
#[derive(Debug)]
pub struct Line {
    /// A power of two long.
    samples: Box<[f64]>,
    newest: usize,
}

impl Line {
    /// A line that can be read up to `longest` frames back.
    pub fn new(longest: usize) -> Self {
        let mut samples = vec![0.0; (longest + 4).next_power_of_two()].into_boxed_slice();
        // Zeroed memory is handed out lazily, and the audio thread must not be the one to wait for it.
        std::hint::black_box(&mut samples).fill(0.0);
        Self { samples, newest: 0 }
    }

    /// How far back it can be read.
    pub fn longest(&self) -> usize {
        self.samples.len() - 4
    }

    /// Takes over the past of a shorter line.
    pub fn inherit(&mut self, old: &Self) {
        (0..old.samples.len()).rev().for_each(|age| self.push(old.at(age)));
    }

    #[inline]
    pub fn push(&mut self, sample: f64) {
        self.newest = (self.newest + 1) & (self.samples.len() - 1);
        self.samples[self.newest] = sample;
    }

    /// The sample `age` frames before the newest.
    #[inline]
    pub fn at(&self, age: usize) -> f64 {
        self.samples[self.newest.wrapping_sub(age) & (self.samples.len() - 1)]
    }
}

/// Reads several lines between their samples, each on a cubic through the four nearest. An age is at least 1.
/// Only the fetching is done line by line, so the rest becomes vector arithmetic.
#[inline(always)]
pub fn between<'a, const N: usize>(line: impl Fn(usize) -> &'a Line, ages: [f64; N]) -> [f64; N] {
    let (mut points, mut places) = ([[0.0; N]; 4], ages);
    for (index, place) in places.iter_mut().enumerate() {
        let (line, whole) = (line(index), *place as i32);
        *place -= f64::from(whole);
        for (step, row) in points.iter_mut().enumerate() {
            row[index] = line.at((whole as usize + step).wrapping_sub(1));
        }
    }
    for (index, t) in places.iter_mut().enumerate() {
        let [a, b, c, d] = [points[0][index], points[1][index], points[2][index], points[3][index]];
        *t = b + 0.5 * *t * (c - a + *t * (2.0 * a - 5.0 * b + 4.0 * c - d + *t * (3.0 * (b - c) + d - a)));
    }
    places
}

/// A delay time that changes by cross-fading, so that it neither clicks nor bends the pitch.
/// A fade is always finished before the next begins.
#[derive(Debug)]
pub struct Head {
    from: f64,
    to: f64,
    wanted: f64,
    /// From 0 to 1.
    fade: f64,
    step: f64,
    has_started: bool,
}

impl Head {
    pub fn new(rate: Hertz) -> Self {
        Self {
            from: 0.0,
            to: 0.0,
            wanted: 0.0,
            fade: 1.0,
            step: 1.0 / rate.frames_in(RAMP_TIME).0 as f64,
            has_started: false,
        }
    }

    /// Moves to the nearest whole number of frames.
    pub fn set(&mut self, frames: f64) {
        self.wanted = frames.round();
        if !self.has_started {
            self.to = self.wanted;
        }
    }

    /// Moves on a frame. `read` gives the sound that is so many frames old.
    #[inline]
    pub fn next<const N: usize>(&mut self, read: impl Fn(f64) -> [f64; N]) -> [f64; N] {
        self.has_started = true;
        if self.fade == 1.0 {
            if self.wanted == self.to {
                return read(self.to);
            }
            (self.from, self.to, self.fade) = (self.to, self.wanted, 0.0);
        }
        self.fade = (self.fade + self.step).min(1.0);
        let (old, new) = (read(self.from), read(self.to));
        std::array::from_fn(|index| old[index] + (new[index] - old[index]) * self.fade)
    }
}

/// A stereo delay of a whole number of frames.
pub struct StereoDelay {
    lines: [Line; 2],
    pub head: Head,
}

impl StereoDelay {
    pub fn new(longest: f64, rate: Hertz) -> Self {
        Self { lines: [(); 2].map(|()| Line::new(longest as usize)), head: Head::new(rate) }
    }

    #[inline]
    pub fn next(&mut self, input: [f64; 2]) -> [f64; 2] {
        self.lines.iter_mut().zip(input).for_each(|(line, sample)| line.push(sample));
        self.head.next(|age| self.lines.each_ref().map(|line| line.at(age as usize)))
    }
}

/// A wave much like a sine, from -1 to 1, at a phase from 0 to 1.
#[inline]
pub fn sway(phase: f64) -> f64 {
    let ramp = 2.0 * phase - 1.0;
    4.0 * ramp * (1.0 - ramp.abs())
}

/// Moves a phase on by less than a turn.
#[inline]
pub fn turn(phase: f64, by: f64) -> f64 {
    phase + by - if phase + by < 1.0 { 0.0 } else { 1.0 }
}
