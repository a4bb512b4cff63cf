//! Moving a face's window, and remembering where it was left.

use foldback_protocol::{InsertId, Param};
use leptos::{html::Section, prelude::*};
use web_sys::{Element, KeyboardEvent, PointerEvent};

use crate::{
    browser::{preferences::FACE_PLACES, viewport::layout},
    link,
    model::drag::Point,
    widgets::{arrow, point},
};

/// How many windows' places are remembered.
const PLACES: usize = 100;
/// Each new window opens this much further in, and an arrow key moves one this far.
const STEP: f64 = 32.0;

fn places() -> Vec<(String, Point)> {
    serde_json::from_str(&untrack(|| FACE_PLACES.get())).unwrap_or_default()
}

/// Where a window is. The style sheet keeps it on the screen.
#[derive(Clone, Copy)]
pub struct Place {
    key: StoredValue<String>,
    pub element: NodeRef<Section>,
    pub corner: RwSignal<Point>,
    /// From the corner to the pointer, while it is being moved.
    grip: StoredValue<Option<Point>>,
}

impl Place {
    pub fn new(insert: InsertId) -> Self {
        let key = format!("{insert} {}", untrack(|| link::text(Param::ShowName)));
        let fresh = [240.0, 72.0].map(|start| start + STEP * untrack(|| super::depth(insert)) as f64);
        let corner =
            places().into_iter().find(|(other, _)| *other == key).map_or(fresh, |(_, corner)| corner);
        Self {
            key: StoredValue::new(key),
            element: NodeRef::new(),
            corner: RwSignal::new(corner),
            grip: StoredValue::new(None),
        }
    }

    fn shown(self) -> Point {
        let bounds = self.element.get_untracked().map(|element| element.get_bounding_client_rect());
        bounds.map_or([0.0; 2], |bounds| [bounds.left(), bounds.top()])
    }

    pub fn land(self, event: &PointerEvent) {
        if event.button() == 0 && layout().has_top_tabs() {
            let _ = event_target::<Element>(event).set_pointer_capture(event.pointer_id());
            self.grip.set_value(Some([0, 1].map(|side| point(event)[side] - self.shown()[side])));
        }
    }

    pub fn follow(self, event: &PointerEvent) {
        self.grip
            .get_value()
            .inspect(|grip| self.corner.set([0, 1].map(|side| point(event)[side] - grip[side])));
    }

    pub fn press(self, event: &KeyboardEvent) {
        if let Some(by) = arrow(event) {
            self.corner.set([0, 1].map(|side| self.shown()[side] + by[side] * STEP));
            self.settle();
        }
    }

    pub fn settle(self) {
        let (Some(key), mut places) = (self.key.try_get_value(), places()) else { return };
        self.grip.set_value(None);
        places.retain(|(other, _)| *other != key);
        places.insert(0, (key, self.corner.get_untracked()));
        places.truncate(PLACES);
        FACE_PLACES.set(serde_json::json!(places).to_string());
    }
}
