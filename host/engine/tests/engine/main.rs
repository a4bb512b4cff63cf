//! Tests that measure what the engine puts out, in one binary.

mod bench;
mod clicks;
mod dynamics;
mod effects;
mod filters;
mod formulas;
mod latency;
mod meters;
mod paths;
mod real_time;
mod scalar;
mod sources;
