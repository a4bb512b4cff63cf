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

/// A sample from outside the engine. Within a bank NaN would spread to every lane, since even a
/// gain of zero passes it on, so it is stopped at the door.
#[inline(always)]
pub fn admit(sample: f32) -> f64 {
    if sample.is_finite() { sample.into() } else { 0.0 }
}

/// Runs `work` with denormals flushed to zero: a decaying signal would otherwise cost many times
/// more than a loud one.
#[cfg(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"))]
#[expect(unsafe_code, reason = "the floating-point mode has no safe interface")]
pub fn flushing_denormals(work: impl FnOnce()) {
    // SAFETY: the compiler assumes the default mode, so it may fold a computation differently
    // from how it runs. That only decides whether a sample near 1e-308 becomes zero. No index,
    // length or pointer in the engine derives from a float, and the mode is restored on return.
    unsafe { no_denormals::no_denormals(work) }
}

#[cfg(not(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64")))]
pub fn flushing_denormals(work: impl FnOnce()) {
    work();
}
