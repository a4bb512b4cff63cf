//! When each piece of the Listen stream is played. Times are frames on the browser's audio clock.

/// In seconds: what is kept in hand at first, and the most that a bad network can push that to.
const FIRST_LEAD: f64 = 0.1;
const LONGEST_LEAD: f64 = 0.6;

/// More than the lead by this is a backlog, and is dropped.
const BACKLOG: f64 = 0.25;

/// Joins pieces end to end, a little ahead of the clock.
#[derive(Clone, Copy, Debug)]
pub struct Playhead {
    rate: f64,
    lead: f64,
    next: Option<u64>,
}

impl Playhead {
    /// For a stream at `rate` Hz.
    pub fn new(rate: u32) -> Self {
        Self { rate: rate.into(), lead: FIRST_LEAD, next: None }
    }

    /// When to start a piece that has just arrived, or `None` to drop it.
    pub fn place(&mut self, now: u64, frames: u64) -> Option<u64> {
        let start = match self.next {
            Some(next) if next as f64 > now as f64 + (self.lead + BACKLOG) * self.rate => return None,
            Some(next) if next > now => next,
            ran_dry => {
                if ran_dry.is_some() {
                    self.lead = (self.lead * 1.5).min(LONGEST_LEAD);
                }
                now + (self.lead * self.rate).round() as u64
            }
        };
        self.next = Some(start + frames);
        Some(start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pieces_join_exactly_and_a_gap_buys_more_lead() {
        let mut playhead = Playhead::new(1000);
        assert_eq!([0, 35, 36].map(|now| playhead.place(now, 20)), [Some(100), Some(120), Some(140)]);
        assert_eq!(playhead.place(500, 20), Some(650));
    }

    #[test]
    fn a_burst_cannot_build_up_delay() {
        let mut playhead = Playhead::new(1000);
        assert_eq!((0..100).filter_map(|_| playhead.place(0, 20)).max(), Some(340));
    }
}
