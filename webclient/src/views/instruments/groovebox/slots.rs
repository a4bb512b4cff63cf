//! The sample slots.

use foldback_protocol::{
    Code,
    instruments::{LANES, OWN_SAMPLES, numbered},
    param::Unit,
    show::MediaKind,
};
use leptos::prelude::*;
use web_sys::DragEvent;

use crate::{
    link::{
        instruments::Rig,
        quantities::{quantity, set_quantity},
        refusals,
        upload::{files_of, upload_to},
    },
    model::format,
    views::instruments::parts::{FileField, Keyboard, key_name},
    widgets::{Knob, Pad, Readout, Stepper, Switch, plot},
};

const KNOBS: [(&str, &str); 6] = [
    ("start", "Start"),
    ("end", "End"),
    ("gain", "Gain"),
    ("attack", "Attack"),
    ("release", "Release"),
    ("pan", "Pan"),
];

/// Uploads what is dropped, and puts it into the slots from `first` on.
fn take_drop(rig: Rig, first: usize, event: &DragEvent) {
    event.prevent_default();
    event.stop_propagation();
    let files = files_of(event.data_transfer().and_then(|dropped| dropped.files()));
    if first + files.len() > LANES {
        let cause = format!("{} files do not fit from slot {} on", files.len(), first + 1);
        return refusals::show(&Code::Invalid.because(cause));
    }
    for (slot, file) in (first..).zip(files) {
        upload_to(rig.data_of("sample", slot), &[MediaKind::Audio], file);
    }
}

#[component]
pub fn Slots(rig: Rig) -> impl IntoView {
    let chosen = RwSignal::new(0);
    let button = move |slot: usize| {
        view! {
            <Pad
                class="button switch"
                on_press=move || chosen.set(slot)
                attr:aria-label=format!("Slot {}", slot + 1)
                attr:aria-pressed=move || (chosen.get() == slot).to_string()
                on:drop=move |event| {
                    chosen.set(slot);
                    take_drop(rig, slot, &event);
                }
            >
                {slot + 1}
            </Pad>
        }
    };
    view! {
        <section
            class="panel stack scrolls slots"
            on:dragover=|event| event.prevent_default()
            on:drop=move |event| take_drop(rig, chosen.get(), &event)
        >
            <div class="six" role="group" aria-label="Slots">
                {(0..LANES).map(button).collect_view()}
            </div>
            {move || view! { <SlotControls rig index=chosen.get() /> }}
            <Keyboard rig channel=chosen most=1 />
        </section>
    }
}

#[component]
fn SlotControls(rig: Rig, index: usize) -> impl IntoView {
    let root = rig.param_of("root", index);
    view! {
        <FileField
            address=rig.data_of("sample", index)
            name="Sample"
            media=&[MediaKind::Audio]
            none="Empty"
            others=OWN_SAMPLES.map(str::to_owned).to_vec()
        />
        <Waveform rig index />
        <div class="knobs threes">
            {KNOBS.map(|(name, caption)| view! { <Knob address=rig.param_of(name, index) caption /> })}
        </div>
        <div class="row">
            <Stepper
                name="Root note"
                range=0..=127
                words=key_name
                value=move || (69.0 + 12.0 * (quantity(root) / 440.0).log2()).round() as usize
                on_pick=move |key| set_quantity(root, 440.0 * ((key as f32 - 69.0) / 12.0).exp2())
            />
            <Readout address=root with_unit=true caption="Root" />
            <Switch address=rig.param_of("reverse", index) class="">
                "Reverse"
            </Switch>
        </div>
    }
}

#[component]
fn Waveform(rig: Rig, index: usize) -> impl IntoView {
    let contents = rig.contents(move || numbered("sample", index));
    let outline = move || {
        contents.with(|contents| {
            let last = contents.peaks.len().saturating_sub(1).max(1) as f64;
            let peaks = contents
                .peaks
                .iter()
                .enumerate()
                .map(|(at, peak)| (at as f64 / last, f64::from(*peak) / 210.0));
            plot::path(
                peaks
                    .clone()
                    .map(|(x, peak)| (x, 0.5 + peak))
                    .chain(peaks.rev().map(|(x, peak)| (x, 0.5 - peak))),
            )
        })
    };
    let ends = move || ["start", "end"].map(|name| quantity(rig.param_of(name, index)));
    let caption = move || match contents.with(|contents| contents.seconds) {
        0.0 => "Drop an audio file here".to_owned(),
        seconds => format::full(Unit::Milliseconds, 1000.0 * seconds),
    };
    view! {
        <div
            class="plot waveform"
            role="img"
            aria-label=move || format!("Waveform: {}", caption())
            style=("--from", move || format!("{}%", ends()[0].min(ends()[1])))
            style=("--to", move || format!("{}%", ends()[0].max(ends()[1])))
        >
            <plot::Plot curve=Memo::new(move |_| outline()) />
            <small>{caption}</small>
        </div>
    }
}
