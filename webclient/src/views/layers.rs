//! This device's own named sets of tracks, for each show.

use std::{collections::BTreeMap, sync::LazyLock};

use foldback_protocol::{Param, TrackId};
use leptos::prelude::*;

use crate::{browser::preferences::LAYERS, link};

/// The tracks of each layer, by its name.
pub type Layers = BTreeMap<String, Vec<TrackId>>;

/// The layer on the faders. Any name that is no layer's means every track.
pub static CHOSEN: LazyLock<ArcRwSignal<String>> = LazyLock::new(ArcRwSignal::default);

fn by_show() -> BTreeMap<String, Layers> {
    serde_json::from_str(&LAYERS.get()).unwrap_or_default()
}

pub fn all() -> Layers {
    by_show().remove(&link::text(Param::ShowName)).unwrap_or_default()
}

pub fn change(change: impl FnOnce(&mut Layers)) {
    let mut shows = by_show();
    change(shows.entry(link::text(Param::ShowName)).or_default());
    LAYERS.set(serde_json::json!(shows).to_string());
}

/// The chosen layer's tracks, if one is chosen.
pub fn shown() -> Option<Vec<TrackId>> {
    all().remove(&CHOSEN.get())
}

/// So that a track which is added is seen.
pub fn join_chosen(track: TrackId) {
    if shown().is_some() {
        change(|layers| layers.entry(CHOSEN.get()).or_default().push(track));
    }
}

/// Keeps the layers of a show that is renamed while this device is connected.
pub fn follow_renames() {
    Effect::new(|before: Option<Option<(u32, String)>>| {
        let (serial, name) = link::is_live().then(|| (link::show_serial(), link::text(Param::ShowName)))?;
        // A new show's serial number can arrive before its name.
        let is_known = |old: &String| untrack(|| by_show().contains_key(old));
        match before.flatten() {
            Some((known, old)) if known != serial && old == name => return Some((known, old)),
            Some((known, old)) if known == serial && old != name && is_known(&old) => {
                untrack(|| change(|layers| layers.extend(by_show().remove(&old).unwrap_or_default())));
            }
            _ => {}
        }
        Some((serial, name))
    });
}
