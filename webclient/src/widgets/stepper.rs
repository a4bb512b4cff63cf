//! An exact whole number: from a list, or one up or down.

use std::ops::RangeInclusive;

use leptos::prelude::*;

use super::{Choice, Icon, Pad, Pick};

#[component]
pub fn Stepper(
    name: &'static str,
    range: RangeInclusive<usize>,
    #[prop(default = |number| number.to_string())] words: fn(usize) -> String,
    value: impl Fn() -> usize + Copy + Send + Sync + 'static,
    on_pick: impl Fn(usize) + Copy + Send + 'static,
) -> impl IntoView {
    let (least, most) = range.into_inner();
    let button = move |by: isize, icon: Icon, way: &str| {
        let (next, label) =
            (move || value().saturating_add_signed(by).clamp(least, most), format!("{name} {way}"));
        view! {
            <Pad
                class="button square"
                on_press=move || on_pick(next())
                attr:aria-label=label
                attr:aria-disabled=move || (next() == value()).then_some("true")
            >
                {icon.view()}
            </Pad>
        }
    };
    view! {
        <div class="row exact">
            {button(-1, Icon::Minus, "down")}
            <Choice
                name
                picks=move || (least..=most).map(|number| Pick::new(number, words(number))).collect()
                value=Signal::derive(move || value().to_string())
                on_pick=move |number| on_pick(number.parse().unwrap_or(least))
            />
            {button(1, Icon::Add, "up")}
        </div>
    }
}
