//! A group's name and tracks.

use foldback_protocol::{GroupId, Param, TrackId, osc::Command};
use leptos::prelude::*;

use super::{
    Dialog, Frame,
    parts::{Done, Remove},
};
use crate::{
    link::{self, tracks},
    widgets::NameField,
};

#[component]
pub fn GroupOptions(group: GroupId) -> impl IntoView {
    let name = group.at(Param::GroupName);
    let member = move |track: TrackId| {
        let is_in = move || tracks::groups(track).contains(&group);
        view! {
            <button
                type="button"
                class="button switch"
                aria-pressed=move || is_in().to_string()
                on:click=move |_| link::run(Command::GroupAssign {
                    group,
                    track,
                    member: !is_in(),
                })
            >
                <span class="entry-name" dir="auto">
                    {move || tracks::name(track)}
                </span>
            </button>
        }
    };
    let delete = move |_| {
        Dialog::Confirm {
            title: format!("Delete {}?", link::text(name)),
            warning: "Its tracks go back to their own faders and mutes, which may be louder.",
            action: "Delete",
            command: Command::GroupRemove { id: group },
        }
        .open();
    };
    view! {
        <Frame title=Signal::derive(move || link::text(name)) on_submit=Dialog::close>
            <div class="field">
                <span>"Name"</span>
                <NameField address=name label="Group name" />
            </div>
            <div class="field">
                <span>"Tracks"</span>
                <div class="members">
                    <For each=tracks::all key=|track| *track children=member />
                </div>
            </div>
            <div class="row actions">
                <Remove text="Delete the group" on:click=delete />
                <Done />
            </div>
        </Frame>
    }
}
