//! How much room there is, on the screen and inside a scrolling element.

use std::{ops::Range, sync::LazyLock};

use leptos::{ev, html::Div, prelude::*};
use wasm_bindgen::{JsCast, closure::Closure};
use web_sys::{Element, ResizeObserver};

use crate::model::drag::Point;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// A laptop or tablet: the detail above the strips.
    Wide,
    /// A small laptop or an upright tablet, with no room for both: the detail is a page of its own.
    Short,
    /// A phone held upright: pages with a bottom bar.
    Portrait,
    /// A phone on its side.
    Landscape,
}

impl Layout {
    /// Whether the pages are chosen in the top bar rather than in a bottom one.
    pub fn has_top_tabs(self) -> bool {
        matches!(self, Self::Wide | Self::Short)
    }
}

static LAYOUT: LazyLock<ArcRwSignal<Layout>> = LazyLock::new(|| ArcRwSignal::new(measure()));

pub fn layout() -> Layout {
    LAYOUT.get()
}

pub fn follow_window() {
    window_event_listener(ev::resize, |_| {
        // An on-screen keyboard may shorten the window, and the field must not vanish under it.
        let is_typing = document().active_element().is_some_and(|element| element.tag_name() == "INPUT");
        if !is_typing && LAYOUT.get_untracked() != measure() {
            LAYOUT.set(measure());
        }
    });
}

fn measure() -> Layout {
    let [width, height] = [window().inner_width(), window().inner_height()]
        .map(|size| size.ok().and_then(|size| size.as_f64()).unwrap_or(0.0));
    if height < 600.0 && width > height {
        Layout::Landscape
    } else if width < 740.0 {
        Layout::Portrait
    } else if height < 740.0 || width < 1000.0 {
        Layout::Short
    } else {
        Layout::Wide
    }
}

/// Calls `resized` when an element is first laid out, and whenever its size changes.
pub fn on_resize(element: NodeRef<Div>, resized: impl Fn() + 'static) {
    let observing = StoredValue::new_local(None);
    element.on_load(move |element| {
        let resized = Closure::<dyn Fn()>::new(resized);
        if let Ok(observer) = ResizeObserver::new(resized.as_ref().unchecked_ref()) {
            observer.observe(&element);
            observing.set_value(Some((observer, resized)));
        }
    });
    on_cleanup(move || {
        observing.with_value(|observing| observing.iter().for_each(|(observer, _)| observer.disconnect()))
    });
}

/// The part of a scrolling element that is on show, so that only that need be built.
#[derive(Clone, Copy)]
pub struct Window {
    pub element: NodeRef<Div>,
    /// Offset and size, across and down.
    extent: RwSignal<[(f64, f64); 2]>,
}

impl Window {
    pub fn new() -> Self {
        let this = Self { element: NodeRef::new(), extent: RwSignal::default() };
        on_resize(this.element, move || this.refresh());
        this
    }

    /// Call it when the element scrolls.
    pub fn refresh(self) {
        if let Some(Some(element)) = self.element.try_get_untracked() {
            let across = (element.scroll_left().into(), element.client_width().into());
            self.extent.set([across, (element.scroll_top().into(), element.client_height().into())]);
        }
    }

    pub fn width(self) -> f64 {
        self.extent.get()[0].1
    }

    /// Which of `count` items, `pitch` apart, are in or next to the view; `axis` 0 is across.
    pub fn items(self, axis: usize, pitch: f64, count: usize) -> Range<usize> {
        let (offset, size) = self.extent.get()[axis];
        let end = count.min(((offset + size) / pitch).ceil() as usize + 1);
        ((offset / pitch) as usize).saturating_sub(1).min(end)..end
    }
}

/// The nearest element around `inner` that has something to scroll in the direction of `by`.
pub fn scroller(inner: &Element, by: Point) -> Option<Element> {
    let can_scroll = |element: &Element| {
        let has_room = if by[0] == 0.0 {
            element.scroll_height() > element.client_height()
        } else {
            element.scroll_width() > element.client_width()
        };
        has_room && element.class_list().contains("scrolls")
    };
    std::iter::successors(inner.parent_element(), |element| element.parent_element()).find(can_scroll)
}
