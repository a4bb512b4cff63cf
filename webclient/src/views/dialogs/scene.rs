//! One scene: what its recall would change, and its name and fade.

use std::collections::HashSet;

use foldback_protocol::{Address, Code, Owner, osc::Command, replies::Difference};
use leptos::{prelude::*, task::spawn_local};

use super::{Dialog, Frame, carry_out, parts::Remove};
use crate::{
    link::{
        self, plugins,
        quantities::{control_name, words_for},
        refusals, tracks,
    },
    views::scenes,
};

/// Changes that are listed. Any more are counted.
const LISTED: usize = 300;

#[component]
pub fn SceneOptions(name: String) -> impl IntoView {
    // A button that is pressed as the name is left must find the new one, before the host has answered.
    let (names, changes) = (RwSignal::new([name.clone(), name]), RwSignal::new(None::<Vec<Difference>>));
    let name = move || names.with_untracked(|[now, _]| now.clone());
    let entry = Memo::new(move |_| {
        names.get().iter().find_map(|name| scenes::all().into_iter().find(|scene| scene.name == *name))
    });
    Effect::new(move || _ = entry.with(Option::is_none).then(Dialog::close));
    let rename = move |event| {
        let (old, new) = (name(), event_target_value(&event).trim().to_owned());
        if !new.is_empty() && scenes::all().iter().all(|scene| scene.name != new) {
            names.set([new.clone(), old.clone()]);
        }
        let answer = link::request(Command::SceneRename { name: old.clone(), new });
        spawn_local(async move {
            if answer.await.inspect_err(refusals::show).is_err() {
                names.try_set([old.clone(), old]);
            }
        });
    };
    let preview = link::ask(Command::ScenePreview { name: name() });
    spawn_local(async move { drop(changes.try_set(preview.await)) });
    let set_fade =
        move |event| match foldback_pag::css::number(event_target_value(&event).trim_end_matches(['s', ' ']))
        {
            Some(seconds) => link::run(Command::SceneFade { name: name(), seconds: seconds as f32 }),
            None => refusals::show(&Code::Invalid.because("a fade is a number of seconds, such as 2.5")),
        };
    // Enter in a field must not recall the scene, so no button here submits.
    view! {
        <Frame title=Signal::derive(move || names.with(|[now, _]| now.clone())) on_submit=|| {}>
            {move || changes.get().map(|changes| view! { <Changes changes /> })}
            <button
                type="button"
                class="button primary"
                autofocus
                on:click=move |_| carry_out(Command::SceneRecall {
                    name: name(),
                    fade: None,
                })
            >
                "Recall"
            </button>
            <Show when=scenes::may_edit>
                <div class="fields">
                    <label class="field">
                        <span>"Name"</span>
                        <input
                            type="text"
                            dir="auto"
                            value=name()
                            on:change=rename
                        />
                    </label>
                    <label class="field">
                        <span>"Fade, in seconds"</span>
                        <input
                            type="text"
                            inputmode="decimal"
                            prop:value=move || entry.get().map(|scene| scene.fade.to_string())
                            on:change=set_fade
                        />
                    </label>
                </div>
                <div class="row actions">
                    <Remove
                        text="Remove"
                        on:click=move |_| carry_out(Command::SceneRemove {
                            name: name(),
                        })
                    />
                    <button
                        type="button"
                        class="button"
                        on:click=move |_| carry_out(Command::SceneStore {
                            name: name(),
                        })
                    >
                        "Update from the mix"
                    </button>
                </div>
            </Show>
        </Frame>
    }
}

#[component]
fn Changes(changes: Vec<Difference>) -> impl IntoView {
    let summary = match changes.len() {
        0 => "A recall would change nothing.".to_owned(),
        1 => "A recall would change one value:".to_owned(),
        count @ ..=LISTED => format!("A recall would change {count} values:"),
        count => format!("A recall would change {count} values, among them:"),
    };
    let listed: Vec<(Address, _)> = changes
        .into_iter()
        .take(LISTED)
        .filter_map(|change| Some((change.address.parse().ok()?, change)))
        .collect();
    // For the names of their parameters.
    let inserts = listed.iter().filter_map(|(address, _)| {
        if let Owner::InsertParam(insert, _) = address.owner { Some(insert) } else { None }
    });
    inserts.collect::<HashSet<_>>().into_iter().for_each(plugins::watch);
    let row = |(address, Difference { from, to, .. }): (Address, Difference)| {
        view! {
            <li class="row spread">
                <span class="entry-name" dir="auto">
                    {move || value_name(address)}
                </span>
                <small>
                    {move || format!("{} → {}", words_for(address, &from), words_for(address, &to))}
                </small>
            </li>
        }
    };
    view! {
        <p class="hint">{summary}</p>
        <ul class="differences scrolls">{listed.into_iter().map(row).collect_view()}</ul>
    }
}

/// Many tracks may have an insert of one name, so its track is named too.
fn value_name(address: Address) -> String {
    match address.owner {
        Owner::Insert(insert) | Owner::InsertParam(insert, _) => {
            format!("{}: {}", tracks::name(tracks::insert_track(insert)), control_name(address))
        }
        _ => control_name(address),
    }
}
