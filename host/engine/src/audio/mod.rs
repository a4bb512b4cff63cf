//! Everything that runs on the audio threads.

pub mod bank;
mod engine;
mod history;
pub mod insert;
mod matrix;
mod meter;
mod player;
pub mod pulse;
mod ramp;
mod schedule;
mod signal;
mod standby;
pub mod strip;
mod vector;
mod workers;

pub use engine::{Engine, Instructions};
pub use history::History;
pub use insert::Insert;
pub use matrix::{BufferId, Buffers, Feed, Matrix, Shape};
pub use meter::{ClipPoint, MeterLane, Meters};
pub use player::Player;
pub use ramp::{RAMP_TIME, Ramps};
pub use schedule::{Carried, DeviceInput, DeviceOutput, Generator, Listener, Schedule, SourceLanes, Stage};
pub use signal::{PinkFilter, Signal};
pub use standby::Standby;
pub use vector::{Block, LANES, Lanes, QUANTUM, flushing_denormals};
