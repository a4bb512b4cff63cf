//! Continuous parameters: their limits, unit, and how they spread over a control's travel.

use crate::Decibels;

/// What a number measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A level or gain.
    Decibels,
    /// An amount of attenuation in dB. Desks differ on its sign, so either is taken.
    Attenuation,
    /// A short time.
    Milliseconds,
    /// So many to one.
    Ratio,
    /// A number with no unit.
    Plain,
    /// A frequency.
    Hertz,
    /// A time.
    Seconds,
    /// A tempo.
    PerMinute,
    /// A share of 100.
    Percent,
    /// A place from left (-1) to right (1).
    Pan,
}

impl Unit {
    /// What is written after the number.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Decibels | Self::Attenuation => "dB",
            Self::Milliseconds => "ms",
            Self::Ratio => ":1",
            Self::Hertz => "Hz",
            Self::Seconds => "s",
            Self::PerMinute => "bpm",
            Self::Percent => "%",
            Self::Pan | Self::Plain => "",
        }
    }
}

/// How a value follows the travel of a fader or knob.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Taper {
    /// Equal distances are equal differences.
    Linear,
    /// Equal distances are equal ratios.
    Logarithmic,
    /// Finest near the bottom, which may be zero.
    Square,
    /// Finest around 0 dB, closing to silence at the bottom.
    Fader,
    /// Evenly spaced whole numbers.
    Whole,
}

/// The fader law as (travel, dB), with straight lines between the points.
const FADER_LAW: [(f32, f32); 8] = [
    (0.0, Decibels::SILENCE.0 as f32),
    (0.01, -90.0),
    (0.07, -60.0),
    (0.18, -40.0),
    (0.38, -20.0),
    (0.54, -10.0),
    (0.75, 0.0),
    (1.0, 12.0),
];

/// The numbers that a continuous parameter takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    /// The lowest value.
    pub min: f32,
    /// The highest value.
    pub max: f32,
    /// The value on a new track, send or show.
    pub default: f32,
    /// What the number measures.
    pub unit: Unit,
    /// How it spreads over a control.
    pub taper: Taper,
}

impl Range {
    /// Where `value` lies on a control, from 0 to 1.
    pub fn position(&self, value: f32) -> f32 {
        let value = value.clamp(self.min, self.max);
        match self.taper {
            Taper::Linear | Taper::Whole => (value - self.min) / (self.max - self.min),
            Taper::Logarithmic => (value / self.min).ln() / (self.max / self.min).ln(),
            Taper::Square => ((value - self.min) / (self.max - self.min)).sqrt(),
            Taper::Fader => interpolate(FADER_LAW.map(|(travel, level)| (level, travel)), value),
        }
    }

    /// The value at `position` on a control, from 0 to 1.
    pub fn value_at(&self, position: f32) -> f32 {
        let position = position.clamp(0.0, 1.0);
        let value = match self.taper {
            Taper::Linear => self.min + position * (self.max - self.min),
            Taper::Whole => (self.min + position * (self.max - self.min)).round(),
            Taper::Logarithmic => self.min * (self.max / self.min).powf(position),
            Taper::Square => self.min + position * position * (self.max - self.min),
            Taper::Fader => interpolate(FADER_LAW, position),
        };
        value.clamp(self.min, self.max)
    }
}

fn interpolate(points: [(f32, f32); FADER_LAW.len()], x: f32) -> f32 {
    let next = points.iter().position(|point| point.0 > x).unwrap_or(points.len() - 1).max(1);
    let ((x0, y0), (x1, y1)) = (points[next - 1], points[next]);
    y0 + (x - x0) / (x1 - x0) * (y1 - y0)
}
