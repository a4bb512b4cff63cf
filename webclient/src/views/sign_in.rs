//! What a device sees until it has signed in.

use leptos::prelude::*;

use crate::link::{self, Phase};

#[component]
pub fn SignIn() -> impl IntoView {
    let typed = RwSignal::new(String::new());
    let problem = || if let Phase::SignIn(problem) = link::phase() { problem } else { String::new() };
    view! {
        <main class="sign-in">
            <form
                class="panel form"
                on:submit=move |event| {
                    event.prevent_default();
                    link::sign_in(&typed.get());
                }
            >
                <h1>"Sign in to Foldback"</h1>
                <p class="hint">
                    "Scan the QR code that the mixer prints when it starts. A device that is signed in shows it too, under Settings."
                </p>
                <label class="field">
                    <span>"Or paste the link"</span>
                    <input
                        type="text"
                        required
                        autocomplete="off"
                        autocapitalize="off"
                        spellcheck="false"
                        bind:value=typed
                    />
                </label>
                <p class="problem" role="alert">
                    {problem}
                </p>
                <button class="button primary">"Sign in"</button>
            </form>
        </main>
    }
}
