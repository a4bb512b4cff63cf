//! The touch synth's page.

mod scales;
mod settings;
mod surface;

use foldback_protocol::instruments::scale_keys;
use leptos::prelude::*;

use self::{settings::Settings, surface::Surface};
use super::parts::Top;
use crate::{
    link::{self, instruments::Rig, quantities::set_quantity},
    model::zones::Zones,
    widgets::{Icon, Pad},
};

#[component]
pub fn TouchSynth(rig: Rig) -> impl IntoView {
    let has_settings = RwSignal::new(false);
    let zones = Memo::new(move |_| {
        let (name, own) = (link::text(rig.data("scale")), link::items(rig.data("own-scales")));
        Zones::new(
            scale_keys(&name, rig.whole("tonic") as u8, &own),
            rig.whole("lowest") as u8,
            rig.whole("zones"),
        )
    });
    let shift = move |name: &'static str, by: isize, octaves: i8| {
        let lowest = move || zones.with(|zones| zones.shifted(by, octaves));
        let icon = if by < 0 || octaves < 0 { Icon::Previous } else { Icon::Next };
        view! {
            <Pad
                class="button square shift"
                on_press=move || lowest().into_iter().for_each(|key| set_quantity(rig.param("lowest"), key.into()))
                attr:aria-label=name
                attr:title=name
                attr:aria-disabled=move || lowest().is_none().then_some("true")
            >
                {icon.view()}
                {(octaves != 0).then(|| icon.view())}
            </Pad>
        }
    };
    view! {
        <div class="instrument touchsynth">
            <Top rig>
                <div class="row shifts">
                    {shift("An octave down", 0, -1)} {shift("A zone down", -1, 0)} {shift("A zone up", 1, 0)}
                    {shift("An octave up", 0, 1)}
                    <Pad
                        class="button switch"
                        on_press=move || has_settings.set(!has_settings.get())
                        attr:aria-pressed=move || has_settings.get().to_string()
                    >
                        {Icon::Settings.view()}
                        "Sound"
                    </Pad>
                </div>
            </Top>
            <div class="instrument-body">
                <Show when=move || has_settings.get()>
                    <Settings rig />
                </Show>
                <Surface rig zones />
            </div>
        </div>
    }
}
