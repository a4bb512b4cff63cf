//! Controls. Most are bound to an address, and take their range, unit and name from the table.

mod choice;
mod fader;
mod file_button;
mod icon;
mod keys;
mod knob;
mod matrix;
mod meter;
mod name_field;
mod pad;
pub mod plot;
mod qr;
mod reorder;
mod selector;
mod slider;
mod stepper;
mod tap;

pub use choice::{Choice, Pick, Segments};
pub use fader::{Bar, Fader, Upright};
pub use file_button::FileButton;
pub use icon::{Icon, IconButton};
pub use keys::Keys;
pub use knob::{Dial, Knob};
pub use matrix::{Cells, Matrix};
pub use meter::{Gauge, Meter, Reduction};
pub use name_field::NameField;
pub use pad::{Pad, Readout, Switch};
pub use qr::Code;
pub use reorder::Handle;
pub use selector::Selector;
pub use slider::{Slider, arrow, point, share_of, suppress_click};
pub use stepper::Stepper;
pub use tap::Tap;
