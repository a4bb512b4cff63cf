//! The scenes page.

use foldback_protocol::{Address, Code, Owner, Param, osc::Command, rights::Permission, show::SceneEntry};
use leptos::prelude::*;

use super::Dialog;
use crate::{
    link::{self, refusals, rights, tracks},
    widgets::{Handle, Icon, Switch},
};

const KINDS: [Param; 8] = [
    Param::SafeFaders,
    Param::SafeMutes,
    Param::SafePans,
    Param::SafeSends,
    Param::SafeInputs,
    Param::SafeEq,
    Param::SafeDynamics,
    Param::SafeInserts,
];

pub fn all() -> Vec<SceneEntry> {
    link::items(Param::Scenes)
}

pub fn may_edit() -> bool {
    rights::check(Permission::Patch, Owner::Mixer).is_ok()
}

#[component]
pub fn ScenesPage() -> impl IntoView {
    let neighbour = |by: isize| {
        let current = all().iter().position(|scene| scene.name == link::text(Param::CurrentScene));
        let index = current.map_or((by > 0).then_some(0), |current| current.checked_add_signed(by));
        all().into_iter().nth(index?).map(|scene| scene.name)
    };
    let step = move |by: isize, word: &'static str| {
        view! {
            <button
                class="button starter"
                class:primary=by.is_positive()
                disabled=move || neighbour(by).is_none()
                // By its name, so that two people who press at once do not skip a scene.
                on:click=move |_| {
                    neighbour(by)
                        .into_iter()
                        .for_each(|name| link::run(Command::SceneRecall {
                            name,
                            fade: None,
                        }))
                }
            >
                <span>{word}</span>
                <strong dir="auto">{move || neighbour(by).unwrap_or_else(|| "None".to_owned())}</strong>
            </button>
        }
    };
    view! {
        <div class="cards scrolls">
            <section class="panel form">
                <h2>"Scenes"</h2>
                <div class="fields">{step(-1, "Previous")} {step(1, "Next")}</div>
                <ul class="entries">
                    <For each=all key=|scene| (scene.name.clone(), scene.fade.to_bits()) children=row />
                </ul>
                <p class="hint">
                    {|| {
                        all()
                            .is_empty()
                            .then_some(
                                "A scene holds the levels, mutes, sends and processing, to be recalled for a song. Set the mix, and store it.",
                            )
                    }}
                </p>
                <Show when=may_edit>
                    <Store />
                </Show>
            </section>
            <section class="panel form">
                <h2>"Safe from recall"</h2>
                <div class="field">
                    <span>"On every track"</span>
                    <div class="row wrap">
                        {KINDS.map(|kind| safe(kind.into(), Signal::stored(kind.spec().label.to_owned())))}
                    </div>
                </div>
                <div class="field">
                    <span>"These tracks, with their inserts and the sends from and into them"</span>
                    <div class="row wrap">
                        <For
                            each=tracks::all
                            key=|track| *track
                            children=|track| safe(
                                track.at(Param::Safe),
                                Signal::derive(move || tracks::name(track)),
                            )
                        />
                    </div>
                </div>
            </section>
        </div>
    }
}

fn safe(address: Address, name: Signal<String>) -> impl IntoView {
    view! {
        <Switch address class="safe">
            <span class="entry-name" dir="auto">
                {name}
            </span>
        </Switch>
    }
}

fn row(SceneEntry { name, fade }: SceneEntry) -> impl IntoView {
    let name = StoredValue::new(name);
    let name = move || name.get_value();
    view! {
        <li class="entry insert" class:chosen=move || link::text(Param::CurrentScene) == name()>
            <Show when=may_edit>
                <Handle
                    name=Signal::derive(name)
                    on_move=move |position| link::run(Command::SceneMove {
                        name: name(),
                        position,
                    })
                />
            </Show>
            <button class="entry-name" dir="auto" on:click=move |_| Dialog::Scene(name()).open()>
                {name()}
            </button>
            <small>{(fade > 0.0).then(|| format!("{fade} s"))}</small>
        </li>
    }
}

#[component]
fn Store() -> impl IntoView {
    let typed = RwSignal::new(String::new());
    let store = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        let is_free = |name: &String| all().iter().all(|scene| scene.name != *name);
        let name = Some(typed.get().trim().to_owned()).filter(|name| !name.is_empty());
        match name
            .or_else(|| (all().len() + 1..).map(|number| format!("Scene {number}")).find(is_free))
            .filter(is_free)
        {
            Some(name) => {
                link::run(Command::SceneStore { name });
                typed.set(String::new());
            }
            None => refusals::show(
                &Code::Invalid.because("there is already a scene of that name; open it to update it"),
            ),
        }
    };
    view! {
        <form class="row" on:submit=store>
            <input
                type="text"
                dir="auto"
                aria-label="New scene's name"
                placeholder="New scene"
                autocomplete="off"
                bind:value=typed
            />
            <button class="button">{Icon::Add.view()} "Store"</button>
        </form>
    }
}
