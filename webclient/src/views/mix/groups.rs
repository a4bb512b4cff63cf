//! DCA groups and mute groups on the faders.

use foldback_protocol::{GroupId, Param, osc::Command, replies::Created, show::GroupKind};
use leptos::{prelude::*, task::spawn_local};

use crate::{
    link::{self, tracks},
    views::Dialog,
    widgets::{Fader, Icon, Pad, Readout, Switch},
};

fn kind(group: GroupId) -> GroupKind {
    link::text(group.at(Param::GroupKind)).parse().unwrap_or(GroupKind::Dca)
}

#[component]
pub fn GroupStrips() -> impl IntoView {
    let all = || link::items::<GroupId>(Param::ShowGroups);
    let adder = move |(wanted, title): (GroupKind, &'static str)| {
        let add = move || {
            let name =
                format!("{title} {}", all().into_iter().filter(|&group| kind(group) == wanted).count() + 1);
            spawn_local(async move {
                link::ask(Command::GroupAdd { kind: wanted, name })
                    .await
                    .inspect(|Created { id }| Dialog::Group(GroupId(*id)).open());
            });
        };
        view! {
            <Pad class="no-send" on_press=add>
                {Icon::Add.view()}
                {format!("New {title} group")}
            </Pad>
        }
    };
    view! {
        <div class="strip-row group-row scrolls">
            <For each=all key=|group| *group let:group>
                <GroupStrip group />
            </For>
            <div class="strip adders">{[(GroupKind::Dca, "DCA"), (GroupKind::Mute, "Mute")].map(adder)}</div>
        </div>
    }
}

#[component]
fn GroupStrip(group: GroupId) -> impl IntoView {
    let [name, gain, mute] =
        [Param::GroupName, Param::GroupGain, Param::GroupMute].map(|param| group.at(param));
    let members = move || {
        tracks::all()
            .into_iter()
            .filter(|&track| tracks::groups(track).contains(&group))
            .map(tracks::name)
            .collect::<Vec<_>>()
    };
    let listed = move || {
        Some(members().join(", "))
            .filter(|names| !names.is_empty())
            .unwrap_or_else(|| "Tap the name to add tracks".to_owned())
    };
    view! {
        <section
            class="strip group"
            class:dca=move || kind(group) == GroupKind::Dca
            aria-label=move || link::text(name)
        >
            <Pad class="name" on_press=move || Dialog::Group(group).open()>
                <span dir="auto">{move || link::text(name)}</span>
            </Pad>
            <p class="group-members" dir="auto">
                {listed}
            </p>
            <Show when=move || kind(group) == GroupKind::Dca>
                <Readout address=gain />
                <Fader address=gain />
            </Show>
            <Switch address=mute class="mute">
                "Mute"
            </Switch>
        </section>
    }
}
