//! Choosing an insert, and what to start from.

use foldback_pag::{design::Design, read_and_check, template::PluginType};
use foldback_protocol::{
    Code, InsertId, Param, Refusal,
    replies::{PluginEntry, TemplateEntry},
};
use js_sys::Uint8Array;
use leptos::{html::Input, prelude::*, task::spawn_local};
use wasm_bindgen_futures::JsFuture;
use web_sys::File;

use super::Workshop;
use crate::{
    link::{self, plugins, refusals, templates, tracks},
    widgets::{Choice, Pick},
};

#[component]
pub fn Start() -> impl IntoView {
    let workshop = Workshop::get();
    let known = plugins::known();
    // An open design can carry on only with its own plug-in.
    let fits = move |insert: &InsertId| {
        let uri = link::text(insert.at(Param::InsertUri));
        let is_own = |named: PluginType| {
            known.with(|known| {
                known.plugins.iter().any(|plugin| plugin.uri == uri && named.is(plugin, &known.plugins))
            })
        };
        workshop
            .checked
            .with(|checked| Some(checked.as_ref()?.template.as_ref()?.plugin.clone()))
            .is_none_or(is_own)
    };
    let inserts =
        move || tracks::all().into_iter().flat_map(tracks::inserts).filter(fits).collect::<Vec<_>>();
    let picks = move || {
        let pick = |insert: InsertId| {
            Pick::new(
                insert,
                format!(
                    "{} on {}",
                    link::text(insert.at(Param::InsertName)),
                    tracks::name(tracks::insert_track(insert))
                ),
            )
        };
        workshop
            .insert()
            .is_none()
            .then(|| Pick::new("", "Choose an insert…"))
            .into_iter()
            .chain(inserts().into_iter().map(pick))
            .collect()
    };
    let insert = Memo::new(move |_| workshop.insert());
    view! {
        <div class="cards narrow scrolls">
            <section class="panel form">
                <h2>"Design a face"</h2>
                <p class="hint">
                    {move || {
                        if inserts().is_empty() {
                            "Add an insert to a track first. A face is drawn against a running plug-in."
                        } else {
                            "A face is drawn for one insert, and then serves every insert of that plug-in."
                        }
                    }}
                </p>
                <Show when=move || workshop.design.with(Option::is_some)>
                    <p role="status">
                        "The insert of the open design has gone. Choose another of the same plug-in to carry on."
                    </p>
                    <div class="row">
                        <button class="button" on:click=move |_| workshop.export()>
                            "Export it"
                        </button>
                        <button class="button" on:click=move |_| workshop.begin(None, None)>
                            "Discard it"
                        </button>
                    </div>
                </Show>
                <Choice
                    name="Insert"
                    picks
                    value=Signal::derive(move || {
                        insert.get().map(|insert| insert.to_string()).unwrap_or_default()
                    })
                    on_pick=move |id| {
                        inserts()
                            .into_iter()
                            .filter(|insert| insert.to_string() == id)
                            .for_each(|insert| workshop.choose(insert))
                    }
                />
                {move || insert.get().map(|insert| view! { <Starters insert /> })}
            </section>
        </div>
    }
}

#[component]
fn Starters(insert: InsertId) -> impl IntoView {
    plugins::watch(insert);
    let (workshop, known, list, input) =
        (Workshop::get(), plugins::known(), templates::list(), NodeRef::<Input>::new());
    let plugin = Memo::new(move |_| {
        let uri = link::text(insert.at(Param::InsertUri));
        known.with(|known| known.plugins.iter().find(|plugin| plugin.uri == uri).cloned())
    });
    let begin =
        move |make: &dyn Fn(&PluginEntry) -> Design| workshop.begin(plugin.get().as_ref().map(make), None);
    let picked = move |_| {
        let Some((input, plugin)) = input.get().zip(plugin.get()) else { return };
        let Some(file) = input.files().and_then(|files| files.get(0)) else { return };
        input.set_value("");
        spawn_local(async move {
            if let Ok(design) = on_picture(&plugin, file).await.inspect_err(refusals::show) {
                workshop.begin(Some(design), None);
                // The picture has its own.
                workshop.has_captions.set(false);
            }
        });
    };
    let existing = move || {
        let serves = |entry: &TemplateEntry| {
            let named = PluginType { name: entry.plugin.clone(), id: entry.id.clone() };
            entry.valid
                && plugin.get().is_some_and(|plugin| known.with(|known| named.is(&plugin, &known.plugins)))
        };
        list.get().into_iter().filter(serves).collect::<Vec<_>>()
    };
    let reopener = move |TemplateEntry { name, shipped, .. }| {
        let (title, about) = if shipped {
            ("The face that comes with Foldback".to_owned(), "Saved as a copy of your own.")
        } else {
            (format!("Reopen {name}"), "Its markup and its script are kept.")
        };
        view! { <Starter title about on:click=move |_| reopen(workshop, name.clone(), shipped) /> }
    };
    let is_ready = move || {
        plugin.with(Option::is_some) && plugins::trouble(insert).is_none_or(|trouble| trouble == "Too slow")
    };
    view! {
        <super::Trouble insert />
        <fieldset class="stack" disabled=move || !is_ready()>
            <For each=existing key=|entry| entry.name.clone() children=reopener />
            <Starter
                title="Its generated layout"
                about="A fitting control for each parameter, ready to be moved."
                on:click=move |_| begin(
                    &|plugin| Design::generated(plugin, &plugins::described(insert).description.params),
                )
            />
            <Starter
                title="A blank panel"
                about="Place only what you need."
                on:click=move |_| begin(&Design::blank)
            />
            <Starter
                title="A picture of its own window"
                about="Upload a screenshot, and put controls on it."
                on:click=move |_| input.get().iter().for_each(|input| input.click())
            />
            <input node_ref=input type="file" accept="image/*" hidden on:change=picked />
        </fieldset>
    }
}

#[component]
fn Starter(#[prop(into)] title: String, about: &'static str) -> impl IntoView {
    view! {
        <button class="button starter">
            <span>{title}</span>
            <small>{about}</small>
        </button>
    }
}

async fn on_picture(plugin: &PluginEntry, file: File) -> Result<Design, Refusal> {
    // Enough to be refused as too large, without filling a phone's memory.
    let start = file.slice_with_f64_and_f64(0.0, foldback_pag::limits::BYTES as f64);
    let unreadable = |_| Code::Failed.because("that file cannot be read on this device");
    let bytes = JsFuture::from(start.map_err(unreadable)?.array_buffer()).await.map_err(unreadable)?;
    Design::on_picture(plugin, &Uint8Array::new(&bytes).to_vec())
        .map_err(|cause| Code::Invalid.because(cause))
}

fn reopen(workshop: Workshop, name: String, is_shipped: bool) {
    spawn_local(async move {
        let Ok((text, revision)) = templates::read(&name).await.inspect_err(refusals::show) else { return };
        let (document, checked) = read_and_check(&text);
        match checked.error() {
            Some(error) => refusals::show(&Code::Invalid.because(error.to_string())),
            None => {
                untrack(|| workshop.begin(document.map(Design), (!is_shipped).then_some((name, revision))))
            }
        }
    });
}
