//! MIDI clock, out and in: 24 ticks to a quarter note.

use std::{
    collections::VecDeque,
    time::{Duration, Instant},
};

use foldback_protocol::midi::Endpoint;

const TICKS: usize = 24;
/// A source that has not ticked for this long is no longer followed. It is six ticks of the slowest tempo.
const SILENCE: Duration = Duration::from_millis(500);
/// The tempo is measured over this many ticks, once there are that many.
const WINDOW: usize = 4 * TICKS;
/// A smaller change, as a share of the tempo, is taken for jitter. Each change moves every delay.
const DEAD_BAND: f32 = 0.001;
/// If the last beat differs by this share from those before, they are forgotten.
const JUMP: f32 = 0.02;
/// Any other tempo comes from ticks in a burst, as when the mixer's own come back to it.
const PLAUSIBLE: std::ops::Range<f32> = 20.0..400.0;

struct Followed {
    source: Endpoint,
    ticks: VecDeque<Instant>,
    count: usize,
    tempo: Option<f32>,
}

pub struct Clock {
    /// In quarter notes a minute.
    pub tempo: f32,
    last_sent: Option<Instant>,
    followed: Option<Followed>,
}

impl Clock {
    pub fn new() -> Self {
        Self { tempo: 120.0, last_sent: None, followed: None }
    }

    pub fn source(&self) -> Option<&Endpoint> {
        self.followed.as_ref().map(|followed| &followed.source)
    }

    /// When its own next tick is. While it follows another, that one's ticks are passed on instead.
    pub fn due(&self, now: Instant) -> Option<Instant> {
        let next = self
            .last_sent
            .map(|last| last + Duration::from_secs_f64(60.0 / TICKS as f64 / f64::from(self.tempo)));
        self.followed.is_none().then(|| next.filter(|next| *next + SILENCE > now).unwrap_or(now))
    }

    /// The time of a tick that is due, which then counts as sent.
    pub fn take_tick(&mut self, now: Instant) -> Option<Instant> {
        self.due(now).filter(|due| *due <= now).inspect(|due| self.last_sent = Some(*due))
    }

    /// Whether a source may be followed: the first to tick is, until it falls silent.
    pub fn heeds(&self, source: &Endpoint) -> bool {
        self.source().is_none_or(|followed| followed == source)
    }

    /// Takes a tick from a source that it heeds. Once a beat it may have a new tempo.
    pub fn hear(&mut self, source: &Endpoint, at: Instant) -> Option<f32> {
        // Or its own would catch up in a burst afterwards.
        self.last_sent = None;
        let fresh = || Followed { source: source.clone(), ticks: VecDeque::new(), count: 0, tempo: None };
        let Followed { ticks, count, tempo, .. } = self.followed.get_or_insert_with(fresh);
        (ticks.len() == WINDOW).then(|| ticks.pop_front());
        ticks.push_back(at);
        *count += 1;
        if !count.is_multiple_of(TICKS) {
            return None;
        }
        let older = ticks.len() - TICKS;
        let [lately, overall] = [older, 0].map(|start| fit(&ticks.make_contiguous()[start..]));
        let measured = if (lately / overall - 1.0).abs() > JUMP {
            ticks.drain(..older);
            lately
        } else {
            overall
        };
        if PLAUSIBLE.contains(&measured)
            && tempo.is_none_or(|tempo| (measured / tempo - 1.0).abs() > DEAD_BAND)
        {
            *tempo = Some((measured * 100.0).round() / 100.0);
        }
        // Also when someone has set another tempo by hand.
        tempo.filter(|tempo| *tempo != self.tempo)
    }

    pub fn forget_silent(&mut self, now: Instant) {
        self.followed.take_if(|followed| followed.ticks.back().is_none_or(|last| *last + SILENCE < now));
    }
}

/// The tempo of the straight line that fits some ticks best.
fn fit(ticks: &[Instant]) -> f32 {
    let offsets = (0..ticks.len()).map(|index| index as f64 - (ticks.len() - 1) as f64 / 2.0);
    let spread: f64 = offsets.clone().map(|offset| offset * offset).sum();
    let moment: f64 = offsets
        .zip(ticks)
        .map(|(offset, tick)| offset * tick.saturating_duration_since(ticks[0]).as_secs_f64())
        .sum();
    (60.0 / TICKS as f64 * spread / moment) as f32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn its_own_ticks_do_not_drift_however_late_they_are_taken() {
        let (mut clock, start) = (Clock::new(), Instant::now());
        clock.tempo = 133.0;
        let wakings =
            (0..=3_600_000).step_by(50).map(|milliseconds| start + Duration::from_millis(milliseconds));
        let ticks: usize = wakings.map(|now| std::iter::from_fn(|| clock.take_tick(now)).count()).sum();
        assert!(ticks.abs_diff(133 * 24 * 60) <= 1, "{ticks}");
    }

    #[test]
    fn a_jittery_clock_gives_a_steady_tempo_and_a_change_is_followed_in_two_beats() {
        let (mut clock, mut time) = (Clock::new(), Instant::now());
        let mut play = |tempo: f64, beats: u64| {
            let tick = |tick: u64| {
                time += Duration::from_secs_f64(2.5 / tempo);
                let jitter = Duration::from_micros(tick * tick * 7919 % 1000);
                clock.hear(&Endpoint::Virtual(1), time + jitter).inspect(|tempo| clock.tempo = *tempo)
            };
            (0..24 * beats).filter_map(tick).collect::<Vec<_>>()
        };
        let steady = play(97.0, 64);
        assert!(steady.len() <= 2 && (steady.last().unwrap() - 97.0).abs() < 0.1, "{steady:?}");
        assert!((play(140.0, 2).last().unwrap() - 140.0).abs() < 0.3);
        assert!(!clock.heeds(&Endpoint::Virtual(2)) && clock.due(time).is_none());
        clock.forget_silent(time + 2 * SILENCE);
        assert!(clock.heeds(&Endpoint::Virtual(2)) && clock.due(time).is_some());
    }
}
