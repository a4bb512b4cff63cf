//! The groovebox's page.

mod cursor;
mod editor;
mod lanes;
mod setup;
mod slots;
mod steps;

use foldback_protocol::Param;
use leptos::prelude::*;

use self::{cursor::Cursor, editor::Editor, lanes::Lanes, setup::Setup, slots::Slots, steps::Steps};
use super::parts::{Parts, Top};
use crate::{
    browser::viewport::{Layout, layout},
    link::{self, instruments::Rig, plugins},
    widgets::{Icon, IconButton, Switch},
};

#[component]
pub fn Groovebox(rig: Rig) -> impl IntoView {
    plugins::watch(rig.0);
    let (cursor, playing) = (Cursor::new(rig), rig.param("playing"));
    let (part, side) = (RwSignal::new("Steps".to_owned()), RwSignal::new("Slots".to_owned()));
    let is_wide = || layout() == Layout::Wide;
    let is_shown =
        move |name| if is_wide() { name == "Steps" || side.get() == name } else { part.get() == name };
    view! {
        <div class="instrument groovebox">
            <Top rig>
                <Switch address=playing class="square">
                    {move || if link::is_on(playing) { Icon::Stop } else { Icon::Play }.view()}
                </Switch>
                <IconButton
                    icon=Icon::Rewind
                    name="Back to the start"
                    on:click=move |_| link::set(rig.0.at(Param::InstrumentPosition), 0.0)
                />
                <Show
                    when=is_wide
                    fallback=move || view! { <Parts names=&["Steps", "Slots", "Setup"] chosen=part /> }
                >
                    <Parts names=&["Slots", "Setup"] chosen=side />
                </Show>
            </Top>
            <div class="instrument-body">
                <Show when=move || is_shown("Steps")>
                    <section class="panel sequencer scrolls">
                        <Lanes cursor />
                        <Steps cursor />
                        <Editor cursor />
                    </section>
                </Show>
                <Show when=move || is_shown("Slots")>
                    <Slots rig />
                </Show>
                <Show when=move || is_shown("Setup")>
                    <Setup rig />
                </Show>
            </div>
        </div>
    }
}
