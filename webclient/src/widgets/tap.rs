//! Tapping the tempo.

use foldback_protocol::{Param, TapTempo};
use leptos::prelude::*;

use super::Pad;
use crate::{browser::now, link};

/// Timed on this device, where the network's jitter cannot reach it.
#[component]
pub fn Tap() -> impl IntoView {
    let taps = StoredValue::new(TapTempo::default());
    let tap = move || {
        if !link::learn::takes(Param::TempoTap.into())
            && let Some(tempo) = taps.try_update_value(|taps| taps.tap(now())).flatten()
        {
            link::set(Param::Tempo, tempo);
        }
    };
    view! {
        <Pad class="button" on_press=tap>
            "Tap"
        </Pad>
    }
}
