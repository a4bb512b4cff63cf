//! News that must not be missed.

use foldback_protocol::{Param, osc::Command, param::Unit, rights::Permission};
use leptos::prelude::*;

use crate::{
    link::{self, Phase, download, refusals, upload},
    model::format,
    widgets::{Bar, Icon, IconButton, Switch},
};

#[component]
pub fn Banners() -> impl IntoView {
    let trouble = || match link::phase() {
        Phase::Offline => {
            "Offline. The mixer cannot be reached, so the controls are off. Reconnecting…".to_owned()
        }
        Phase::HostLost => {
            "Offline. The mixer's host is not running, so the controls are off. Waiting for it…".to_owned()
        }
        Phase::Live if link::text(Param::DeviceState) == "waiting" => link::text(Param::DeviceMessage),
        _ => String::new(),
    };
    let notice = || link::text(Param::Notice);
    view! {
        <Show when=move || !trouble().is_empty()>
            <div class="banner trouble" role="alert">
                {Icon::Alert.view()}
                <p>{trouble}</p>
            </div>
        </Show>
        <Show when=move || link::is_live() && link::rights::has(Permission::Files) && !notice().is_empty()>
            <div class="banner notice" role="alert">
                {Icon::Alert.view()}
                <p>{notice}</p>
                <IconButton
                    icon=Icon::Close
                    name="Dismiss the notice"
                    on:click=|_| link::set(Param::Notice, "")
                />
            </div>
        </Show>
        <Show when=|| link::is_live() && !link::text(Param::SoundcheckTake).is_empty()>
            <Soundcheck />
        </Show>
        <Show when=|| link::is_live() && link::is_recording()>
            <p class="recording" dir="auto">
                {|| {
                    format!(
                        "Recording {} · {}",
                        link::text(Param::RecordTake),
                        format::full(Unit::Seconds, link::number(Param::RecordSeconds)),
                    )
                }}
            </p>
        </Show>
        <Show when=|| download::progress().is_some()>
            <div class="banner">
                <p>{|| download::progress().map(|(name, _)| format!("Downloading {name}"))}</p>
                <progress
                    aria-label="Download"
                    value=|| download::progress().map(|(_, share)| share)
                ></progress>
                <IconButton icon=Icon::Close name="Cancel the download" on:click=|_| download::cancel() />
            </div>
        </Show>
        <Show when=|| upload::progress().is_some()>
            <div class="banner">
                <p>{|| upload::progress().map(|(name, _)| format!("Uploading {name}"))}</p>
                <progress aria-label="Upload" value=|| upload::progress().map(|(_, share)| share)></progress>
                <IconButton icon=Icon::Close name="Cancel the upload" on:click=|_| upload::cancel() />
            </div>
        </Show>
    }
}

#[component]
fn Soundcheck() -> impl IntoView {
    let (playing, position) = (Param::SoundcheckPlaying.into(), Param::SoundcheckPosition.into());
    view! {
        <div class="banner soundcheck">
            <p role="alert" dir="auto">
                <strong>"Virtual soundcheck. "</strong>
                {|| format!("{} is in place of the inputs.", link::text(Param::SoundcheckTake))}
            </p>
            <Show when=|| link::rights::has(Permission::Files)>
                <div class="row">
                    <Switch address=playing class="square">
                        {move || if link::is_on(playing) { Icon::Pause } else { Icon::Play }.view()}
                    </Switch>
                    <Switch address=Param::SoundcheckLoop.into() class="square">
                        {Icon::Loop.view()}
                    </Switch>
                    <Bar address=position />
                    <span>{move || format::full(Unit::Seconds, link::number(position))}</span>
                    <button class="button" on:click=|_| link::run(Command::SoundcheckStop {})>
                        "Back to live"
                    </button>
                </div>
            </Show>
        </div>
    }
}

/// Why the last request was refused.
#[component]
pub fn Refusal() -> impl IntoView {
    view! {
        <Show when=|| !refusals::current().is_empty()>
            <div class="banner refusal" class:trouble=|| !refusals::is_news() role="alert">
                {|| if refusals::is_news() { Icon::Check } else { Icon::Alert }.view()}
                <p>{refusals::current}</p>
                <IconButton icon=Icon::Close name="Dismiss" on:click=|_| refusals::dismiss() />
            </div>
        </Show>
    }
}
