//! The screen lock, against sleeves and passers-by. It is no substitute for signing out.

use leptos::{html::Dialog, prelude::*};

use crate::{browser::preferences::LOCKED, widgets::Icon};

pub fn is_locked() -> bool {
    !LOCKED.get().is_empty()
}

pub fn lock() {
    LOCKED.set("locked".to_owned());
}

/// A modal dialog, so that no finger and no key reaches what stays in sight behind it.
#[component]
pub fn Lock() -> impl IntoView {
    let (element, reached) = (NodeRef::<Dialog>::new(), StoredValue::new(0.0));
    let show = move || drop(element.try_get_untracked().flatten().map(|dialog| dialog.show_modal()));
    element.on_load(move |_| show());
    // A tap on the far end would take the slider there, so it must come by small steps.
    let slide = move |event| {
        let slider = event_target::<web_sys::HtmlInputElement>(&event);
        match slider.value_as_number() {
            value if value - reached.get_value() > 4.0 => slider.set_value_as_number(reached.get_value()),
            10.0 => LOCKED.set(String::new()),
            value => reached.set_value(value),
        }
    };
    let spring_back = move |event: web_sys::PointerEvent| {
        event_target::<web_sys::HtmlInputElement>(&event).set_value("0");
        reached.try_set_value(0.0);
    };
    view! {
        <dialog
            class="lock"
            node_ref=element
            aria-label="This screen is locked"
            on:close=move |_: web_sys::Event| _ = is_locked().then(show)
        >
            <label class="row">
                {Icon::Lock.view()} <span>"Slide to unlock"</span>
                <input type="range" min="0" max="10" value="0" on:input=slide on:pointerup=spring_back />
            </label>
        </dialog>
    }
}
