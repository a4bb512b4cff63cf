//! What the client needs of the browser, apart from its link to the mixer.

pub mod files;
pub mod preferences;
pub mod viewport;
pub mod wake;

/// Milliseconds on a clock that keeps running while a phone is locked.
pub fn now() -> f64 {
    js_sys::Date::now()
}

/// A time in seconds since 1970, as this device writes dates.
pub fn local_time(seconds: u64) -> String {
    js_sys::Date::new(&(seconds as f64 * 1000.0).into())
        .to_locale_string("default", &wasm_bindgen::JsValue::UNDEFINED)
        .into()
}
