//! The rectangle that a face is confined to, and scaled to fit.

use leptos::{html::Div, prelude::*};
use web_sys::{DomRect, ShadowRoot};

use crate::{browser::viewport::on_resize, model::drag::Point};

/// How a view fits its room.
#[derive(Clone, Copy)]
pub struct Fit {
    outer: NodeRef<Div>,
    scaler: NodeRef<Div>,
    /// The greatest scale.
    largest: f64,
    /// The view's own size. It is set, if only to the same, whenever the view has been drawn.
    pub size: RwSignal<[f64; 2]>,
    room: RwSignal<[f64; 2]>,
}

impl Fit {
    pub fn new(largest: f64) -> Self {
        Self {
            outer: NodeRef::new(),
            scaler: NodeRef::new(),
            largest,
            size: RwSignal::new([1.0; 2]),
            room: RwSignal::default(),
        }
    }

    pub fn scale(self) -> f64 {
        let (size, room) = (self.size.get(), self.room.get());
        (room[0] / size[0]).min(room[1] / size[1]).min(self.largest).max(0.001)
    }

    /// A place on the screen, in the view's pixels.
    pub fn inside(self, point: Point) -> Point {
        let corner = self.scaler.get_untracked().map(|scaler| scaler.get_bounding_client_rect());
        let corner = corner.as_ref().map_or([0.0; 2], |corner: &DomRect| [corner.left(), corner.top()]);
        [0, 1].map(|side| (point[side] - corner[side]) / untrack(|| self.scale()))
    }

    /// The view's markup.
    pub fn drawn(self) -> Option<ShadowRoot> {
        self.scaler.get_untracked()?.first_element_child()?.shadow_root()
    }

    /// What sticks out counts too, since a view may have nothing but absolute positions.
    pub(super) fn measure(self) {
        if let (Some(Some(outer)), Some(Some(scaler))) =
            (self.outer.try_get_untracked(), self.scaler.try_get_untracked())
        {
            self.size.set([scaler.scroll_width(), scaler.scroll_height()].map(|side| side.max(1).into()));
            self.room.set([outer.client_width(), outer.client_height()].map(Into::into));
        }
    }

    fn transform(self) -> String {
        let (size, room, scale) = (self.size.get(), self.room.get(), self.scale());
        let [left, top] = [0, 1].map(|side| ((room[side] - size[side] * scale) / 2.0).round());
        format!("translate({left}px, {top}px) scale({scale})")
    }
}

/// `children` is the view. `overlay` lies exactly on it, and is scaled with it.
#[component]
pub fn Stage(
    fit: Fit,
    #[prop(optional)] overlay: Option<AnyView>,
    #[prop(optional)] is_inert: bool,
    children: Children,
) -> impl IntoView {
    // Sizing the room to the view within the observer's own call would be reported as a loop.
    [fit.outer, fit.scaler]
        .into_iter()
        .for_each(|element| on_resize(element, move || request_animation_frame(move || fit.measure())));
    let side = move |side: usize| move || fit.size.get()[side].to_string();
    view! {
        <div class="face" node_ref=fit.outer style=("--width", side(0)) style=("--height", side(1))>
            <div
                class="face-scaler"
                inert=is_inert
                node_ref=fit.scaler
                style=("transform", move || fit.transform())
            >
                {children()}
            </div>
            {overlay
                .map(|overlay| {
                    view! {
                        <div
                            class="face-overlay"
                            style=("transform", move || fit.transform())
                            style=("--scale", move || fit.scale().to_string())
                        >
                            {overlay}
                        </div>
                    }
                })}
        </div>
    }
}
