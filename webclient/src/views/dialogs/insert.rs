//! An insert's name, settings and sandbox.

use foldback_protocol::{InsertId, Param, osc::Command, show::Subject};
use leptos::prelude::*;

use super::{
    Dialog, Frame, carry_out,
    parts::{Check, Done, Remove},
    presets::Presets,
};
use crate::{
    link::{self, plugins},
    views::{designer::Workshop, place::Page},
    widgets::{Icon, NameField},
};

#[component]
pub fn InsertOptions(insert: InsertId) -> impl IntoView {
    let (name, workshop) = (insert.at(Param::InsertName), Workshop::get());
    view! {
        <Frame title=Signal::derive(move || link::text(name)) on_submit=Dialog::close>
            <div class="field">
                <span>"Name"</span>
                <NameField address=name label="Insert name" />
            </div>
            <Presets subject=Subject::Insert(insert) />
            <Show when=move || plugins::is_third_party(insert)>
                <Sandbox insert />
            </Show>
            <div class="row" hidden=|| !Page::Designer.exists()>
                <button
                    type="button"
                    class="button"
                    on:click=move |_| {
                        workshop.open_for(insert);
                        Dialog::close();
                    }
                >
                    {Icon::Design.view()}
                    "Design its face"
                </button>
            </div>
            <div class="row actions">
                <Remove
                    text="Remove the insert"
                    on:click=move |_| carry_out(Command::InsertRemove {
                        id: insert,
                    })
                />
                <Done />
            </div>
        </Frame>
    }
}

#[component]
fn Sandbox(insert: InsertId) -> impl IntoView {
    let figures = move || {
        let format =
            link::text(insert.at(Param::InsertUri)).split(':').next().unwrap_or_default().to_uppercase();
        let latency =
            1000.0 * link::number(insert.at(Param::InsertLatency)) / link::number(Param::DeviceRate).max(1.0);
        format!(
            "{format} plug-in · latency {latency:.1} ms · late blocks: {}",
            link::number(insert.at(Param::InsertLate))
        )
    };
    view! {
        <div class="field">
            <span>{figures}</span>
            <div class="row">
                <Check address=insert.at(Param::InsertBuffered) text="Extra buffer" />
                <button
                    type="button"
                    class="button"
                    on:click=move |_| carry_out(Command::InsertRestart {
                        id: insert,
                    })
                >
                    "Restart"
                </button>
            </div>
            <p class="hint">"The extra buffer helps a heavy plug-in to keep up, for one block of latency."</p>
        </div>
    }
}
