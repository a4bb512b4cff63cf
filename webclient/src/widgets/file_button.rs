//! Picks files on this device and uploads them.

use foldback_protocol::show::{MediaKind, UploadKind};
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
    /// Gets the name of each file that the host has stored.
    #[prop(optional)]
    on_stored: Option<Callback<String>>,
) -> impl IntoView {
    let input = NodeRef::<Input>::new();
    let picked = move |_| {
        let Some(input) = input.get_untracked() else { return };
        let files: Vec<_> = input
            .files()
            .into_iter()
            .flat_map(|list| (0..list.length()).filter_map(move |index| list.get(index)))
            .collect();
        // So that picking the same file again counts as a change.
        input.set_value("");
        spawn_local(async move {
            for file in files {
                let Some(name) = upload::upload(kind, file).await else { return };
                on_stored.map(|on_stored| on_stored.try_run(name));
            }
        });
    };
    let accept = match kind {
        UploadKind::Show => ".json,application/json".to_owned(),
        UploadKind::Media => {
            media.iter().flat_map(|kind| kind.extensions()).map(|end| format!(".{end},")).collect()
        }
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
                multiple=on_stored.is_none()
                hidden
                on:change=picked
            />
        </span>
    }
}
