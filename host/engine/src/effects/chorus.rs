//! The chorus.

use foldback_protocol::Hertz;

use super::{
    FrameEffect, Stereo, blend, frames_in,
    glide::Glide,
    line::{Line, between, sway, turn},
};

/// Where each voice rests. The gaps are unequal, so that the voices do not comb together.
const VOICE_MILLISECONDS: [f64; 3] = [9.0, 14.3, 21.7];
const DEEPEST_MILLISECONDS: f64 = 4.0;

/// The depth moves the delay itself, so a quick change would be heard as a swoop.
const DEPTH_SECONDS: f64 = 0.1;

pub struct Chorus {
    rate: Hertz,
    lines: [Line; 2],
    phase: f64,
    cycles_per_frame: f64,
    wanted_depth: f64,
    /// In frames; `None` before the first.
    depth: Option<f64>,
    mix: Glide,
}

impl Chorus {
    pub fn new(rate: Hertz) -> Self {
        let lines = [(); 2]
            .map(|()| Line::new(frames_in(VOICE_MILLISECONDS[2] + DEEPEST_MILLISECONDS, rate) as usize));
        Self {
            rate,
            lines,
            phase: 0.0,
            cycles_per_frame: 0.0,
            wanted_depth: 0.0,
            depth: None,
            mix: Glide::new(rate),
        }
    }
}

impl FrameEffect for Chorus {
    fn set(&mut self, key: &str, value: f64) {
        match key {
            "rate" => self.cycles_per_frame = value / f64::from(self.rate.0),
            "depth" => self.wanted_depth = frames_in(DEEPEST_MILLISECONDS * value / 100.0, self.rate),
            _ => self.mix.set(value / 100.0),
        }
    }

    #[inline]
    fn next(&mut self, input: Stereo) -> Stereo {
        self.phase = turn(self.phase, self.cycles_per_frame);
        let depth = self.depth.get_or_insert(self.wanted_depth);
        *depth += (self.wanted_depth - *depth) / (DEPTH_SECONDS * f64::from(self.rate.0));
        self.lines.iter_mut().zip(input).for_each(|(line, sample)| line.push(sample));
        // The six voices are spread evenly round the cycle, left and right in turn.
        let mut ages = [0.0; 6];
        for (voice, age) in ages.iter_mut().enumerate() {
            *age = frames_in(VOICE_MILLISECONDS[voice / 2], self.rate)
                + *depth * sway(turn(self.phase, voice as f64 / 6.0));
        }
        let voices = between(|voice| &self.lines[voice % 2], ages);
        let wet = [0, 1].map(|side| (voices[side] + voices[side + 2] + voices[side + 4]) / 3_f64.sqrt());
        blend(input, wet, self.mix.next())
    }
}
