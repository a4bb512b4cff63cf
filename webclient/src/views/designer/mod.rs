//! The designer: draws a face for an insert's plug-in.

mod canvas;
mod eyedropper;
mod inspector;
mod palette;
mod source;
mod start;
mod surface;
mod toolbar;
mod views;
mod workshop;

use std::sync::Arc;

use foldback_protocol::InsertId;
use leptos::{ev, prelude::*};
use web_sys::{Element, HtmlElement, KeyboardEvent};
pub use workshop::Workshop;

use self::{
    canvas::{Canvas, Measured},
    inspector::Inspector,
    palette::Palette,
    source::Source,
    start::Start,
    toolbar::Toolbar,
    workshop::Mode,
};
use super::{Dialog, detail::Trouble};
use crate::{
    face::{self, Fit, Scripting, Stage},
    link::plugins,
};

/// How much a view may be enlarged.
const LARGEST_SCALE: f64 = 1.5;

#[component]
pub fn DesignerPage() -> impl IntoView {
    let workshop = Workshop::get();
    let insert = Memo::new(move |_| workshop.insert().filter(|_| workshop.design.with(Option::is_some)));
    move || match insert.get() {
        Some(insert) => view! { <Bench insert /> }.into_any(),
        None => view! { <Start /> }.into_any(),
    }
}

#[component]
fn Bench(insert: InsertId) -> impl IntoView {
    plugins::watch(insert);
    let (workshop, measured) = (Workshop::get(), Measured::new(Fit::new(LARGEST_SCALE)));
    let keys = window_event_listener(ev::keydown, move |event| shortcut(workshop, &event));
    on_cleanup(move || keys.remove());
    workshop.watch_file();
    let mode = Memo::new(move |_| workshop.mode.get());
    view! {
        <div class="designer">
            <Toolbar />
            <Trouble insert />
            {move || match mode.get() {
                Mode::Draw => {
                    view! {
                        <div class="bench scrolls">
                            <Palette insert />
                            <Canvas insert measured />
                            <Inspector measured />
                        </div>
                    }
                        .into_any()
                }
                Mode::Preview => view! { <Preview insert /> }.into_any(),
                Mode::Source => view! { <Source /> }.into_any(),
            }}
        </div>
    }
}

/// The face as its users will have it, script and all.
#[component]
fn Preview(insert: InsertId) -> impl IntoView {
    let (workshop, fit) = (Workshop::get(), Fit::new(LARGEST_SCALE));
    let scripting = Scripting { view: workshop.view, problem: RwSignal::default() };
    workshop.selection.set(Vec::new());
    let drawn = move || {
        workshop
            .template()
            .map(|template| face::draw(insert, Arc::new(template), workshop.view.get(), fit, Some(scripting)))
    };
    view! {
        <div class="easel">
            <p class="hint">"This moves the real plug-in, and everyone hears it."</p>
            <p class="hint problem" role="alert">
                {scripting.problem}
            </p>
            <Stage fit>{drawn}</Stage>
        </div>
    }
}

fn shortcut(workshop: Workshop, event: &KeyboardEvent) {
    let is_typing = event_target::<Element>(event).matches("input[type=text], textarea").unwrap_or(false);
    let (key, is_command) = (event.key().to_lowercase(), event.ctrl_key() || event.meta_key());
    match key.as_str() {
        _ if Dialog::is_any_open() => return,
        "delete" | "backspace" if !is_typing => workshop.delete_selection(),
        "s" if is_command => {
            // A field gives what has been typed when it is left.
            let field = event_target::<HtmlElement>(event);
            let _ = (field.blur(), field.focus());
            workshop.can_save().then(|| workshop.save());
        }
        "z" if is_command && !is_typing && !event.shift_key() => workshop.undo(),
        "z" | "y" if is_command && !is_typing && workshop.can_redo() => workshop.redo(),
        _ => return,
    }
    event.prevent_default();
}
