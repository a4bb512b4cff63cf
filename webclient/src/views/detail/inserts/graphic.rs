//! The graphic EQ: its true curve, and eight of its faders at a time, each wide enough for a finger.

use foldback_protocol::{
    Decibels, InsertId,
    curves::Filter,
    effects::{EffectParam, GRAPHIC_EQ},
};
use leptos::prelude::*;

use crate::{
    link::quantities::quantity,
    widgets::{
        Choice, Pick, Readout, Upright,
        plot::{self, FrequencyGrid, Plot},
    },
};

const PAGE: usize = 8;
const SPAN: f64 = 18.0;

#[component]
pub fn GraphicEq(insert: InsertId, children: Children) -> impl IntoView {
    let page = RwSignal::new(1_usize);
    let curve = Memo::new(move |_| {
        let filter = |(index, band): (usize, &EffectParam)| {
            Filter::graphic(index, Decibels(quantity(insert.param(band.key())).into()), plot::engine_rate())
        };
        plot::response(&GRAPHIC_EQ.params.iter().enumerate().map(filter).collect::<Vec<_>>(), SPAN)
    });
    let fader = move |band: &'static EffectParam| {
        let (address, hertz) = (insert.param(band.key()), band.name.replace(" kHz", "k").replace(" Hz", ""));
        view! {
            <div class="graphic-band">
                <Upright address />
                <Readout address caption=hertz />
            </div>
        }
    };
    view! {
        <div class="stage-body graphic">
            <div class="stack controls">
                <div class="row wrap">
                    {children()}
                    <Choice
                        name="Bands"
                        picks=|| {
                            ["20–100", "125–630", "800–4k", "5k–20k"]
                                .into_iter()
                                .enumerate()
                                .map(|(page, name)| Pick::new(page, name))
                                .collect()
                        }
                        value=Signal::derive(move || page.get().to_string())
                        on_pick=move |picked| page.set(picked.parse().unwrap_or(0))
                    />
                </div>
                <div class="plot">
                    <FrequencyGrid span=SPAN mark=12.0 />
                    <Plot curve />
                </div>
            </div>
            <div class="graphic-bands">
                {move || {
                    GRAPHIC_EQ.params.iter().skip(page.get() * PAGE).take(PAGE).map(fader).collect_view()
                }}
            </div>
        </div>
    }
}
