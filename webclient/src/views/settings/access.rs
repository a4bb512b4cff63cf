//! The link that gives a device every right.

use foldback_protocol::{osc::Command, replies::SignInLink};
use leptos::{prelude::*, task::spawn_local};

use crate::{link, views::Dialog, widgets::Code};

#[component]
pub fn Access() -> impl IntoView {
    let shown = RwSignal::new(None::<SignInLink>);
    let show = move |_| {
        let origin = window().location().origin().unwrap_or_default();
        spawn_local(async move { drop(shown.try_set(link::ask(Command::AccessLink { origin }).await)) });
    };
    let reset = move |_| {
        shown.set(None);
        Dialog::Confirm {
            title: "Replace the sign-in link?".to_owned(),
            warning: "Every other device that used the old link is signed out at once.",
            action: "Replace",
            command: Command::AccessReset {},
        }
        .open();
    };
    view! {
        <section class="panel form">
            <h2>"Administrator's link"</h2>
            <p class="hint">
                "A phone or tablet on the same network signs in by scanning a code. Whoever has it can change everything."
            </p>
            {move || shown.get().map(|link| view! { <Code link /> })}
            <div class="row wrap">
                <Show
                    when=move || shown.with(Option::is_none)
                    fallback=move || {
                        view! {
                            <button class="button" on:click=move |_| shown.set(None)>
                                "Hide the code"
                            </button>
                        }
                    }
                >
                    <button class="button" on:click=show>
                        "Show the code"
                    </button>
                </Show>
                <button class="button" on:click=reset>
                    "Replace the link"
                </button>
            </div>
        </section>
    }
}
