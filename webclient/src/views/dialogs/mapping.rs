//! How one mapping reads its control, and where it answers.

use foldback_protocol::{
    Address,
    midi::{Control, Endpoint, Mapping, Mode},
    osc::Command,
};
use leptos::prelude::*;

use super::{
    Frame, carry_out,
    parts::{ChannelField, Field},
};
use crate::{
    link::{
        midi,
        quantities::{control_name, words_for},
        refusals,
    },
    widgets::Pick,
};

const CONTROLS: [(&str, &str); 5] = [
    ("cc", "Controller"),
    ("cc14", "14-bit controller"),
    ("nrpn", "NRPN"),
    ("bend", "Pitch bend"),
    ("note", "Note"),
];
/// In the order of [`Mode::ALL`].
const MODES: [&str; 6] = [
    "Soft take-over",
    "Jump",
    "Toggle",
    "Encoder: 1 up, 127 down",
    "Encoder: 65 up, 63 down",
    "Encoder: 1 up, 65 down",
];

#[component]
pub fn MappingOptions(mapping: Mapping) -> impl IntoView {
    let (address, written) = (mapping.address, mapping.control.to_string());
    let (kind, number) = written.split_once('/').unwrap_or((&written, "0"));
    let (kind, number, draft) =
        (RwSignal::new(kind.to_owned()), RwSignal::new(number.to_owned()), RwSignal::new(mapping));
    let save = move || {
        let Mapping { id, source, channel, mode, feedback, range: [low, high], .. } = draft.get();
        let feedback = feedback.iter().map(Endpoint::to_string).collect();
        match if kind.get() == "bend" {
            Ok(Control::Bend)
        } else {
            format!("{}/{}", kind.get(), number.get().trim()).parse()
        } {
            Ok(control) => carry_out(Command::MidiMappingSet {
                id,
                source,
                channel: channel.into(),
                control,
                mode,
                feedback,
                low,
                high,
            }),
            Err(refusal) => refusals::show(&refusal),
        }
    };
    let picks = |all: Vec<Endpoint>, chosen: Option<Endpoint>| {
        midi::distinct(all.into_iter().filter(Endpoint::is_outside).chain(chosen))
            .into_iter()
            .map(|endpoint| Pick::new(&endpoint, midi::label(&endpoint)))
    };
    let end = move |name: &'static str, index: usize| {
        view! {
            <Field
                name
                picks=move || places(address, draft.get().range[index])
                value=move || draft.get().range[index].to_string()
                on_pick=move |place| draft.update(|draft| draft.range[index] = place.parse().unwrap_or(0.0))
            />
        }
    };
    view! {
        <Frame title=Signal::derive(move || control_name(address)) on_submit=save>
            <div class="fields">
                <Field
                    name="Source"
                    picks=move || picks(midi::sources(), Some(draft.get().source)).collect()
                    value=move || draft.get().source.to_string()
                    on_pick=move |source| {
                        _ = source.parse().map(|source| draft.update(|draft| draft.source = source));
                    }
                />
                <ChannelField
                    name="Channel"
                    value=move || draft.get().channel
                    on_pick=move |channel| draft.update(|draft| draft.channel = channel)
                />
                <Field
                    name="Control"
                    picks=|| CONTROLS.map(|(word, name)| Pick::new(word, name)).into()
                    value=move || kind.get()
                    on_pick=move |word| kind.set(word)
                />
                <label class="field">
                    <span>"Number"</span>
                    <input
                        type="text"
                        inputmode="numeric"
                        disabled=move || kind.get() == "bend"
                        bind:value=number
                    />
                </label>
                <Field
                    name="Mode"
                    picks=|| Mode::ALL.iter().zip(MODES).map(|(mode, name)| Pick::new(mode, name)).collect()
                    value=move || draft.get().mode.to_string()
                    on_pick=move |mode| _ = mode.parse().map(|mode| draft.update(|draft| draft.mode = mode))
                />
                <Field
                    name="Feedback"
                    picks=move || {
                        [Pick::new("", "None")]
                            .into_iter()
                            .chain(picks(midi::destinations(), draft.get().feedback))
                            .collect()
                    }
                    value=move || draft.get().feedback.iter().map(Endpoint::to_string).collect()
                    on_pick=move |to| draft.update(|draft| draft.feedback = to.parse().ok())
                />
                {end("Bottom", 0)}
                {end("Top", 1)}
            </div>
            <p class="hint">
                "Feedback drives a motor fader or a light. Controls that you learn next from this surface get the same."
            </p>
            <div class="row actions">
                <button class="button primary">"Save"</button>
            </div>
        </Frame>
    }
}

/// Places along a value's control, each named by the value there.
fn places(address: Address, chosen: f32) -> Vec<Pick> {
    let kind = address.param.spec().kind;
    let parts = kind.steps().filter(|steps| *steps > 1).map_or(20, |steps| steps - 1);
    let mut places: Vec<f32> = (0..=parts).map(|part| part as f32 / parts as f32).chain([chosen]).collect();
    places.sort_by(f32::total_cmp);
    places.dedup();
    let words =
        |place: f32| words_for(address, &serde_json::to_value(kind.value_at(place)).unwrap_or_default());
    places.into_iter().map(|place| Pick::new(place, words(place))).collect()
}
