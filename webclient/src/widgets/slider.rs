//! What faders, bars and knobs have in common: fingers, keys, and what a screen reader hears.

use foldback_protocol::{Address, Param, param::Taper};
use leptos::{html::Div, prelude::*};
use web_sys::{Element, KeyboardEvent, PointerEvent, ScrollBehavior, ScrollToOptions, TouchEvent};

use crate::{
    browser::{now, viewport::scroller},
    link::{
        self,
        quantities::{control_name, dragged, quantity, range_of, set_quantity, stepped, words},
    },
    model::{
        drag::{Axis, Drag, Point, Step},
        law::Law,
    },
    views::Dialog,
};

const DOUBLE_TAP_MILLISECONDS: f64 = 350.0;

/// How many of its last steps a flicked row coasts on for.
const COAST: f64 = 12.0;

pub fn position_of(address: Address) -> f32 {
    range_of(address).position(quantity(address))
}

/// Where the lit part of a control starts: the middle for one that goes both ways.
pub fn origin_of(address: Address) -> f32 {
    let range = range_of(address);
    if range.min == -range.max { 0.5 } else { 0.0 }
}

pub fn point(event: &PointerEvent) -> Point {
    [event.client_x().into(), event.client_y().into()]
}

/// Where a pointer is on an element, as shares of its width and of its height from the bottom.
pub fn share_of(element: &Element, event: &PointerEvent) -> Point {
    let (bounds, [x, y]) = (element.get_bounding_client_rect(), point(event));
    [(x - bounds.left()) / bounds.width(), (bounds.bottom() - y) / bounds.height()]
}

/// The way that an arrow key points, across and down.
pub fn arrow(event: &KeyboardEvent) -> Option<Point> {
    let ways = [
        ("ArrowLeft", [-1.0, 0.0]),
        ("ArrowRight", [1.0, 0.0]),
        ("ArrowUp", [0.0, -1.0]),
        ("ArrowDown", [0.0, 1.0]),
    ];
    ways.into_iter().find(|(key, _)| *key == event.key()).map(|(_, way)| way)
}

/// The click that follows a touch could land on whatever that touch has opened.
pub fn suppress_click(event: TouchEvent) {
    if event.cancelable() {
        event.prevent_default();
    }
}

#[derive(Clone, Copy)]
struct Finger {
    id: i32,
    drag: Drag,
    last_step: Step,
    stepped_at: f64,
}

/// One control's state. Each has its own finger, so several can move at once.
#[derive(Clone, Copy)]
struct Grip {
    address: Address,
    law: StoredValue<Option<Law>>,
    on_move: Option<Callback<[f32; 2]>>,
    element: NodeRef<Div>,
    finger: StoredValue<Option<Finger>>,
    is_held: RwSignal<bool>,
    tapped_at: StoredValue<f64>,
}

/// Draws `children`, which find the control's place in the CSS variable `--position`. A child of
/// the class `travel` gives the length of a full drag. A face's control has a `law`.
#[component]
pub fn Slider(
    address: Address,
    axis: Axis,
    class: &'static str,
    #[prop(optional_no_strip)] law: Option<Law>,
    /// In place of its value's own.
    #[prop(optional)]
    name: Option<&'static str>,
    /// Is given the quantity before and after each change that this user makes.
    #[prop(optional_no_strip)]
    on_move: Option<Callback<[f32; 2]>>,
    children: Children,
) -> impl IntoView {
    let grip = Grip {
        address,
        law: StoredValue::new(law),
        on_move,
        element: NodeRef::new(),
        finger: StoredValue::new(None),
        is_held: RwSignal::new(false),
        tapped_at: StoredValue::new(0.0),
    };
    on_cleanup(move || link::release(address));
    // A finger that was down when the link went must not carry on when it is back.
    Effect::new(move || {
        if !link::is_live() {
            grip.let_go();
        }
    });
    view! {
        <div
            node_ref=grip.element
            class=format!("slider {class}")
            class:held=grip.is_held
            role="slider"
            tabindex="0"
            aria-label=move || name.map_or_else(|| control_name(address), str::to_owned)
            aria-orientation=if axis == Axis::Up { "vertical" } else { "horizontal" }
            aria-disabled=move || link::rights::barred(address)
            data-holder=move || link::presence::holder(address)
            aria-valuemin=move || range_of(address).min
            aria-valuemax=move || range_of(address).max
            aria-valuenow=move || quantity(address)
            aria-valuetext=move || words(address, true)
            style=("--position", move || grip.position().to_string())
            on:pointerdown=move |event| grip.land(&event, axis)
            on:pointermove=move |event| grip.follow(&event)
            on:pointerup=move |event| grip.lift(&event)
            on:pointercancel=move |event| grip.cancel(&event)
            on:lostpointercapture=move |event| grip.cancel(&event)
            on:touchend=suppress_click
            on:keydown=move |event| grip.press(&event)
        >
            {children()}
        </div>
    }
}

impl Grip {
    fn position(self) -> f32 {
        let position = position_of(self.address);
        self.by_law(|law| law.position(position)).unwrap_or(position)
    }

    fn set(self, value: f32) {
        let before = quantity(self.address);
        set_quantity(self.address, value);
        self.on_move.inspect(|on_move| on_move.run([before, quantity(self.address)]));
    }

    fn by_law<T>(self, read: impl FnOnce(&Law) -> T) -> Option<T> {
        self.law.try_with_value(|law| law.as_ref().map(read))?
    }

    /// The quantity at a position. A stop is kept exactly, and anything else is rounded as usual.
    fn quantity_at(self, position: f32) -> f32 {
        match self.by_law(|law| (law.value(position), law.stops.is_empty())) {
            Some((stop, false)) => range_of(self.address).value_at(stop),
            value => dragged(self.address, value.map_or(position, |(value, _)| value)),
        }
    }

    fn quantity_after(self, presses: f32) -> f32 {
        let by_law = self.by_law(|law| {
            if law.stops.is_empty() && law.skew == 1.0 {
                stepped(self.address, if law.is_inverted { -presses } else { presses })
            } else {
                range_of(self.address).value_at(law.nudged(position_of(self.address), presses))
            }
        });
        by_law.unwrap_or_else(|| stepped(self.address, presses))
    }

    fn land(self, event: &PointerEvent, axis: Axis) {
        let Some(element) = self.element.get_untracked() else { return };
        if event.button() != 0 || self.finger.get_value().is_some() {
            return;
        }
        let _ = element.set_pointer_capture(event.pointer_id());
        let length = |rail: Element| {
            let bounds = rail.get_bounding_client_rect();
            if axis == Axis::Up { bounds.height() } else { bounds.width() }
        };
        let travel = element.query_selector(".travel").ok().flatten().map_or(0.0, length);
        let drag = Drag::new(axis, travel, self.position().into(), point(event));
        let drag = self.by_law(|_| drag.exact(travel)).filter(|_| travel > 0.0).unwrap_or(drag);
        self.finger.set_value(Some(Finger {
            id: event.pointer_id(),
            drag,
            last_step: Step::Wait,
            stepped_at: 0.0,
        }));
        self.is_held.set(true);
        link::hold(self.address);
    }

    fn follow(self, event: &PointerEvent) {
        let Some(mut finger) = self.finger_of(event) else { return };
        (finger.last_step, finger.stepped_at) = (finger.drag.follow(point(event)), now());
        self.finger.set_value(Some(finger));
        match finger.last_step {
            Step::Wait => {}
            Step::Move(position) => {
                let value = self.quantity_at(position as f32);
                if self.is_seek() {
                    link::preview(self.address, value);
                } else if value != quantity(self.address) {
                    self.set(value);
                }
            }
            Step::Scroll(by) => {
                self.is_held.set(false);
                self.scroll(by, ScrollBehavior::Instant);
            }
        }
    }

    fn lift(self, event: &PointerEvent) {
        let shown = quantity(self.address);
        let Some(finger) = self.finger_of(event) else { return };
        self.let_go();
        match finger.last_step {
            Step::Wait if now() - self.tapped_at.get_value() < DOUBLE_TAP_MILLISECONDS => self.double_tap(),
            Step::Wait => self.tapped_at.set_value(now()),
            Step::Move(_) if self.is_seek() => self.set(shown),
            Step::Scroll(by) if now() - finger.stepped_at < 50.0 => {
                self.scroll(by.map(|step| step * COAST), ScrollBehavior::Smooth)
            }
            _ => {}
        }
    }

    /// A fader is not reset, since from the bottom that would be a blast; its value can be typed.
    fn double_tap(self) {
        let range = range_of(self.address);
        if range.taper == Taper::Fader || self.is_seek() {
            Dialog::Value(self.address).open();
        } else {
            self.set(range.default);
        }
    }

    fn press(self, event: &KeyboardEvent) {
        let range = range_of(self.address);
        let step = |steps: f32| self.quantity_after(if event.shift_key() { steps / 5.0 } else { steps });
        match event.key().as_str() {
            "ArrowUp" | "ArrowRight" => self.set(step(1.0)),
            "ArrowDown" | "ArrowLeft" => self.set(step(-1.0)),
            "PageUp" => self.set(step(6.0)),
            "PageDown" => self.set(step(-6.0)),
            key @ ("Home" | "End") if self.by_law(|_| ()).is_some() => {
                self.set(self.quantity_at(f32::from(key == "End")))
            }
            "Home" => self.set(range.min),
            "End" if range.taper != Taper::Fader => self.set(range.max),
            "Enter" => Dialog::Value(self.address).open(),
            _ => return,
        }
        event.prevent_default();
    }

    /// A player seeks once, when the finger lifts.
    fn is_seek(self) -> bool {
        matches!(self.address.param, Param::PlayerPosition | Param::SoundcheckPosition | Param::MidiPosition)
    }

    fn scroll(self, by: Point, behavior: ScrollBehavior) {
        let options = ScrollToOptions::new();
        options.set_left(by[0]);
        options.set_top(by[1]);
        options.set_behavior(behavior);
        if let Some(scroller) = self.element.get_untracked().and_then(|element| scroller(&element, by)) {
            scroller.scroll_by_with_scroll_to_options(&options);
        }
    }

    fn finger_of(self, event: &PointerEvent) -> Option<Finger> {
        self.finger.try_get_value()?.filter(|finger| finger.id == event.pointer_id())
    }

    fn cancel(self, event: &PointerEvent) {
        if self.finger_of(event).is_some() {
            self.let_go();
        }
    }

    fn let_go(self) {
        self.finger.set_value(None);
        self.is_held.set(false);
        link::release(self.address);
    }
}
