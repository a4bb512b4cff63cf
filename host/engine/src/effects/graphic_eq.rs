//! The graphic EQ.

use foldback_protocol::{Decibels, Hertz, curves::Filter, effects::GRAPHIC_EQ};

use super::{FrameEffect, Stereo, glide::GlidingFilter};

pub struct GraphicEq {
    rate: Hertz,
    /// A band that has never left 0 dB is not run.
    bands: Vec<(GlidingFilter, bool)>,
    has_started: bool,
}

impl GraphicEq {
    pub fn new(rate: Hertz) -> Self {
        Self {
            rate,
            bands: GRAPHIC_EQ.params.iter().map(|_| (GlidingFilter::new(rate), false)).collect(),
            has_started: false,
        }
    }
}

impl FrameEffect for GraphicEq {
    fn set(&mut self, key: &str, value: f64) {
        let Some(index) = GRAPHIC_EQ.params.iter().position(|param| param.key == key) else { return };
        let (filter, is_used) = &mut self.bands[index];
        if self.has_started && !*is_used {
            // A silent frame while it is still flat, so that it glides from there.
            filter.next([0.0; 2]);
        }
        filter.set(Filter::graphic(index, Decibels(value), self.rate));
        *is_used |= value != 0.0;
    }

    #[inline]
    fn next(&mut self, input: Stereo) -> Stereo {
        self.has_started = true;
        self.bands
            .iter_mut()
            .filter(|(_, is_used)| *is_used)
            .fold(input, |frame, (filter, _)| filter.next(frame))
    }
}
