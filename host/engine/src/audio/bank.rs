//! Up to eight channels of one graph level, taken through the strip side by side.

use fearless_simd::prelude::*;
use foldback_protocol::Frames;

use super::{
    Block, Buffers, Carried, History, Insert, Lanes, Matrix, Meters, QUANTUM, Ramps,
    meter::Activity,
    ramp::View,
    strip::{self, State, index},
};
use crate::{Context, effects::Line};

/// The first of a bank's buffers. Any after these hold taps, delayed copies and partial sums.
pub const PRE_INSERT: usize = 0;
pub const POST_FADER: usize = 1;
/// Only a bank with inserts has this; in any other it would equal [`PRE_INSERT`].
pub const PRE_FADER: usize = 2;

/// One of a bank's own buffers, and the first of a strip's lanes in it.
#[derive(Clone, Copy, Debug)]
pub struct Spot {
    pub buffer: usize,
    pub lane: usize,
}

/// An insert, and the lanes that it works on.
#[derive(Debug)]
pub struct InsertPlace {
    pub insert: Carried<Box<Insert>>,
    pub lane: usize,
    pub channels: usize,
    pub ramp: usize,
    /// How many links of its chain come before it.
    pub depth: usize,
    pub sidechain: Matrix,
    pub latency: usize,
    /// For its dry sound, if the latency has outgrown the lines that it has.
    pub longer_lines: Option<[Line; 2]>,
    /// Where its output is copied, if a send taps it.
    pub tap: Option<Spot>,
}

/// A point in a strip, and the delayed copies that are made of it.
#[derive(Debug)]
pub struct HistoryPlace {
    pub history: Carried<History>,
    pub from: Spot,
    pub copies: Vec<(usize, Spot)>,
}

/// What every bank of a block is given.
pub struct Work<'a> {
    pub frames: usize,
    /// The buffers of all earlier levels.
    pub earlier: &'a [Buffers],
    pub ramps: &'a Ramps,
    pub context: Context,
}

/// The strips of one bank.
#[derive(Debug)]
pub struct Bank {
    pub inputs: Matrix,
    pub sidechains: Matrix,
    /// The first of its [`index::COUNT`] ramps.
    pub first_ramp: usize,
    /// 1 in both lanes of each stereo strip.
    pub is_stereo: Lanes,
    pub state: State,
    /// Each strip's in the order of its chain.
    pub inserts: Vec<InsertPlace>,
    pub histories: Vec<HistoryPlace>,
    pub meters: Meters,
    /// In the last bank of a batch: what the whole batch adds to each later bank, and which of
    /// this bank's buffers that goes in.
    pub partial_sums: Vec<(Matrix, usize)>,
}

impl Bank {
    /// Where the sound is before the fader.
    pub fn pre_fader(&self) -> usize {
        if self.inserts.is_empty() { PRE_INSERT } else { PRE_FADER }
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, work: &Work<'_>, own: &mut [Block]) {
        let (frames, ramps) = (work.frames, work.ramps.view(self.first_ramp));
        self.inputs.mix(simd, (0, work.earlier), work.ramps, frames, &mut own[PRE_INSERT]);
        let mut activity = self.run_strips(simd, work, &mut own[PRE_INSERT][..frames]);
        if !self.inserts.is_empty() {
            activity.inserts = self.run_inserts(simd, work, own);
        }
        if let Ok([pre_fader, post_fader]) = own.get_disjoint_mut([self.pre_fader(), POST_FADER]) {
            activity.post_fader_peak =
                apply_gain::<S, false>(simd, ramps, index::FADER, Some(pre_fader), &mut post_fader[..frames]);
            self.meters.measure(
                simd,
                &pre_fader[..frames],
                post_fader,
                &ramps.get(index::SOLOED).target,
                &activity,
            );
        }
        if self.meters.is_due() {
            self.meters.publish(work.context.now + Frames(frames as u64));
        }
        self.make_delayed_copies(frames, own);
    }

    #[inline(always)]
    fn run_strips<S: Simd>(&mut self, simd: S, work: &Work<'_>, audio: &mut [Lanes]) -> Activity {
        let (ramps, state) = (work.ramps.view(self.first_ramp), &mut self.state);
        let input_peak = apply_gain::<S, true>(simd, ramps, index::TRIM, None, audio);
        strip::filter(simd, ramps, state, index::HIGH_PASS, audio);
        let gated = strip::gate(simd, ramps, state, &self.is_stereo, audio);
        strip::filter(simd, ramps, state, index::EQ, audio);
        let mut sum: Block;
        let mut sidechain = None;
        if !ramps.are_zero(index::SIDECHAINED..index::FILTERS) {
            sum = [Lanes::default(); QUANTUM];
            self.sidechains.mix(simd, (0, work.earlier), work.ramps, audio.len(), &mut sum);
            sidechain = Some(&sum);
        }
        let [key_peak, compressed] = strip::compress(simd, ramps, state, &self.is_stereo, sidechain, audio);
        Activity { input_peak, key_peak, gated, compressed, ..Activity::default() }
    }

    /// Runs every strip's first insert, then every second one, and so on. Returns each strip's
    /// greatest gain reduction, in its first lane.
    #[inline(always)]
    fn run_inserts<S: Simd>(&mut self, simd: S, work: &Work<'_>, own: &mut [Block]) -> Lanes {
        let mut reductions = Lanes::default();
        own.copy_within(PRE_INSERT..=PRE_INSERT, PRE_FADER);
        for depth in 0..=self.inserts.iter().map(|place| place.depth).max().unwrap_or(0) {
            for place in self.inserts.iter_mut().filter(|place| place.depth == depth) {
                let mut sum: Block;
                let mut sidechain = None;
                if !place.sidechain.0.is_empty() {
                    sum = [Lanes::default(); QUANTUM];
                    place.sidechain.mix(simd, (0, work.earlier), work.ramps, work.frames, &mut sum);
                    sidechain = Some(&sum);
                }
                if let Carried::Here(insert) = &mut place.insert {
                    let (audio, ramp) = (&own[PRE_FADER][..work.frames], work.ramps.get(place.ramp));
                    insert.start(audio, (place.lane, place.channels), sidechain, ramp, &work.context);
                }
            }
            self.finish_inserts(depth, work, own, &mut reductions);
        }
        reductions
    }

    fn finish_inserts(&mut self, depth: usize, work: &Work<'_>, own: &mut [Block], reductions: &mut Lanes) {
        for InsertPlace { insert, lane, channels, ramp, tap, .. } in
            self.inserts.iter_mut().filter(|place| place.depth == depth)
        {
            if let Carried::Here(insert) = insert {
                let audio = &mut own[PRE_FADER][..work.frames];
                let reduction =
                    insert.finish(audio, (*lane, *channels), work.ramps.get(*ramp), &work.context);
                reductions.0[*lane] = reductions.0[*lane].max(reduction);
            }
            if let Some(tap) = tap
                && let Ok([from, to]) = own.get_disjoint_mut([PRE_FADER, tap.buffer])
            {
                for (from, to) in from.iter().zip(to) {
                    to.0[tap.lane..][..*channels].copy_from_slice(&from.0[*lane..][..*channels]);
                }
            }
        }
    }

    fn make_delayed_copies(&mut self, frames: usize, own: &mut [Block]) {
        for HistoryPlace { history, from, copies } in &mut self.histories {
            if let Carried::Here(history) = history {
                history.record(&own[from.buffer][..frames], from.lane);
                for (delay, to) in copies {
                    history.play(*delay, &mut own[to.buffer][..frames], to.lane);
                }
            }
        }
    }
}

/// Fills `to` from `from`, or works in place. Returns the peak from before or after the gain.
#[inline(always)]
fn apply_gain<S: Simd, const PEAK_BEFORE: bool>(
    simd: S,
    ramps: View<'_>,
    index: usize,
    from: Option<&Block>,
    to: &mut [Lanes],
) -> Lanes {
    let (ramp, is_moving) = (ramps.get(index), ramps.are_moving(index..index + 1));
    let mut peak = Lanes::default().load(simd);
    for (frame, lanes) in to.iter_mut().enumerate() {
        let before = if let Some(from) = from { from[frame].load(simd) } else { lanes.load(simd) };
        let after = before
            * if is_moving { ramp.at::<S, true>(simd, frame) } else { ramp.at::<S, false>(simd, frame) };
        peak = peak.max(if PEAK_BEFORE { before } else { after }.abs());
        lanes.store(after);
    }
    Lanes(peak.to_array())
}
