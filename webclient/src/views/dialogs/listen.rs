//! Choosing what to hear on this device.

use foldback_protocol::{Node, param::Unit, show::TrackKind};
use leptos::prelude::*;

use super::{Dialog, Frame};
use crate::{
    link::{
        listen::{self, VOLUME},
        tracks,
    },
    model::format,
    widgets::{Choice, Icon, IconButton, Pick},
};

#[component]
pub fn Listen() -> impl IntoView {
    let picks = || {
        let outputs = tracks::of_kind(|kind| kind == TrackKind::Output).into_iter().map(Node::Track);
        outputs.chain([Node::Solo]).map(|node| Pick::new(node, tracks::node_name(node))).collect()
    };
    let turn = |by: f64| VOLUME.update(|volume| *volume = (*volume + by).clamp(-30.0, 30.0));
    let stop = |_| {
        listen::choose(None);
        Dialog::close();
    };
    view! {
        <Frame title="Listen" on_submit=Dialog::close>
            <p class="hint">
                "Plays on this device, a moment behind the stage. It changes nothing in the mix."
            </p>
            <div class="field">
                <span>"Listen to"</span>
                <Choice
                    name="Listen to"
                    picks
                    value=Signal::derive(|| listen::source().map(String::from).unwrap_or_default())
                    on_pick=|node| listen::choose(node.parse().ok())
                />
            </div>
            <div class="field">
                <span>"Volume"</span>
                <div class="row stepper">
                    <IconButton icon=Icon::Minus name="Quieter" on:click=move |_| turn(-3.0) />
                    <output>{|| format::full(Unit::Decibels, VOLUME.get() as f32)}</output>
                    <IconButton icon=Icon::Add name="Louder" on:click=move |_| turn(3.0) />
                </div>
            </div>
            <div class="row actions">
                <button type="button" class="button" on:click=stop>
                    "Stop"
                </button>
                <button class="button primary" autofocus>
                    "Keep listening"
                </button>
            </div>
        </Frame>
    }
}
