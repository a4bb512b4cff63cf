//! The patch matrix with its lights, and the monitor.

use std::sync::Arc;

use foldback_protocol::{
    midi::{Endpoint, Route},
    osc::Command,
};
use leptos::prelude::*;

use crate::{
    link::{
        self,
        midi::{self, MONITOR},
    },
    views::Dialog,
    widgets::{Cells, Icon, Matrix},
};

#[component]
pub fn Patch() -> impl IntoView {
    midi::watch();
    let routes = Memo::new(|_| midi::routes());
    let (rows, columns) = (Memo::new(|_| midi::sources()), Memo::new(|_| midi::destinations()));
    let light =
        |endpoint: &Endpoint, is_row| midi::is_lit(endpoint, is_row).then(|| "var(--signal)".to_owned());
    let cells = move |to: Endpoint| -> Cells<Endpoint> {
        Arc::new(move |from| cell(from, to.clone(), routes).into_any())
    };
    view! {
        <div class="midi-patch">
            <p class="hint">
                "Tap to connect a row to a column, and again for channels, filters or removal."
            </p>
            <Matrix rows columns name=midi::label color=light cells=Callback::new(cells) />
            <Monitor />
        </div>
    }
}

fn cell(from: Endpoint, to: Endpoint, routes: Memo<Vec<Route>>) -> impl IntoView {
    let plain = StoredValue::new(Route::new(0, from, to));
    let own = Memo::new(move |_| {
        let Route { from, to, .. } = plain.get_value();
        routes.with(|routes| {
            routes.iter().filter(|route| route.from == from && route.to == to).cloned().collect::<Vec<_>>()
        })
    });
    let mark = move || match own.get().as_slice() {
        [] => ().into_any(),
        [route] if *route == Route { id: route.id, ..plain.get_value() } => Icon::Check.view().into_any(),
        [route @ Route { to_channel: 1.., .. }] => format!(
            "{}›{}",
            if route.channel == 0 { "*".to_owned() } else { route.channel.to_string() },
            route.to_channel
        )
        .into_any(),
        [Route { channel: channel @ 1.., .. }] => channel.to_string().into_any(),
        [_] => Icon::Filter.view().into_any(),
        several => format!("×{}", several.len()).into_any(),
    };
    let name =
        move || plain.with_value(|route| format!("{} to {}", midi::name(&route.from), midi::name(&route.to)));
    let press = move |_| {
        let Route { from, to, .. } = plain.get_value();
        if own.with(Vec::is_empty) {
            link::run(Command::MidiRouteAdd { from, to, channel: None, to_channel: None, kinds: None });
        } else {
            Dialog::Routes(from, to).open();
        }
    };
    view! {
        // A barred cell still answers a tap, with the host's reason.
        <button
            class="cell"
            class:barred=plain.with_value(|route| route.check().is_err())
            aria-label=name
            title=name
            aria-pressed=move || (!own.with(Vec::is_empty)).to_string()
            on:click=press
        >
            {mark}
        </button>
    }
}

#[component]
fn Monitor() -> impl IntoView {
    let line = |(_, source, text): (u64, String, String)| {
        view! {
            <li>
                <small dir="auto">{source}</small>
                <span>{text}</span>
            </li>
        }
    };
    view! {
        <section class="panel midi-monitor" aria-label="Monitor">
            <div class="row">
                <h2>"Monitor"</h2>
                <button
                    class="button switch"
                    aria-pressed=|| MONITOR.with(|monitor| monitor.is_paused).to_string()
                    on:click=|_| MONITOR.update(|monitor| monitor.is_paused ^= true)
                >
                    "Hold"
                </button>
                <button class="button" on:click=|_| MONITOR.update(|monitor| monitor.lines.clear())>
                    "Clear"
                </button>
            </div>
            <ul class="scrolls" tabindex="0">
                <For each=|| MONITOR.with(|monitor| monitor.lines.clone()) key=|line| line.0 children=line />
            </ul>
            <p class="hint">
                {|| {
                    MONITOR
                        .with(|monitor| monitor.lines.is_empty())
                        .then_some("Play something, and each message shows here, patched or not.")
                }}
            </p>
        </section>
    }
}
