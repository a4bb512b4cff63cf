//! A grid of rows and columns with their headings. Only the cells in view are built.

use std::{hash::Hash, sync::Arc};

use leptos::prelude::*;

use crate::browser::viewport::Window;

/// The side of a cell, in pixels.
const CELL: f64 = 48.0;

/// Builds one column's cell for a row.
pub type Cells<T> = Arc<dyn Fn(T) -> AnyView + Send + Sync>;

#[component]
pub fn Matrix<T: Clone + Eq + Hash + Send + Sync + 'static>(
    rows: Memo<Vec<T>>,
    columns: Memo<Vec<T>>,
    name: fn(&T) -> String,
    /// Of a heading's mark, given whether it is a row's.
    color: fn(&T, bool) -> Option<String>,
    cells: Callback<T, Cells<T>>,
) -> impl IntoView {
    let window = Window::new();
    let in_view = move |all: Memo<Vec<T>>, axis| {
        Memo::new(move |_| {
            all.with(|all| {
                window
                    .items(axis, CELL, all.len())
                    .map(|index| (index, all[index].clone()))
                    .collect::<Vec<_>>()
            })
        })
    };
    let (shown_columns, shown_rows) = (in_view(columns, 0), in_view(rows, 1));
    let headings = move |shown: Memo<Vec<(usize, T)>>, is_row: bool| {
        let heading = move |(index, item): (usize, T)| {
            let item = StoredValue::new(item);
            let name = Signal::derive(move || item.with_value(name));
            view! {
                <div
                    class="heading"
                    title=name
                    style=("--index", index.to_string())
                    style=("--color", move || item.with_value(|item| color(item, is_row)))
                >
                    <span dir="auto">{name}</span>
                </div>
            }
        };
        view! { <For each=move || shown.get() key=Clone::clone children=heading /> }
    };
    let column = move |(index, column): (usize, T)| {
        let cell = cells.run(column);
        let place = move |(index, row): (usize, T)| {
            view! {
                <div class="place" style=("--index", index.to_string())>
                    {cell(row)}
                </div>
            }
        };
        view! {
            <div class="column" style=("--index", index.to_string())>
                <For each=move || shown_rows.get() key=Clone::clone children=place />
            </div>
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
                <div class="column-headings" aria-hidden="true">
                    {headings(shown_columns, false)}
                </div>
                <div class="row-headings" aria-hidden="true">
                    {headings(shown_rows, true)}
                </div>
                <div class="cells">
                    <For each=move || shown_columns.get() key=Clone::clone children=column />
                </div>
            </div>
        </div>
    }
}
