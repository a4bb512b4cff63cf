//! A name that is sent when it has been typed.

use foldback_protocol::Address;
use leptos::prelude::*;

use crate::link;

#[component]
pub fn NameField(address: Address, label: &'static str) -> impl IntoView {
    // A field that is taken off the page reports what was in it, by then perhaps in another show.
    let show = untrack(link::show_serial);
    on_cleanup(move || link::release(address));
    view! {
        <input
            type="text"
            aria-label=label
            dir="auto"
            enterkeyhint="done"
            prop:value=move || link::text(address)
            on:focus=move |_| link::hold(address)
            on:blur=move |_| link::release(address)
            on:change=move |event| {
                if link::show_serial() == show {
                    link::set(address, event_target_value(&event).trim());
                }
            }
        />
    }
}
