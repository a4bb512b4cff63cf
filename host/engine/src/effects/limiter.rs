//! The look-ahead limiter.
//!
//! Each sample asks for a gain. The least gain asked for within the look-ahead is averaged over
//! the look-ahead again. Every term of that average is at most what the delayed sample asked for,
//! so the ceiling holds without any clipping.

use std::collections::VecDeque;

use foldback_protocol::{Decibels, Frames, Hertz};

use super::{FrameEffect, Line, Stereo, frames_in, glide::Glide};

const LOOK_AHEAD_MILLISECONDS: f64 = 1.5;

/// Gains are whole multiples of 1 / UNITY, so their running sum is exact and never drifts.
const UNITY: f64 = (1_u64 << 40) as f64;

/// Leaves room for rounding to 32-bit float.
const MARGIN: f64 = 1.0 - 2e-7;

pub struct Limiter {
    rate: Hertz,
    look_ahead: usize,
    delayed: [Line; 2],
    /// The gains that can still be the least, with their times, least and oldest first.
    asked: VecDeque<(u64, f64)>,
    time: u64,
    /// How far below unity the gain is: after the release, in the recent past, and summed.
    dip: f64,
    dips: Line,
    total: f64,
    deepest: f64,
    gain: Glide,
    ceiling: Glide,
    release: f64,
}

impl Limiter {
    pub fn new(rate: Hertz) -> Self {
        let look_ahead = frames_in(LOOK_AHEAD_MILLISECONDS, rate).round() as usize;
        Self {
            rate,
            look_ahead,
            delayed: [(); 2].map(|()| Line::new(look_ahead)),
            asked: VecDeque::with_capacity(look_ahead + 2),
            time: 0,
            dip: 0.0,
            dips: Line::new(look_ahead + 1),
            total: 0.0,
            deepest: 0.0,
            gain: Glide::new(rate),
            ceiling: Glide::new(rate),
            release: 0.0,
        }
    }

    fn least_asked(&mut self, gain: f64) -> f64 {
        self.time += 1;
        while self.asked.pop_back_if(|(_, older)| *older >= gain).is_some() {}
        self.asked.push_back((self.time, gain));
        self.asked.pop_front_if(|(time, _)| self.time - *time > self.look_ahead as u64);
        self.asked.front().map_or(gain, |(_, least)| *least)
    }
}

impl FrameEffect for Limiter {
    fn set(&mut self, key: &str, value: f64) {
        match key {
            "gain" => self.gain.set(Decibels(value).to_gain()),
            "ceiling" => self.ceiling.set(Decibels(value).to_gain() * MARGIN),
            _ => self.release = (-1.0 / frames_in(value, self.rate)).exp(),
        }
    }

    #[inline]
    fn next(&mut self, input: Stereo) -> Stereo {
        let gain = self.gain.next();
        let input = input.map(|sample| sample * gain);
        let ceiling = self.ceiling.next();
        let least = self.least_asked(ceiling / input[0].abs().max(input[1].abs()).max(ceiling));
        // Rounded so as to err on the quiet side, and to come all the way back.
        self.dip = ((1.0 - least) * UNITY).ceil().max((self.dip * self.release).floor());
        self.dips.push(self.dip);
        self.total += self.dip - self.dips.at(self.look_ahead + 1);
        let dip = self.total / ((self.look_ahead + 1) as f64 * UNITY);
        self.deepest = self.deepest.max(dip);
        [0, 1].map(|side| {
            self.delayed[side].push(input[side]);
            self.delayed[side].at(self.look_ahead) * (1.0 - dip)
        })
    }

    fn latency(&self) -> Frames {
        Frames(self.look_ahead as u64)
    }

    fn take_reduction(&mut self) -> f64 {
        -Decibels::from_gain(1.0 - std::mem::take(&mut self.deepest)).0
    }
}
