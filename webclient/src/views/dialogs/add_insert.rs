//! The picker of plug-ins.

use foldback_protocol::{
    InsertId, TrackId,
    osc::Command,
    replies::{Created, PluginEntry},
    show::TrackKind,
};
use leptos::prelude::*;

use super::{Frame, carry_out_then};
use crate::{
    link::{plugins, tracks},
    model::search,
    views::{place::PICKED_INSERT, settings::ScanProgress},
};

/// Any more rows are reached by typing.
const ROWS: usize = 200;

#[component]
pub fn AddInsert(track: TrackId) -> impl IntoView {
    let (known, typed) = (plugins::known(), RwSignal::new(String::new()));
    let wants_instrument =
        untrack(|| tracks::kind(track) == TrackKind::Instrument && tracks::inserts(track).is_empty());
    // A row is one plug-in, in every format that it is installed in.
    let rows = Memo::new(move |_| {
        let is_wanted = |plugin: &&PluginEntry| {
            let kind = if plugin.instrument { "instrument" } else { "effect" };
            search::matches(
                &typed.get(),
                &format!("{} {} {} {kind}", plugin.name, plugin.vendor, plugin.format),
            )
        };
        let mut found: Vec<_> = known.with(|known| known.plugins.iter().filter(is_wanted).cloned().collect());
        found.sort_by_key(|plugin| (plugin.instrument != wants_instrument, plugin.format != "builtin"));
        found
            .chunk_by(|one, next| (&one.name, &one.vendor) == (&next.name, &next.vendor))
            .map(<[_]>::to_vec)
            .collect::<Vec<_>>()
    });
    // A plug-in may take seconds to load, and this connection's faders must not wait for that.
    let add = move |uri: String| {
        carry_out_then(Command::InsertAdd { track, uri, wait: Some(false) }, |reply| {
            PICKED_INSERT.set(serde_json::from_str(reply).ok().map(|Created { id }| InsertId(id)));
        });
    };
    let button = move |PluginEntry { uri, name, format, .. }| {
        let (text, label) = match format.as_str() {
            "builtin" => ("Add".to_owned(), format!("Add {name}")),
            _ => (format.to_uppercase(), format!("Add {name} as {}", format.to_uppercase())),
        };
        view! {
            <button type="button" class="button" aria-label=label on:click=move |_| add(uri.clone())>
                {text}
            </button>
        }
    };
    let row = move |formats: Vec<PluginEntry>| {
        let PluginEntry { name, vendor, instrument, .. } = formats[0].clone();
        view! {
            <li class="entry file plug-in">
                <div>
                    <span class="entry-name" dir="auto">
                        {name}
                    </span>
                    <small class="entry-name" dir="auto">
                        {instrument.then_some("Instrument · ")}
                        {vendor}
                    </small>
                </div>
                {formats.into_iter().map(button).collect_view()}
            </li>
        }
    };
    let footnote = move || match rows.with(Vec::len) {
        0 if !typed.get().is_empty() => {
            "Nothing matches. Settings lists the folders that are searched, and any files that were blocked."
                .to_owned()
        }
        count if count > ROWS => format!("There are {} more. Type to find them.", count - ROWS),
        _ => String::new(),
    };
    let add_first = move || {
        _ = rows.get().first().filter(|_| !typed.get().is_empty()).map(|formats| add(formats[0].uri.clone()))
    };
    view! {
        <Frame
            title=Signal::derive(move || format!("Add an insert to {}", tracks::name(track)))
            on_submit=add_first
        >
            <input
                type="text"
                aria-label="Search the plug-ins"
                placeholder="Search by name, maker or format"
                autofocus
                autocomplete="off"
                autocapitalize="off"
                spellcheck="false"
                bind:value=typed
            />
            <ScanProgress />
            <div class="stack picker scrolls">
                <ul class="entries">
                    <For
                        each=move || rows.get().into_iter().take(ROWS)
                        key=|formats| (formats[0].uri.clone(), formats.len())
                        children=row
                    />
                </ul>
                <p class="hint">{footnote}</p>
            </div>
        </Frame>
    }
}
