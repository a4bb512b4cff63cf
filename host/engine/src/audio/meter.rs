//! Peak, RMS, gain reduction and the clip warning.

use std::{sync::Arc, time::Duration};

use fearless_simd::prelude::*;
use foldback_protocol::{Decibels, Frames, Hertz};

use super::{Block, Lanes};
use crate::slots::StripSlots;

/// How often a bank hands its readings over.
const WINDOW: Duration = Duration::from_millis(10);
const RMS_TIME_CONSTANT: Duration = Duration::from_millis(100);
const CLIP_LEVEL: Decibels = Decibels(-3.0);
const CLIP_HOLD: Duration = Duration::from_millis(300);

/// Where a strip watches for clipping: the places where sound passes a converter.
#[derive(Clone, Copy, Debug)]
pub enum ClipPoint {
    Nowhere,
    /// Before the trim, which cannot undo a clipped input.
    Input,
    PostFader,
}

/// Whose meter a lane is.
#[derive(Debug)]
pub struct MeterLane {
    pub slots: Arc<StripSlots>,
    pub side: usize,
    pub clip_point: ClipPoint,
}

#[derive(Debug, Default)]
struct Totals {
    frames: u64,
    peak: Lanes,
    squares: Lanes,
    /// The most of each.
    activity: Activity,
}

/// What a bank's processors noticed in one block.
#[derive(Debug, Default)]
pub struct Activity {
    pub input_peak: Lanes,
    pub post_fader_peak: Lanes,
    pub key_peak: Lanes,
    /// The share that the gate takes away.
    pub gated: Lanes,
    /// A base-2 logarithm.
    pub compressed: Lanes,
    /// In dB.
    pub inserts: Lanes,
}

/// The meters of one bank.
#[derive(Debug)]
pub struct Meters {
    lanes: Vec<MeterLane>,
    totals: Totals,
    window: Frames,
    rms_time_constant: Frames,
    clip_gain: f64,
    clip_hold: Frames,
}

impl Meters {
    pub fn new(rate: Hertz, lanes: Vec<MeterLane>) -> Self {
        Self {
            lanes,
            totals: Totals::default(),
            window: rate.frames_in(WINDOW),
            rms_time_constant: rate.frames_in(RMS_TIME_CONSTANT),
            clip_gain: CLIP_LEVEL.to_gain(),
            clip_hold: rate.frames_in(CLIP_HOLD),
        }
    }

    #[inline(always)]
    pub fn measure<S: Simd>(
        &mut self,
        simd: S,
        pre_fader: &[Lanes],
        post_fader: &Block,
        soloed: &Lanes,
        activity: &Activity,
    ) {
        let totals = &mut self.totals;
        let soloed = soloed.load(simd).simd_gt(0.5);
        let (mut peak, mut squares) = (totals.peak.load(simd), totals.squares.load(simd));
        for (pre_fader, post_fader) in pre_fader.iter().zip(post_fader) {
            let shown = soloed.select(pre_fader.load(simd), post_fader.load(simd));
            peak = peak.max(shown.abs());
            squares += shown * shown;
        }
        totals.peak.store(peak);
        totals.squares.store(squares);
        totals.frames += pre_fader.len() as u64;
        let most = &mut totals.activity;
        for (most, now) in [
            (&mut most.input_peak, &activity.input_peak),
            (&mut most.post_fader_peak, &activity.post_fader_peak),
            (&mut most.key_peak, &activity.key_peak),
            (&mut most.gated, &activity.gated),
            (&mut most.compressed, &activity.compressed),
            (&mut most.inserts, &activity.inserts),
        ] {
            most.store(most.load(simd).max(now.load(simd)));
        }
    }

    pub fn is_due(&self) -> bool {
        self.totals.frames >= self.window.0
    }

    /// Hands over what has been measured up to `now`.
    pub fn publish(&mut self, now: Frames) {
        let totals = std::mem::take(&mut self.totals);
        if totals.frames == 0 {
            return;
        }
        let kept = (-(totals.frames as f64) / self.rms_time_constant.0 as f64).exp();
        for (lane, MeterLane { slots, side, clip_point }) in self.lanes.iter().enumerate() {
            slots.peak[*side].raise(totals.peak.0[lane]);
            let mean_square = &slots.mean_square[*side];
            mean_square
                .set(kept * mean_square.get() + (1.0 - kept) * totals.squares.0[lane] / totals.frames as f64);
            let Activity { key_peak, gated, compressed, inserts, .. } = &totals.activity;
            slots.key.raise(key_peak.0[lane]);
            let gate = if gated.0[lane] > 1e-6 { -Decibels::from_gain(1.0 - gated.0[lane]).0 } else { 0.0 };
            let reductions = [gate, compressed.0[lane] * 20.0 * std::f64::consts::LOG10_2, inserts.0[lane]];
            slots.reduction.iter().zip(reductions).for_each(|(slot, reduction)| slot.raise(reduction));
            let watched = match clip_point {
                ClipPoint::Nowhere => 0.0,
                ClipPoint::Input => totals.activity.input_peak.0[lane],
                ClipPoint::PostFader => totals.activity.post_fader_peak.0[lane],
            };
            if watched >= self.clip_gain {
                slots.clipping_until.set(now + self.clip_hold);
            }
        }
    }
}
