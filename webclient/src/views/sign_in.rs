//! Signing in.

use foldback_protocol::{osc::Command, replies::SignedIn};
use leptos::{prelude::*, task::spawn_local};

use crate::link::{self, Phase, refusals};

/// What a device sees until it has signed in.
#[component]
pub fn SignIn() -> impl IntoView {
    let typed = RwSignal::new(String::new());
    let problem = || if let Phase::SignIn(problem) = link::phase() { problem } else { String::new() };
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        link::sign_in(&typed.get());
    };
    view! {
        <main class="sign-in scrolls">
            <div class="panel form">
                <h1>"Sign in to Foldback"</h1>
                <p class="hint">
                    "Scan your invitation, or the QR code that the mixer prints when it starts."
                </p>
                <p class="problem" role="alert">
                    {problem}
                </p>
                <PasswordForm />
                <form class="field" on:submit=submit>
                    <span>"Or paste the link"</span>
                    <div class="row">
                        <input
                            type="text"
                            aria-label="Or paste the link"
                            required
                            autocomplete="off"
                            autocapitalize="off"
                            spellcheck="false"
                            bind:value=typed
                        />
                        <button class="button">"Use it"</button>
                    </div>
                </form>
            </div>
        </main>
    }
}

#[component]
pub fn PasswordForm() -> impl IntoView {
    let [user, password, problem] = [(); 3].map(|()| RwSignal::new(String::new()));
    let submit = move |event: web_sys::SubmitEvent| {
        event.prevent_default();
        let answer = link::request(Command::Login { user: user.get(), password: password.get() });
        spawn_local(async move {
            match answer.await {
                Ok(json) => serde_json::from_str(&json)
                    .into_iter()
                    .for_each(|SignedIn { token }| link::sign_in(&token)),
                Err(refusal) => _ = problem.try_set(refusals::sentence(&refusal)),
            }
        });
    };
    view! {
        <form class="form" on:submit=submit>
            <label class="field">
                <span>"Name"</span>
                <input
                    type="text"
                    required
                    autocomplete="username"
                    autocapitalize="off"
                    spellcheck="false"
                    bind:value=user
                />
            </label>
            <label class="field">
                <span>"Password"</span>
                <input type="password" required autocomplete="current-password" bind:value=password />
            </label>
            <p class="problem" role="alert">
                {problem}
            </p>
            <button class="button primary">"Sign in"</button>
        </form>
    }
}
