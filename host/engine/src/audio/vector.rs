//! The layout that lets eight channels share one instruction.
//!
//! A filter cannot be vectorised along time, so a buffer holds eight channels side by side, frame
//! after frame. The instruction set is chosen at run time: kernels are generic over
//! [`fearless_simd::Simd`], and must be `#[inline(always)]` to be compiled for it.

use fearless_simd::{f64x8, prelude::*};

/// Channels in a bank.
pub const LANES: usize = 8;

/// The most frames processed at once. Longer callbacks are split, to keep buffers in the cache.
pub const QUANTUM: usize = 64;

/// One number for each channel of a bank, on one cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub struct Lanes(pub [f64; LANES]);

/// A bank's audio for one quantum.
pub type Block = [Lanes; QUANTUM];

impl Lanes {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> f64x8<S> {
        f64x8::load_array_ref(simd, &self.0)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, vector: f64x8<S>) {
        vector.store_array(&mut self.0);
    }
}

/// A sample from outside the engine or from an insert. Within a bank NaN would spread to every lane, since even a
/// gain of zero passes it on, so it is stopped at the door.
#[inline(always)]
pub fn admit(sample: impl Into<f64>) -> f64 {
    let sample = sample.into();
    if sample.abs() <= f32::MAX.into() { sample } else { 0.0 }
}

/// Runs `work` with denormals flushed to zero: a decaying signal would otherwise cost many times
/// more than a loud one.
#[cfg(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"))]
#[expect(unsafe_code, reason = "the floating-point mode has no safe interface")]
pub fn flushing_denormals(work: impl FnOnce()) {
    // SAFETY: the compiler assumes the default mode, so it may fold a computation differently
    // from how it runs. That only decides whether a sample near 1e-308 becomes zero. The only
    // indices that derive from floats are bounds-checked, and the mode is restored on return.
    unsafe { no_denormals::no_denormals(work) }
}

/// Runs `work`. On this processor there is no mode to change.
#[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
pub fn flushing_denormals(work: impl FnOnce()) {
    work();
}

/// Added to a small number, this leaves it rounded to a whole one in the lowest bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// The base-2 logarithm of a number that is not negative, to 0.0001 dB. Zero gives -1023.
#[inline(always)]
pub fn log2<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    /// A least-squares fit of log2(1 + m) / m, exact at both ends of the octave.
    const FIT: [f64; 5] = [
        0.044_243_741_326_191_7,
        -0.191_262_511_794_597_6,
        0.413_555_050_781_136_4,
        -0.708_372_152_431_480_1,
        1.441_835_872_118_749_6,
    ];
    let bits = x.to_bits();
    let exponent = f64x8::from_bits((bits >> 52) | ROUNDER.to_bits()) - (ROUNDER + 1023.0);
    let mantissa = f64x8::from_bits((bits & ((1 << 52) - 1)) | 1_f64.to_bits()) - 1.0;
    polynomial(mantissa, FIT).mul_add(mantissa, exponent)
}

/// Two to the power of a number below 1,000, to 0.0001 dB. Zero gives exactly 1.
#[inline(always)]
pub fn exp2<S: Simd>(x: f64x8<S>) -> f64x8<S> {
    use std::f64::consts::LN_2 as L;
    const TAYLOR: [f64; 6] =
        [L * L * L * L * L / 120.0, L * L * L * L / 24.0, L * L * L / 6.0, L * L / 2.0, L, 1.0];
    let x = x.max(-1000.0);
    let rounded = x + ROUNDER;
    f64x8::from_bits(polynomial(x - (rounded - ROUNDER), TAYLOR).to_bits() + (rounded.to_bits() << 52))
}

/// The highest power's coefficient comes first.
#[inline(always)]
fn polynomial<S: Simd, const N: usize>(x: f64x8<S>, coefficients: [f64; N]) -> f64x8<S> {
    let mut sum = f64x8::splat(x.simd, coefficients[0]);
    for &coefficient in &coefficients[1..] {
        sum = sum.mul_add(x, coefficient);
    }
    sum
}
