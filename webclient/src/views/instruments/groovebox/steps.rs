//! One lane's steps, as pads to tap and drag.

use foldback_protocol::{Address, instruments::Step, midi::message::note_name};
use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, MouseEvent, PointerEvent};

use super::cursor::{Cursor, position};
use crate::{
    browser::viewport::layout,
    link,
    model::{
        drag::{Point, has_left},
        strokes,
    },
    views::instruments::parts::{Count, counted},
    widgets::{Icon, IconButton, arrow, point, suppress_click},
};

/// How many a phone shows at once.
const PAGE: usize = 16;

#[derive(Clone, Copy)]
struct Stroke {
    pointer: i32,
    lane: Address,
    start: Point,
    note: Step,
    has_moved: bool,
}

#[component]
pub fn Steps(cursor: Cursor) -> impl IntoView {
    let is_paged = move || !layout().has_top_tabs() && cursor.count() > PAGE;
    let shown = Memo::new(move |_| {
        let first = cursor.index() / PAGE * PAGE;
        if is_paged() { first..cursor.count().min(first + PAGE) } else { 0..cursor.count() }
    });
    let sounding = Memo::new(move |_| {
        link::is_on(cursor.rig.param("playing"))
            .then(|| (position(cursor.rig) * cursor.count() as f32) as usize)
    });
    let turn = move |by: usize| {
        cursor.choose((shown.get().start + by * PAGE) % cursor.count().next_multiple_of(PAGE))
    };
    view! {
        <div class="stack steps">
            <div class="row">
                {move || {
                    let address = cursor.rig.param_of("steps", cursor.lane.get());
                    view! { <Count address name="Steps" words=|count| counted(count, "step") /> }
                }}
                <Show when=is_paged>
                    <IconButton
                        icon=Icon::Previous
                        name="Earlier steps"
                        on:click=move |_| turn(cursor.count().div_ceil(PAGE) - 1)
                    />
                    <IconButton icon=Icon::Next name="Later steps" on:click=move |_| turn(1) />
                </Show>
            </div>
            <div class="step-grid" role="group" aria-label="The lane's steps">
                <For each=move || shown.get() key=|index| *index let:index>
                    <StepPad cursor index sounding />
                </For>
            </div>
        </div>
    }
}

/// A tap makes a rest a note, and chooses a note; a second tap takes it away.
#[component]
fn StepPad(cursor: Cursor, index: usize, sounding: Memo<Option<usize>>) -> impl IntoView {
    let (step, stroke) = (Memo::new(move |_| cursor.step(index)), StoredValue::new(None::<Stroke>));
    let tap = move || match step.get() {
        None => cursor.write(index, Some(cursor.note(index))),
        Some(_) if cursor.is_chosen(index) => cursor.write(index, None),
        Some(_) => cursor.choose(index),
    };
    let own = move |event: &PointerEvent| {
        stroke.try_get_value()?.filter(|stroke| stroke.pointer == event.pointer_id())
    };
    let end = move || {
        stroke.try_update_value(Option::take).flatten().inspect(|stroke| link::release(stroke.lane));
    };
    on_cleanup(end);
    Effect::new(move || _ = (!link::is_live()).then(end));
    let land = move |event: PointerEvent| {
        if event.button() == 0 && stroke.get_value().is_none() {
            let (pointer, lane) = (event.pointer_id(), cursor.address());
            let _ = event_target::<Element>(&event).set_pointer_capture(pointer);
            stroke.set_value(Some(Stroke {
                pointer,
                lane,
                start: point(&event),
                note: cursor.note(index),
                has_moved: false,
            }));
            link::hold(lane);
        }
    };
    let follow = move |event: PointerEvent| {
        let moving = own(&event).filter(|own| own.has_moved || has_left(own.start, point(&event)));
        if let Some(own) = moving.filter(|own| own.lane == cursor.address()) {
            stroke.set_value(Some(Stroke { has_moved: true, ..own }));
            cursor.write(index, Some(strokes::dragged(own.note, own.start, point(&event))));
        }
    };
    let lift = move |event: PointerEvent| {
        if let Some(own) = own(&event) {
            (!own.has_moved).then(tap);
            end();
        }
    };
    let press = move |event: KeyboardEvent| {
        if let Some([across, down]) = arrow(&event) {
            event.prevent_default();
            cursor.write(index, Some(strokes::nudged(cursor.note(index), across, -5.0 * down)));
        }
    };
    let words = move || match step.get() {
        Some(Step { key, velocity, probability }) => {
            format!("{}, velocity {velocity}, {probability} %", note_name(key))
        }
        None => "rest".to_owned(),
    };
    view! {
        <button
            type="button"
            class="step"
            class:note=move || step.get().is_some()
            class:sounding=move || sounding.get() == Some(index)
            aria-current=move || (cursor.index() == index).then_some("true")
            aria-label=move || format!("Step {}: {}", index + 1, words())
            style=("--velocity", move || step.get().map_or(0, |step| step.velocity).to_string())
            on:pointerdown=land
            on:pointermove=follow
            on:pointerup=lift
            on:pointercancel=move |event| _ = own(&event).map(|_| end())
            on:touchend=suppress_click
            on:keydown=press
            // Keyboards and screen readers click without a pointer.
            on:click=move |event: MouseEvent| _ = (event.detail() == 0).then(tap)
        >
            <small>{index + 1}</small>
            <b>{move || step.get().map(|step| note_name(step.key))}</b>
            <small>
                {move || step.get().filter(|step| step.probability < 100).map(|step| format!("{}%", step.probability))}
            </small>
        </button>
    }
}
