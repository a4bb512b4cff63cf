//! The groovebox's cycle, its matrix and its tuning.

use foldback_protocol::{
    Param,
    instruments::{LANES, crossing},
};
use leptos::prelude::*;

use crate::{
    link::instruments::Rig,
    views::instruments::{
        parts::{Count, Setting, counted},
        tuning::Tuning,
    },
    widgets::{Icon, Knob, Switch},
};

#[component]
pub fn Setup(rig: Rig) -> impl IntoView {
    let tempo =
        Memo::new(move |_| if rig.whole("clock") == 0 { Param::Tempo.into() } else { rig.param("tempo") });
    let row = move |lane: usize| {
        let cell = |slot| {
            view! {
                <Switch address=rig.0.param(crossing(lane, slot)) class="">
                    {Icon::Check.view()}
                </Switch>
            }
        };
        view! {
            <small>{lane + 1}</small>
            {(0..LANES).map(cell).collect_view()}
        }
    };
    view! {
        <section class="panel stack scrolls">
            <div class="knobs">
                <Knob address=rig.param("level") />
                {move || view! { <Knob address=tempo.get() /> }}
                <Knob address=rig.param("seed") />
            </div>
            <Count address=rig.param("bars") name="Bars" words=|count| counted(count, "bar") />
            <Setting rig name="clock" />
            <Setting rig name="keys" />
            <h2>"Lanes (down) play slots (across)"</h2>
            <div class="crossings">
                <span></span>
                {(1..=LANES).map(|slot| view! { <small>{slot}</small> }).collect_view()}
                {(0..LANES).map(row).collect_view()}
            </div>
            <Tuning rig />
        </section>
    }
}
