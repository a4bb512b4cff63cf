//! The page of shows and audio files.

mod media;
mod recording;

use foldback_protocol::{
    Param,
    osc::Command,
    replies::FileEntry,
    show::{Starter, UploadKind},
};
use leptos::{prelude::*, task::spawn_local};

use self::media::Media;
use super::{
    Dialog,
    dialogs::{Naming, show_change_warning},
};
use crate::{
    browser::{files::download, local_time},
    link::{self, refusals, tracks},
    widgets::{FileButton, Icon, IconButton},
};

/// One of the host's lists of files, read again whenever it may have changed.
pub fn listing<T: serde::de::DeserializeOwned + Send + Sync + 'static>(command: Command) -> RwSignal<Vec<T>> {
    let entries = RwSignal::new(Vec::new());
    Effect::new(move || {
        link::number(Param::FileChanges);
        let command = command.clone();
        if link::is_live() {
            spawn_local(async move { drop(link::ask(command).await.map(|list| entries.try_set(list))) });
        }
    });
    entries
}

#[component]
pub fn ShowsPage() -> impl IntoView {
    view! {
        <div class="cards scrolls">
            <div class="stack">
                <OpenShow />
                <recording::Recorder />
                <NewShow />
            </div>
            <div class="stack">
                <SavedShows />
                <recording::Takes />
                <Media />
            </div>
        </div>
    }
}

#[component]
fn OpenShow() -> impl IntoView {
    let name = || link::text(Param::ShowName);
    let summary = || match tracks::all().len() {
        1 => "1 track. Every change is saved by itself.".to_owned(),
        count => format!("{count} tracks. Every change is saved by itself."),
    };
    view! {
        <section class="panel form">
            <h2>"Open show"</h2>
            <div>
                <p class="headline" dir="auto">
                    {name}
                </p>
                <p class="hint">{summary}</p>
            </div>
            <div class="row wrap">
                <button class="button" on:click=|_| Dialog::Name(Naming::Rename).open()>
                    "Rename"
                </button>
                <button class="button" on:click=|_| Dialog::Name(Naming::Copy).open()>
                    "Save a copy"
                </button>
                <button class="button" on:click=move |_| export(name())>
                    {Icon::Download.view()}
                    "Export"
                </button>
            </div>
        </section>
    }
}

#[component]
fn NewShow() -> impl IntoView {
    let starters = [
        (Starter::Default, "Default", "Three inputs with their faders down, a group and a main output"),
        (Starter::Demo, "Demo", "A small band of built-in instruments, with two monitor mixes"),
        (Starter::Empty, "Empty", "No tracks"),
    ];
    let button = |(starter, name, about): (Starter, &'static str, &'static str)| {
        view! {
            <button class="button starter" on:click=move |_| Dialog::Name(Naming::New(starter)).open()>
                <span>{name}</span>
                <small>{about}</small>
            </button>
        }
    };
    view! {
        <section class="panel form">
            <h2>"New show"</h2>
            <div class="stack">{starters.map(button)}</div>
        </section>
    }
}

#[component]
fn SavedShows() -> impl IntoView {
    let shows = listing::<FileEntry>(Command::ShowList {});
    view! {
        <section class="panel form">
            <h2>"All shows"</h2>
            <ul class="entries">
                <For each=move || shows.get() key=|entry| (entry.name.clone(), entry.modified) let:entry>
                    <ShowRow entry />
                </For>
            </ul>
            <div class="row">
                <FileButton kind=UploadKind::Show text="Import a show" />
            </div>
        </section>
    }
}

#[component]
fn ShowRow(entry: FileEntry) -> impl IntoView {
    let saved = local_time(entry.modified);
    let name = StoredValue::new(entry.name);
    let name = move || name.get_value();
    let confirm = move |action, warning, command| {
        Dialog::Confirm { title: format!("{action} {}?", name()), warning, action, command }.open()
    };
    let open = move |_| confirm("Open", show_change_warning(), Command::ShowOpen { name: name() });
    let delete = move |_| confirm("Delete", "This cannot be undone.", Command::ShowDelete { name: name() });
    view! {
        <li class="entry file">
            <div>
                <span class="entry-name" dir="auto">
                    {name()}
                </span>
                <small>{saved}</small>
            </div>
            <Show
                when=move || link::text(Param::ShowName) != name()
                fallback=|| view! { <span class="badge">"Open now"</span> }
            >
                <button class="button" aria-label=format!("Open {}", name()) on:click=open>
                    "Open"
                </button>
                <IconButton
                    icon=Icon::Download
                    name=format!("Export {}", name())
                    on:click=move |_| export(name())
                />
                <IconButton icon=Icon::Trash name=format!("Delete {}", name()) on:click=delete />
            </Show>
        </li>
    }
}

fn export(name: String) {
    spawn_local(async move {
        let json = link::request(Command::ShowExport { name: name.clone() }).await;
        drop(json.and_then(|json| download(&format!("{name}.json"), &json)).inspect_err(refusals::show));
    });
}
