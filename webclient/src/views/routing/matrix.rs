//! A grid of connections. Only the cells in view are built.

use foldback_protocol::{Node, osc::Command};
use leptos::prelude::*;

use crate::{
    browser::viewport::Window,
    link::{self, tracks},
    widgets::Icon,
};

/// The side of a cell, in pixels.
const CELL: f64 = 48.0;

/// Sound goes from a row to a column, except that device inputs are columns too.
#[component]
pub fn Matrix(rows: Memo<Vec<Node>>, columns: Memo<Vec<Node>>) -> impl IntoView {
    let window = Window::new();
    let in_view = move |nodes: Memo<Vec<Node>>, axis| {
        Memo::new(move |_| {
            nodes.with(|nodes| {
                window.items(axis, CELL, nodes.len()).map(|index| (index, nodes[index])).collect::<Vec<_>>()
            })
        })
    };
    let (shown_columns, shown_rows) = (in_view(columns, 0), in_view(rows, 1));
    let headings = move |shown: Memo<Vec<(usize, Node)>>| {
        view! {
            <For each=move || shown.get() key=|entry| *entry let:((index, node))>
                <div class="heading" style=("--index", index.to_string()) style=("--color", move || node.track().map(tracks::color))>
                    <span dir="auto">{move || tracks::node_name(node)}</span>
                </div>
            </For>
        }
    };
    view! {
        <div class="matrix panel scrolls" node_ref=window.element on:scroll=move |_| window.refresh()>
            <div
                class="matrix-grid"
                style=("--cell", format!("{CELL}px"))
                style=("--rows", move || rows.with(Vec::len).to_string())
                style=("--columns", move || columns.with(Vec::len).to_string())
            >
                <div class="corner"></div>
                <div class="column-headings" aria-hidden="true">{headings(shown_columns)}</div>
                <div class="row-headings" aria-hidden="true">{headings(shown_rows)}</div>
                <div class="cells">
                    <For each=move || shown_columns.get() key=|entry| *entry let:((index, column))>
                        <Column index column rows=shown_rows />
                    </For>
                </div>
            </div>
        </div>
    }
}

#[component]
fn Column(index: usize, column: Node, rows: Memo<Vec<(usize, Node)>>) -> impl IntoView {
    let barred = Memo::new(move |_| column.track().map(tracks::downstream).unwrap_or_default());
    let cell = move |(index, row): (usize, Node)| {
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
                    from
                        .track()
                        .zip(to.track())
                        .is_some_and(|(from, to)| tracks::send_between(from, to).is_some())
                }
                style=("--index", index.to_string())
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
    };
    view! {
        <div class="column" style=("--index", index.to_string())>
            <For each=move || rows.get() key=|entry| *entry children=cell />
        </div>
    }
}
