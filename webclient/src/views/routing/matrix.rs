//! A grid of audio connections.

use std::sync::Arc;

use foldback_protocol::{Node, osc::Command};
use leptos::prelude::*;

use crate::{
    link::{self, tracks},
    widgets::{Cells, Icon, Matrix},
};

/// Sound goes from a row to a column, except that device inputs are columns too.
#[component]
pub fn Connections(rows: Memo<Vec<Node>>, columns: Memo<Vec<Node>>) -> impl IntoView {
    view! {
        <Matrix
            rows
            columns
            name=|node| tracks::node_name(*node)
            color=|node, _| node.track().map(tracks::color)
            cells=Callback::new(cells)
        />
    }
}

fn cells(column: Node) -> Cells<Node> {
    let barred = Memo::new(move |_| column.track().map(tracks::downstream).unwrap_or_default());
    Arc::new(move |row: Node| {
        let (from, to) = if matches!(column, Node::Input(_)) { (column, row) } else { (row, column) };
        let is_on = move || tracks::is_connected(from, to);
        let loops = move || from.track().is_some_and(|track| barred.with(|barred| barred.contains(&track)));
        let name = move || {
            format!(
                "{} to {}{}",
                tracks::node_name(from),
                tracks::node_name(to),
                if loops() { ", would make a loop" } else { "" }
            )
        };
        view! {
            // A barred cell still answers a tap, with the host's account of the loop.
            <button
                class="cell"
                class:barred=loops
                class:has-send=move || {
                    from.track()
                        .zip(to.track())
                        .is_some_and(|(from, to)| tracks::send_between(from, to).is_some())
                }
                style=("--color", move || row.track().map(tracks::color))
                class:on-dark=move || {
                    row.track().is_some_and(|track| !crate::model::format::is_light(&tracks::color(track)))
                }
                aria-label=name
                title=name
                aria-pressed=move || is_on().to_string()
                on:click=move |_| link::run(
                    if is_on() { Command::Disconnect { from, to } } else { Command::Connect { from, to } },
                )
            >
                {move || is_on().then(|| Icon::Check.view())}
            </button>
        }
        .into_any()
    })
}
