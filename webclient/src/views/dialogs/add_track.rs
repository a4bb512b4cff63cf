//! Adding a track.

use foldback_protocol::{Decibels, Node, Param, TrackId, osc::Command, replies::Created, show::TrackKind};
use leptos::prelude::*;

use super::{Frame, carry_out_then};
use crate::{
    link::{self, tracks},
    views::{layers, place},
    widgets::{Pick, Segments},
};

#[component]
pub fn AddTrack() -> impl IntoView {
    let (kind, channels, name) =
        (RwSignal::new(TrackKind::Audio), RwSignal::new(1_u32), RwSignal::new(String::new()));
    let to_main = RwSignal::new(true);
    let main = move || tracks::main().filter(|_| kind.get() != TrackKind::Output);
    let suggested = move || {
        format!(
            "{} {}",
            tracks::kind_name(kind.get()),
            tracks::of_kind(|other| other == kind.get()).len() + 1
        )
    };
    let submit = move || {
        let name =
            Some(name.get().trim().to_owned()).filter(|name| !name.is_empty()).unwrap_or_else(suggested);
        let command =
            Command::TrackAdd { kind: kind.get(), name, channels: channels.get(), after: place::selected() };
        let (main, is_input) = (main().filter(|_| to_main.get()), kind.get() == TrackKind::Audio);
        carry_out_then(command, move |reply| {
            let Ok(Created { id }) = serde_json::from_str(reply) else { return };
            // A microphone must not reach the speakers as soon as it is patched.
            if is_input {
                link::put(TrackId(id).at(Param::Gain), Decibels::SILENCE.0 as f32);
            }
            layers::join_chosen(TrackId(id));
            if let Some(main) = main {
                link::run(Command::Connect { from: Node::Track(TrackId(id)), to: Node::Track(main) });
            }
            place::select(TrackId(id));
        });
    };
    let choose_kind = move |picked: String| {
        kind.set(picked.parse().unwrap_or(TrackKind::Audio));
        channels.set(if kind.get() == TrackKind::Audio { 1 } else { 2 });
    };
    let about = move || match kind.get() {
        TrackKind::Audio => "A microphone or line input, a test signal or a file. Its fader starts down.",
        TrackKind::Instrument => "For an instrument. It is silent until it has one.",
        TrackKind::Bus => "A group: several tracks under one fader.",
        TrackKind::Fx => "An effect return, fed by sends.",
        TrackKind::Output => "A mix that leaves the device: the main speakers or a monitor.",
    };
    view! {
        <Frame title="Add a track" on_submit=submit>
            <label class="field">
                <span>"Name"</span>
                <input
                    type="text"
                    dir="auto"
                    autofocus
                    autocomplete="off"
                    placeholder=suggested
                    bind:value=name
                />
            </label>
            <Segments
                name="Kind"
                picks=TrackKind::ALL.iter().map(|&kind| Pick::new(kind, tracks::kind_name(kind))).collect()
                value=Signal::derive(move || kind.get().to_string())
                on_pick=choose_kind
            />
            <p class="hint">{about}</p>
            <Segments
                name="Channels"
                picks=vec![Pick::new(1, "Mono"), Pick::new(2, "Stereo")]
                value=Signal::derive(move || channels.get().to_string())
                on_pick=move |count| channels.set(count.parse().unwrap_or(1))
            />
            <div class="row actions">
                {move || {
                    main()
                        .map(|main| {
                            view! {
                                <label class="check">
                                    <input type="checkbox" bind:checked=to_main />
                                    <span dir="auto">{format!("Connect it to {}", tracks::name(main))}</span>
                                </label>
                            }
                        })
                }} <button class="button primary">"Add"</button>
            </div>
        </Frame>
    }
}
