//! How a peak meter moves: up at once, and down slowly enough to read.

use foldback_protocol::Decibels;

const FALL_PER_SECOND: f64 = 24.0;

/// Below this a meter is dark.
const FLOOR: Decibels = Decibels(-90.0);

/// The level that a peak meter shows.
#[derive(Clone, Copy, Debug)]
pub struct Needle(Decibels);

impl Default for Needle {
    fn default() -> Self {
        Self(Decibels::SILENCE)
    }
}

impl Needle {
    /// Takes the peak of the last `seconds`, and gives the level to draw.
    pub fn follow(&mut self, peak: Decibels, seconds: f64) -> Decibels {
        self.0 = Decibels(peak.0.max(self.0.0 - FALL_PER_SECOND * seconds));
        if self.0 < FLOOR { Decibels::SILENCE } else { self.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_jumps_up_and_falls_at_its_rate() {
        let mut needle = Needle::default();
        assert_eq!(needle.follow(Decibels(-6.0), 0.02), Decibels(-6.0));
        assert_eq!(needle.follow(Decibels::SILENCE, 0.5), Decibels(-18.0));
        assert_eq!(needle.follow(Decibels::SILENCE, 4.0), Decibels::SILENCE);
    }
}
