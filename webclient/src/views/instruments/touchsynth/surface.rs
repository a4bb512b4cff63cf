//! The zones that fingers play.

use foldback_protocol::midi::message::note_name;
use leptos::{ev, html::Div, prelude::*};
use web_sys::{KeyboardEvent, PointerEvent};

use crate::{
    link::{self, instruments::Rig},
    model::{fingers::Fingers, zones::Zones},
    widgets::{share_of, suppress_click},
};

/// Stands for a computer's keyboard among the pointers, whose ids are never below -1.
const KEYBOARD: i32 = -2;

#[component]
pub fn Surface(rig: Rig, zones: Memo<Zones>) -> impl IntoView {
    let (element, fingers) = (NodeRef::<Div>::new(), RwSignal::new(Fingers::default()));
    let play = move |messages: Option<Vec<[u8; 3]>>| {
        messages.into_iter().flatten().for_each(|bytes| rig.play(bytes))
    };
    let lift = move |id: Option<i32>| play(fingers.try_update(|fingers| fingers.lift(id)));
    let touch = move |event: &PointerEvent| {
        let (id, [across, height]) = (event.pointer_id(), share_of(&element.get_untracked()?.into(), event));
        let key = zones.with(|zones| zones.key_at(across, fingers.with(|fingers| fingers.key_of(id))))?;
        fingers.try_update(|fingers| fingers.touch(id, key, height))
    };
    let land = move |event: PointerEvent| {
        if event.button() == 0 {
            element.get_untracked().map(|element| element.set_pointer_capture(event.pointer_id()));
            play(touch(&event));
        }
    };
    let follow = move |event: PointerEvent| {
        if fingers.with(|fingers| fingers.key_of(event.pointer_id()).is_some()) {
            play(touch(&event));
        }
    };
    // The host has ended the notes of a connection that dropped, and no finger carries on into the next.
    Effect::new(move || _ = (!link::is_live()).then(|| lift(None)));
    let listeners = [
        window_event_listener(ev::visibilitychange, move |_| lift(None)),
        window_event_listener(ev::pagehide, move |_| lift(None)),
    ];
    on_cleanup(move || {
        lift(None);
        listeners.into_iter().for_each(WindowListenerHandle::remove);
    });
    let zone = move |key: u8| {
        let is_strike = |event: &KeyboardEvent| [" ", "Enter"].contains(&event.key().as_str());
        view! {
            <button
                type="button"
                class="zone"
                class:tonic=move || usize::from(key + 3) % 12 == rig.whole("tonic")
                aria-pressed=move || fingers.with(|fingers| fingers.holds(key)).to_string()
                on:keydown=move |event| {
                    is_strike(&event).then(|| play(fingers.try_update(|fingers| fingers.touch(KEYBOARD, key, 0.0))));
                }
                on:keyup=move |_| lift(Some(KEYBOARD))
                on:blur=move |_| lift(Some(KEYBOARD))
            >
                <span>{note_name(key)}</span>
            </button>
        }
    };
    view! {
        <div
            node_ref=element
            class="zones"
            class:plain=move || rig.whole("height") == 2
            role="group"
            aria-label="Zones"
            on:pointerdown=land
            on:pointermove=follow
            on:pointerup=move |event| lift(Some(event.pointer_id()))
            on:pointercancel=move |event| lift(Some(event.pointer_id()))
            on:touchend=suppress_click
            on:contextmenu=|event| event.prevent_default()
        >
            <For each=move || zones.with(|zones| zones.keys().to_vec()) key=|key| *key children=zone />
        </div>
    }
}
