//! Picks files on this device and uploads them.

use foldback_protocol::{
    Address,
    show::{MediaKind, UploadKind},
};
use leptos::{html::Input, prelude::*, task::spawn_local};

use super::Icon;
use crate::link::upload;

#[component]
pub fn FileButton(
    kind: UploadKind,
    text: &'static str,
    /// The kinds of media that it offers to pick.
    #[prop(default = MediaKind::ALL)]
    media: &'static [MediaKind],
    /// Is set to the name of the one file that it then takes.
    #[prop(optional)]
    address: Option<Address>,
) -> impl IntoView {
    let input = NodeRef::<Input>::new();
    let picked = move |_| {
        let Some(input) = input.get_untracked() else { return };
        let mut files = upload::files_of(input.files());
        // So that picking the same file again counts as a change.
        input.set_value("");
        match address {
            Some(address) => files.pop().into_iter().for_each(|file| upload::upload_to(address, media, file)),
            None => spawn_local(upload::upload_all(kind, files)),
        }
    };
    let accept = match kind {
        UploadKind::Show => ".json,application/json".to_owned(),
        UploadKind::Media => upload::endings(media).join(","),
        UploadKind::Template | UploadKind::TemplateUpdate => ".xml,.pag".to_owned(),
    };
    view! {
        <span class="file-button">
            <button
                type="button"
                class="button"
                disabled=|| upload::progress().is_some()
                on:click=move |_| input.get_untracked().iter().for_each(|input| input.click())
            >
                {Icon::Upload.view()}
                {text}
            </button>
            <input
                node_ref=input
                type="file"
                accept=accept
                multiple=address.is_none()
                hidden
                on:change=picked
            />
        </span>
    }
}
