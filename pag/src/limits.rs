//! The stated limits of a template.

/// Bytes in a file.
pub const BYTES: usize = foldback_protocol::limits::TEMPLATE_BYTES as usize;
/// Elements inside one another.
pub const DEPTH: usize = 64;
/// Elements in a file. Comments count too.
pub const ELEMENTS: usize = 10_000;
/// Attributes of one element.
pub const ATTRIBUTES: usize = 64;
/// Pixels in all its images together. A small file can unpack into more than a phone has memory for.
pub const PIXELS: usize = 32_000_000;
/// A control's width or height, in pixels.
pub const SIZE: f64 = 4096.0;
/// Errors and warnings that are reported.
pub const PROBLEMS: usize = 100;
