//! Keys to play with.

use foldback_protocol::midi::message::{NOTE_ON, note_name};
use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, PointerEvent};

use super::{Icon, IconButton};
use crate::link;

const VELOCITY: u8 = 100;

/// `send` may be called as the keys leave the page. `channel` counts from 0.
#[component]
pub fn Keys(
    send: impl Fn([u8; 3]) + Copy + Send + Sync + 'static,
    #[prop(optional, into)] channel: Signal<usize>,
    #[prop(default = 1)] octaves: u8,
) -> impl IntoView {
    let lowest = RwSignal::new(60 - octaves / 2 * 12);
    let octave = move |octave: u8| {
        let (first, status) = (lowest.get() + 12 * octave, NOTE_ON | channel.get() as u8);
        let key = |note| view! { <Key note strike=move |velocity| send([status, note, velocity]) /> };
        view! {
            <div class="keys" role="group" aria-label="Keys">
                {(first..first + 12).map(key).collect_view()}
            </div>
        }
    };
    view! {
        <div class="row keyboard">
            <IconButton
                icon=Icon::Previous
                name="Octave down"
                on:click=move |_| lowest.update(|note| *note = note.saturating_sub(12))
            />
            {move || (0..octaves).map(octave).collect_view()}
            <IconButton
                icon=Icon::Next
                name="Octave up"
                on:click=move |_| lowest.update(|note| *note = (*note + 12).min(120 - 12 * octaves))
            />
        </div>
    }
}

#[component]
fn Key(note: u8, strike: impl Fn(u8) + Copy + Send + Sync + 'static) -> impl IntoView {
    let (name, is_down) = (note_name(note), ArcRwSignal::new(false));
    let is_pressed = is_down.clone();
    let play = move |down: bool| {
        if is_down.get_untracked() != down && untrack(link::is_live) {
            strike(if down { VELOCITY } else { 0 });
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
    let press = move |event: KeyboardEvent, down| {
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
            on:keydown=move |event| press(event, true)
            on:keyup=move |event| press(event, false)
            on:blur=move |_| play(false)
        >
            {note.is_multiple_of(12).then(|| name.clone())}
        </button>
    }
}
