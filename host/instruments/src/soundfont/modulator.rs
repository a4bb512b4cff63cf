//! A modulator ties a controller, a key or a velocity to a generator.

use super::generator::{self, *};
use crate::playing::Channel;

/// The bits of a source. Below them is its number, and above them its curve.
const IS_CONTROLLER: u16 = 0x80;
const IS_FALLING: u16 = 0x100;
const IS_BIPOLAR: u16 = 0x200;
const CURVE_SHIFT: u16 = 10;

const NOTHING: u16 = 0;
pub const VELOCITY: u16 = 2;
const KEY: u16 = 3;
const KEY_PRESSURE: u16 = 10;
const PRESSURE: u16 = 13;
const BEND: u16 = 14;
const BEND_RANGE: u16 = 16;

const ABSOLUTE: u16 = 2;

#[derive(Clone, Copy, Debug)]
pub struct Modulator {
    pub source: u16,
    pub target: usize,
    pub amount: i16,
    /// A second source, which scales the amount.
    pub via: u16,
    pub transform: u16,
}

/// Those that every instrument has unless it overrides them. The one from velocity to cut-off is
/// left out: the format's versions disagree on it, and banks are voiced on players that lack it.
pub const DEFAULTS: [Modulator; 9] = {
    const FADER: u16 = 1 << CURVE_SHIFT | IS_FALLING;
    [
        Modulator::new(FADER | VELOCITY, ATTENUATION, 960),
        Modulator::new(PRESSURE, VIBRATO_TO_PITCH, 50),
        Modulator::new(IS_CONTROLLER | 1, VIBRATO_TO_PITCH, 50),
        Modulator::new(FADER | IS_CONTROLLER | 7, ATTENUATION, 960),
        Modulator::new(IS_BIPOLAR | IS_CONTROLLER | 10, PAN, 500),
        Modulator::new(FADER | IS_CONTROLLER | 11, ATTENUATION, 960),
        Modulator::new(IS_CONTROLLER | 91, REVERB, 200),
        Modulator::new(IS_CONTROLLER | 93, CHORUS, 200),
        Modulator { via: BEND_RANGE, ..Modulator::new(IS_BIPOLAR | BEND, FINE_TUNE, 12_700) },
    ]
};

/// Rises slowly and then fast, so that an attenuation of 96 dB along it squares the gain.
fn concave(x: f32) -> f32 {
    (-40.0 / 96.0 * (1.0 - x).log10()).min(1.0)
}

pub fn convex(x: f32) -> f32 {
    1.0 - concave(1.0 - x)
}

/// What the sources stand at.
#[derive(Clone, Copy)]
pub struct Sources<'a> {
    pub channel: &'a Channel,
    /// The key that was struck, and the key and velocity that the zone goes by.
    pub struck: u8,
    pub key: u8,
    pub velocity: u8,
}

impl Sources<'_> {
    fn read(&self, source: u16) -> f32 {
        let channel = self.channel;
        let value = match source & 0xFF {
            NOTHING => return 1.0,
            BEND_RANGE => return channel.bend_range() / 127.0,
            BEND => 64.0 + 64.0 * channel.bend,
            VELOCITY => self.velocity.into(),
            KEY => self.key.into(),
            KEY_PRESSURE => channel.key_pressure[usize::from(self.struck)].into(),
            PRESSURE => channel.pressure.into(),
            controller => channel.controller(controller as u8 & 0x7F).into(),
        };
        let (is_falling, is_bipolar) = (source & IS_FALLING != 0, source & IS_BIPOLAR != 0);
        let x = match is_bipolar {
            true => (value / 64.0 - 1.0) * if is_falling { -1.0 } else { 1.0 },
            false => if is_falling { 1.0 - value / 127.0 } else { value / 127.0 }.clamp(0.0, 1.0),
        };
        match source >> CURVE_SHIFT {
            0 => x,
            1 => concave(x.abs()).copysign(x),
            2 => convex(x.abs()).copysign(x),
            _ if is_bipolar => {
                if (value >= 64.0) == is_falling {
                    -1.0
                } else {
                    1.0
                }
            }
            _ => x.round(),
        }
    }
}

impl Modulator {
    pub const fn new(source: u16, target: usize, amount: i16) -> Self {
        Self { source, target, amount, via: NOTHING, transform: 0 }
    }

    /// Whether it can be played. One that feeds another modulator cannot.
    pub fn is_known(&self) -> bool {
        let is_known = |source: u16| {
            let is_named = matches!(
                source & 0xFF,
                NOTHING | VELOCITY | KEY | KEY_PRESSURE | PRESSURE | BEND | BEND_RANGE
            );
            source >> CURVE_SHIFT <= 3 && (is_named || source & IS_CONTROLLER != 0)
        };
        is_known(self.source) && is_known(self.via) && self.target < generator::COUNT
    }

    /// Whether it takes the other's place.
    pub fn overrides(&self, other: &Self) -> bool {
        (self.source, self.target, self.via) == (other.source, other.target, other.via)
    }

    pub fn is_idle(&self) -> bool {
        self.amount == 0 || self.source & 0xFF == NOTHING
    }

    pub fn output(&self, sources: &Sources<'_>) -> f32 {
        let output = f32::from(self.amount) * sources.read(self.source) * sources.read(self.via);
        if self.transform == ABSOLUTE { output.abs() } else { output }
    }
}
