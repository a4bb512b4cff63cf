//! The tempo, the time signature and the clock.

use foldback_protocol::{Param, Value, midi::Endpoint, param::Kind};
use leptos::prelude::*;

use crate::{
    link::{self, midi},
    widgets::{Choice, Knob, Pick, Switch, Tap},
};

#[component]
pub fn Tempo() -> impl IntoView {
    let is_sent = || midi::routes().iter().any(|route| route.from == Endpoint::Clock);
    let state = move || {
        match link::text(Param::ClockSource).parse::<Endpoint>() {
        Ok(source) => format!("Following the clock of {}.", midi::name(&source)),
        Err(_) if is_sent() => "Sending MIDI clock. Run sends Start and Stop with it.".to_owned(),
        Err(_) => "Under Patch, connect the Clock row to send MIDI clock, or a source to the Clock column to follow it.".to_owned(),
    }
    };
    view! {
        <section class="panel form">
            <h2>"Tempo"</h2>
            <div class="row tempo">
                <Knob address=Param::Tempo.into() />
                <Tap />
                <Show when=is_sent>
                    <Switch address=Param::ClockRunning.into() class="">
                        "Run"
                    </Switch>
                </Show>
            </div>
            <div class="fields">{[Param::Beats, Param::BeatUnit].map(figure)}</div>
            <p class="hint" dir="auto">
                {state}
            </p>
        </section>
    }
}

fn figure(param: Param) -> impl IntoView {
    let mut steps = if let Kind::Steps(steps) = param.spec().kind { steps.to_vec() } else { Vec::new() };
    steps.sort_unstable();
    let prefix = if param == Param::BeatUnit { "1/" } else { "" };
    view! {
        <div class="field">
            <span>{param.spec().label}</span>
            <Choice
                name=param.spec().label
                picks=move || steps.iter().map(|step| Pick::new(step, format!("{prefix}{step}"))).collect()
                value=Signal::derive(move || link::number(param).to_string())
                on_pick=move |step| link::set(param, Value::Integer(step.parse().unwrap_or(4)))
            />
        </div>
    }
}
