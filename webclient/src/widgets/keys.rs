//! An octave of keys that plays into a track.

use foldback_protocol::{TrackId, midi::message::note_name, osc::Command};
use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, PointerEvent};

use super::{Icon, IconButton};
use crate::link;

const NOTE_ON: u32 = 0x90;
const VELOCITY: u32 = 100;

#[component]
pub fn Keys(track: TrackId) -> impl IntoView {
    let lowest = RwSignal::new(60_u32);
    view! {
        <div class="row keyboard">
            <IconButton
                icon=Icon::Previous
                name="Octave down"
                on:click=move |_| lowest.update(|note| *note = note.saturating_sub(12))
            />
            <div class="keys" role="group" aria-label="Keys">
                {move || {
                    (lowest.get()..lowest.get() + 12).map(|note| view! { <Key track note /> }).collect_view()
                }}
            </div>
            <IconButton
                icon=Icon::Next
                name="Octave up"
                on:click=move |_| lowest.update(|note| *note = (*note + 12).min(108))
            />
        </div>
    }
}

#[component]
fn Key(track: TrackId, note: u32) -> impl IntoView {
    let (name, is_down) = (note_name(note as u8), ArcRwSignal::new(false));
    let is_pressed = is_down.clone();
    let play = move |down: bool| {
        if is_down.get_untracked() != down && untrack(link::is_live) {
            link::run(Command::TrackMidi {
                track,
                status: NOTE_ON,
                first: note,
                second: Some(if down { VELOCITY } else { 0 }),
            });
        }
        is_down.set(down);
    };
    let release = play.clone();
    on_cleanup(move || release(false));
    let play = StoredValue::new(play);
    let play = move |down| _ = play.try_with_value(|play| play(down));
    // Uncaptured, a finger plays each key that it slides onto.
    let land = move |event: PointerEvent| {
        let _ = event_target::<Element>(&event).release_pointer_capture(event.pointer_id());
        play(event.buttons() == 1);
    };
    let strike = move |event: KeyboardEvent, down| {
        _ = [" ", "Enter"].contains(&event.key().as_str()).then(|| play(down))
    };
    view! {
        <button
            type="button"
            class="key"
            class:black=name.contains('♯')
            aria-label=name.clone()
            aria-pressed=move || is_pressed.get().to_string()
            on:pointerdown=land
            on:pointerenter=land
            on:pointerup=move |_| play(false)
            on:pointerleave=move |_| play(false)
            on:pointercancel=move |_| play(false)
            on:keydown=move |event| strike(event, true)
            on:keyup=move |event| strike(event, false)
            on:blur=move |_| play(false)
        >
            {note.is_multiple_of(12).then(|| name.clone())}
        </button>
    }
}
