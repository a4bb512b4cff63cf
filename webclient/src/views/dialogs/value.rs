//! Typing a value.

use foldback_protocol::{Address, param::Taper};
use leptos::prelude::*;

use super::{Dialog, Frame};
use crate::{
    link::quantities::{control_name, quantity, range_of, set_quantity},
    model::{entry, format},
};

#[component]
pub fn TypeValue(address: Address) -> impl IntoView {
    let range = untrack(|| range_of(address));
    let before = format::bare(range.unit, untrack(|| quantity(address)));
    let (typed, problem) = (RwSignal::new(before.clone()), RwSignal::new(String::new()));
    let finish = move |value: f32| {
        set_quantity(address, value);
        Dialog::close();
    };
    let submit = move || match entry::parse(&range, &typed.get()) {
        // What was shown is rounded, and must not replace the exact value.
        Ok(_) if typed.get() == before => Dialog::close(),
        Ok(value) => finish(value),
        Err(reason) => problem.set(reason),
    };
    let shortcuts = (range.taper == Taper::Fader).then_some(range.min).into_iter().chain([range.default]);
    let shortcut = move |value| {
        view! {
            <button type="button" class="button" on:click=move |_| finish(value)>
                {format::full(range.unit, value)}
            </button>
        }
    };
    view! {
        <Frame title=Signal::derive(move || control_name(address)) on_submit=submit>
            <label class="field">
                <span>{format!("For example {}", entry::examples(&range))}</span>
                <input
                    type="text"
                    class="large"
                    autofocus
                    autocomplete="off"
                    autocapitalize="off"
                    spellcheck="false"
                    enterkeyhint="done"
                    value=typed.get_untracked()
                    on:input=move |event| typed.set(event_target_value(&event))
                    on:focus=super::select_all
                />
            </label>
            <p class="problem" role="alert">
                {problem}
            </p>
            <div class="row actions">
                {shortcuts.map(shortcut).collect_view()} <button class="button primary">"Set"</button>
            </div>
        </Frame>
    }
}
