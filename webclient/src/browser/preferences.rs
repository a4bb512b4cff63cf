//! What this device remembers for itself. Where storage is off, it lasts until the page closes.

use std::sync::LazyLock;

use leptos::prelude::*;
use web_sys::Storage;

/// `dark` or `light`.
pub static THEME: Preference = Preference(LazyLock::new(|| load("foldback.theme", "dark")));
/// Meter frames a second.
pub static METER_RATE: Preference = Preference(LazyLock::new(|| load("foldback.meter-rate", "30")));
/// The part of the detail that is on show.
pub static SECTION: Preference = Preference(LazyLock::new(|| load("foldback.section", "EQ")));
/// Where faces' windows were left, as JSON.
pub static FACE_PLACES: Preference = Preference(LazyLock::new(|| load("foldback.face-places", "[]")));
/// What is in the designer and not yet on the host, as JSON.
pub static DRAFT: Preference = Preference(LazyLock::new(|| load("foldback.draft", "")));
/// For each show, its layers, as JSON.
pub static LAYERS: Preference = Preference(LazyLock::new(|| load("foldback.layers", "{}")));
/// Empty unless the screen is locked.
pub static LOCKED: Preference = Preference(LazyLock::new(|| load("foldback.locked", "")));
/// The token from the sign-in link.
pub static TOKEN: Preference = Preference(LazyLock::new(|| load("foldback.token", "")));

pub struct Preference(LazyLock<(&'static str, ArcRwSignal<String>)>);

impl Preference {
    pub fn get(&self) -> String {
        self.0.1.get()
    }

    /// Whether it will be there after a reload.
    pub fn is_stored(&self) -> bool {
        storage().is_some_and(|storage| matches!(storage.get_item(self.0.0), Ok(Some(_))))
    }

    pub fn set(&self, value: String) {
        // If there is no room for it, an older value must not come back in its place.
        let _ = storage()
            .map(|storage| storage.set_item(self.0.0, &value).or_else(|_| storage.remove_item(self.0.0)));
        self.0.1.set(value);
    }
}

fn load(key: &'static str, default: &str) -> (&'static str, ArcRwSignal<String>) {
    let stored = storage().and_then(|storage| storage.get_item(key).ok()?);
    (key, ArcRwSignal::new(stored.unwrap_or_else(|| default.to_owned())))
}

fn storage() -> Option<Storage> {
    window().local_storage().ok()?
}
