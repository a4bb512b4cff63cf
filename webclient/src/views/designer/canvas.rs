//! The view that is being drawn, and the outlines of its pieces.

use std::sync::Arc;

use foldback_pag::{
    check,
    design::{MARK, Rectangle},
};
use foldback_protocol::InsertId;
use leptos::prelude::*;
use web_sys::Element;

use super::{Workshop, surface::Surface, workshop::Hand};
use crate::face::{self, Fit, Stage};

/// Where the browser has put each piece of the view.
#[derive(Clone, Copy)]
pub struct Measured {
    pub fit: Fit,
    pub boxes: RwSignal<Vec<Rectangle>>,
}

impl Measured {
    pub fn new(fit: Fit) -> Self {
        Self { fit, boxes: RwSignal::default() }
    }

    pub fn piece(self, index: usize) -> Option<Element> {
        self.fit.drawn()?.query_selector(&format!("[{MARK}=\"{index}\"]")).ok()?
    }

    fn measure(self, count: usize) {
        let rectangle = |piece: Element| {
            let bounds = piece.get_bounding_client_rect();
            let [near, far] = [[bounds.left(), bounds.top()], [bounds.right(), bounds.bottom()]]
                .map(|corner| self.fit.inside(corner));
            Rectangle { at: near, size: [far[0] - near[0], far[1] - near[1]] }
        };
        self.boxes
            .set((0..count).map(|index| self.piece(index).map(rectangle).unwrap_or_default()).collect());
    }
}

#[component]
pub fn Canvas(insert: InsertId, measured: Measured) -> impl IntoView {
    let (workshop, fit) = (Workshop::get(), measured.fit);
    let surface = Surface::new(insert, measured);
    let drawn = move || {
        let view = workshop.view.get();
        let template = check(&workshop.design.get()?.marked(view)).template?;
        Some(face::draw(insert, Arc::new(template), view, fit, None))
    };
    Effect::new(move || {
        fit.size.track();
        // By the next frame the new scale is in force.
        request_animation_frame(move || {
            if surface.is_at_rest() {
                measured.measure(
                    workshop
                        .design
                        .get_untracked()
                        .map_or(0, |design| design.pieces(workshop.view.get_untracked()).len()),
                );
            }
        });
    });
    let outline = move |index: usize| {
        let is_selected = move || workshop.selection.with(|selection| selection.contains(&index));
        let has_handle = move || workshop.selection.get() == [index] && workshop.hand.get() == Hand::Select;
        view! {
            <Outline rectangle=Signal::derive(move || surface.shown(index)) class:selected=is_selected>
                <Show when=has_handle>
                    <div class="resizer"></div>
                </Show>
            </Outline>
        }
    };
    let overlay = view! {
        <For each=move || 0..measured.boxes.with(Vec::len) key=|index| *index children=outline />
        {move || {
            surface
                .swept()
                .map(|swept| {
                    view! {
                        <Outline rectangle=swept class:selected=true>
                            ""
                        </Outline>
                    }
                })
        }}
    };
    view! {
        <div class="easel">
            <p class="hint" role="status">
                {move || surface.advice()}
            </p>
            <div
                class="surface"
                class:aiming=move || workshop.hand.get() != Hand::Select
                node_ref=surface.element
                role="application"
                aria-label="Canvas"
                tabindex="0"
                on:pointerdown=move |event| surface.land(&event)
                on:pointermove=move |event| surface.follow(&event)
                on:pointerup=move |event| surface.lift(&event)
                on:pointercancel=move |_| surface.end()
                on:keydown=move |event| surface.press(&event)
            >
                <Stage fit overlay=overlay.into_any() is_inert=true>
                    {drawn}
                </Stage>
            </div>
        </div>
    }
}

#[component]
fn Outline(#[prop(into)] rectangle: Signal<Rectangle>, children: Children) -> impl IntoView {
    let length = move |read: fn(Rectangle) -> f64| move || format!("{}px", read(rectangle.get()));
    view! {
        <div
            class="outline"
            style=("left", length(|shown| shown.at[0]))
            style=("top", length(|shown| shown.at[1]))
            style=("width", length(|shown| shown.size[0]))
            style=("height", length(|shown| shown.size[1]))
        >
            {children()}
        </div>
    }
}
