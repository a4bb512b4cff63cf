//! Everything that runs beside the show's owner, off the audio thread.
//!
//! A show is read as *strips* joined by *routes*. A change of value writes new gains for the
//! strip's routes. A change of routing takes two steps: routes that are gone fade out in the
//! running schedule, and then a new schedule fades the new ones in. So the engine never has to
//! run two graphs at once, which together could hold a loop. Inserts come and go in the same way.

mod chain;
mod compile;
mod controller;
mod controls;
mod latency;
mod layout;
mod pan;
mod plugins;
mod route;
mod stock;
mod strip;

pub use controller::{Controller, Start};
pub use stock::Stock;
pub use strip::Probe;
