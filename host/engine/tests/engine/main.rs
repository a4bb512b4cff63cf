//! Tests that measure what the engine puts out, in one binary.

mod bench;
mod clicks;
mod formulas;
mod meters;
mod real_time;
mod sources;
