//! Typing a value.

use foldback_protocol::{Address, InsertId, Key, osc::Command, param::Taper};
use leptos::prelude::*;

use super::{Dialog, Frame, carry_out};
use crate::{
    link::quantities::{control_name, quantity, range_of, set_quantity, words},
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
            <Entry typed hint=format!("For example {}", entry::examples(&range)) />
            <p class="problem" role="alert">
                {problem}
            </p>
            <div class="row actions">
                {shortcuts.map(shortcut).collect_view()} <button class="button primary">"Set"</button>
            </div>
        </Frame>
    }
}

/// A third-party plug-in's value, which only the plug-in can make sense of.
#[component]
pub fn TypeWords(address: Address, insert: InsertId, key: Key) -> impl IntoView {
    let before = untrack(|| words(address, true));
    let typed = RwSignal::new(before.clone());
    let submit = move || {
        if typed.get() == before {
            Dialog::close()
        } else {
            carry_out(Command::InsertEnter { id: insert, key, text: typed.get() })
        }
    };
    let reset = move |_| {
        set_quantity(address, range_of(address).default);
        Dialog::close();
    };
    view! {
        <Frame title=Signal::derive(move || control_name(address)) on_submit=submit>
            <Entry typed hint="In the plug-in's own unit".to_owned() />
            <div class="row actions">
                <button type="button" class="button" on:click=reset>
                    "Default"
                </button>
                <button class="button primary">"Set"</button>
            </div>
        </Frame>
    }
}

#[component]
fn Entry(typed: RwSignal<String>, hint: String) -> impl IntoView {
    view! {
        <label class="field">
            <span>{hint}</span>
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
    }
}
