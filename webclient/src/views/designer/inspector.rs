//! What can be changed about the selection.

use foldback_pag::{
    css,
    design::{Alignment, Edit, Piece, Tool, align},
    template::{Color, Kind},
};
use foldback_protocol::Code;
use leptos::prelude::*;

use super::{Measured, Workshop, palette::TOOLS, views::ViewFields, workshop::Hand};
use crate::{
    link::refusals,
    widgets::{Icon, IconButton},
};

const ALIGNMENTS: [(Alignment, &str, &str); 8] = [
    (Alignment::Line { axis: 0, share: 0.0 }, "Align left", "M5 4v16M9 9h10M9 15h6"),
    (Alignment::Line { axis: 0, share: 0.5 }, "Align centres", "M12 4v16M5 9h14M8 15h8"),
    (Alignment::Line { axis: 0, share: 1.0 }, "Align right", "M19 4v16M5 9h10M9 15h6"),
    (Alignment::Spread { axis: 0 }, "Spread across", "M5 5v14M12 8v8M19 5v14"),
    (Alignment::Line { axis: 1, share: 0.0 }, "Align top", "M4 5h16M9 9v10M15 9v6"),
    (Alignment::Line { axis: 1, share: 0.5 }, "Align middles", "M4 12h16M9 5v14M15 8v8"),
    (Alignment::Line { axis: 1, share: 1.0 }, "Align bottom", "M4 19h16M9 5v10M15 9v6"),
    (Alignment::Spread { axis: 1 }, "Spread down", "M5 5h14M8 12h8M5 19h14"),
];

#[component]
pub fn Inspector(measured: Measured) -> impl IntoView {
    let workshop = Workshop::get();
    let pieces = Memo::new(move |_| -> Vec<Piece> {
        let all = workshop.design.get().map(|design| design.pieces(workshop.view.get())).unwrap_or_default();
        workshop.selection.get().into_iter().filter_map(|index| all.get(index).cloned()).collect()
    });
    let count = Memo::new(move |_| pieces.with(Vec::len).min(2));
    let first = Signal::derive(move || pieces.with(|pieces| pieces.first().cloned()));
    let title = move || match pieces.get().as_slice() {
        [] => "This view".to_owned(),
        [piece] => {
            let name = TOOLS.iter().find(|(tool, _)| *tool == piece.tool).map_or("", |(_, name)| name);
            piece
                .parameter
                .as_ref()
                .map_or_else(|| name.to_owned(), |parameter| format!("{name} for {parameter}"))
        }
        several => format!("{} pieces", several.len()),
    };
    let is = move |wanted: fn(Tool) -> bool| {
        move || pieces.with(|pieces| pieces.iter().any(|piece| wanted(piece.tool)))
    };
    view! {
        <section class="panel form inspector scrolls" aria-label="Inspector">
            <h2 dir="auto">{title}</h2>
            <Show when=move || count.get() != 0 fallback=move || view! { <ViewFields fit=measured.fit /> }>
                <Show when=move || count.get() == 1>
                    <PieceFields piece=first measured />
                </Show>
                <div class="fields">
                    <Show when=is(|tool| matches!(tool, Tool::Control(_) | Tool::Label))>
                        <Paint is_accent=true piece=first />
                    </Show>
                    <Paint is_accent=false piece=first />
                </div>
                <Show when=is(|tool| matches!(tool, Tool::Control(_)))>
                    <label class="check">
                        <input
                            type="checkbox"
                            prop:checked=move || first.get().is_some_and(|piece| piece.is_inverted)
                            on:change=move |event| {
                                workshop.edit("", &Edit::Invert(event_target_checked(&event)))
                            }
                        />
                        <span>"Inverted"</span>
                    </label>
                </Show>
                <Aligners measured />
                <button class="button" on:click=move |_| workshop.delete_selection()>
                    {Icon::Trash.view()}
                    "Delete"
                </button>
            </Show>
        </section>
    }
}

/// Takes effect when it is left or entered, and then shows what came of it.
#[component]
pub fn Field(
    label: &'static str,
    #[prop(into)] value: Signal<String>,
    on_change: impl Fn(&str) + 'static,
    #[prop(optional)] placeholder: &'static str,
) -> impl IntoView {
    let changed = move |event| {
        on_change(event_target_value(&event).trim());
        event_target::<web_sys::HtmlInputElement>(&event)
            .set_value(&value.try_get_untracked().unwrap_or_default());
    };
    view! {
        <label class="field">
            <span>{label}</span>
            <input
                type="text"
                dir="auto"
                autocomplete="off"
                placeholder=placeholder
                prop:value=value
                on:change=changed
            />
        </label>
    }
}

#[component]
pub fn Length(
    label: &'static str,
    #[prop(into)] value: Signal<f64>,
    on_change: impl Fn(f64) + 'static,
) -> impl IntoView {
    let changed = move |text: &str| match css::pixels(text) {
        Some(length) => on_change(length),
        None => refusals::show(&Code::Invalid.because(format!("{label} must be a number of pixels"))),
    };
    view! {
        <Field
            label
            value=Signal::derive(move || (value.get().round() + 0.0).to_string())
            on_change=changed
        />
    }
}

#[component]
fn PieceFields(piece: Signal<Option<Piece>>, measured: Measured) -> impl IntoView {
    let workshop = Workshop::get();
    let tool = Memo::new(move |_| piece.get().map(|piece| piece.tool));
    let drawn = move || {
        measured
            .boxes
            .with(|boxes| boxes.get(*workshop.selection.get().first()?).copied())
            .unwrap_or_default()
    };
    let size = move || piece.get().and_then(|piece| piece.size).unwrap_or(drawn().size);
    let place = move |side: usize, label| {
        let set =
            move |to: f64| {
                workshop.edit(
                    "",
                    &Edit::Move([0, 1].map(|each| {
                        if each == side { (to.max(0.0) - drawn().at[side]).round() } else { 0.0 }
                    })),
                )
            };
        view! { <Length label value=Signal::derive(move || drawn().at[side]) on_change=set /> }
    };
    let extent = move |side: usize, label| {
        let set = move |to: f64| {
            workshop.edit("", &Edit::Resize([0, 1].map(|each| if each == side { to } else { size()[each] })))
        };
        view! { <Length label value=Signal::derive(move || size()[side]) on_change=set /> }
    };
    view! {
        <Show when=move || matches!(tool.get(), Some(Tool::Control(_) | Tool::Label))>
            <Field
                label="Name"
                placeholder="The parameter's own"
                value=Signal::derive(move || piece.get().map(|piece| piece.text).unwrap_or_default())
                on_change=move |text| workshop.edit("", &Edit::Rename(text.to_owned()))
            />
        </Show>
        <div class="fields">
            {place(0, "Left")} {place(1, "Top")}
            <Show
                when=move || tool.get() != Some(Tool::Control(Kind::Knob))
                fallback=move || extent(0, "Size")
            >
                {extent(0, "Width")}
                {extent(1, "Height")}
            </Show>
        </div>
        <Show when=move || matches!(tool.get(), Some(Tool::Control(kind)) if kind != Kind::Meter)>
            <Steps name=Signal::derive(move || {
                piece.get().and_then(|piece| piece.parameter).unwrap_or_default()
            }) />
        </Show>
    }
}

#[component]
fn Steps(name: Signal<String>) -> impl IntoView {
    let workshop = Workshop::get();
    let listed = move || {
        let parameters = workshop.template().map(|template| template.parameters).unwrap_or_default();
        let own = parameters.into_iter().find(|parameter| parameter.name.eq_ignore_ascii_case(&name.get()));
        own.into_iter()
            .flat_map(|own| own.steps)
            .map(|step| step.value.to_string())
            .collect::<Vec<_>>()
            .join(" ")
    };
    let set = move |text: &str| {
        let each = text.split([' ', ';']).map(|step| step.trim_matches(',')).filter(|step| !step.is_empty());
        match each.map(|step| css::number(step).map(|step| step as f32)).collect::<Option<Vec<_>>>() {
            Some(steps) => workshop.change("", |design, _| design.set_steps(&name.get(), &steps)),
            None => refusals::show(
                &Code::Invalid.because("steps are numbers from 0 to 1, with spaces between them"),
            ),
        }
    };
    view! {
        <Field
            label="Steps, from 0 to 1"
            placeholder="None: continuous"
            value=Signal::derive(listed)
            on_change=set
        />
    }
}

#[component]
fn Paint(is_accent: bool, piece: Signal<Option<Piece>>) -> impl IntoView {
    let (workshop, label, dropper) =
        (Workshop::get(), if is_accent { "Accent" } else { "Fill" }, Hand::Eyedropper { is_accent });
    let shown = move || {
        let own = piece.get().and_then(|piece| if is_accent { piece.accent } else { piece.fill });
        own.map_or_else(|| if is_accent { "#4cc2ff" } else { "#252a33" }.to_owned(), Color::hex)
    };
    let paint = move |event| {
        Color::parse(&event_target_value(&event)).inspect(|&color| {
            workshop.edit(label, &if is_accent { Edit::Accent(color) } else { Edit::Fill(color) })
        });
    };
    let is_held = move || workshop.hand.get() == dropper;
    view! {
        <div class="field">
            <span>{label}</span>
            <div class="row">
                <input
                    type="color"
                    aria-label=label
                    prop:value=shown
                    on:input=paint
                    on:change=move |_| workshop.finish_edit()
                />
                <Show when=move || workshop.template().is_some_and(|template| !template.images.is_empty())>
                    <IconButton
                        icon=Icon::Dropper
                        name=format!("Take the {} from the picture", label.to_lowercase())
                        class:on=is_held
                        on:click=move |_| workshop.hand.set(if is_held() { Hand::Select } else { dropper })
                    />
                </Show>
            </div>
        </div>
    }
}

#[component]
fn Aligners(measured: Measured) -> impl IntoView {
    let workshop = Workshop::get();
    let line_up = move |alignment| {
        let (selection, boxes) = (workshop.selection.get(), measured.boxes.get());
        let boxes: Vec<_> =
            selection.iter().map(|&index| boxes.get(index).copied().unwrap_or_default()).collect();
        let moves = selection.into_iter().zip(align(&boxes, alignment, measured.fit.size.get()));
        workshop.change("", |design, view| {
            moves.for_each(|(piece, by)| design.edit(view, piece, &Edit::Move(by)))
        });
    };
    let button = move |(alignment, name, path): (Alignment, &'static str, &'static str)| {
        view! {
            <button
                class="button"
                aria-label=name
                title=name
                disabled=move || {
                    matches!(alignment, Alignment::Spread { .. }) && workshop.selection.with(Vec::len) < 3
                }
                on:click=move |_| line_up(alignment)
            >
                <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
                    <path d=path />
                </svg>
            </button>
        }
    };
    view! {
        <div class="aligners" role="group" aria-label="Align">
            {ALIGNMENTS.map(button)}
        </div>
    }
}
