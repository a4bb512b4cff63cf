//! A voice's place in its sample.

use std::ops::Range;

use super::{Bank, bank::Recording, generator::*};
use crate::dsp::interpolation::POINTS_BEFORE;

/// Places and steps are whole multiples of 2⁻²² points, so that a piece's places fit in 32 bits.
pub const FRACTION_BITS: u32 = 22;
const FRACTION: u64 = (1 << FRACTION_BITS) - 1;

/// Points are copied in runs of this many, when there are that many to copy.
pub const RUN: usize = 16;

#[derive(Clone, Debug, Default)]
pub struct Cursor {
    place: u64,
    /// How far it moves in a frame.
    pub step: u32,
    span: Range<usize>,
    /// `None` if it does not loop, or no longer does.
    pub looped: Option<Range<usize>>,
    has_looped: bool,
}

impl Cursor {
    pub fn new(sample: &Recording, values: &[f32; COUNT]) -> Self {
        let moved = |place: usize, [fine, coarse]: [usize; 2]| {
            let place = place.saturating_add_signed(values[fine] as isize + values[coarse] as isize * 32_768);
            place.clamp(sample.span.start, sample.span.end)
        };
        let span = moved(sample.span.start, START)..moved(sample.span.end, END);
        let mut looped = moved(sample.looped.start, LOOP_START)..moved(sample.looped.end, LOOP_END);
        // Loop points that make no sense are taken to mean the whole sample.
        if looped.len() < 2 {
            looped = span.clone();
        }
        let looped = (values[LOOP_MODE] as u8 & 1 == 1 && span.start < looped.end && looped.len() >= 2)
            .then_some(looped);
        Self { place: (span.start as u64) << FRACTION_BITS, step: 0, span, looped, has_looped: false }
    }

    fn point(&self) -> usize {
        (self.place >> FRACTION_BITS) as usize
    }

    pub fn fraction(&self) -> u32 {
        (self.place & FRACTION) as u32
    }

    pub fn is_at_end(&self) -> bool {
        self.looped.is_none() && self.point() >= self.span.end + POINTS_BEFORE
    }

    #[inline(always)]
    pub fn advance(&mut self, frames: usize) {
        self.place += u64::from(self.step) * frames as u64;
        if let Some(looped) = self.looped.as_ref().filter(|looped| self.point() >= looped.end) {
            let point = looped.start + (self.point() - looped.start) % looped.len();
            (self.place, self.has_looped) = ((point as u64) << FRACTION_BITS | self.place & FRACTION, true);
        }
    }

    /// Lays out the sound from a few points before its place, with the loop unrolled and silence
    /// beyond the ends. The unit is a 16-bit step. `window` must be a whole number of [`RUN`]s.
    #[inline(always)]
    pub fn unroll(&self, bank: &Bank, mut window: &mut [f32]) {
        let (mut from, mut first) =
            (self.point() as isize - POINTS_BEFORE as isize, self.span.start as isize);
        let end = self.looped.as_ref().map_or(self.span.end, |looped| looped.end);
        if let Some(looped) = self.looped.as_ref().filter(|_| self.has_looped) {
            first = looped.start as isize;
            if from < first {
                from = first + (from - first).rem_euclid(looped.len() as isize);
            }
        }
        if from < first {
            let silent = (first - from) as usize;
            window[..silent].fill(0.0);
            (window, from) = (&mut window[silent..], first);
        }
        let mut from = from as usize;
        while from < end {
            let (now, rest) = window.split_at_mut(window.len().min(end - from));
            copy(bank, from, now);
            window = rest;
            match &self.looped {
                _ if window.is_empty() => return,
                Some(looped) => from = looped.start,
                None => break,
            }
        }
        window.fill(0.0);
    }
}

#[inline(always)]
fn copy(bank: &Bank, from: usize, window: &mut [f32]) {
    let (runs, rest) = bank.points[from..][..window.len()].as_chunks::<RUN>();
    let (whole, tail) = window.as_chunks_mut::<RUN>();
    for (to, run) in whole.iter_mut().zip(runs) {
        for index in 0..RUN {
            to[index] = run[index].into();
        }
    }
    tail.iter_mut().zip(rest).for_each(|(to, point)| *to = f32::from(*point));
    for (to, fine) in window.iter_mut().zip(bank.fine.get(from..).unwrap_or_default()) {
        *to += f32::from(*fine) / 256.0;
    }
}
