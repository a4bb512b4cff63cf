//! Choosing one of several.

use leptos::{html::Select, prelude::*};

/// One entry of a list or a row of segments.
#[derive(Clone, PartialEq)]
pub struct Pick {
    pub value: String,
    pub text: String,
    pub is_available: bool,
}

impl Pick {
    pub fn new(value: impl ToString, text: impl Into<String>) -> Self {
        Self { value: value.to_string(), text: text.into(), is_available: true }
    }

    /// Shows it greyed, with the reason.
    pub fn unless(self, is_barred: bool, reason: &str) -> Self {
        if is_barred {
            Self { text: format!("{} ({reason})", self.text), is_available: false, ..self }
        } else {
            self
        }
    }
}

/// The system's own drop-down list, which always shows `value`, whatever was picked.
#[component]
pub fn Choice(
    #[prop(into)] name: Signal<String>,
    picks: impl Fn() -> Vec<Pick> + Send + Sync + 'static,
    #[prop(into)] value: Signal<String>,
    on_pick: impl Fn(String) + 'static,
) -> impl IntoView {
    let (select, picks) = (NodeRef::<Select>::new(), Memo::new(move |_| picks()));
    let show_value = move || select.get().map(|select| select.set_value(&value.get()));
    Effect::new(move || {
        picks.track();
        show_value();
    });
    let option = move |pick: Pick| {
        let is_chosen = pick.value == value.get_untracked();
        view! {
            <option value=pick.value disabled=!pick.is_available prop:selected=is_chosen>
                {pick.text}
            </option>
        }
    };
    view! {
        <span class="choice">
            <select
                node_ref=select
                aria-label=name
                on:change=move |event| {
                    on_pick(event_target_value(&event));
                    show_value();
                }
            >
                {move || picks.get().into_iter().map(option).collect_view()}
            </select>
            {super::Icon::Expand.view()}
        </span>
    }
}

/// A few choices, side by side.
#[component]
pub fn Segments(
    name: &'static str,
    picks: Vec<Pick>,
    #[prop(into)] value: Signal<String>,
    on_pick: impl Fn(String) + Copy + 'static,
) -> impl IntoView {
    let segment = move |pick: Pick| {
        let own = StoredValue::new(pick.value);
        view! {
            <button
                type="button"
                aria-pressed=move || (value.get() == own.get_value()).to_string()
                on:click=move |_| on_pick(own.get_value())
            >
                {pick.text}
            </button>
        }
    };
    view! {
        <div class="segments" role="group" aria-label=name>
            {picks.into_iter().map(segment).collect_view()}
        </div>
    }
}
