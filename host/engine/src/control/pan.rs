//! The gains between mono and stereo.

use std::f64::consts::FRAC_PI_2;

/// How a pan shares a signal between the sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PanLaw {
    EqualPower,
    Linear,
}

impl PanLaw {
    /// The gain of a side that has this share of the travel, from 0 to 1.
    fn gain(self, share: f64) -> f64 {
        match self {
            Self::EqualPower => (share * FRAC_PI_2).sin(),
            Self::Linear => share,
        }
    }

    /// The left and right gains from `from` channels into `to` channels, with `pan` from -1 to 1.
    pub fn gains(self, pan: f64, from: usize, to: usize) -> [f64; 2] {
        let sides = [1.0 - pan, 1.0 + pan];
        match (from, to) {
            (1, 1) => [1.0, 0.0],
            (_, 1) => [0.5, 0.5],
            (1, _) => sides.map(|side| self.gain(side / 2.0)),
            // A balance: the near side stays at unity.
            _ => sides.map(|side| self.gain(side.min(1.0))),
        }
    }
}
