//! Undo and redo. A touch first says what it would take back.

use foldback_protocol::{
    osc::Command,
    replies::{History, Undone},
};
use leptos::{ev, prelude::*, task::spawn_local};
use web_sys::Element;

use super::{Dialog, Frame};
use crate::{
    link::{self, refusals},
    views::place::Page,
    widgets::Icon,
};

async fn take(is_redo: bool) {
    if let Some(Undone { step, kept }) =
        link::ask(if is_redo { Command::Redo {} } else { Command::Undo {} }).await
    {
        let rest =
            if kept > 0 { format!(", apart from {kept} changed or removed since") } else { String::new() };
        refusals::tell(format!("{} {step}{rest}.", if is_redo { "Redid" } else { "Undid" }));
    }
}

/// Ctrl+Z, and Ctrl+Y or Ctrl+Shift+Z, wherever they mean nothing else.
pub fn listen_for_shortcuts() {
    window_event_listener(ev::keydown, |event| {
        let is_typing = event_target::<Element>(&event).matches("input, textarea").unwrap_or(false);
        let is_free = !is_typing
            && link::is_live()
            && !Dialog::is_any_open()
            && Page::current() != Page::Designer
            && !crate::views::lock::is_locked();
        let key = event.key().to_lowercase();
        if is_free
            && (event.ctrl_key() || event.meta_key())
            && !event.repeat()
            && ["z", "y"].contains(&key.as_str())
        {
            event.prevent_default();
            spawn_local(take(key == "y" || event.shift_key()));
        }
    });
}

#[component]
pub fn Steps() -> impl IntoView {
    let history = RwSignal::new(History::default());
    let refresh =
        async move || drop(history.try_set(link::ask(Command::History {}).await.unwrap_or_default()));
    spawn_local(async move { refresh().await });
    let button = move |is_redo: bool, word: &'static str, icon: Icon| {
        let step =
            move || history.with(|history| if is_redo { &history.redo } else { &history.undo }.clone());
        let press = move |_| {
            history.set(History::default());
            spawn_local(async move {
                take(is_redo).await;
                refresh().await;
            });
        };
        view! {
            <button type="button" class="button undo-step" disabled=move || step().is_none() on:click=press>
                {icon.view()}
                <span dir="auto">{move || format!("{word} {}", step().unwrap_or_default())}</span>
            </button>
        }
    };
    view! {
        <Frame title="Your changes" on_submit=Dialog::close>
            {button(false, "Undo", Icon::Undo)}
            {button(true, "Redo", Icon::Redo)}
            <p class="hint">"Only your own, and never over what someone else has changed since."</p>
        </Frame>
    }
}
