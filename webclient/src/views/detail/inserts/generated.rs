//! The view that any third-party plug-in gets: a fitting control for each of its parameters.

use foldback_pag::{
    design::{has_words, suggest},
    template::Kind,
};
use foldback_protocol::{Address, InsertId, Key, Param, Value, osc::Command, plugin::ParamInfo};
use leptos::prelude::*;

use crate::{
    browser::viewport::Window,
    link::{
        self,
        plugins::{self, described},
        quantities::{control_name, words},
        tracks,
    },
    model::{format, search},
    views::detail::dynamics::Sidechain,
    widgets::{Choice, Gauge, Keys, Knob, Pad, Pick, Switch},
};

/// A cell's least width and its height, in pixels.
const CELL: [f64; 2] = [96.0, 96.0];

/// `children` are the buttons that every insert has.
#[component]
pub fn Generated(insert: InsertId, #[prop(optional)] children: Option<Children>) -> impl IntoView {
    plugins::watch(insert);
    let (track, filter, has_keys) =
        (untrack(|| tracks::insert_track(insert)), RwSignal::new(String::new()), RwSignal::new(false));
    let offer = Memo::new(move |_| described(insert));
    let send = move |bytes: [u8; 3]| {
        let [status, first, second] = bytes.map(u32::from);
        link::run(Command::TrackMidi { track, status, first, second: Some(second) });
    };
    view! {
        <div class="stack generated">
            <div class="row wrap">
                {children.map(|children| children())} <Show when=move || offer.get().description.midi>
                    <Pad
                        class="button switch"
                        on_press=move || has_keys.set(!has_keys.get())
                        attr:aria-pressed=move || has_keys.get().to_string()
                    >
                        "Keyboard"
                    </Pad>
                </Show> <Show when=move || !offer.get().description.programs.is_empty()>
                    <Programs insert />
                </Show> <Show when=move || offer.get().description.sidechain>
                    <Sidechain track address=insert.at(Param::InsertSidechain) none="No side-chain" />
                </Show>
                <input
                    type="text"
                    class="filter"
                    aria-label="Filter the parameters"
                    placeholder="Filter"
                    autocomplete="off"
                    autocapitalize="off"
                    bind:value=filter
                />
            </div>
            <Trouble insert />
            <Show when=move || has_keys.get()>
                <Keys send />
            </Show>
            <Controls insert filter />
        </div>
    }
}

#[component]
pub fn Trouble(insert: InsertId) -> impl IntoView {
    let problem = move || link::text(insert.at(Param::InsertProblem));
    let news = move || match plugins::trouble(insert)? {
        "Starting" => Some("Starting…".to_owned()),
        "Restarting" => Some(format!("{} Starting it again…", problem())),
        "Failed" => Some(format!("{} It failed too often, and stays off.", problem())),
        "Missing" => {
            let uri = link::text(insert.at(Param::InsertUri));
            Some(format!(
                "{} The sound passes through, and its settings are kept. Install {uri} on the host.",
                problem()
            ))
        }
        _ => Some(problem()),
    };
    view! {
        <Show when=move || news().is_some()>
            <div class="row" role="status">
                <p class="hint" class:problem=move || !problem().is_empty()>
                    {news}
                </p>
                <Show when=move || plugins::trouble(insert) == Some("Failed")>
                    <button
                        class="button"
                        on:click=move |_| link::run(Command::InsertRestart {
                            id: insert,
                        })
                    >
                        "Try again"
                    </button>
                </Show>
            </div>
        </Show>
    }
}

#[component]
fn Programs(insert: InsertId) -> impl IntoView {
    let address = insert.at(Param::InsertProgram);
    let picks = move || {
        let programs = described(insert).description.programs.clone();
        let none = (link::number(address) == 0.0).then(|| Pick::new(0, "Choose a program…"));
        none.into_iter()
            .chain(programs.into_iter().enumerate().map(|(index, name)| Pick::new(index + 1, name)))
            .collect()
    };
    view! {
        <Choice
            name="Program"
            picks
            value=Signal::derive(move || link::number(address).to_string())
            on_pick=move |number| link::set(address, Value::Integer(number.parse().unwrap_or(1)))
        />
    }
}

/// Only the rows in view are built, so a thousand parameters cost no more than a few.
#[component]
fn Controls(insert: InsertId, filter: RwSignal<String>) -> impl IntoView {
    let window = Window::new();
    let matching = Memo::new(move |_| -> Vec<Key> {
        let (described, typed) = (described(insert), filter.get());
        described
            .description
            .params
            .iter()
            .filter(|param| search::matches(&typed, &param.name))
            .map(|param| param.key)
            .collect()
    });
    let columns = Memo::new(move |_| ((window.width() / CELL[0]) as usize).max(1));
    let rows = move || matching.with(Vec::len).div_ceil(columns.get());
    let in_view = Memo::new(move |_| window.items(1, CELL[1], rows()));
    let shown = move || {
        let (rows, columns) = (in_view.get(), columns.get());
        matching.with(|keys| {
            keys.iter().skip(rows.start * columns).take(rows.len() * columns).copied().collect::<Vec<_>>()
        })
    };
    let cell = move |key: Key| {
        let info = Memo::new(move |_| described(insert).param(key).cloned());
        move || {
            info.get().map(|info| {
                view! {
                    <div class="parameter" title=info.name.clone()>
                        {control(insert.param(key), info.clone())}
                    </div>
                }
            })
        }
    };
    let nothing = move || match described(insert).description.params.len() {
        0 => (link::text(insert.at(Param::InsertStatus)) == "running")
            .then_some("This plug-in has no parameters."),
        _ => matching.with(Vec::is_empty).then_some("No parameter has that in its name."),
    };
    view! {
        <p class="hint">{nothing}</p>
        <div class="parameters scrolls" node_ref=window.element on:scroll=move |_| window.refresh()>
            <div
                class="parameter-grid"
                style=("--columns", move || columns.get().to_string())
                style=("--row", format!("{}px", CELL[1]))
                style=("height", move || format!("{}px", rows() as f64 * CELL[1]))
                style=("padding-top", move || format!("{}px", in_view.get().start as f64 * CELL[1]))
            >
                <For each=shown key=|key| *key children=cell />
            </div>
        </div>
    }
}

fn control(address: Address, info: ParamInfo) -> AnyView {
    let kind = suggest(&info);
    let (name, steps) = (info.name, info.steps);
    if kind == Kind::Meter {
        view! {
            <Gauge address />
            <span>{move || words(address, true)}</span>
            <small>{name}</small>
        }
        .into_any()
    } else if kind == Kind::Button {
        let has_words = has_words(&info.labels);
        let state = move || {
            if has_words {
                words(address, true)
            } else {
                ["Off", "On"][usize::from(link::is_on(address))].to_owned()
            }
        };
        view! {
            <Switch address class="">
                {state}
            </Switch>
            <small>{name}</small>
        }
        .into_any()
    } else if kind == Kind::Select {
        let last = (steps - 1) as f32;
        view! {
            <Choice
                name=Signal::derive(move || control_name(address))
                picks=move || {
                    info.labels
                        .iter()
                        .enumerate()
                        .map(|(step, label)| Pick::new(step, format::tidied(label)))
                        .collect()
                }
                value=Signal::derive(move || (link::number(address) * last).round().to_string())
                on_pick=move |step| link::set(address, step.parse().unwrap_or(0.0) / last)
            />
            <small>{name}</small>
        }
        .into_any()
    } else {
        view! { <Knob address /> }.into_any()
    }
}
