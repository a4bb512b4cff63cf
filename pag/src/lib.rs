//! PAG templates: faces for plug-ins, in PAG-JSX.
//!
//! - A [`Document`] is a file as it was written. Reading forgives what people type, and writing it
//!   back loses nothing.
//! - [`check`] turns one into a [`Template`], which holds only what is known and safe to draw.
//! - A [`design::Design`] is a document that is being edited by hand and eye.
//!
//! Everything here is plain data that any thread may use, natively or in WebAssembly. The crate
//! depends only on `foldback-protocol`, and does no I/O.

mod check;
pub mod css;
pub mod design;
mod document;
#[cfg(feature = "encodings")]
mod encoding;
pub mod limits;
mod problem;
mod read;
pub mod template;
mod write;

pub use check::{Checked, check, read_and_check};
pub use document::{Attribute, Document, Element, Node};
#[cfg(feature = "encodings")]
pub use encoding::{check_file, decode};
pub use problem::{Place, Problem};
pub use template::Template;
