//! Adding a user, and all about one.

use foldback_protocol::{
    osc::Command,
    replies::{Created, SignInLink, TokenEntry, UserList},
    rights::is_same_name,
};
use leptos::{prelude::*, task::spawn_local};

use super::{
    Dialog, Frame, carry_out_then,
    crew::{OwnTracks, refuse_namesake},
    parts::{Done, Remove},
};
use crate::{
    browser::local_time,
    link::{self, refusals, rights},
    widgets::{Choice, Code, Pick},
};

#[component]
fn GroupChoice(
    list: RwSignal<Option<UserList>>,
    #[prop(into)] value: Signal<String>,
    on_pick: impl Fn(String) + 'static,
) -> impl IntoView {
    let picks = move || {
        list.get()
            .unwrap_or_default()
            .groups
            .into_iter()
            .map(|group| Pick::new(&group.name, group.name.clone()))
            .collect()
    };
    view! {
        <div class="field">
            <span>"Group"</span>
            <Choice name="Group" picks value on_pick />
        </div>
    }
}

#[component]
pub fn AddUser() -> impl IntoView {
    let [name, password, group] = ["", "", "musician"].map(|start| RwSignal::new(start.to_owned()));
    let list = rights::users();
    let submit = move || {
        if list.get().unwrap_or_default().groups.iter().any(|group| is_same_name(&group.name, &name.get())) {
            return refuse_namesake("a group");
        }
        carry_out_then(
            Command::UserAdd { name: name.get(), password: password.get(), group: group.get() },
            |reply| {
                // After this dialog has been closed.
                serde_json::from_str(reply)
                    .into_iter()
                    .for_each(|Created { id }| spawn_local(async move { Dialog::User(id).open() }));
            },
        );
    };
    view! {
        <Frame title="Add a user" on_submit=submit>
            <label class="field">
                <span>"Name"</span>
                <input type="text" dir="auto" autofocus required autocomplete="off" bind:value=name />
            </label>
            <GroupChoice list value=group on_pick=move |picked| group.set(picked) />
            <label class="field">
                <span>"Password"</span>
                <input
                    type="password"
                    autocomplete="new-password"
                    placeholder="None: by invitation only"
                    bind:value=password
                />
            </label>
            <div class="row actions">
                <button class="button primary">"Add"</button>
            </div>
        </Frame>
    }
}

#[component]
pub fn UserOptions(id: u32) -> impl IntoView {
    let (list, invitation) = (rights::users(), RwSignal::new(None::<SignInLink>));
    let found = Memo::new(move |_| list.get().map(|list| list.users.into_iter().find(|user| user.id == id)));
    Effect::new(move || _ = (found.get() == Some(None)).then(Dialog::close));
    let user = move || found.get().flatten().unwrap_or_default();
    let name = Memo::new(move |_| user().name);
    let invite = move |_| {
        let origin = window().location().origin().unwrap_or_default();
        spawn_local(
            async move { drop(invitation.try_set(link::ask(Command::UserInvite { id, origin }).await)) },
        );
    };
    let (password, is_set) = (RwSignal::new(String::new()), RwSignal::new(false));
    let set_password = move || {
        let answer = link::request(Command::UserPassword { id, password: password.get() });
        spawn_local(async move {
            if answer.await.inspect_err(refusals::show).is_ok() {
                password.try_set(String::new());
                is_set.try_set(true);
            }
        });
    };
    let remove = move |_| {
        let (title, warning) = (format!("Remove {}?", name.get()), "Their devices are signed out at once.");
        Dialog::Confirm { title, warning, action: "Remove", command: Command::UserRemove { id } }.open();
    };
    let about_password = move || match (is_set.get(), user().has_password) {
        (true, _) => "The password has been set",
        (_, true) => "Has a password",
        _ => "Has no password",
    };
    view! {
        <Frame
            title=name
            on_submit=move || if password.get().is_empty() { Dialog::close() } else { set_password() }
        >
            <GroupChoice
                list
                value=Signal::derive(move || user().group)
                on_pick=move |group| link::run(Command::UserMove { id, group })
            />
            <OwnTracks name />
            {move || match invitation.get() {
                Some(link) => view! { <Code link /> }.into_any(),
                None => {
                    view! {
                        <button type="button" class="button" on:click=invite>
                            "Make an invitation"
                        </button>
                    }
                        .into_any()
                }
            }}
            <ul class="entries">
                <For
                    each=move || user().tokens
                    key=|token| (token.id, token.used, token.connections)
                    children=token
                />
            </ul>
            <div class="field">
                <span role="status">{about_password}</span>
                <div class="row">
                    <input
                        type="password"
                        aria-label="New password"
                        placeholder="New password"
                        autocomplete="new-password"
                        bind:value=password
                    />
                    <button
                        type="button"
                        class="button"
                        disabled=move || password.get().is_empty()
                        on:click=move |_| set_password()
                    >
                        "Set"
                    </button>
                </div>
            </div>
            <div class="row actions">
                <Remove text="Remove the user" on:click=remove />
                <Done />
            </div>
        </Frame>
    }
}

fn token(TokenEntry { id, invitation, used, connections }: TokenEntry) -> impl IntoView {
    view! {
        <li class="entry file">
            <div>
                <span>{if invitation { "Invitation" } else { "Sign-in by password" }}</span>
                <small>{if connections > 0 { "Connected".to_owned() } else { local_time(used) }}</small>
            </div>
            <button type="button" class="button" on:click=move |_| link::run(Command::TokenRevoke { id })>
                "Revoke"
            </button>
        </li>
    }
}
