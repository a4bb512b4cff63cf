//! The settings page.

mod access;
mod device;
mod plugins;
mod templates;
mod users;

use foldback_protocol::{Node, Param, param::Unit, rights::Permission};
use leptos::prelude::*;

pub use self::plugins::ScanProgress;
use self::{
    access::Access,
    device::Device,
    plugins::Plugins,
    templates::Templates,
    users::{Account, Present, Users},
};
use super::detail::Connections;
use crate::{
    browser::preferences::{METER_RATE, THEME},
    link::{self, rights},
    model::format,
    widgets::{Bar, Icon, Pick, Readout, Segments},
};

#[component]
pub fn SettingsPage() -> impl IntoView {
    view! {
        <div class="cards scrolls">
            <div class="stack">
                <Engine />
                <Show when=|| rights::has(Permission::System)>
                    <Device />
                    <Plugins />
                </Show>
                <Show when=|| rights::has(Permission::Files)>
                    <Templates />
                </Show>
            </div>
            <div class="stack">
                <Account />
                <Present />
                <Show when=|| rights::has(Permission::Mix)>
                    <SoloBus />
                </Show>
                <ThisDevice />
                <Show when=|| rights::has(Permission::Users)>
                    <Users />
                    <Access />
                </Show>
            </div>
        </div>
    }
}

#[component]
fn Engine() -> impl IntoView {
    let milliseconds =
        || 1000.0 * link::number(Param::DeviceBlock) / link::number(Param::DeviceRate).max(1.0);
    view! {
        <section class="panel form">
            <h2>"Running on"</h2>
            <div>
                <p class="headline">{|| link::text(Param::DeviceName)}</p>
                <p class="hint">{|| link::text(Param::DeviceMessage)}</p>
                <Show when=|| !link::is_on(Param::EngineRealtime.into())>
                    <p class="hint problem">
                        "The system refused real-time priority, so a busy machine may cause dropouts."
                    </p>
                </Show>
            </div>
            <dl class="figures">
                <div>
                    <dt>"DSP load"</dt>
                    <dd>{|| format::full(Unit::Percent, link::number(Param::EngineLoad))}</dd>
                </div>
                <div>
                    <dt>"Dropouts"</dt>
                    <dd>{|| link::number(Param::EngineDropouts)}</dd>
                </div>
                <div>
                    <dt>"Sample rate"</dt>
                    <dd>{|| format!("{} kHz", link::number(Param::DeviceRate) / 1000.0)}</dd>
                </div>
                <div>
                    <dt>"Block"</dt>
                    <dd>{move || format!("{:.1} ms", milliseconds())}</dd>
                </div>
            </dl>
        </section>
    }
}

#[component]
fn SoloBus() -> impl IntoView {
    view! {
        <section class="panel form">
            <h2>"Solo output"</h2>
            <p class="hint">
                "Soloed tracks go here, before their faders, and never into the mix. Listen can play them too."
            </p>
            <div class="stack">
                <Connections from=Node::Solo />
            </div>
            <div class="row solo-level">
                <span>"Level"</span>
                <Bar address=Param::SoloGain.into() />
                <Readout address=Param::SoloGain.into() with_unit=true />
            </div>
        </section>
    }
}

#[component]
fn ThisDevice() -> impl IntoView {
    let rates = [("0", "Off"), ("10", "10"), ("20", "20"), ("30", "30"), ("60", "60")];
    view! {
        <section class="panel form">
            <h2>"This screen"</h2>
            <button class="button" on:click=|_| super::lock::lock()>
                {Icon::Lock.view()}
                "Lock the screen"
            </button>
            <div class="field">
                <span>"Theme"</span>
                <Segments
                    name="Theme"
                    picks=vec![Pick::new("dark", "Dark"), Pick::new("light", "Light")]
                    value=Signal::derive(|| THEME.get())
                    on_pick=|theme| THEME.set(theme)
                />
            </div>
            <div class="field">
                <span>"Meter updates a second"</span>
                <Segments
                    name="Meter updates a second"
                    picks=rates.map(|(rate, name)| Pick::new(rate, name)).into()
                    value=Signal::derive(|| METER_RATE.get())
                    on_pick=|rate| METER_RATE.set(rate)
                />
            </div>
        </section>
    }
}
