//! The templates on the host.

use foldback_protocol::{osc::Command, replies::TemplateEntry, show::UploadKind};
use leptos::{prelude::*, task::spawn_local};

use crate::{
    browser::files::download,
    link::{refusals, templates},
    views::{Dialog, place::Page},
    widgets::{FileButton, Icon, IconButton},
};

#[component]
pub fn Templates() -> impl IntoView {
    let list = templates::list();
    view! {
        <section class="panel form">
            <h2>"Templates"</h2>
            <p class="hint">
                "A template gives a plug-in its face. Of two for one plug-in, the upper one is used."
            </p>
            <ul class="entries">
                <For each=move || list.get() key=|entry| (entry.name.clone(), entry.revision) children=row />
            </ul>
            <div class="row wrap">
                <FileButton kind=UploadKind::Template text="Import a template" />
                <button class="button" on:click=|_| Page::Designer.open()>
                    {Icon::Design.view()}
                    "Open the designer"
                </button>
            </div>
        </section>
    }
}

fn row(TemplateEntry { name, plugin, id, shipped, valid, problems, .. }: TemplateEntry) -> impl IntoView {
    let about = match (valid, shipped) {
        (false, _) => "Not used, since it has an error".to_owned(),
        (_, true) => "Comes with Foldback".to_owned(),
        _ => format!("For {}", if plugin.is_empty() { id } else { plugin }),
    };
    let summary = format!("{} {}", problems.len(), if valid { "warning" } else { "problem" })
        + if problems.len() == 1 { "" } else { "s" };
    let name = StoredValue::new(name);
    let name = move || name.get_value();
    let delete = move |_| {
        let command = Command::TemplateDelete { name: name() };
        Dialog::Confirm {
            title: format!("Delete {}?", name()),
            warning: "This cannot be undone.",
            action: "Delete",
            command,
        }
        .open()
    };
    view! {
        <li class="entry file template">
            <div>
                <span class="entry-name" dir="auto">
                    {name()}
                </span>
                <small class:problem=!valid>{about}</small>
                {(!problems.is_empty())
                    .then(|| {
                        view! {
                            <details open=!valid>
                                <summary>{summary}</summary>
                                {problems
                                    .into_iter()
                                    .map(|problem| view! { <p class="hint">{problem}</p> })
                                    .collect_view()}
                            </details>
                        }
                    })}
            </div>
            <IconButton
                icon=Icon::Download
                name=format!("Export {}", name())
                on:click=move |_| export(name(), shipped)
            />
            {(!shipped)
                .then(|| {
                    view! {
                        <IconButton icon=Icon::Trash name=format!("Delete {}", name()) on:click=delete />
                    }
                })}
        </li>
    }
}

fn export(name: String, is_shipped: bool) {
    spawn_local(async move {
        let file = if is_shipped { format!("{name}.xml") } else { name.clone() };
        drop(
            templates::read(&name)
                .await
                .and_then(|(text, _)| download(&file, &text))
                .inspect_err(refusals::show),
        );
    });
}
