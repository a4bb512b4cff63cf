//! The handle by which a row of a list is moved.

use leptos::{html::Button, prelude::*};
use web_sys::{Element, HtmlElement, KeyboardEvent, PointerEvent};

use super::Icon;
use crate::browser::viewport::scroller;

/// Within this many pixels of the list's edge, a dragged row scrolls it.
const EDGE: f64 = 32.0;

/// Moves the `li` that it is in. The rows must be of one height, and alone in their list.
#[component]
pub fn Handle(#[prop(into)] name: Signal<String>, on_move: impl Fn(u32) + Copy + 'static) -> impl IntoView {
    let button = NodeRef::<Button>::new();
    // Where the finger landed, measured from the top of the list so that scrolling counts too.
    let landed = StoredValue::new(None::<f64>);
    let row = move || Row::around(&button.get_untracked()?.into());
    let travelled = move |row: &Row, event: &PointerEvent| Some(row.depth(event) - landed.get_value()?);
    let finish = move || {
        landed.set_value(None);
        row().inspect(|row| row.draw(None));
    };
    let press = move |event: KeyboardEvent| {
        let steps = match event.key().as_str() {
            "ArrowUp" => -1.0,
            "ArrowDown" => 1.0,
            _ => return,
        };
        event.prevent_default();
        row().inspect(|row| on_move(row.place_after(steps * row.pitch) as u32));
    };
    view! {
        <button
            node_ref=button
            type="button"
            class="handle"
            aria-label=move || format!("Move {}; use the up and down keys", name.get())
            on:keydown=press
            on:pointerdown=move |event| {
                let _ = button.get_untracked().map(|button| button.set_pointer_capture(event.pointer_id()));
                landed.set_value(row().map(|row| row.depth(&event)));
            }
            on:pointermove=move |event| {
                if let Some(row) = landed.get_value().and_then(|_| row()) {
                    row.scroll_at_edge(&event);
                    row.draw(travelled(&row, &event));
                }
            }
            on:pointerup=move |event| {
                let moved = row()
                    .and_then(|row| {
                        Some(row.place_after(travelled(&row, &event)?)).filter(|&place| place != row.index)
                    });
                finish();
                moved.inspect(|&place| on_move(place as u32));
            }
            on:pointercancel=move |_| finish()
        >
            {Icon::Grip.view()}
        </button>
    }
}

/// A row and its neighbours, as the page has them now.
struct Row {
    list: Element,
    rows: Vec<HtmlElement>,
    index: usize,
    pitch: f64,
}

impl Row {
    fn around(handle: &Element) -> Option<Self> {
        use wasm_bindgen::JsCast;
        let own = handle.closest("li").ok()??;
        let list = own.parent_element()?;
        let rows: Vec<HtmlElement> =
            std::iter::successors(list.first_element_child(), Element::next_element_sibling)
                .map(JsCast::unchecked_into)
                .collect();
        let index = rows.iter().position(|row| **row == own)?;
        let pitch = f64::from(rows.get(1)?.offset_top() - rows[0].offset_top());
        Some(Self { list, rows, index, pitch })
    }

    fn depth(&self, event: &PointerEvent) -> f64 {
        f64::from(event.client_y()) - self.list.get_bounding_client_rect().top()
    }

    fn place_after(&self, travelled: f64) -> usize {
        ((self.index as f64 + travelled / self.pitch).round() as usize).min(self.rows.len() - 1)
    }

    /// Carries the row, and opens a gap where it would land.
    fn draw(&self, travelled: Option<f64>) {
        let place = travelled.map_or(self.index, |travelled| self.place_after(travelled));
        let (above, below) = (self.index as f64, (self.rows.len() - 1 - self.index) as f64);
        for (index, row) in self.rows.iter().enumerate() {
            let shift = match travelled {
                Some(travelled) if index == self.index => {
                    travelled.clamp(-above * self.pitch, below * self.pitch)
                }
                _ if (place..self.index).contains(&index) => self.pitch,
                _ if (self.index + 1..=place).contains(&index) => -self.pitch,
                _ => 0.0,
            };
            let _ = row.style().set_property(
                "translate",
                &if shift == 0.0 { String::new() } else { format!("0 {shift}px") },
            );
            let _ =
                row.toggle_attribute_with_force("data-carried", index == self.index && travelled.is_some());
        }
    }

    fn scroll_at_edge(&self, event: &PointerEvent) {
        if let Some(scroller) = scroller(&self.list, [0.0, 1.0]) {
            let (bounds, y) = (scroller.get_bounding_client_rect(), f64::from(event.client_y()));
            let past = (y - (bounds.bottom() - EDGE)).max(0.0) + (y - (bounds.top() + EDGE)).min(0.0);
            scroller.scroll_by_with_x_and_y(0.0, past / 2.0);
        }
    }
}
