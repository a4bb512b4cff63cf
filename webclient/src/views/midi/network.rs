//! The settings and the state of MoE and RTP-MIDI.

use foldback_protocol::{
    Code, Param, Value,
    midi::{Peer, PeerState},
    rights::Permission,
};
use leptos::prelude::*;

use crate::{
    link::{self, midi, refusals, rights},
    views::dialogs::Check,
    widgets::NameField,
};

#[component]
pub fn Network() -> impl IntoView {
    let is_barred = || !rights::has(Permission::System);
    let boxes = || match midi::devices().as_slice() {
        [] => String::new(),
        [own, others @ ..] => format!("This mixer is device {}. Boxes found: {}.", own.number, others.len()),
    };
    view! {
        <div class="cards scrolls">
            <section class="panel form">
                <h2>"RTP-MIDI"</h2>
                <p class="hint">
                    "For Macs, iPads and rtpMIDI on Windows. A peer that is found is invited once you patch it."
                </p>
                <fieldset class="form" disabled=is_barred>
                    <Check address=Param::SettingRtp.into() text="Turn RTP-MIDI on" />
                    <div class="fields">{field(Param::SettingRtpName, "Foldback")} <Port /></div>
                    {field(Param::SettingRtpPeers, "192.168.1.20, 192.168.1.21:5006")}
                </fieldset>
                <p class="problem">{|| link::text(Param::RtpProblem)}</p>
                <ul class="entries">
                    {|| link::items(Param::RtpPeers).into_iter().map(peer).collect_view()}
                </ul>
            </section>
            <section class="panel form">
                <h2>"MoE"</h2>
                <p class="hint">
                    "For stage boxes with two DIN ports, on a /24 network. It carries no SysEx and no clock."
                </p>
                <fieldset class="form" disabled=is_barred>
                    <Check address=Param::SettingMoe.into() text="Turn MoE on" />
                    <Check
                        address=Param::SettingMoeWelcome.into()
                        text="Subscribe channel 1 to each box that joins"
                    />
                    {field(Param::SettingMoeAddress, "The first /24 network")}
                </fieldset>
                <p class="problem">{|| link::text(Param::MoeProblem)}</p>
                <p>{boxes}</p>
            </section>
            <section class="panel form">
                <h2>"Safety"</h2>
                <p class="hint">
                    "Neither protocol has passwords, so only an administrator can turn them on. A peer reaches nothing until it is patched; after that, anyone on the network can pass for it."
                </p>
                <p>{|| format!("Malformed datagrams dropped: {}", link::number(Param::MidiMalformed))}</p>
            </section>
        </div>
    }
}

fn field(param: Param, example: &'static str) -> impl IntoView {
    view! {
        <label class="field">
            <span>{param.spec().label}</span>
            <NameField address=param.into() label=param.spec().label attr:placeholder=example />
        </label>
    }
}

#[component]
fn Port() -> impl IntoView {
    let enter = |event| match event_target_value(&event).trim() {
        "" => link::set(Param::SettingRtpPort, Value::Integer(0)),
        typed => match typed.parse() {
            Ok(port @ 1024..=65_534) => link::set(Param::SettingRtpPort, Value::Integer(port)),
            _ => refusals::show(&Code::Invalid.because("a port is a number from 1024 to 65534")),
        },
    };
    view! {
        <label class="field">
            <span>"Port"</span>
            <input
                type="text"
                inputmode="numeric"
                placeholder="5004"
                prop:value=|| {
                    Some(link::number(Param::SettingRtpPort))
                        .filter(|port| *port > 0.0)
                        .map(|port| port.to_string())
                        .unwrap_or_default()
                }
                on:change=enter
            />
        </label>
    }
}

fn peer(Peer { name, address, state, round_trip }: Peer) -> impl IntoView {
    let state = match (state, round_trip) {
        (PeerState::Found, _) => "Found".to_owned(),
        (PeerState::Invited, _) => "Inviting".to_owned(),
        (PeerState::Silent, _) => "Not answering".to_owned(),
        (PeerState::Connected, Some(milliseconds @ 1..)) => format!("Connected, {milliseconds} ms"),
        (PeerState::Connected, _) => "Connected".to_owned(),
    };
    view! {
        <li class="entry file">
            <div>
                <span class="entry-name" dir="auto">
                    {name}
                </span>
                <small>{address}</small>
            </div>
            <small>{state}</small>
        </li>
    }
}
