//! A view's own name, size and colour, and adding and removing views.

use foldback_pag::template::Color;
use leptos::prelude::*;

use super::{
    Workshop,
    inspector::{Field, Length},
};
use crate::{face::Fit, widgets::Icon};

#[component]
pub fn ViewFields(fit: Fit) -> impl IntoView {
    let workshop = Workshop::get();
    let template = Memo::new(move |_| workshop.template().unwrap_or_default());
    let name = move || {
        template
            .with(|template| Some(template.views.get(workshop.view.get())?.name.clone()))
            .unwrap_or_default()
    };
    let extent = move |side: usize, label| {
        let set = move |to: f64| {
            let size = [0, 1].map(|each| if each == side { to } else { fit.size.get()[each] });
            workshop.change("", |design, view| design.set_panel(view, size, None));
        };
        view! { <Length label value=Signal::derive(move || fit.size.get()[side]) on_change=set /> }
    };
    let color = move || {
        workshop
            .design
            .get()
            .and_then(|design| Color::parse(design.panel_color(workshop.view.get())?))
            .map_or("#191c22".to_owned(), Color::hex)
    };
    let paint = move |event| {
        workshop.change("panel", |design, view| {
            design.set_panel(view, fit.size.get(), Some(&event_target_value(&event)))
        })
    };
    let add = move |_| {
        workshop.change("", |design, _| _ = design.add_view(fit.size.get()));
        workshop.show_view(template.with(|template| template.views.len().saturating_sub(1)));
    };
    let remove = move |_| {
        workshop.change("", |design, view| design.remove_view(view));
        workshop.show_view(0);
    };
    view! {
        <Field
            label="Name"
            value=Signal::derive(name)
            on_change=move |name| workshop.change("", |design, view| design.rename_view(view, name))
        />
        <div class="fields">
            {extent(0, "Width")} {extent(1, "Height")} <label class="field">
                <span>"Background"</span>
                <input
                    type="color"
                    prop:value=color
                    on:input=paint
                    on:change=move |_| workshop.finish_edit()
                />
            </label>
        </div>
        <button class="button" on:click=add>
            {Icon::Add.view()}
            "Add a view"
        </button>
        <Show when=move || template.with(|template| template.views.len() != 1)>
            <button
                class="button"
                disabled=move || template.with(|template| template.default_view == workshop.view.get())
                on:click=move |_| workshop.change("", |design, view| design.make_default(view))
            >
                "Open at this view"
            </button>
            <button class="button" on:click=remove>
                {Icon::Trash.view()}
                "Delete this view"
            </button>
        </Show>
    }
}
