//! The SoundFont player's page.

mod presets;

use foldback_protocol::{
    instruments::{OWN_BANK, SOUNDFONT, key, numbered},
    osc::Command,
    replies::Contents,
    show::MediaKind,
};
use leptos::prelude::*;

use self::presets::Presets;
use super::{
    parts::{FileField, Keyboard, Parts, Top},
    tuning::Tuning,
};
use crate::{
    browser::viewport::{Layout, layout},
    link::{self, instruments::Rig},
    views::shows::listing,
    widgets::{Knob, Stepper, Switch},
};

#[component]
pub fn SoundFont(rig: Rig) -> impl IntoView {
    let (channel, part) = (RwSignal::new(0), RwSignal::new("Presets".to_owned()));
    let is_shown = move |name| layout() == Layout::Wide || part.get() == name;
    let contents = rig.contents(move || {
        let own = numbered("bank", channel.get());
        if link::text(rig.0.data(own)).is_empty() { key("bank") } else { own }
    });
    view! {
        <div class="instrument soundfont">
            <Top rig>
                <Stepper
                    name="Channel"
                    range=0..=15
                    words=|channel| format!("Channel {}", channel + 1)
                    value=move || channel.get()
                    on_pick=move |picked| channel.set(picked)
                />
                <Show when=|| layout() != Layout::Wide>
                    <Parts names=&["Presets", "Banks", "Sound"] chosen=part />
                </Show>
            </Top>
            <div class="instrument-body">
                <Show when=move || is_shown("Banks")>
                    <Banks rig channel contents />
                </Show>
                <Show when=move || is_shown("Presets")>
                    <Presets rig channel contents />
                </Show>
                <Show when=move || is_shown("Sound")>
                    <Sound rig />
                </Show>
            </div>
            <Keyboard rig channel most=3 />
        </div>
    }
}

#[component]
fn Banks(rig: Rig, channel: RwSignal<usize>, contents: RwSignal<Contents>) -> impl IntoView {
    let installed = listing::<String>(Command::BanksList {});
    let others = Signal::derive(move || installed.get().into_iter().chain([OWN_BANK.to_owned()]).collect());
    let bank =
        move |address, name, none| view! { <FileField address name media=&[MediaKind::Bank] none others /> };
    let warnings = move || contents.with(|contents| contents.warnings.clone());
    view! {
        <section class="panel stack scrolls">
            <h2>"Banks"</h2>
            {bank(rig.data("bank"), "Bank for every channel", "None")}
            {move || bank(rig.data_of("bank", channel.get()), "Bank for this channel", "The same")}
            <p class="hint" dir="auto">
                {move || contents.with(|contents| Some(contents.description.clone())).filter(|text| !text.is_empty())}
            </p>
            <Show when=move || !warnings().is_empty()>
                <h2>"Repaired or left out"</h2>
                {move || warnings().into_iter().map(|text| view! { <p class="hint">{text}</p> }).collect_view()}
            </Show>
            <h2>"Ignore"</h2>
            <div class="ignores">
                {SOUNDFONT
                    .params
                    .iter()
                    .filter_map(|param| Some((rig.0.param(param.key()), param.name.strip_prefix("Ignore ")?)))
                    .map(|(address, name)| {
                        view! {
                            <Switch address class="">
                                <span>{name}</span>
                            </Switch>
                        }
                    })
                    .collect_view()}
            </div>
        </section>
    }
}

#[component]
fn Sound(rig: Rig) -> impl IntoView {
    view! {
        <section class="panel stack scrolls">
            <h2>"Sound"</h2>
            <div class="knobs">
                {["level", "reverb", "chorus"].map(|name| view! { <Knob address=rig.param(name) /> })}
            </div>
            <Tuning rig />
        </section>
    }
}
