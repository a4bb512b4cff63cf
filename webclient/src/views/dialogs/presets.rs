//! Copy, paste and named presets, for a strip or an insert.

use std::sync::LazyLock;

use foldback_protocol::{Code, Param, limits::PACKET_BYTES, osc::Command, replies::FileEntry, show::Subject};
use leptos::{prelude::*, task::spawn_local};

use super::{Dialog, carry_out};
use crate::{
    link::{self, refusals},
    views::shows::listing,
    widgets::{Icon, IconButton},
};

/// What was copied on this device: the kind of thing that it fits, and the settings.
static CLIPBOARD: LazyLock<ArcRwSignal<(String, String)>> = LazyLock::new(ArcRwSignal::default);

#[component]
pub fn Presets(subject: Subject) -> impl IntoView {
    let family = move || {
        if let Subject::Insert(id) = subject {
            link::text(id.at(Param::InsertUri))
        } else {
            "strip".to_owned()
        }
    };
    let (presets, typed) =
        (listing::<FileEntry>(Command::PresetList { subject }), RwSignal::new(String::new()));
    let copy = move |_| {
        let family = family();
        spawn_local(async move {
            if let Ok(json) = link::request(Command::PresetCopy { subject }).await.inspect_err(refusals::show)
            {
                CLIPBOARD.set((family, json));
                Dialog::close();
            }
        });
    };
    let paste = move |_| match CLIPBOARD.get().1 {
        // The rest of the packet takes far less than the kilobyte that is left for it.
        json if json.len() + 1024 > PACKET_BYTES => refusals::show(
            &Code::Limit
                .because("those settings are too large to paste; save them as a preset and load that"),
        ),
        json => carry_out(Command::PresetPaste { subject, json }),
    };
    let save = move || {
        link::run(Command::PresetSave {
            subject,
            name: typed.try_update(std::mem::take).unwrap_or_default().trim().to_owned(),
        })
    };
    let row = move |FileEntry { name, .. }| {
        let (load, delete) = (
            Command::PresetLoad { subject, name: name.clone() },
            Command::PresetDelete { subject, name: name.clone() },
        );
        let delete = Dialog::Confirm {
            title: format!("Delete {name}?"),
            warning: "This cannot be undone.",
            action: "Delete",
            command: delete,
        };
        view! {
            <li class="entry file">
                <span class="entry-name" dir="auto">
                    {name.clone()}
                </span>
                <button
                    type="button"
                    class="button"
                    aria-label=format!("Load {name}")
                    on:click=move |_| carry_out(load.clone())
                >
                    "Load"
                </button>
                <IconButton
                    icon=Icon::Trash
                    name=format!("Delete {name}")
                    on:click=move |_| delete.clone().open()
                />
            </li>
        }
    };
    view! {
        <div class="field">
            <span>
                {if matches!(subject, Subject::Strip(_)) {
                    "Trim, filters, dynamics, delay and inserts"
                } else {
                    "Settings"
                }}
            </span>
            <div class="row halves">
                <button type="button" class="button" on:click=copy>
                    "Copy"
                </button>
                <button
                    type="button"
                    class="button"
                    disabled=move || CLIPBOARD.with(|copied| copied.0 != family())
                    on:click=paste
                >
                    "Paste"
                </button>
            </div>
            <ul class="entries">
                <For each=move || presets.get() key=|entry| entry.name.clone() children=row />
            </ul>
            <div class="row">
                <input
                    type="text"
                    aria-label="Preset name"
                    placeholder="Name a new preset"
                    bind:value=typed
                    on:keydown=move |event| {
                        if event.key() == "Enter" {
                            event.prevent_default();
                            save();
                        }
                    }
                />
                <button type="button" class="button" on:click=move |_| save()>
                    "Save"
                </button>
            </div>
        </div>
    }
}
