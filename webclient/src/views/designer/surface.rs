//! What fingers and keys do on the view that is being drawn.

use foldback_pag::design::{Binding, Edit, New, Rectangle, Tool};
use foldback_protocol::{Code, InsertId};
use leptos::{html::Div, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent, PointerEvent};

use super::{Measured, Workshop, eyedropper, palette::TOOLS, workshop::Hand};
use crate::{
    link::{plugins::described, refusals},
    model::drag::{Point, has_left},
    widgets::{arrow, point},
};

/// How far an arrow key moves a piece with Shift.
const STRIDE: f64 = 10.0;

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Move,
    Resize,
    /// Selects all that a rectangle touches.
    Sweep,
}

#[derive(Clone, Copy)]
struct Gesture {
    action: Action,
    pointer: i32,
    /// On the screen.
    start: Point,
    /// In the view's pixels, once it is more than a tap.
    by: Option<Point>,
}

#[derive(Clone, Copy)]
pub struct Surface {
    workshop: Workshop,
    insert: InsertId,
    measured: Measured,
    pub element: NodeRef<Div>,
    gesture: RwSignal<Option<Gesture>>,
}

fn touch(one: Rectangle, other: Rectangle) -> bool {
    (0..2).all(|side| {
        one.at[side] <= other.at[side] + other.size[side] && other.at[side] <= one.at[side] + one.size[side]
    })
}

impl Surface {
    pub fn new(insert: InsertId, measured: Measured) -> Self {
        Self {
            workshop: Workshop::get(),
            insert,
            measured,
            element: NodeRef::new(),
            gesture: RwSignal::new(None),
        }
    }

    /// Whether it is still on show, with nothing being dragged.
    pub fn is_at_rest(self) -> bool {
        self.gesture
            .try_get_untracked()
            .is_some_and(|gesture| gesture.is_none_or(|gesture| gesture.by.is_none()))
    }

    pub fn advice(self) -> String {
        let parameter =
            || Some(format!(" for {}", described(self.insert).param(self.workshop.parameter.get()?)?.name));
        match self.workshop.hand.get() {
            Hand::Select => "Drag a piece, its corner, or a box around several.".to_owned(),
            Hand::Eyedropper { .. } => "Tap the picture to take its colour.".to_owned(),
            Hand::Drop(tool) => {
                let name =
                    TOOLS.iter().find(|(each, _)| *each == tool).map_or("", |(_, name)| name).to_lowercase();
                let purpose = parameter().filter(|_| matches!(tool, Tool::Control(_) | Tool::Label));
                format!("Tap where the {name}{} goes.", purpose.unwrap_or_default())
            }
        }
    }

    /// A piece's outline, where the finger has it.
    pub fn shown(self, index: usize) -> Rectangle {
        let Rectangle { at, size } =
            self.measured.boxes.with(|boxes| boxes.get(index).copied()).unwrap_or_default();
        let gesture = self
            .gesture
            .get()
            .filter(|_| self.workshop.selection.with(|selection| selection.contains(&index)));
        let moved = |from: Point, by: Point| [from[0] + by[0], from[1] + by[1]];
        match gesture.and_then(|gesture| Some((gesture.action, gesture.by?))) {
            Some((Action::Move, by)) => Rectangle { at: moved(at, by), size },
            Some((Action::Resize, by)) => Rectangle { at, size: moved(size, by).map(|side| side.max(4.0)) },
            _ => Rectangle { at, size },
        }
    }

    pub fn swept(self) -> Option<Rectangle> {
        let gesture = self.gesture.get().filter(|gesture| gesture.action == Action::Sweep)?;
        let (start, by) = (self.measured.fit.inside(gesture.start), gesture.by?);
        Some(Rectangle { at: [0, 1].map(|side| start[side] + by[side].min(0.0)), size: by.map(f64::abs) })
    }

    pub fn land(self, event: &PointerEvent) {
        if event.button() != 0 || self.gesture.get().is_some() {
            return;
        }
        // The focus comes first, so that a field that is half typed still goes to its own piece.
        let _ = self
            .element
            .get()
            .map(|element| (element.focus(), element.set_pointer_capture(event.pointer_id())));
        let (selection, spot) = (
            self.workshop.selection,
            Rectangle { at: self.measured.fit.inside(point(event)), size: [0.0; 2] },
        );
        self.workshop.finish_edit();
        let action = match self.measured.boxes.get().iter().rposition(|each| touch(*each, spot)) {
            _ if self.workshop.hand.get() != Hand::Select => Action::Sweep,
            _ if event_target::<Element>(event).class_list().contains("resizer") => Action::Resize,
            Some(piece) => {
                selection.update(|selection| match (selection.contains(&piece), event.shift_key()) {
                    (true, true) => selection.retain(|other| *other != piece),
                    (false, true) => selection.push(piece),
                    (false, false) => *selection = vec![piece],
                    (true, false) => {}
                });
                Action::Move
            }
            None => Action::Sweep,
        };
        self.gesture.set(Some(Gesture {
            action,
            pointer: event.pointer_id(),
            start: point(event),
            by: None,
        }));
    }

    pub fn follow(self, event: &PointerEvent) {
        let Some(mut gesture) = self.gesture.get().filter(|gesture| gesture.pointer == event.pointer_id())
        else {
            return;
        };
        if self.workshop.hand.get() == Hand::Select
            && (gesture.by.is_some() || has_left(gesture.start, point(event)))
        {
            let by = [0, 1]
                .map(|side| ((point(event)[side] - gesture.start[side]) / self.measured.fit.scale()).round());
            gesture.by = Some(by);
            self.gesture.set(Some(gesture));
            (gesture.action == Action::Move).then(|| self.carry(&format!("{}px {}px", by[0], by[1])));
        }
    }

    /// Shows the selection elsewhere, without the cost of an edit.
    fn carry(self, by: &str) {
        for piece in self.workshop.selection.get().into_iter().filter_map(|index| self.measured.piece(index))
        {
            let _ = HtmlElement::style(piece.unchecked_ref()).set_property("translate", by);
        }
    }

    pub fn lift(self, event: &PointerEvent) {
        let Some(gesture) = self.gesture.get().filter(|gesture| gesture.pointer == event.pointer_id()) else {
            return;
        };
        let (workshop, swept) = (self.workshop, self.swept());
        let shown: Vec<_> = (0..self.measured.boxes.with(Vec::len)).map(|index| self.shown(index)).collect();
        self.end();
        match (workshop.hand.get(), gesture.action, gesture.by) {
            (Hand::Drop(tool), ..) => self.drop_at(tool, self.measured.fit.inside(point(event))),
            (Hand::Eyedropper { is_accent }, ..) => self.take_color(is_accent, point(event)),
            (_, Action::Sweep, _) => workshop.selection.set(
                (0..shown.len())
                    .filter(|&index| swept.is_some_and(|swept| touch(swept, shown[index])))
                    .collect(),
            ),
            (_, Action::Move, Some(by)) => self.shift("", by),
            (_, Action::Resize, Some(by)) => self.resize(by),
            _ => {}
        }
    }

    pub fn end(self) {
        self.gesture
            .get()
            .filter(|gesture| gesture.action == Action::Move && gesture.by.is_some())
            .inspect(|_| self.carry(""));
        self.gesture.set(None);
    }

    /// Nothing goes above or left of the view, where it could not be seen or picked up again.
    fn shift(self, kind: &'static str, by: Point) {
        let (boxes, selection) = (self.measured.boxes.get(), self.workshop.selection.get());
        let least = |side: usize| {
            selection
                .iter()
                .filter_map(|&index| boxes.get(index))
                .map(|each| each.at[side].round().max(0.0))
                .fold(f64::MAX, f64::min)
        };
        self.workshop.edit(kind, &Edit::Move([0, 1].map(|side| by[side].max(-least(side)))));
    }

    fn resize(self, by: Point) {
        let (Some(design), &[index]) = (self.workshop.design.get(), self.workshop.selection.get().as_slice())
        else {
            return;
        };
        let own = design.pieces(self.workshop.view.get()).get(index).and_then(|piece| piece.size);
        let size = own.or_else(|| Some(self.measured.boxes.get().get(index)?.size)).unwrap_or_default();
        self.workshop.edit("", &Edit::Resize([size[0] + by[0], size[1] + by[1]]));
    }

    fn drop_at(self, tool: Tool, centre: Point) {
        let (workshop, offer, canvas) = (self.workshop, described(self.insert), self.measured.fit.size.get());
        let binding = workshop
            .parameter
            .get()
            .and_then(|key| offer.param(key))
            .map(|param| Binding::of(param, &offer.description.params));
        let mut new = New { tool, binding, has_captions: workshop.has_captions.get(), centre };
        new.centre = [0, 1].map(|side| centre[side].min(canvas[side] - new.size()[side] / 2.0));
        workshop.hand.set(Hand::Select);
        workshop.parameter.set(None);
        workshop.change("", |design, view| {
            workshop.selection.set(Vec::from_iter(design.add(view, &new, canvas)))
        });
    }

    fn take_color(self, is_accent: bool, point: Point) {
        match self.measured.fit.drawn().and_then(|view| eyedropper::color_at(&view, point)) {
            Some(color) => {
                self.workshop.edit("", &if is_accent { Edit::Accent(color) } else { Edit::Fill(color) })
            }
            None => refusals::show(&Code::Invalid.because("there is no picture there to take a colour from")),
        }
        self.workshop.hand.set(Hand::Select);
    }

    pub fn press(self, event: &KeyboardEvent) {
        let (workshop, stride) = (self.workshop, if event.shift_key() { STRIDE } else { 1.0 });
        match (event.key().as_str(), arrow(event), workshop.hand.get()) {
            (_, Some(way), _) => self.shift("nudge", way.map(|side| side * stride)),

            ("Enter", _, Hand::Drop(tool)) => {
                self.drop_at(tool, self.measured.fit.size.get().map(|side| side / 2.0))
            }
            (" ", ..) => {
                let next = workshop.selection.get().last().map_or(0, |last| last + 1);
                workshop.selection.set(Vec::from_iter(next.checked_rem(self.measured.boxes.with(Vec::len))));
            }
            ("Escape", _, Hand::Select) => workshop.selection.set(Vec::new()),
            ("Escape", ..) => workshop.hand.set(Hand::Select),
            _ => return,
        }
        event.prevent_default();
    }
}
