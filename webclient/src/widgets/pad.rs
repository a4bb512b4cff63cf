//! Buttons for use while mixing.

use foldback_protocol::Address;
use leptos::prelude::*;
use web_sys::PointerEvent;

use super::slider::{point, suppress_click};
use crate::{
    browser::now,
    link::{
        self,
        quantities::{control_name, words},
    },
    model::drag::has_left,
    views::Dialog,
};

/// A button that a drag never presses, and that works while another finger is on a fader, when
/// browsers send no click.
#[component]
pub fn Pad(
    #[prop(into)] class: String,
    on_press: impl Fn() + Copy + 'static,
    children: Children,
) -> impl IntoView {
    let landed = StoredValue::new(None);
    let pointed_at = StoredValue::new(0.0);
    let follow = move |event: &PointerEvent| {
        landed.update_value(|landed| *landed = landed.filter(|start| !has_left(*start, point(event))))
    };
    view! {
        <button
            type="button"
            class=class
            on:pointerdown=move |event| landed.set_value((event.button() == 0).then(|| point(&event)))
            on:pointermove=move |event| follow(&event)
            on:pointerleave=move |_| landed.set_value(None)
            on:pointercancel=move |_| landed.set_value(None)
            on:pointerup=move |event| {
                follow(&event);
                pointed_at.set_value(now());
                if landed.try_update_value(Option::take).flatten().is_some() {
                    on_press();
                }
            }
            on:touchend=suppress_click
            // Keyboards and screen readers click without a pointer.
            on:click=move |_| {
                if pointed_at.try_update_value(std::mem::take).is_some_and(|time| now() - time > 100.0) {
                    on_press();
                }
            }
        >
            {children()}
        </button>
    }
}

#[component]
pub fn Switch(address: Address, class: &'static str, children: Children) -> impl IntoView {
    view! {
        <Pad
            class=format!("button switch {class}")
            on_press=move || link::set(address, f32::from(!link::is_on(address)))
            attr:aria-label=move || control_name(address)
            attr:aria-disabled=move || link::rights::barred(address)
            attr:aria-pressed=move || link::is_on(address).to_string()
        >
            {children()}
        </Pad>
    }
}

/// A value in figures. A tap lets it be typed.
#[component]
pub fn Readout(
    address: Address,
    #[prop(optional)] with_unit: bool,
    #[prop(optional, into)] caption: Option<String>,
) -> impl IntoView {
    let text = move || words(address, with_unit);
    view! {
        <Pad
            class="readout"
            on_press=move || Dialog::Value(address).open()
            attr:aria-label=move || format!("Type {}, now {}", control_name(address), text())
        >
            <span>{text}</span>
            {caption.map(|caption| view! { <small>{caption}</small> })}
        </Pad>
    }
}
