//! A track's chain of inserts, and the one that is being worked on.

mod effects;
mod generated;
mod graphic;

use foldback_protocol::{InsertId, Param, TrackId, effects::Effect, instruments::Instrument, osc::Command};
use leptos::prelude::*;

use self::effects::EffectView;
pub use self::generated::{Generated, Trouble};
use crate::{
    link::{self, plugins, tracks},
    views::{Dialog, faces, instruments::Summary, place::PICKED_INSERT},
    widgets::{Handle, Icon, Pad, Switch},
};

#[component]
pub fn Inserts(track: TrackId) -> impl IntoView {
    let chosen = Memo::new(move |before: Option<&Option<InsertId>>| {
        let all = tracks::inserts(track);
        let still_there = PICKED_INSERT
            .get()
            .into_iter()
            .chain(before.copied().flatten())
            .find(|insert| all.contains(insert));
        still_there.or(all.first().copied())
    });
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
                    on_press=move || PICKED_INSERT.set(Some(insert))
                    attr:aria-label=move || format!("Show {}", name.get())
                >
                    {name}
                    {move || {
                        plugins::trouble(insert).map(|word| view! { <small class="problem">{word}</small> })
                    }}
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
                <button class="button adder" on:click=move |_| Dialog::AddInsert(track).open()>
                    {Icon::Add.view()}
                    "Add an insert"
                </button>
            </div>
        </section>
        {move || match chosen.get() {
            Some(insert) => view! { <InsertPanel insert /> }.into_any(),
            None => {
                view! {
                    <section class="panel stage empty">
                        <p>"Add a built-in effect, or any CLAP, VST3 or VST2 plug-in, to this track."</p>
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
            <Show when=move || {
                plugins::is_third_party(insert) || !link::text(insert.at(Param::InsertTemplate)).is_empty()
            }>
                <button class="button" on:click=move |_| faces::open(insert)>
                    "Face"
                </button>
            </Show>
            <button class="button" on:click=move |_| Dialog::Insert(insert).open()>
                "Options"
            </button>
        }
    };
    view! {
        <section class="panel stage" class:inactive=move || !link::is_on(insert.at(Param::InsertActive))>
            <h2 dir="auto">{move || link::text(insert.at(Param::InsertName))}</h2>
            {move || match Effect::find(&uri.get()) {
                Some(effect) if Instrument::find(effect.uri).is_some() => {
                    view! { <Summary insert>{buttons()}</Summary> }.into_any()
                }
                Some(effect) => {
                    view! {
                        <EffectView insert effect>
                            {buttons()}
                        </EffectView>
                    }
                        .into_any()
                }
                None => view! { <Generated insert>{buttons()}</Generated> }.into_any(),
            }}
        </section>
    }
}
