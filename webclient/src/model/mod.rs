//! The client's logic, free of the browser.

pub mod drag;
pub mod entry;
pub mod fingers;
pub mod format;
pub mod law;
pub mod mirror;
pub mod needle;
pub mod playhead;
pub mod search;
pub mod strokes;
pub mod zones;
