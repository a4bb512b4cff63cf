//! The routing page: three matrices, from the inputs through to the outputs.

mod matrix;

use foldback_protocol::{Node, Param, show::TrackKind};
use leptos::prelude::*;

use self::matrix::Connections;
use super::place::Page;
use crate::{
    link::{self, tracks},
    widgets::{Pick, Segments},
};

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Inputs,
    Buses,
    Outputs,
}

impl Stage {
    const ALL: [(Self, &str); 3] =
        [(Self::Inputs, "Inputs"), (Self::Buses, "Buses"), (Self::Outputs, "Outputs")];

    fn rows(self) -> Vec<Node> {
        let wanted = |kind| match self {
            Self::Inputs => kind == TrackKind::Audio,
            Self::Buses => kind != TrackKind::Output,
            Self::Outputs => kind == TrackKind::Output,
        };
        tracks::of_kind(wanted)
            .into_iter()
            .map(Node::Track)
            .chain((self == Self::Outputs).then_some(Node::Solo))
            .collect()
    }

    /// A channel that is patched stays in view while the device lacks it.
    fn columns(self) -> Vec<Node> {
        let (mut ports, patched): (Vec<Node>, Vec<Node>) = match self {
            Self::Buses => return tracks::of_kind(TrackKind::is_bus).into_iter().map(Node::Track).collect(),
            Self::Inputs => {
                let inputs =
                    |row: Node| row.track().map(|track| link::items::<Node>(track.at(Param::TrackInputs)));
                (tracks::device_inputs(), self.rows().into_iter().filter_map(inputs).flatten().collect())
            }
            Self::Outputs => {
                (tracks::device_outputs(), self.rows().into_iter().flat_map(tracks::outputs).collect())
            }
        };
        for node in patched {
            if !ports.contains(&node) {
                ports.push(node);
            }
        }
        ports
    }

    fn explanation(self) -> &'static str {
        match self {
            Self::Inputs => "Which device inputs feed each audio track.",
            Self::Buses => "Which buses each track feeds. A ring marks a send, and a stroke a loop.",
            Self::Outputs => "Which device outputs each mix leaves by.",
        }
    }

    fn advice(self) -> &'static str {
        match self {
            Self::Inputs => {
                "Add an audio track on the Mix page, and choose a device with active inputs in Settings."
            }
            Self::Buses => "Add a track and a bus or an output on the Mix page.",
            Self::Outputs => "Choose a device with active outputs in Settings.",
        }
    }
}

#[component]
pub fn RoutingPage() -> impl IntoView {
    let chosen = RwSignal::new(1_usize);
    let stage = move || Stage::ALL[chosen.get()].0;
    let matrix = move || {
        let stage = stage();
        let (rows, columns) = (Memo::new(move |_| stage.rows()), Memo::new(move |_| stage.columns()));
        view! {
            <Show
                when=move || !rows.with(Vec::is_empty) && !columns.with(Vec::is_empty)
                fallback=move || {
                    view! {
                        <div class="empty">
                            <h2>"Nothing to route here"</h2>
                            <p>{stage.advice()}</p>
                        </div>
                    }
                }
            >
                <Connections rows columns />
            </Show>
        }
    };
    view! {
        <div class="routing-page">
            <div class="row">
                <Segments
                    name="Stage"
                    picks=Stage::ALL
                        .iter()
                        .enumerate()
                        .map(|(index, (_, name))| Pick::new(index, *name))
                        .collect()
                    value=Signal::derive(move || chosen.get().to_string())
                    on_pick=move |index| chosen.set(index.parse().unwrap_or(0))
                />
                <Show when=|| !Page::Midi.has_tab()>
                    <button class="button" on:click=|_| Page::Midi.open()>
                        "MIDI"
                    </button>
                </Show>
                <p class="hint">{move || stage().explanation()}</p>
            </div>
            {matrix}
        </div>
    }
}
