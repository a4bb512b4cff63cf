//! Third-party plug-ins, each in a process of its own.
//!
//! - In the host, a [`Catalog`] knows what is installed, and a [`Sandbox`] keeps one plug-in's
//!   process running. Its processor hands audio over through shared memory, on the audio thread.
//! - In the child, [`serve`] is the whole program. Only there is a plug-in's code ever loaded.
//!
//! The crate depends on `foldback-protocol`, and on `foldback-engine` for the processor trait.

mod catalog;
mod exchange;
mod formats;
mod guest;
mod platform;
mod process;
mod sandbox;
mod wire;

pub use catalog::{Candidate, Catalog, Folders, Installed};
pub use guest::serve;
pub use process::SUBCOMMAND;
pub use sandbox::{Event, Sandbox};
pub use wire::{Reading, Settings, Setup};
