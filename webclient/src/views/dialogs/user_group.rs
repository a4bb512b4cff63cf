//! A group of users: its permissions, and its own tracks.

use foldback_protocol::{
    osc::Command,
    rights::{Permission, UserGroup, is_same_name},
};
use leptos::prelude::*;

use super::{
    Dialog, Frame, carry_out,
    crew::{OwnTracks, refuse_namesake},
    parts::Remove,
};
use crate::link::{refusals, rights};

const CHOICES: [(Permission, &str); 7] = [
    (Permission::Monitor, "Their own mixes: the level and the sends"),
    (Permission::Play, "Their own instruments"),
    (Permission::Mix, "Levels, processing and players"),
    (Permission::Patch, "Tracks, inserts and routing"),
    (Permission::Files, "Shows, other files and recording"),
    (Permission::System, "The audio device and plug-in scans"),
    (Permission::Users, "Users, and so every right"),
];

/// With no `name`, it is a new one.
#[component]
pub fn UserGroupOptions(name: Option<String>) -> impl IntoView {
    let (list, is_new) = (rights::users(), name.is_none());
    let is_built_in = UserGroup::built_in().iter().any(|group| Some(&group.name) == name.as_ref());
    let (title, name) = (
        name.clone().unwrap_or_else(|| "Add a group of users".to_owned()),
        RwSignal::new(name.unwrap_or_default()),
    );
    let known = move || list.get()?.groups.into_iter().find(|group| is_same_name(&group.name, &name.get()));
    let (stored, group) =
        (Memo::new(move |_| known().filter(|_| !is_new)), RwSignal::new(UserGroup::default()));
    Effect::new(move || stored.get().into_iter().for_each(|stored| group.set(stored)));
    let submit = move || {
        let UserGroup { permissions, narrowed, .. } = group.get();
        let permissions = permissions.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ");
        let users = list.get().unwrap_or_default().users;
        match known() {
            None if users.iter().any(|user| is_same_name(&user.name, &name.get())) => {
                refuse_namesake("a user")
            }
            _ if is_built_in => Dialog::close(),
            Some(_) if is_new => refusals::show(
                &foldback_protocol::Code::Invalid.because("there is already a group of that name"),
            ),
            _ => carry_out(Command::UserGroupSet { name: name.get(), permissions, narrowed }),
        }
    };
    let check = move |(permission, text): (Permission, &'static str)| {
        let change = move |event| {
            group.update(|group| {
                group.permissions.retain(|other| *other != permission);
                group.permissions.extend(event_target_checked(&event).then_some(permission));
            })
        };
        view! {
            <label class="check">
                <input
                    type="checkbox"
                    prop:checked=move || group.get().permissions.contains(&permission)
                    on:change=change
                />
                <span>{text}</span>
            </label>
        }
    };
    view! {
        <Frame title on_submit=submit>
            {is_new
                .then(|| {
                    view! {
                        <label class="field">
                            <span>"Name"</span>
                            <input
                                type="text"
                                dir="auto"
                                autofocus
                                required
                                autocomplete="off"
                                bind:value=name
                            />
                        </label>
                    }
                })}
            <fieldset disabled=is_built_in>
                <p class="hint">
                    {is_built_in.then_some("This group is built in. ")}
                    "Its users see everything, and may change:"
                </p>
                {CHOICES.map(check)}
                <label class="check">
                    <input
                        type="checkbox"
                        prop:checked=move || group.get().narrowed
                        on:change=move |event| {
                            group.update(|group| group.narrowed = event_target_checked(&event))
                        }
                    />
                    <span>"Only on their own tracks and mixes"</span>
                </label>
            </fieldset>
            {(!is_new).then(|| view! { <OwnTracks name /> })}
            <div class="row actions">
                {(!is_new && !is_built_in)
                    .then(|| {
                        view! {
                            <Remove
                                text="Remove the group"
                                on:click=move |_| carry_out(Command::UserGroupRemove {
                                    name: name.get(),
                                })
                            />
                        }
                    })} <button class="button primary">{if is_new { "Add" } else { "Done" }}</button>
            </div>
        </Frame>
    }
}
