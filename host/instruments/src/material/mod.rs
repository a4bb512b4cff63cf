//! The sounds that Foldback comes with. They are worked out when they are first wanted.

mod band;
mod drums;

use foldback_protocol::instruments::{OWN_BANK, OWN_SAMPLES};

use crate::{Asset, Sample};

/// The bank or the sample with this name, if it is one of Foldback's own.
pub fn generate(name: &str) -> Option<Asset> {
    if name == OWN_BANK {
        return Some(Asset::Bank(band::bank()));
    }
    let index = OWN_SAMPLES.iter().position(|own| *own == name)?;
    Some(Asset::Sample(Sample::new(&drums::KIT[index](), 1, drums::RATE)))
}

/// Scales a sound so that its peak is 1 dB below full scale.
fn normalised(mut points: Vec<f32>) -> Vec<f32> {
    let peak = points.iter().fold(f32::MIN_POSITIVE, |peak, point| peak.max(point.abs()));
    points.iter_mut().for_each(|point| *point *= 0.891 / peak);
    points
}
