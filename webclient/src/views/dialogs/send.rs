//! A send's tap, pan and removal.

use foldback_protocol::{Owner, Param, SendId, osc::Command, show::Tap};
use leptos::prelude::*;

use super::{
    Dialog, Frame, carry_out,
    parts::{Check, Done, Remove},
};
use crate::{
    link::{self, tracks},
    widgets::{Bar, Choice, Pick},
};

#[component]
pub fn SendOptions(send: SendId) -> impl IntoView {
    let [tap, follows] = [Param::SendTap, Param::SendFollowMute].map(|param| send.at(param));
    let title = move || {
        format!("{} to {}", tracks::name(tracks::send_source(send)), tracks::name(tracks::send_target(send)))
    };
    let taps = move || {
        let after_inserts = tracks::inserts(tracks::send_source(send)).into_iter().map(Tap::Insert);
        [Tap::PreInsert]
            .into_iter()
            .chain(after_inserts)
            .chain([Tap::PreFader, Tap::PostFader])
            .map(|tap| Pick::new(tap, tracks::tap_name(tap)))
            .collect()
    };
    view! {
        <Frame title=Signal::derive(title) on_submit=Dialog::close>
            <div class="field">
                <span>"Tap"</span>
                <Choice
                    name="Tap"
                    picks=taps
                    value=Signal::derive(move || link::text(tap))
                    on_pick=move |value| link::set(tap, value.as_str())
                />
            </div>
            <Show when=move || link::text(tap) != Tap::PostFader.to_string()>
                <Check address=follows text="Muting the track mutes this send too" />
            </Show>
            <Show when=move || tracks::can_pan(Owner::Send(send))>
                <div class="field">
                    <span>"Pan"</span>
                    <Bar address=send.at(Param::SendPan) />
                </div>
            </Show>
            <div class="row actions">
                <Remove text="Remove the send" on:click=move |_| carry_out(Command::SendRemove { id: send }) />
                <Done />
            </div>
        </Frame>
    }
}
