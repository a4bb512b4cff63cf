//! The files in `media/` on the host.

use foldback_protocol::{osc::Command, replies::FileEntry, show::UploadKind};
use leptos::prelude::*;

use super::listing;
use crate::{
    model::format,
    views::Dialog,
    widgets::{FileButton, Icon, IconButton},
};

#[component]
pub fn Media() -> impl IntoView {
    let files = listing::<FileEntry>(Command::MediaList {});
    let row = |FileEntry { name, bytes, .. }| {
        let delete = Dialog::Confirm {
            title: format!("Delete {name}?"),
            warning: "Other shows that play it will no longer find it. This cannot be undone.",
            action: "Delete",
            command: Command::MediaDelete { name: name.clone() },
        };
        view! {
            <li class="entry file">
                <div>
                    <span class="entry-name" dir="auto">
                        {name.clone()}
                    </span>
                    <small>{format::bytes(bytes)}</small>
                </div>
                <IconButton
                    icon=Icon::Trash
                    name=format!("Delete {name}")
                    on:click=move |_| delete.clone().open()
                />
            </li>
        }
    };
    view! {
        <section class="panel form">
            <h2>"Media"</h2>
            <ul class="entries">
                <For each=move || files.get() key=|entry| entry.name.clone() children=row />
            </ul>
            <p class="hint">
                "WAV, FLAC, MP3 and Ogg files are for audio tracks and groovebox slots, MIDI files for the player on the MIDI page, and SoundFonts and tunings for the instruments."
            </p>
            <div class="row">
                <FileButton kind=UploadKind::Media text="Upload files" />
            </div>
        </section>
    }
}
