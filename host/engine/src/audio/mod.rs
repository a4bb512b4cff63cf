//! Everything that runs on the audio thread.

mod bank;
mod engine;
mod matrix;
mod meter;
mod player;
mod ramp;
mod schedule;
mod signal;
mod vector;

pub use bank::Bank;
pub use engine::Engine;
pub use matrix::{Column, Matrix};
pub use meter::{ClipPoint, MeterLane, Meters};
pub use player::Player;
pub use ramp::{RAMP_TIME, Ramps};
pub use schedule::{Carried, DeviceInput, DeviceOutput, Generator, Listener, Schedule, SourceLanes};
pub use signal::{PinkFilter, Signal};
pub use vector::{Block, LANES, Lanes, QUANTUM};
