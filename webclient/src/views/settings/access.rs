//! Letting other devices in, and shutting them out.

use foldback_protocol::{osc::Command, replies::SignInLink};
use leptos::{prelude::*, task::spawn_local};

use crate::{link, views::Dialog};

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
            <h2>"Other devices"</h2>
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

#[component]
fn Code(link: SignInLink) -> impl IntoView {
    /// The light border that a scanner needs, in modules.
    const QUIET: usize = 4;
    let dark =
        link.qr.iter().enumerate().flat_map(|(y, row)| row.match_indices('1').map(move |(x, _)| (x, y)));
    let path: String = dark.map(|(x, y)| format!("M{} {}h1v1h-1z", x + QUIET, y + QUIET)).collect();
    let side = link.qr.len() + 2 * QUIET;
    view! {
        <svg
            class="qr"
            viewBox=format!("0 0 {side} {side}")
            role="img"
            aria-label="QR code of the sign-in link"
        >
            <path d=path />
        </svg>
        <input type="text" readonly aria-label="Sign-in link" value=link.url />
    }
}
