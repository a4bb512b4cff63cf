//! The designer's top row.

use leptos::prelude::*;

use super::{Mode, Workshop};
use crate::widgets::{Choice, Icon, IconButton, Pick};

#[component]
pub fn Toolbar() -> impl IntoView {
    let (workshop, is_leaving) = (Workshop::get(), RwSignal::new(false));
    let is_broken = move || workshop.broken_source.with(Option::is_some);
    let mode = move |(mode, name): (Mode, &'static str)| {
        view! {
            <button
                type="button"
                aria-pressed=move || (workshop.mode.get() == mode).to_string()
                disabled=move || is_broken() && mode != Mode::Source
                on:click=move |_| workshop.mode.set(mode)
            >
                {name}
            </button>
        }
    };
    let views = move || {
        let views = workshop.template().map(|template| template.views).unwrap_or_default();
        views.into_iter().enumerate().map(|(index, view)| Pick::new(index, view.name)).collect()
    };
    let state = move || match (workshop.file.get().map(|(name, _)| name), workshop.is_saved()) {
        (Some(file), true) => format!("Saved as {file}"),
        (Some(file), false) => format!("{file}, changed"),
        (None, _) => "Not saved yet".to_owned(),
    };
    let close = move |_| if workshop.is_saved() { workshop.begin(None, None) } else { is_leaving.set(true) };
    view! {
        <div class="row wrap toolbar">
            <div class="segments" role="group" aria-label="Mode">
                {[(Mode::Draw, "Draw"), (Mode::Preview, "Preview"), (Mode::Source, "Source")].map(mode)}
            </div>
            <Show when=move || workshop.mode.get() != Mode::Source>
                <Choice
                    name="View"
                    picks=views
                    value=Signal::derive(move || workshop.view.get().to_string())
                    on_pick=move |view| workshop.show_view(view.parse().unwrap_or(0))
                />
            </Show>
            <IconButton
                icon=Icon::Undo
                name="Undo"
                attr:disabled=move || !workshop.can_undo()
                on:click=move |_| workshop.undo()
            />
            <IconButton
                icon=Icon::Redo
                name="Redo"
                attr:disabled=move || !workshop.can_redo()
                on:click=move |_| workshop.redo()
            />
            <span class="hint saved" role="status" dir="auto">
                {state}
            </span>
            <button
                class="button primary"
                disabled=move || !workshop.can_save()
                on:click=move |_| workshop.save()
            >
                "Save"
            </button>
            <IconButton
                icon=Icon::Download
                name="Export"
                attr:disabled=is_broken
                on:click=move |_| workshop.export()
            />
            <IconButton icon=Icon::Close name="Close the design" on:click=close />
        </div>
        <p class="hint problem" role="alert">
            {move || (!workshop.is_saved()).then(|| workshop.warning.get())}
        </p>
        <Show when=move || is_leaving.get() && !workshop.is_saved()>
            <div class="row wrap" role="alert">
                <p>"This design has changes that are not on the host."</p>
                <button class="button danger" on:click=move |_| workshop.begin(None, None)>
                    "Discard them"
                </button>
                <button class="button" on:click=move |_| is_leaving.set(false)>
                    "Keep working"
                </button>
            </div>
        </Show>
    }
}
