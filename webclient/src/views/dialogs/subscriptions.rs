//! What one MoE device sends straight to another.

use foldback_protocol::{midi::Subscription, osc::Command};
use leptos::prelude::*;

use super::{Frame, parts::ChannelField};
use crate::{
    link::{self, midi},
    widgets::{Icon, IconButton},
};

#[component]
pub fn Subscriptions(owner: u8, device: u8) -> impl IntoView {
    let (title, is_own) = untrack(|| {
        (format!("{} to {}", midi::device_name(owner), midi::device_name(device)), midi::is_own_device(owner))
    });
    let entries = move || midi::subscriptions(owner, device);
    let (from, to, owner, device) = (RwSignal::new(1_u8), RwSignal::new(1_u8), owner.into(), device.into());
    let row = move |Subscription { channel, to_channel, .. }| {
        let words = format!("Channel {channel} to channel {to_channel}");
        let remove = move |_| {
            link::run(Command::MoeUnsubscribe {
                owner,
                channel: channel.into(),
                device,
                to_channel: to_channel.into(),
            })
        };
        view! {
            <li class="entry">
                <span class="entry-name">{words.clone()}</span>
                {is_own
                    .then(|| {
                        view! {
                            <IconButton icon=Icon::Trash name=format!("Remove: {words}") on:click=remove />
                        }
                    })}
            </li>
        }
    };
    let add = move || {
        link::run(Command::MoeSubscribe {
            owner,
            channel: from.get().into(),
            device,
            to_channel: to.get().into(),
        })
    };
    view! {
        <Frame title on_submit=add>
            <ul class="entries">
                <For each=entries key=|entry| (entry.channel, entry.to_channel) children=row />
            </ul>
            <div class="fields">
                <ChannelField
                    name="From channel"
                    value=move || from.get()
                    on_pick=move |channel| from.set(channel)
                />
                <ChannelField
                    name="To channel"
                    value=move || to.get()
                    on_pick=move |channel| to.set(channel)
                />
            </div>
            <p class="hint">
                {if is_own {
                    "These carry whatever is patched to A or B subscribers, and last until the mixer stops. MoE cannot carry SysEx."
                } else {
                    "MoE cannot remove a box's subscription once it is added, and cannot carry SysEx. For a connection that you can change, use Patch."
                }}
            </p>
            <div class="row actions">
                <button class="button primary">"Add the subscription"</button>
            </div>
        </Frame>
    }
}
