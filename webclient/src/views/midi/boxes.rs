//! The MoE devices' own tables, as a matrix.

use std::sync::Arc;

use leptos::prelude::*;

use crate::{
    link::midi,
    views::Dialog,
    widgets::{Cells, Matrix},
};

#[component]
pub fn Boxes() -> impl IntoView {
    let rows = Memo::new(|_| midi::devices().into_iter().map(|device| device.number).collect::<Vec<_>>());
    // A table may name a device that has not been heard.
    let columns = Memo::new(move |_| {
        let mut named: Vec<u8> =
            midi::devices().into_iter().flat_map(|device| device.table).map(|entry| entry.device).collect();
        named.retain(|number| !rows.get().contains(number));
        named.sort_unstable();
        named.dedup();
        [rows.get(), named].concat()
    });
    let cells = |device: u8| -> Cells<u8> { Arc::new(move |owner| cell(owner, device).into_any()) };
    view! {
        <div class="midi-boxes">
            <p class="hint">
                {move || match rows.with(Vec::len) {
                    ..2 => "No box has been heard yet. One announces itself when it is switched on.",
                    _ => {
                        "Each row is a device's own table: what it sends straight to each column. Tap to see or add subscriptions."
                    }
                }}
            </p>
            <Matrix
                rows
                columns
                name=|number| midi::device_name(*number)
                color=|_, _| None
                cells=Callback::new(cells)
            />
        </div>
    }
}

fn cell(owner: u8, device: u8) -> impl IntoView {
    let entries = Memo::new(move |_| midi::subscriptions(owner, device));
    let name = move || format!("{} to {}", midi::device_name(owner), midi::device_name(device));
    view! {
        <button
            class="cell"
            class:barred=owner == device
            disabled=owner == device
            aria-label=name
            title=name
            aria-pressed=move || (!entries.with(Vec::is_empty)).to_string()
            on:click=move |_| Dialog::Subscriptions(owner, device).open()
        >
            {move || match entries.get().as_slice() {
                [] => String::new(),
                [entry] => format!("{}›{}", entry.channel, entry.to_channel),
                several => format!("×{}", several.len()),
            }}
        </button>
    }
}
