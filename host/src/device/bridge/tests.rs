//! Two simulated streams. The input is its own frame count, so the output shows the latency.

use assert_no_alloc::{AllocDisabler, assert_no_alloc, violation_count};

use super::*;

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

const RATE: f64 = 48_000.0;
/// The count wraps here, to stay exact in a 32-bit float.
const WRAP: f64 = 65_536.0;

struct Streams {
    clocks: Clocks,
    input_rate: u32,
    input_error: f64,
    blocks: [usize; 2],
    /// The most that a callback is late, in seconds.
    jitter: f64,
    /// Between these times the output's thread does not run, and its callbacks are lost.
    stall: std::ops::Range<f64>,
}

#[derive(Default)]
struct Outcome {
    dropouts: Vec<f64>,
    /// Time, and latency in input frames, for each output callback that had input.
    latencies: Vec<(f64, f64)>,
}

impl Streams {
    fn new(clocks: Clocks, blocks: [usize; 2]) -> Self {
        Self { clocks, input_rate: 48_000, input_error: 0.0, blocks, jitter: 0.0005, stall: 0.0..0.0 }
    }

    fn run(&self, seconds: f64) -> Outcome {
        let (mut writer, mut reader) = new(1, Hertz(self.input_rate), Hertz(RATE as u32), self.clocks);
        let rates = [f64::from(self.input_rate) * (1.0 + self.input_error), RATE];
        let mut random = 1_u32;
        let mut lateness = || {
            random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            self.jitter * f64::from(random) / f64::from(u32::MAX)
        };
        let (mut frames, mut late) = (self.blocks, [lateness(), lateness()]);
        let (mut outcome, mut samples) = (Outcome::default(), vec![0.0; self.blocks[1]]);
        loop {
            let due = [0, 1].map(|side| frames[side] as f64 / rates[side]);
            let side = usize::from(due[1] + late[1] < due[0] + late[0]);
            let now = due[side] + late[side];
            if now > seconds {
                assert_eq!(violation_count(), 0);
                return outcome;
            } else if side == 0 {
                let counts =
                    (frames[0] - self.blocks[0]..frames[0]).map(|frame| (frame as f64 % WRAP) as f32 + 1.0);
                assert_no_alloc(|| writer.write(now, counts));
            } else if !self.stall.contains(&now) {
                if assert_no_alloc(|| reader.begin(now, samples.len()) | reader.read(&mut samples)) {
                    outcome.dropouts.push(now);
                }
                let [.., before, last] = samples[..] else { unreachable!() };
                let is_plain = (f64::from(last - before) - rates[0] / RATE).abs() < 0.05 && last > 200.0;
                if reader.fade == 1.0 && is_plain && f64::from(last) < WRAP - 200.0 {
                    outcome.latencies.push((now, (due[1] * rates[0] - f64::from(last)).rem_euclid(WRAP)));
                }
            }
            frames[side] += self.blocks[side];
            late[side] = lateness();
        }
    }
}

impl Outcome {
    fn latency_range(&self, times: std::ops::Range<f64>) -> (f64, f64) {
        let latencies = self
            .latencies
            .iter()
            .filter(|(time, _)| times.contains(time))
            .map(|(_, latency)| latency.round());
        assert!(latencies.clone().count() > 50);
        (latencies.clone().fold(f64::MAX, f64::min), latencies.fold(0.0, f64::max))
    }
}

#[test]
fn in_lockstep_the_latency_is_one_block_whichever_callback_comes_first() {
    let outcome = Streams::new(Clocks::Lockstep, [128, 128]).run(20.0);
    assert_eq!(outcome.dropouts.first(), None);
    assert_eq!(outcome.latency_range(0.0..20.0), (128.0, 128.0));
}

#[test]
fn one_clock_with_unlike_blocks_needs_no_resampling() {
    let outcome = Streams::new(Clocks::Shared, [441, 96]).run(20.0);
    let (least, most) = outcome.latency_range(0.0..20.0);
    assert_eq!((outcome.dropouts, least), (vec![], most));
}

#[test]
fn after_a_stall_the_latency_returns_to_what_it_was() {
    for clocks in [Clocks::Lockstep, Clocks::Shared, Clocks::Separate] {
        let outcome = Streams { stall: 5.0..5.1, ..Streams::new(clocks, [128, 128]) }.run(12.0);
        let (before, after) = (outcome.latency_range(3.0..5.0), outcome.latency_range(6.5..12.0));
        assert!((after.1 - before.1).abs() <= 32.0, "{clocks:?}: {before:?} became {after:?}");
        assert_eq!(outcome.dropouts.len(), 1, "{clocks:?}");
    }
}

#[test]
fn two_clocks_200_ppm_apart_neither_drop_out_nor_creep_in_an_hour() {
    for (input_rate, input_error, seconds) in
        [(48_000, 200e-6, 3600.0), (48_000, -200e-6, 180.0), (44_100, 200e-6, 180.0)]
    {
        let outcome =
            Streams { input_rate, input_error, ..Streams::new(Clocks::Separate, [128, 128]) }.run(seconds);
        assert_eq!(outcome.dropouts.first(), None);
        // Uncorrected, the latency would move by 576 frames a minute.
        let (least, most) = outcome.latency_range(30.0..seconds);
        assert!(most - least <= 8.0 && most < 400.0, "{least} to {most} frames");
    }
}
