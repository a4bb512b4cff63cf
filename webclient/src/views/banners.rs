//! News that must not be missed.

use foldback_protocol::{Param, rights::Permission};
use leptos::prelude::*;

use crate::{
    link::{self, Phase, refusals, upload},
    widgets::{Icon, IconButton},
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
        <Show when=|| upload::progress().is_some()>
            <div class="banner">
                <p>{|| upload::progress().map(|(name, _)| format!("Uploading {name}"))}</p>
                <progress aria-label="Upload" value=|| upload::progress().map(|(_, share)| share)></progress>
                <IconButton icon=Icon::Close name="Cancel the upload" on:click=|_| upload::cancel() />
            </div>
        </Show>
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
