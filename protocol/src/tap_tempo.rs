//! A tempo from taps.

/// After a pause this long, in milliseconds, a tap starts afresh. It is just over the slowest beat.
const PAUSE: f64 = 2100.0;
const REMEMBERED: usize = 8;

/// The latest taps.
#[derive(Clone, Debug, Default)]
pub struct TapTempo(Vec<f64>);

impl TapTempo {
    /// Takes a tap at `now` milliseconds. From the second on, gives the beats a minute, to a tenth.
    pub fn tap(&mut self, now: f64) -> Option<f32> {
        if self.0.last().is_some_and(|last| !(0.0..PAUSE).contains(&(now - last))) {
            self.0.clear();
        }
        self.0.drain(..self.0.len().saturating_sub(REMEMBERED - 1));
        self.0.push(now);
        let span = now - self.0[0];
        (span > 0.0).then(|| (600_000.0 * (self.0.len() - 1) as f64 / span).round() as f32 / 10.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn taps_are_averaged_and_a_pause_starts_again() {
        let mut tempo = TapTempo::default();
        let taps = [0.0, 600.0, 1000.0, 9000.0, 10_000.0];
        assert_eq!(taps.map(|now| tempo.tap(now)), [None, Some(100.0), Some(120.0), None, Some(60.0)]);
    }
}
