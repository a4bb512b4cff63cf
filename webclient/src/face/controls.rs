//! A view's components, as the mixer's widgets.

use foldback_pag::{
    Template,
    template::{Color, Control, Kind, Parameter, Part, Words},
};
use foldback_protocol::{Address, InsertId, Param, plugin::ParamInfo};
use leptos::prelude::*;

use super::Bound;
use crate::{
    link::{
        self,
        quantities::{control_name, words},
    },
    model::{drag::Axis, format, law::Law},
    views::Dialog,
    widgets::{Choice, Dial, Gauge, Pad, Pick, Slider},
};

/// A plug-in's own steps serve as stops up to this many.
const MOST_STOPS: u32 = 128;

pub fn view(part: &Part, insert: InsertId, template: &Template, bound: &[Option<Bound>]) -> AnyView {
    match *part {
        Part::Words { words: Words::PluginName, .. } => {
            (move || link::text(insert.at(Param::InsertName))).into_any()
        }
        Part::Words { words: Words::PluginId, .. } => template.plugin.id.clone().into_any(),
        Part::Words { words: Words::Name(index), .. } => bound[index]
            .as_ref()
            .map_or(&template.parameters[index].name, |bound| &bound.info.name)
            .clone()
            .into_any(),
        Part::Words { words: Words::Value(index), .. } => {
            bound[index].as_ref().map_or_else(|| "–".into_any(), value)
        }
        Part::Control { ref control, .. } => {
            framed(control, &template.parameters[control.parameter], bound[control.parameter].as_ref())
        }
        _ => ().into_any(),
    }
}

/// A tap lets a continuous value be typed.
fn value(&Bound { address, ref info }: &Bound) -> AnyView {
    let text = move || words(address, true);
    if info.read_only || !info.labels.is_empty() {
        return text.into_any();
    }
    view! {
        <Pad
            class="face-value"
            on_press=move || Dialog::Value(address).open()
            attr:aria-label=move || format!("Type {}, now {}", control_name(address), text())
        >
            {text}
        </Pad>
    }
    .into_any()
}

fn framed(control: &Control, parameter: &Parameter, bound: Option<&Bound>) -> AnyView {
    let ([width, height], colour) =
        (control.size, |color: Option<Color>| color.map(|color| color.to_string()));
    // Text on the accent.
    let ink =
        control.accent.map(|accent| if format::is_light(&accent.hex()) { "#101216" } else { "#ffffff" });
    let text =
        control.fill.filter(|fill| fill.alpha > 0.5 && format::is_light(&fill.hex())).map(|_| "#101216");
    view! {
        <span
            class="face-control"
            class:tall=width < height
            class:barless=!control.has_bar
            class:absent=bound.is_none()
            title=bound.is_none().then(|| format!("This plug-in has no {}", parameter.name))
            inert=bound.is_some_and(|bound| bound.info.read_only && control.kind != Kind::Meter)
            style=("width", format!("{width}px"))
            style=("height", format!("{height}px"))
            style=("--accent", colour(control.accent))
            style=("--fill", colour(control.fill))
            style=("--on-accent", ink)
            style=("--text", text)
        >
            {bound.map(|bound| widget(control, parameter, bound))}
        </span>
    }
    .into_any()
}

fn widget(control: &Control, parameter: &Parameter, &Bound { address, ref info }: &Bound) -> AnyView {
    let own = if (2..=MOST_STOPS).contains(&info.steps) { info.steps } else { 0 };
    let stops = match parameter.steps.as_slice() {
        [] if own == 0 && matches!(control.kind, Kind::Button | Kind::Select) => vec![0.0, 1.0],
        [] => (0..own).map(|step| step as f32 / (own - 1) as f32).collect(),
        steps => steps.iter().map(|step| step.value).collect(),
    };
    let law = Law { is_inverted: control.is_inverted, skew: control.skew as f32, stops };
    match control.kind {
        Kind::Knob => view! { <Dial address angles=control.angles law /> }.into_any(),
        Kind::Slider => {
            let axis = if control.size[0] < control.size[1] { Axis::Up } else { Axis::Right };
            view! {
                <Slider address axis class="linear" law=Some(law)>
                    <div class="travel">
                        <div class="fill"></div>
                        <div class="thumb"></div>
                    </div>
                </Slider>
            }
            .into_any()
        }
        Kind::Button => button(address, law, control.text.clone().unwrap_or_else(|| info.name.clone())),
        Kind::Select => select(address, law, parameter, info),
        Kind::Meter => view! { <Gauge address is_inverted=law.is_inverted /> }.into_any(),
    }
}

/// Each press goes on to the next stop. It is lit at all but the first, or inverted the last.
fn button(address: Address, law: Law, text: String) -> AnyView {
    let (count, is_inverted, law) = (law.stops.len(), law.is_inverted, StoredValue::new(law));
    let stop = move || law.try_with_value(|law| law.stop(link::number(address))).flatten().unwrap_or(0);
    let press = move || {
        let next = (stop() + if is_inverted { count - 1 } else { 1 }) % count;
        link::set(address, law.with_value(|law| law.stops[next]));
    };
    let is_lit = move || stop() != if is_inverted { count - 1 } else { 0 };
    view! {
        <Pad
            class="button switch"
            on_press=press
            attr:aria-label=move || control_name(address)
            attr:aria-pressed=move || is_lit().to_string()
        >
            {text}
        </Pad>
    }
    .into_any()
}

fn select(address: Address, law: Law, parameter: &Parameter, info: &ParamInfo) -> AnyView {
    let label = |(stop, value): (usize, &f32)| {
        let given =
            parameter.steps.get(stop).map(|step| step.label.clone()).filter(|label| !label.is_empty());
        let own = || info.labels.get((value * info.steps.saturating_sub(1) as f32).round() as usize);
        let label = given.or_else(|| own().map(|label| format::tidied(label)));
        Pick::new(value, label.unwrap_or_else(|| format!("{:.0}%", 100.0 * value)))
    };
    let mut picks: Vec<_> = law.stops.iter().enumerate().map(label).collect();
    law.is_inverted.then(|| picks.reverse());
    view! {
        <Choice
            name=Signal::derive(move || control_name(address))
            picks=move || picks.clone()
            value=Signal::derive(move || law.stops[law.stop(link::number(address)).unwrap_or(0)].to_string())
            on_pick=move |value| link::set(address, value.parse().unwrap_or(0.0_f32))
        />
    }
    .into_any()
}
