//! A view for each built-in effect: a picture of what it does, and its controls.

use std::f64::consts::TAU;

use foldback_protocol::{
    InsertId, Key, Param,
    effects::{self, Effect, EffectParam, NOTE_BEATS},
    param::Kind,
};
use leptos::prelude::*;

use super::graphic::GraphicEq;
use crate::{
    link::{self, quantities::quantity, tracks},
    widgets::{
        Knob, Reduction, Selector, Tap,
        plot::{self, Plot},
    },
};

/// The time that the pictures of the reverb and the delay span.
const MILLISECONDS: f64 = 4000.0;

/// `children` are the buttons that every insert has.
#[component]
pub fn EffectView(insert: InsertId, effect: &'static Effect, children: Children) -> impl IntoView {
    if effect.uri == effects::GRAPHIC_EQ.uri {
        return view! { <GraphicEq insert>{children()}</GraphicEq> }.into_any();
    }
    let is_delay = effect.uri == effects::DELAY.uri;
    let is_free = move || beats(insert) == 0.0;
    let knob = move |param: &'static EffectParam| {
        let address = insert.param(param.key());
        // A delay goes by its own time or by the tempo, never by both.
        move || view! { <Knob address=if param.key == "time" && !is_free() { Param::Tempo.into() } else { address } /> }
    };
    let (numbers, others): (Vec<&EffectParam>, Vec<_>) =
        effect.params.iter().partition(|param| matches!(param.kind, Kind::Number(_)));
    view! {
        <div class="stage-body">
            <div class="row gauges sketch">
                <div class="plot">
                    <Plot curve=Memo::new(move |_| sketch(insert, effect)) />
                </div>
                {(effect.uri == effects::LIMITER.uri)
                    .then(|| {
                        view! {
                            <Reduction track=untrack(|| tracks::insert_track(insert)) stage=2 depth=24.0 />
                        }
                    })}
            </div>
            <div class="stack controls">
                <div class="row wrap">
                    {children()}
                    {others
                        .into_iter()
                        .map(|param| view! { <Selector address=insert.param(param.key()) param /> })
                        .collect_view()} <Show when=move || is_delay && !is_free()>
                        <Tap />
                    </Show>
                </div>
                <div class="knobs">{numbers.into_iter().map(knob).collect_view()}</div>
            </div>
        </div>
    }
    .into_any()
}

fn value(insert: InsertId, key: &str) -> f64 {
    Key::new(key).map_or(0.0, |key| quantity(insert.param(key)).into())
}

fn beats(insert: InsertId) -> f64 {
    NOTE_BEATS.get(value(insert, "note") as usize).copied().unwrap_or(0.0)
}

/// Level against time for the reverb and the delay, the sway of the chorus, and the limiter's curve.
fn sketch(insert: InsertId, effect: &Effect) -> String {
    let value = |key| value(insert, key);
    if effect.uri == effects::REVERB.uri {
        let start = value("predelay") / MILLISECONDS;
        plot::path([
            (0.02, 0.05),
            (0.02 + start, 0.05),
            (0.02 + start, 0.9),
            (0.02 + start + value("decay") / MILLISECONDS, 0.05),
            (4.0, 0.05),
        ])
    } else if effect.uri == effects::DELAY.uri {
        let time = if beats(insert) > 0.0 {
            beats(insert) * 60_000.0 / f64::from(link::number(Param::Tempo))
        } else {
            value("time")
        };
        let loss = 20.0 * (value("feedback") / 100.0).max(1e-6).log10() / 60.0;
        let echoes = (0..100)
            .map(|echo| (f64::from(echo + 1) * time / MILLISECONDS, 0.9 + 0.85 * loss * f64::from(echo)));
        echoes
            .take_while(|(x, y)| *x <= 1.0 && *y > 0.05)
            .map(|(x, y)| plot::path([(x, 0.05), (x, y)]))
            .collect()
    } else if effect.uri == effects::CHORUS.uri {
        let (cycles, depth) = (value("rate") * 2.0, value("depth") / 220.0);
        (0..3)
            .map(|voice| {
                plot::graph(160, |x| 0.5 + depth * (TAU * (cycles * x + f64::from(voice) / 3.0)).sin())
            })
            .collect()
    } else {
        let (gain, ceiling) = (value("gain"), value("ceiling"));
        plot::graph(96, |x| 0.9 + (48.0 * x - 42.0 + gain).min(ceiling) / 48.0)
    }
}
