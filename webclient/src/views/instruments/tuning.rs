//! An instrument's tuning.

use foldback_protocol::{
    Code,
    instruments::{Division, key},
    show::MediaKind,
};
use leptos::prelude::*;
use web_sys::SubmitEvent;

use super::parts::FileField;
use crate::link::{self, instruments::Rig, refusals};

/// The name of a tuning of equal steps, such as `19edo`.
fn equal_steps(steps: &str, interval: &str) -> Result<String, String> {
    let steps: u32 = steps.trim().parse().map_err(|_| "the steps are a whole number, such as 19")?;
    let interval = interval.replace(' ', "").replace("cents", "c").replace(',', ".").replace(':', "/");
    let name = format!("{steps}ed{}", if interval == "2" { "o" } else { &interval });
    let division = Division::named(&name);
    division.ok_or("the interval is a ratio such as 2 or 3/2, or cents such as 1404c")?.map(|_| name)
}

#[component]
pub fn Tuning(rig: Rig) -> impl IntoView {
    let (steps, interval) = (RwSignal::new("19".to_owned()), RwSignal::new("2".to_owned()));
    let contents = rig.contents(|| key("tuning"));
    let divide = move |event: SubmitEvent| {
        event.prevent_default();
        match equal_steps(&steps.get(), &interval.get()) {
            Ok(name) => link::set(rig.data("tuning"), name.as_str()),
            Err(cause) => refusals::show(&Code::Invalid.because(cause)),
        }
    };
    view! {
        <FileField
            address=rig.data("tuning")
            name="Tuning"
            media=&[MediaKind::Tuning]
            none="12 equal steps"
        />
        <p class="hint" dir="auto">
            {move || contents.with(|contents| Some(contents.description.clone())).filter(|text| !text.is_empty())}
        </p>
        <form class="row division" on:submit=divide>
            <label class="field">
                <span>"Equal steps"</span>
                <input type="text" inputmode="numeric" bind:value=steps />
            </label>
            <label class="field">
                <span>"Of the interval"</span>
                <input type="text" autocapitalize="off" title="Such as 2, 3/2 or 1404c" bind:value=interval />
            </label>
            <button class="button">"Divide"</button>
        </form>
        <FileField
            address=rig.data("keymap")
            name="Keyboard mapping"
            media=&[MediaKind::Keymap]
            none="From middle C"
        />
    }
}
