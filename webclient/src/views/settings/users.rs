//! Who this device is signed in as, and who else may sign in.

use foldback_protocol::{
    Param,
    osc::Command,
    replies::{Presence, UserEntry},
    rights::{Permission, UserGroup},
};
use leptos::prelude::*;

use crate::{
    browser::preferences::TOKEN,
    link::{self, rights},
    views::{Dialog, sign_in::PasswordForm},
    widgets::{Choice, Icon, Pick},
};

#[component]
pub fn Account() -> impl IntoView {
    let is_signing_in = RwSignal::new(false);
    let is_user = Memo::new(|_| !rights::own().user.is_empty());
    let who = move || match (is_user.get(), rights::has(Permission::Users)) {
        (true, _) => rights::own().user,
        (_, true) => "Administrator".to_owned(),
        _ => "A guest".to_owned(),
    };
    let sign_out = move |_| {
        let warning = if is_user.get() {
            "To come back you need your password, or a new invitation."
        } else {
            "To come back you may need the administrator's link."
        };
        Dialog::Confirm {
            title: "Sign out?".to_owned(),
            warning,
            action: "Sign out",
            command: Command::Logout {},
        }
        .open();
    };
    view! {
        <section class="panel form">
            <h2>"You"</h2>
            <div class="row spread">
                <div>
                    <p class="headline" dir="auto">
                        {who}
                    </p>
                    <p class="hint">{|| format!("In the group {}", rights::own().group.name)}</p>
                </div>
                <Show
                    when=move || is_user.get() || rights::has(Permission::Users) && !TOKEN.get().is_empty()
                    fallback=move || {
                        view! {
                            <button class="button" on:click=move |_| is_signing_in.set(!is_signing_in.get())>
                                "Sign in as a user"
                            </button>
                        }
                    }
                >
                    <button class="button" on:click=sign_out>
                        "Sign out"
                    </button>
                </Show>
            </div>
            <Show when=move || is_signing_in.get() && !is_user.get()>
                <PasswordForm />
            </Show>
        </section>
    }
}

#[component]
pub fn Present() -> impl IntoView {
    let badge = |Presence { name, connections }| {
        view! {
            <li class="badge" dir="auto">
                {name}
                {(connections > 1).then(|| format!(" × {connections}"))}
            </li>
        }
    };
    view! {
        <section class="panel form">
            <h2>"Connected"</h2>
            <ul class="row wrap present">
                {move || link::items(Param::Present).into_iter().map(badge).collect_view()}
            </ul>
        </section>
    }
}

#[component]
pub fn Users() -> impl IntoView {
    let list = rights::users();
    let list = move || list.get().unwrap_or_default();
    let user = |UserEntry { id, name, group, .. }| view! { <Row name about=group dialog=Dialog::User(id) /> };
    let group = |UserGroup { name, permissions, narrowed }| {
        let about = permissions
            .iter()
            .map(ToString::to_string)
            .chain(narrowed.then(|| "own tracks only".to_owned()))
            .collect::<Vec<_>>();
        view! { <Row name=name.clone() about=about.join(", ") dialog=Dialog::UserGroup(Some(name)) /> }
    };
    let for_guests = move || {
        let fit = list().groups.into_iter().filter(|group| !group.permissions.contains(&Permission::Users));
        [Pick::new("", "Must sign in")]
            .into_iter()
            .chain(fit.map(|group| Pick::new(&group.name, format!("Is let in as {}", group.name))))
            .collect()
    };
    view! {
        <section class="panel form">
            <h2>"Users"</h2>
            <p class="hint">"Add each musician, give them their mix, and have them scan their invitation."</p>
            <ul class="entries">
                <For each=move || list().users key=|user| (user.id, user.group.clone()) children=user />
            </ul>
            <button class="button adder" on:click=|_| Dialog::AddUser.open()>
                {Icon::Add.view()}
                "Add a user"
            </button>
            <h2>"Groups of users"</h2>
            <ul class="entries">
                <For
                    each=move || list().groups
                    key=|group| (group.name.clone(), group.permissions.clone(), group.narrowed)
                    children=group
                />
            </ul>
            <button class="button adder" on:click=|_| Dialog::UserGroup(None).open()>
                {Icon::Add.view()}
                "Add a group of users"
            </button>
            <div class="field">
                <span>"Anyone else on the network"</span>
                <Choice
                    name="Anyone else on the network"
                    picks=for_guests
                    value=Signal::derive(move || list().anonymous.unwrap_or_default())
                    on_pick=|group| link::run(Command::AccessAnonymous {
                        group: Some(group),
                    })
                />
            </div>
        </section>
    }
}

#[component]
fn Row(name: String, about: String, dialog: Dialog) -> impl IntoView {
    view! {
        <li class="entry file">
            <div>
                <span class="entry-name" dir="auto">
                    {name.clone()}
                </span>
                <small>{about}</small>
            </div>
            <button class="button" aria-label=format!("Edit {name}") on:click=move |_| dialog.clone().open()>
                "Edit"
            </button>
        </li>
    }
}
