//! Exact controls for the chosen step, and entering steps from a keyboard.

use foldback_protocol::{Param, instruments::Step, replies::Struck};
use leptos::prelude::*;

use super::cursor::Cursor;
use crate::{
    link,
    views::instruments::parts::{Keyboard, key_name},
    widgets::{Pad, Stepper},
};

#[component]
pub fn Editor(cursor: Cursor) -> impl IntoView {
    let is_entering = RwSignal::new(false);
    let note = move || cursor.note(cursor.index());
    let write = move |step| cursor.write(cursor.index(), Some(step));
    let rest = move || {
        cursor.write(cursor.index(), None);
        is_entering.get().then(|| advance(cursor));
    };
    view! {
        <div class="stack step-editor">
            <div class="row">
                <b class="entry-name">"Step " {move || cursor.index() + 1}</b>
                <Pad class="button" on_press=rest>
                    "Rest"
                </Pad>
                <Pad
                    class="button switch"
                    on_press=move || is_entering.set(!is_entering.get())
                    attr:aria-pressed=move || is_entering.get().to_string()
                >
                    "Enter from keys"
                </Pad>
            </div>
            <Show when=move || is_entering.get()>
                <Entry cursor />
            </Show>
            <div class="exacts" class:resting=move || cursor.step(cursor.index()).is_none()>
                <Stepper
                    name="Pitch"
                    range=0..=127
                    words=|key| format!("{} ({key})", key_name(key))
                    value=move || note().key.into()
                    on_pick=move |key| write(Step { key: key as u8, ..note() })
                />
                <Stepper
                    name="Velocity"
                    range=1..=127
                    words=|velocity| format!("Velocity {velocity}")
                    value=move || note().velocity.into()
                    on_pick=move |velocity| write(Step { velocity: velocity as u8, ..note() })
                />
                <Stepper
                    name="Probability"
                    range=0..=100
                    words=|percent| format!("Plays {percent} %")
                    value=move || note().probability.into()
                    on_pick=move |percent| write(Step { probability: percent as u8, ..note() })
                />
            </div>
            <p class="hint">"Tap a step for a note. Drag it sideways for pitch, and up for velocity."</p>
        </div>
    }
}

fn advance(cursor: Cursor) {
    cursor.choose((cursor.index() + 1) % cursor.count());
}

/// While it is on the page, each key that the groovebox is played fills a step.
#[component]
fn Entry(cursor: Cursor) -> impl IntoView {
    Effect::new(move |seen: Option<Vec<Struck>>| {
        let keys: Vec<Struck> = link::items(cursor.rig.0.at(Param::InstrumentKeys));
        let is_new = |struck: &&Struck| seen.as_ref().is_some_and(|seen| !seen.contains(struck));
        for &Struck { key, velocity, .. } in keys.iter().filter(is_new) {
            untrack(|| {
                cursor.write(cursor.index(), Some(Step { key, velocity, probability: 100 }));
                advance(cursor);
            });
        }
        keys
    });
    view! { <Keyboard rig=cursor.rig channel=cursor.lane most=2 /> }
}
