//! The design as text, with its errors and warnings marked.

use std::sync::Arc;

use foldback_pag::{Place, Problem};
use leptos::{html::Textarea, prelude::*};

use super::Workshop;

#[component]
pub fn Source() -> impl IntoView {
    let (workshop, area, text) = (Workshop::get(), NodeRef::<Textarea>::new(), RwSignal::new(String::new()));
    // The design that the text stands for. Only another one, as after an undo, replaces what was typed.
    let shown = StoredValue::new(None);
    Effect::new(move |was_broken: Option<bool>| {
        let (Some(design), broken) = (workshop.design.get(), workshop.broken_source.get()) else {
            return false;
        };
        let is_known = shown.get_value().is_some_and(|shown| Arc::ptr_eq(&shown, &design));
        let is_undone = was_broken == Some(true)
            && broken.is_none()
            && text.with_untracked(|text| design.with_source(text).0.is_none());
        let is_broken = broken.is_some();
        if !is_known || is_undone || broken.as_ref().is_some_and(|broken| *broken != text.get_untracked()) {
            text.set(broken.unwrap_or_else(|| design.source()));
            shown.set_value(Some(design));
        }
        is_broken
    });
    let problems = Memo::new(move |_| {
        let design = workshop.design.get_untracked();
        text.with(|text| {
            design
                .filter(|_| shown.with_value(Option::is_some))
                .map(|design| design.with_source(text).1.problems)
        })
        .unwrap_or_default()
    });
    let typed = move |event| {
        let source = event_target_value(&event);
        let edited = workshop.design.get().and_then(|design| design.with_source(&source).0);
        workshop.broken_source.set(edited.is_none().then(|| source.clone()));
        if let Some(edited) = edited {
            workshop.change("source", |design, _| *design = edited);
            shown.set_value(workshop.design.get());
            workshop.show_view(
                workshop.view.get().min(workshop.template().map_or(0, |template| template.views.len() - 1)),
            );
        }
        text.set(source);
    };
    let go_to = move |Place { line, column }| {
        let source = text.get();
        let before = source.split_inclusive('\n').take(line - 1).flat_map(str::chars);
        let within = source.split('\n').nth(line - 1).unwrap_or_default().chars().take(column - 1);
        let offset = before.chain(within).map(char::len_utf16).sum::<usize>() as u32;
        let _ =
            area.get().map(|area| (area.set_selection_range(offset, offset + 1), area.blur(), area.focus()));
    };
    let mark = |problem: &Problem| {
        view! {
            <mark
                class:error=problem.is_error
                style=("--line", problem.place.line.to_string())
                style=("--column", problem.place.column.to_string())
            ></mark>
        }
    };
    let listed = move |problem: Problem| {
        view! {
            <button class="hint" class:problem=problem.is_error on:click=move |_| go_to(problem.place)>
                {problem.to_string()}
            </button>
        }
    };
    let lines = Memo::new(move |_| text.with(|text| text.split('\n').count()));
    let longest = move || {
        text.with(|text| text.lines().map(|line| line.chars().count()).max())
            .unwrap_or(0)
            .min(2000)
            .to_string()
    };
    view! {
        <div class="easel">
            <div
                class="source-text"
                style=("--lines", move || lines.get().to_string())
                style=("--longest", longest)
            >
                <pre aria-hidden="true">
                    {move || (1..=lines.get()).map(|line| line.to_string() + "\n").collect::<String>()}
                </pre>
                <div>
                    {move || problems.get().iter().map(mark).collect_view()}
                    <textarea
                        node_ref=area
                        aria-label="Source"
                        wrap="off"
                        spellcheck="false"
                        autocapitalize="off"
                        prop:value=text
                        on:input=typed
                        on:blur=move |_| workshop.finish_edit()
                    ></textarea>
                </div>
            </div>
            <div class="problems scrolls" role="status">
                <For each=move || problems.get() key=ToString::to_string children=listed />
                <p class="hint">
                    {move || match (
                        workshop.broken_source.with(Option::is_some),
                        problems.with(Vec::is_empty),
                    ) {
                        (true, _) => "Mend the errors to carry on, or undo to go back to the last good text.",
                        (_, true) => "No errors or warnings.",
                        _ => "",
                    }}
                </p>
            </div>
        </div>
    }
}
