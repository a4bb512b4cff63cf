//! The gate and the compressor: a static curve, the gain reduction, and their controls.

use foldback_protocol::{Address, Decibels, Param, TrackId, Value, curves};
use leptos::{html::Div, prelude::*};

use crate::{
    link::{self, meters, tracks},
    widgets::{
        Choice, Knob, Pick, Reduction, Switch,
        plot::{self, Plot},
    },
};

/// Both axes of a static curve run from this many dB below full scale up to it.
const DEPTH: f64 = 80.0;

/// A curve of output against input level. `change` gives the gain in dB at an input level.
#[component]
fn Transfer(
    on: Address,
    change: impl Fn(f64) -> f64 + Send + Sync + 'static,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let curve = Memo::new(move |_| plot::graph(240, |x| x + change((x - 1.0) * DEPTH) / DEPTH));
    let marks = [-60.0, -40.0, -20.0].map(|level: f64| {
        let at = (1.0 + level / DEPTH).to_string();
        view! {
            <span class="upright" style=("--x", at.clone())>
                {format!("−{}", -level)}
            </span>
            <span class="level" style=("--y", at)></span>
        }
    });
    view! {
        <div class="plot transfer" class:off=move || !link::is_on(on)>
            <div class="grid" aria-hidden="true">
                {marks}
            </div>
            <Plot curve>
                <path class="guide" d="M0 1L1 0" />
            </Plot>
            {children.map(|children| children())}
        </div>
    }
}

fn knobs<const N: usize>(track: TrackId, knobs: [(Param, &'static str); N]) -> impl IntoView {
    knobs.map(|(param, caption)| view! { <Knob address=track.at(param) caption /> })
}

#[component]
pub fn Gate(track: TrackId) -> impl IntoView {
    let number = move |param| f64::from(link::number(track.at(param)));
    let change = move |level: f64| {
        -curves::expansion(
            number(Param::GateThreshold) - level,
            number(Param::GateRatio),
            number(Param::GateRange),
        )
    };
    let levels =
        [(Param::GateThreshold, "Threshold"), (Param::GateRange, "Range"), (Param::GateRatio, "Ratio")];
    let times = [(Param::GateAttack, "Attack"), (Param::GateHold, "Hold"), (Param::GateRelease, "Release")];
    view! {
        <section class="panel stage">
            <h2>"Gate"</h2>
            <div class="stage-body">
                <div class="row gauges">
                    <Transfer on=track.at(Param::GateOn) change />
                    <Reduction track stage=0 depth=60.0 />
                </div>
                <div class="stack controls">
                    <div class="row">
                        <Switch address=track.at(Param::GateOn) class="square">
                            "On"
                        </Switch>
                        <Switch address=track.at(Param::GateKeyOn) class="">
                            "Key filter"
                        </Switch>
                    </div>
                    <div class="knobs">
                        {knobs(track, levels)} {knobs(track, times)}
                        <Show when=move || link::is_on(
                            track.at(Param::GateKeyOn),
                        )>{knobs(track, [(Param::GateKeyFreq, "Key"), (Param::GateKeyQ, "Key Q")])}</Show>
                    </div>
                </div>
            </div>
        </section>
    }
}

#[component]
pub fn Compressor(track: TrackId) -> impl IntoView {
    let number = move |param| f64::from(link::number(track.at(param)));
    let change = move |level: f64| {
        number(Param::CompMakeup)
            - curves::compression(
                level - number(Param::CompThreshold),
                number(Param::CompRatio),
                number(Param::CompKnee),
            )
    };
    let dot = NodeRef::<Div>::new();
    meters::watch(track, move |reading, _| {
        let level = Decibels::from_gain(reading.key.into()).0;
        let output = level + untrack(|| number(Param::CompMakeup)) - f64::from(reading.reduction[1]);
        for (dot, (name, level)) in dot.get_untracked().iter().cycle().zip([("--x", level), ("--y", output)])
        {
            let _ =
                web_sys::HtmlElement::style(dot).set_property(name, &format!("{:.3}", 1.0 + level / DEPTH));
        }
    });
    let levels =
        [(Param::CompThreshold, "Threshold"), (Param::CompRatio, "Ratio"), (Param::CompKnee, "Knee")];
    let rest =
        [(Param::CompAttack, "Attack"), (Param::CompRelease, "Release"), (Param::CompMakeup, "Make-up")];
    view! {
        <section class="panel stage">
            <h2>"Compressor"</h2>
            <div class="stage-body">
                <div class="row gauges">
                    <Transfer on=track.at(Param::CompOn) change>
                        <div class="dot" node_ref=dot></div>
                    </Transfer>
                    <Reduction track stage=1 depth=24.0 />
                </div>
                <div class="stack controls">
                    <div class="row">
                        <Switch address=track.at(Param::CompOn) class="square">
                            "On"
                        </Switch>
                        <Sidechain
                            track
                            address=track.at(Param::CompSidechain)
                            none="Driven by its own sound"
                        />
                    </div>
                    <div class="knobs">{knobs(track, levels)}{knobs(track, rest)}</div>
                </div>
            </div>
        </section>
    }
}

/// Chooses the track that drives a track's compressor or one of its inserts.
#[component]
pub fn Sidechain(track: TrackId, address: Address, none: &'static str) -> impl IntoView {
    let picks = move || {
        let barred = tracks::downstream(track);
        let pick = |other: TrackId| {
            Pick::new(other, format!("Driven by {}", tracks::name(other)))
                .unless(barred.contains(&other), "would make a loop")
        };
        [Pick::new(0, none)]
            .into_iter()
            .chain(tracks::all().into_iter().filter(|&other| other != track).map(pick))
            .collect()
    };
    view! {
        <Choice
            name="Side-chain"
            picks
            value=Signal::derive(move || tracks::at(address).to_string())
            on_pick=move |id| link::set(address, Value::Integer(id.parse().unwrap_or(0)))
        />
    }
}
