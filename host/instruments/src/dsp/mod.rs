//! The parts that every instrument is made of.

mod envelope;
mod filter;
pub mod interpolation;
mod smooth;

pub use envelope::Envelope;
pub use filter::{Filter, FilterState};
pub use smooth::Smooth;

/// Left and right.
pub type Stereo = [f32; 2];

/// The factor for a level in dB.
#[inline]
pub fn gain_of(decibels: f32) -> f32 {
    (decibels * (std::f32::consts::LOG2_10 / 20.0)).exp2()
}

/// The gains for a place from -1 to 1, at constant power.
pub fn pan(place: f32) -> Stereo {
    let place = place.clamp(-1.0, 1.0);
    [-place, place].map(|toward| ((1.0 + toward) * std::f32::consts::FRAC_PI_4).sin())
}
