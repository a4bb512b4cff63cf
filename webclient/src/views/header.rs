//! The top bar, and the buttons that lead to the pages.

use foldback_protocol::{Node, Owner, Param, osc::Command, param::Unit, rights::Permission};
use leptos::prelude::*;

use super::{Dialog, place::Page};
use crate::{
    browser::viewport::{Layout, layout},
    link::{self, Phase, listen, rights, tracks},
    model::format,
    widgets::{Icon, IconButton},
};

#[component]
pub fn Header() -> impl IntoView {
    let is_any_soloed = Memo::new(|_| {
        rights::check(Permission::Mix, Owner::Mixer).is_ok()
            && tracks::all().into_iter().any(|track| link::is_on(track.at(Param::Solo)))
    });
    let state = || match link::phase() {
        Phase::Live => "Live",
        Phase::Connecting => "Connecting",
        _ => "Offline",
    };
    view! {
        <header>
            <h1>"Foldback"</h1>
            <Show when=|| layout().has_top_tabs()>
                <Navigation />
            </Show>
            <span class="show-name">{|| link::text(Param::ShowName)}</span>
            <Show when=link::is_live>
                <span class="engine">{engine_summary}</span>
                <Show when=move || is_any_soloed.get()>
                    <button class="button clear-solo" on:click=|_| link::run(Command::SoloClear {})>
                        "Clear solo"
                    </button>
                </Show>
                <Show when=|| rights::own().group.permissions.len() != 1>
                    <IconButton icon=Icon::Undo name="Your changes" on:click=|_| Dialog::History.open() />
                </Show>
                <ListenButton />
                <Show when=|| layout() == Layout::Wide>
                    <IconButton icon=Icon::Lock name="Lock this screen" on:click=|_| super::lock::lock() />
                </Show>
            </Show>
            <span class="state" class:live=link::is_live role="status">
                {state}
            </span>
        </header>
    }
}

fn engine_summary() -> String {
    let (rate, block) = (link::number(Param::DeviceRate) / 1000.0, link::number(Param::DeviceBlock));
    let device = if link::text(Param::DeviceState) == "virtual" { "Virtual device · " } else { "" };
    format!(
        "{device}{rate} kHz · {block} · DSP {}",
        format::full(Unit::Percent, link::number(Param::EngineLoad))
    )
}

#[component]
fn ListenButton() -> impl IntoView {
    let open = |_| {
        if listen::source().is_none() {
            listen::choose(Some(tracks::main().map_or(Node::Solo, Node::Track)));
        }
        Dialog::Listen.open();
    };
    view! {
        <button
            class="button listen"
            class:on=|| listen::source().is_some()
            aria-label="Listen"
            on:click=open
        >
            {Icon::Headphones.view()}
            <span>"Listen"</span>
        </button>
    }
}

#[component]
pub fn Navigation() -> impl IntoView {
    let tab = |(page, name, icon): (Page, &'static str, Icon)| {
        view! {
            <button
                class="tab"
                aria-current=move || (Page::current().tab() == page).then_some("page")
                on:click=move |_| page.open()
            >
                {icon.view()}
                <span>{name}</span>
            </button>
        }
    };
    view! {
        <nav aria-label="Pages">
            <For
                each=|| Page::ALL.into_iter().filter(|(page, ..)| page.has_tab())
                key=|(_, name, _)| *name
                children=tab
            />
        </nav>
    }
}
