//! The reverb: a network of sixteen delay lines that all feed one another.
//!
//! All-passes smear the input, so the tail is dense from its start. Each line loses just what its
//! length should cost, so every mode decays at the set rate and none rings on. The lengths sway a
//! little, which keeps the modes from being heard as pitches.

use std::{array::from_fn, f64::consts::TAU};

use foldback_protocol::Hertz;

use super::{
    FrameEffect, Stereo, blend, frames_in,
    glide::{Glide, Tone},
    line::{Head, Line, StereoDelay, between, sway, turn},
};

const LINES: usize = 16;

/// The shortest and longest line in milliseconds, and the all-passes' gain: hall, plate, room.
const SPACES: [(f64, f64, f64); 3] = [(23.0, 113.0, 0.62), (11.0, 79.0, 0.72), (7.0, 43.0, 0.58)];

const ALL_PASS_MILLISECONDS: [[f64; 5]; 2] = [[1.13, 2.41, 3.97, 6.11, 9.73], [1.31, 2.17, 4.39, 6.67, 9.19]];
const SWAY_MILLISECONDS: f64 = 0.3;
const DAMPING_HERTZ: f64 = 7000.0;
const LONGEST_PREDELAY_MILLISECONDS: f64 = 250.0;

/// Unrelated patterns of signs, a bit for each line, by which the two sides are fed and heard.
const INPUT_SIGNS: [f64; LINES] = signs(0b1011_0001_1101_0100);
const OUTPUT_SIGNS: [[f64; LINES]; 2] = [signs(0b0110_1001_0011_1010), signs(0b1100_1010_1001_0110)];

pub struct Reverb {
    rate: Hertz,
    predelay: StereoDelay,
    tone: Tone,
    all_passes: [[(Line, usize); 5]; 2],
    lines: [Line; LINES],
    /// In frames, for each space.
    lengths: [[f64; LINES]; 3],
    /// Fades from one space to the next.
    head: Head,
    phases: [f64; LINES],
    lows: [f64; LINES],
    /// The damping filter's coefficient.
    crossover: f64,
    space: usize,
    decay_milliseconds: f64,
    damping: f64,
    /// What each line keeps of its lows and of its highs.
    kept: [Glide<LINES>; 2],
    /// The input's gain and the all-passes'.
    entry: Glide<2>,
    width: Glide,
    mix: Glide,
}

impl Reverb {
    pub fn new(rate: Hertz) -> Self {
        let frames = |milliseconds| frames_in(milliseconds, rate) as usize;
        Self {
            rate,
            predelay: StereoDelay::new(frames_in(LONGEST_PREDELAY_MILLISECONDS, rate), rate),
            tone: Tone::new(rate),
            all_passes: ALL_PASS_MILLISECONDS
                .map(|side| side.map(|time| (Line::new(frames(time)), frames(time)))),
            lines: from_fn(|line| Line::new(frames(length(0, line) + 2.0 * SWAY_MILLISECONDS))),
            lengths: from_fn(|space| from_fn(|line| frames_in(length(space, line), rate).round())),
            head: Head::new(rate),
            phases: from_fn(|line| (line as f64 * 0.618).fract()),
            lows: [0.0; LINES],
            crossover: 1.0 - (-TAU * DAMPING_HERTZ / f64::from(rate.0)).exp(),
            space: 0,
            decay_milliseconds: 1000.0,
            damping: 0.0,
            kept: [(); 2].map(|()| Glide::new(rate)),
            entry: Glide::new(rate),
            width: Glide::new(rate),
            mix: Glide::new(rate),
        }
    }

    fn retune(&mut self) {
        let lengths: [f64; LINES] = from_fn(|line| length(self.space, line));
        let kept = |decay: f64| lengths.map(|length| 1e-3_f64.powf(length / decay));
        let lows = kept(self.decay_milliseconds);
        self.kept[0].head_for(lows);
        self.kept[1].head_for(kept(self.decay_milliseconds * (1.0 - 0.9 * self.damping)));
        // A longer tail gathers more energy, so it is fed less, and the loudness stays put.
        let lost = 1.0 - lows.iter().map(|gain| gain * gain).sum::<f64>() / LINES as f64;
        self.entry.head_for([(lost / LINES as f64).sqrt(), SPACES[self.space].2]);
        self.head.set(self.space as f64);
    }

    fn smear(&mut self, input: Stereo, gain: f64) -> Stereo {
        [0, 1].map(|side| {
            self.all_passes[side].iter_mut().fold(input[side], |sample, (line, length)| {
                let delayed = line.at(*length);
                line.push(sample + gain * delayed);
                delayed - gain * line.at(0)
            })
        })
    }
}

/// In milliseconds: a geometric series, nudged so that no two lines stand in a simple ratio.
fn length(space: usize, line: usize) -> f64 {
    let (shortest, longest, _) = SPACES[space];
    let nudge = 0.4 * ((line * line) as f64 * 0.754_877).fract();
    shortest * (longest / shortest).powf((line as f64 + nudge) / LINES as f64)
}

const fn signs(bits: u16) -> [f64; LINES] {
    let (mut signs, mut line) = ([1.0; LINES], 0);
    while line < LINES {
        signs[line] -= 2.0 * (bits >> line & 1) as f64;
        line += 1;
    }
    signs
}

/// Spreads every line evenly over all of them, with no change of energy: a Hadamard transform.
#[inline]
fn scatter(mut samples: [f64; LINES]) -> [f64; LINES] {
    for _ in 0..LINES.ilog2() {
        let before = samples;
        for pair in 0..LINES / 2 {
            let (one, other) = (before[2 * pair], before[2 * pair + 1]);
            (samples[pair], samples[pair + LINES / 2]) = (one + other, one - other);
        }
    }
    samples.map(|sample| sample / 4.0)
}

impl FrameEffect for Reverb {
    fn set(&mut self, key: &str, value: f64) {
        match key {
            "predelay" => return self.predelay.head.set(frames_in(value, self.rate)),
            "width" => return self.width.set(value / 100.0),
            "mix" => return self.mix.set(value / 100.0),
            "type" => self.space = value as usize,
            "decay" => self.decay_milliseconds = value,
            "damping" => self.damping = value / 100.0,
            cut => return self.tone.set(cut, value),
        }
        self.retune();
    }

    fn next(&mut self, input: Stereo) -> Stereo {
        let [entry, diffusion] = self.entry.advance();
        let early = self.tone.next(self.predelay.next(input));
        let early = self.smear(early, diffusion).map(|sample| sample * entry);

        let (depth, frame) = (frames_in(SWAY_MILLISECONDS, self.rate), 1.0 / f64::from(self.rate.0));
        let [lows, highs] = self.kept.each_mut().map(Glide::advance);
        let mut swings = [0.0; LINES];
        for (index, (phase, swing)) in self.phases.iter_mut().zip(&mut swings).enumerate() {
            *phase = turn(*phase, (0.37 + 0.043 * index as f64) * frame);
            *swing = depth * sway(*phase);
        }
        let mut heard = self.head.next(|space| {
            let mut ages = self.lengths[space as usize];
            ages.iter_mut().zip(&swings).for_each(|(age, swing)| *age += swing);
            between(|index| &self.lines[index], ages)
        });
        let mut wet = early;
        for (index, (sample, low)) in heard.iter_mut().zip(&mut self.lows).enumerate() {
            *low += self.crossover * (*sample - *low);
            *sample = lows[index] * *low + highs[index] * (*sample - *low);
            wet = [wet[0] + *sample * OUTPUT_SIGNS[0][index], wet[1] + *sample * OUTPUT_SIGNS[1][index]];
        }
        for (index, sample) in scatter(heard).iter().enumerate() {
            self.lines[index].push(sample + early[index % 2] * INPUT_SIGNS[index]);
        }
        blend(input, blend([(wet[0] + wet[1]) / 2.0; 2], wet, self.width.next()), self.mix.next())
    }
}
