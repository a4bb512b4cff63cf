//! A track's chain of inserts, and the one that is being worked on.

mod effects;
mod graphic;

use foldback_protocol::{InsertId, Param, TrackId, effects::Effect, osc::Command, replies::Created};
use leptos::{prelude::*, task::spawn_local};

use self::effects::EffectView;
use crate::{
    link::{self, tracks},
    views::Dialog,
    widgets::{Choice, Handle, Pad, Pick, Switch},
};

#[component]
pub fn Inserts(track: TrackId) -> impl IntoView {
    let picked = RwSignal::new(None);
    let chosen = Memo::new(move |before: Option<&Option<InsertId>>| {
        let all = tracks::inserts(track);
        let still_there =
            picked.get().into_iter().chain(before.copied().flatten()).find(|insert| all.contains(insert));
        still_there.or(all.first().copied())
    });
    let add = move |uri: String| {
        spawn_local(async move {
            if let Some(Created { id }) = link::ask(Command::InsertAdd { track, uri }).await {
                picked.try_set(Some(InsertId(id)));
            }
        });
    };
    let offered = || {
        [Pick::new("", "Add an insert…")]
            .into_iter()
            .chain(Effect::ALL.map(|effect| Pick::new(effect.uri, effect.name)))
            .collect()
    };
    let row = move |insert: InsertId| {
        let name = Signal::derive(move || link::text(insert.at(Param::InsertName)));
        view! {
            <li class="entry insert" class:chosen=move || chosen.get() == Some(insert)>
                <Handle
                    name
                    on_move=move |position| link::run(Command::InsertMove {
                        id: insert,
                        position,
                    })
                />
                <Pad
                    class="entry-name"
                    on_press=move || picked.set(Some(insert))
                    attr:aria-label=move || format!("Show {}", name.get())
                >
                    {name}
                </Pad>
                <Switch address=insert.at(Param::InsertBypass) class="solo square">
                    "Byp"
                </Switch>
            </li>
        }
    };
    view! {
        <section class="panel chain">
            <h2>
                {move || format!("Latency {}", tracks::latency(track).unwrap_or_else(|| "0 ms".to_owned()))}
            </h2>
            <div class="stack scrolls">
                <ul class="entries">
                    <For each=move || tracks::inserts(track) key=|insert| *insert children=row />
                </ul>
                <Choice name="Add an insert…" picks=offered value="" on_pick=add class:adder=true />
            </div>
        </section>
        {move || match chosen.get() {
            Some(insert) => view! { <InsertPanel insert /> }.into_any(),
            None => {
                view! {
                    <section class="panel stage empty">
                        <p>"Add a reverb, delay, chorus, graphic EQ or limiter to this track."</p>
                    </section>
                }
                    .into_any()
            }
        }}
    }
}

#[component]
fn InsertPanel(insert: InsertId) -> impl IntoView {
    let uri = Memo::new(move |_| link::text(insert.at(Param::InsertUri)));
    let buttons = move || {
        view! {
            <Switch address=insert.at(Param::InsertActive) class="">
                "Active"
            </Switch>
            <button class="button" on:click=move |_| Dialog::Insert(insert).open()>
                "Options"
            </button>
        }
    };
    view! {
        <section class="panel stage" class:inactive=move || !link::is_on(insert.at(Param::InsertActive))>
            <h2 dir="auto">{move || link::text(insert.at(Param::InsertName))}</h2>
            {move || match Effect::find(&uri.get()) {
                Some(effect) => {
                    view! {
                        <EffectView insert effect>
                            {buttons()}
                        </EffectView>
                    }
                        .into_any()
                }
                None => {
                    view! {
                        <div class="stack">
                            <p class="hint">
                                {format!(
                                    "{} is not installed. The sound passes through, and its settings are kept.",
                                    uri.get(),
                                )}
                            </p>
                            <div class="row">{buttons()}</div>
                        </div>
                    }
                        .into_any()
                }
            }}
        </section>
    }
}
