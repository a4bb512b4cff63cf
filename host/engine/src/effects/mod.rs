//! The built-in processors. Each works on one stereo frame at a time, which makes it independent
//! of the block size.

mod chorus;
mod delay;
mod glide;
mod graphic_eq;
mod limiter;
mod line;
mod reverb;

pub use delay::TrackDelay;
use foldback_protocol::{
    Frames, Hertz,
    effects::{self, Effect},
};
pub use line::{Head, Line};

use crate::{Context, Processor};

type Stereo = [f64; 2];

trait FrameEffect: Send + 'static {
    /// Takes a parameter by its key, in its own unit.
    fn set(&mut self, key: &str, value: f64);

    fn begin_block(&mut self, _context: &Context) {}

    fn next(&mut self, input: Stereo) -> Stereo;

    fn latency(&self) -> Frames {
        Frames(0)
    }

    fn take_reduction(&mut self) -> f64 {
        0.0
    }
}

/// The processor for a built-in effect.
pub fn create(effect: &'static Effect, rate: Hertz) -> Box<dyn Processor> {
    match effect.uri {
        uri if uri == effects::REVERB.uri => Box::new(Builtin(effect, reverb::Reverb::new(rate))),
        uri if uri == effects::DELAY.uri => Box::new(Builtin(effect, delay::Echo::new(rate))),
        uri if uri == effects::CHORUS.uri => Box::new(Builtin(effect, chorus::Chorus::new(rate))),
        uri if uri == effects::GRAPHIC_EQ.uri => Box::new(Builtin(effect, graphic_eq::GraphicEq::new(rate))),
        uri if uri == effects::LIMITER.uri => Box::new(Builtin(effect, limiter::Limiter::new(rate))),
        uri => unreachable!("{uri} is in the table of effects and has no processor"),
    }
}

struct Builtin<E>(&'static Effect, E);

impl<E: FrameEffect> Processor for Builtin<E> {
    fn set_parameter(&mut self, index: usize, value: f64) {
        let param = &self.0.params[index];
        self.1.set(param.key, param.plain(value as f32).into());
    }

    fn process(&mut self, channels: &mut [&mut [f64]], context: &Context) {
        self.1.begin_block(context);
        match channels {
            [left, right] => {
                for (left, right) in left.iter_mut().zip(right.iter_mut()) {
                    [*left, *right] = self.1.next([*left, *right]);
                }
            }
            _ => {
                for sample in channels.iter_mut().flat_map(|channel| channel.iter_mut()) {
                    let [left, right] = self.1.next([*sample; 2]);
                    *sample = (left + right) / 2.0;
                }
            }
        }
    }

    fn latency(&self) -> Frames {
        self.1.latency()
    }

    fn take_reduction(&mut self) -> f64 {
        self.1.take_reduction()
    }
}

/// From `dry` at 0 to `wet` at 1.
fn blend(dry: Stereo, wet: Stereo, share: f64) -> Stereo {
    [0, 1].map(|side| dry[side] * (1.0 - share) + wet[side] * share)
}

fn frames_in(milliseconds: f64, rate: Hertz) -> f64 {
    milliseconds * f64::from(rate.0) / 1000.0
}
