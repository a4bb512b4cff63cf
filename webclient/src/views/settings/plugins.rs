//! The scan for plug-ins, and its block list.

use foldback_protocol::{Param, osc::Command, replies::BlockedFile};
use leptos::prelude::*;

use crate::link::{self, plugins};

#[component]
pub fn Plugins() -> impl IntoView {
    let known = plugins::known();
    let found = move || match known
        .with(|known| known.plugins.iter().filter(|plugin| plugin.format != "builtin").count())
    {
        0 => "None found".to_owned(),
        count => format!("{count} found"),
    };
    let blocked = |BlockedFile { id, file, reason }| {
        let name = file.rsplit(['/', '\\']).next().unwrap_or_default().to_owned();
        view! {
            <li class="entry file" title=file>
                <div>
                    <span class="entry-name" dir="auto">
                        {name.clone()}
                    </span>
                    <p class="hint problem">{format!("Blocked: it {reason}.")}</p>
                </div>
                <button
                    class="button"
                    aria-label=format!("Retry {name}")
                    on:click=move |_| link::run(Command::PluginsRetry { id })
                >
                    "Retry"
                </button>
            </li>
        }
    };
    view! {
        <section class="panel form">
            <h2>"Plug-ins"</h2>
            <div class="row spread">
                <p class="headline">{found}</p>
                <button class="button" on:click=|_| link::run(Command::PluginsKnown {})>
                    "Look for new ones"
                </button>
            </div>
            <ScanProgress />
            <ul class="entries">
                <For
                    each=move || known.get().blocked
                    key=|file| (file.id, file.reason.clone())
                    children=blocked
                />
            </ul>
            <div class="field">
                <span>"Install CLAP, VST3 or VST2 plug-ins on the host, in any of these folders:"</span>
                <ul class="folders">
                    {move || {
                        known
                            .get()
                            .folders
                            .into_iter()
                            .map(|folder| view! { <li>{folder}</li> })
                            .collect_view()
                    }}
                </ul>
            </div>
        </section>
    }
}

#[component]
pub fn ScanProgress() -> impl IntoView {
    let progress = || {
        let left = link::number(Param::PluginsUnscanned);
        (left > 0.0).then(|| format!("Scanning {}… {left} to go.", link::text(Param::PluginsScanning)))
    };
    view! {
        <p class="hint" role="status">
            {progress}
        </p>
    }
}
