//! Says which step of which lane falls on each frame.
//!
//! Time is counted in quarter notes, and worked out afresh from the frames since the tempo last
//! changed, so no error adds up. A step falls on the frame that is nearest to it.

use foldback_protocol::instruments::LANES;

#[derive(Debug, Default)]
pub struct Sequencer {
    pub steps: [u32; LANES],
    /// The length of the cycle, in quarter notes.
    pub cycle: f64,
    /// In quarter notes a frame.
    speed: f64,
    /// The time at which the speed was set, and the frames since.
    anchor: f64,
    frames: u64,
    /// Every step before this time is done with.
    done: f64,
}

impl Sequencer {
    pub fn time(&self, ahead: f64) -> f64 {
        self.anchor + (self.frames as f64 + ahead) * self.speed
    }

    pub fn set_speed(&mut self, speed: f64) {
        if speed != self.speed {
            (self.anchor, self.frames, self.speed) = (self.time(0.0), 0, speed);
        }
    }

    /// From 0 to 1.
    pub fn position(&self) -> f64 {
        (self.time(0.0) / self.cycle).fract()
    }

    pub fn seek(&mut self, time: f64) {
        (self.anchor, self.frames) = (time, 0);
        self.done = self.time(-0.5);
    }

    /// A lane's step, counted from the very start, if one falls between now and so many frames on.
    pub fn due(&self, lane: usize, ahead: usize) -> Option<u64> {
        let per_quarter = f64::from(self.steps[lane]) / self.cycle;
        let next = (self.done * per_quarter).ceil();
        (next < self.time(ahead as f64 + 0.5) * per_quarter).then_some(next as u64)
    }

    /// Moves on to the next frame with a step, or by `most` frames. Returns how far.
    pub fn advance(&mut self, most: usize) -> usize {
        self.done = self.time(0.5);
        let has_step = |ahead: &usize| (0..LANES).any(|lane| self.due(lane, *ahead).is_some());
        let frames = if has_step(&(most - 1)) { (1..most).find(has_step).unwrap_or(most) } else { most };
        self.frames += frames as u64;
        self.done = self.time(-0.5);
        frames
    }
}

/// From 0 to 99, and always the same for the same step of the same lane.
pub fn dice(seed: u64, lane: usize, step: u64) -> u8 {
    let stir = |state: u64, input: u64| {
        let product = u128::from(state ^ input) * 0x9E37_79B9_7F4A_7C15;
        (product >> 64) as u64 ^ product as u64
    };
    ([seed, lane as u64, step, 0].into_iter().fold(0x243F_6A88_85A3_08D3, stir) % 100) as u8
}
