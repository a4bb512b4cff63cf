//! The tempo delay, and the plain delay at the end of a strip.

use foldback_protocol::{Hertz, effects::NOTE_BEATS};

use super::{
    FrameEffect, Stereo, blend, frames_in,
    glide::{Glide, Tone},
    line::{Head, Line, StereoDelay},
};
use crate::{Context, Processor};

/// A half note at the slowest tempo, and the longest free time.
const LONGEST_MILLISECONDS: f64 = 4000.0;

pub struct Echo {
    rate: Hertz,
    delay: StereoDelay,
    tone: Tone,
    /// The last frame that came out, on its way back in.
    echo: Stereo,
    beats: f64,
    free_milliseconds: f64,
    feedback: Glide,
    ping_pong: Glide,
    mix: Glide,
}

impl Echo {
    pub fn new(rate: Hertz) -> Self {
        Self {
            rate,
            delay: StereoDelay::new(frames_in(LONGEST_MILLISECONDS, rate), rate),
            tone: Tone::new(rate),
            echo: [0.0; 2],
            beats: 0.0,
            free_milliseconds: 0.0,
            feedback: Glide::new(rate),
            ping_pong: Glide::new(rate),
            mix: Glide::new(rate),
        }
    }
}

impl FrameEffect for Echo {
    fn set(&mut self, key: &str, value: f64) {
        match key {
            "note" => self.beats = NOTE_BEATS[value as usize],
            "time" => self.free_milliseconds = value,
            "feedback" => self.feedback.set(value / 100.0),
            "ping-pong" => self.ping_pong.set(value),
            "mix" => self.mix.set(value / 100.0),
            cut => self.tone.set(cut, value),
        }
    }

    fn begin_block(&mut self, context: &Context) {
        let milliseconds =
            if self.beats > 0.0 { self.beats * 60_000.0 / context.tempo } else { self.free_milliseconds };
        // `echo` holds the sound for the one frame more.
        self.delay.head.set(frames_in(milliseconds.min(LONGEST_MILLISECONDS), self.rate) - 1.0);
    }

    #[inline]
    fn next(&mut self, input: Stereo) -> Stereo {
        let (echo, feedback) = (self.echo, self.feedback.next());
        let straight = [input[0] + feedback * echo[0], input[1] + feedback * echo[1]];
        let crossed = [(input[0] + input[1]) / 2.0 + feedback * echo[1], feedback * echo[0]];
        self.echo = self.tone.next(self.delay.next(blend(straight, crossed, self.ping_pong.next())));
        blend(input, echo, self.mix.next())
    }
}

/// A track's `delay`. Its one parameter is the share of [`TrackDelay::LONGEST_MILLISECONDS`].
pub struct TrackDelay {
    longest: f64,
    channels: Vec<(Line, Head)>,
}

impl TrackDelay {
    pub const LONGEST_MILLISECONDS: f64 = 500.0;

    pub fn new(rate: Hertz, channels: usize) -> Self {
        let longest = frames_in(Self::LONGEST_MILLISECONDS, rate);
        Self {
            longest,
            channels: (0..channels).map(|_| (Line::new(longest as usize), Head::new(rate))).collect(),
        }
    }
}

impl Processor for TrackDelay {
    fn set_parameter(&mut self, _index: usize, value: f64) {
        self.channels.iter_mut().for_each(|(_, head)| head.set(value * self.longest));
    }

    fn process(&mut self, channels: &mut [&mut [f64]], _context: &Context) {
        for (samples, (line, head)) in channels.iter_mut().zip(&mut self.channels) {
            for sample in samples.iter_mut() {
                line.push(*sample);
                [*sample] = head.next(|age| [line.at(age as usize)]);
            }
        }
    }
}
