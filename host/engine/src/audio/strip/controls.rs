//! A strip's settings in the form that the kernels use, and their order among a bank's ramps.

use foldback_protocol::curves::Filter;

/// Two for the high-pass, the gate's key filter, and five EQ bands.
pub const FILTERS: usize = 8;

/// Where each control is, counted from a bank's first ramp.
pub mod index {
    use std::ops::Range;

    pub const TRIM: usize = 0;
    pub const FADER: usize = 1;
    pub const SOLOED: usize = 2;
    pub const GATE: usize = 3;
    pub const COMPRESSOR: usize = GATE + 7;
    pub const SIDECHAINED: usize = COMPRESSOR + 7;
    pub const FILTERS: usize = SIDECHAINED + 1;
    pub const COUNT: usize = FILTERS + 6 * super::FILTERS;

    /// Among the filters.
    pub const HIGH_PASS: Range<usize> = 0..2;
    pub const KEY_FILTER: Range<usize> = 2..3;
    pub const EQ: Range<usize> = 3..8;
}

/// Levels are amplitudes. Attack and release are the share of the way gone in one frame.
#[derive(Clone, Copy, Debug)]
pub struct GateControls {
    pub is_on: bool,
    pub threshold: f64,
    /// The gain when it is shut.
    pub floor: f64,
    /// The ratio less one; 0 for a gate that is only ever open or shut.
    pub expansion: f64,
    pub attack: f64,
    /// In frames.
    pub hold: f64,
    pub release: f64,
}

/// Levels are base-2 logarithms. Attack and release are the share of the way gone in one frame.
#[derive(Clone, Copy, Debug)]
pub struct CompressorControls {
    pub is_on: bool,
    pub threshold: f64,
    /// 1 - 1 / ratio.
    pub slope: f64,
    pub knee: f64,
    pub attack: f64,
    pub release: f64,
    pub makeup: f64,
    pub is_sidechained: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Controls {
    /// With the polarity.
    pub trim: f64,
    /// With the mute and the groups.
    pub fader: f64,
    pub is_soloed: bool,
    pub gate: GateControls,
    pub compressor: CompressorControls,
    pub filters: [Filter; FILTERS],
}

impl Controls {
    /// The target of each ramp, in the order of [`index`].
    pub fn targets(&self) -> impl Iterator<Item = f64> + use<> {
        let Self { gate: g, compressor: c, .. } = *self;
        let gains = [self.trim, self.fader, self.is_soloed.into()];
        let gate = [g.is_on.into(), g.threshold, g.floor, g.expansion, g.attack, g.hold, g.release];
        let compressor = [
            c.is_on.into(),
            c.threshold,
            c.slope,
            c.knee,
            c.attack,
            c.release,
            c.makeup,
            c.is_sidechained.into(),
        ];
        gains
            .into_iter()
            .chain(gate)
            .chain(compressor)
            .chain(self.filters.into_iter().flat_map(Filter::coefficients))
    }
}
