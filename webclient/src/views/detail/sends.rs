//! A track's sends.

use foldback_protocol::{Node, Param, SendId, TrackId, osc::Command};
use leptos::prelude::*;

use super::connections::{Adder, buses_for};
use crate::{
    link::{self, tracks},
    views::Dialog,
    widgets::{Bar, Handle, Pad, Readout, Switch},
};

#[component]
pub fn Sends(track: TrackId) -> impl IntoView {
    let offered =
        move || buses_for(track).into_iter().map(|(bus, loops)| (Node::Track(bus), loops)).collect();
    view! {
        <section class="panel sends">
            <h2>"Sends"</h2>
            <div class="stack scrolls">
                <ul class="entries">
                    <For each=move || tracks::sends(track) key=|send| *send let:send>
                        <SendRow send />
                    </For>
                </ul>
                <Adder
                    prompt="Add a send to…"
                    offered
                    on_pick=move |node| node.track().into_iter().for_each(|bus| tracks::add_send(track, bus))
                />
            </div>
        </section>
    }
}

#[component]
fn SendRow(send: SendId) -> impl IntoView {
    let name = Signal::derive(move || tracks::name(tracks::send_target(send)));
    view! {
        <li class="entry send" style=("--color", move || tracks::color(tracks::send_target(send)))>
            <Handle
                name
                on_move=move |position| link::run(Command::SendMove {
                    id: send,
                    position,
                })
            />
            <Pad
                class="send-name"
                on_press=move || Dialog::Send(send).open()
                attr:aria-label=move || format!("Options of the send to {}", name.get())
            >
                <span class="entry-name" dir="auto">
                    {name}
                </span>
                <small>
                    {move || link::text(send.at(Param::SendTap)).parse().ok().map(tracks::tap_name)}
                </small>
            </Pad>
            <Bar address=send.at(Param::SendGain) />
            <Readout address=send.at(Param::SendGain) />
            <Switch address=send.at(Param::SendMute) class="mute square">
                "M"
            </Switch>
        </li>
    }
}
