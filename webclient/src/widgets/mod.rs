//! Controls. Most are bound to an address, and take their range, unit and name from the table.

mod choice;
mod fader;
mod file_button;
mod icon;
mod knob;
mod meter;
mod pad;
mod reorder;
mod slider;

pub use choice::{Choice, Pick, Segments};
pub use fader::{Bar, Fader};
pub use file_button::FileButton;
pub use icon::{Icon, IconButton};
pub use knob::Knob;
pub use meter::Meter;
pub use pad::{Pad, Readout, Switch};
pub use reorder::Handle;
pub use slider::{control_name, range_of};
