//! What the client needs of the browser, apart from its link to the mixer.

pub mod files;
pub mod preferences;
pub mod viewport;
pub mod wake;

/// Milliseconds on a clock that keeps running while a phone is locked.
pub fn now() -> f64 {
    js_sys::Date::now()
}
