//! Choosing the audio device. Nothing changes until Apply, since every change interrupts the sound.

use std::collections::{BTreeMap, BTreeSet};

use foldback_protocol::{ChannelSet, Param, Value, osc::Command, param::Kind, replies::DeviceEntry};
use leptos::{prelude::*, task::spawn_local};

use crate::{
    link,
    widgets::{Choice, Pick},
};

const RATES: [u32; 6] = [44_100, 48_000, 88_200, 96_000, 176_400, 192_000];
const BLOCKS: [u32; 7] = [32, 64, 128, 256, 512, 1024, 2048];

/// The settings that have been changed here and not applied, as text.
#[derive(Clone, Copy)]
struct Draft(RwSignal<BTreeMap<Param, String>>);

impl Draft {
    fn get(self, param: Param) -> String {
        self.0.with(|draft| draft.get(&param).cloned()).unwrap_or_else(|| in_force(param))
    }

    fn set(self, param: Param, value: String) {
        self.0.update(|draft| {
            drop(if value == in_force(param) { draft.remove(&param) } else { draft.insert(param, value) })
        });
    }

    fn apply(self) {
        for (param, value) in self.0.try_update(std::mem::take).unwrap_or_default() {
            link::set(
                param,
                if is_number(param) {
                    Value::Integer(value.parse().unwrap_or(0))
                } else {
                    Value::Text(value)
                },
            );
        }
    }
}

fn is_number(param: Param) -> bool {
    matches!(param.spec().kind, Kind::Integer { .. })
}

fn in_force(param: Param) -> String {
    if is_number(param) { link::number(param).to_string() } else { link::text(param) }
}

#[component]
pub fn Device() -> impl IntoView {
    let (draft, devices) = (Draft(RwSignal::default()), RwSignal::new(Vec::<DeviceEntry>::new()));
    let scan = move || {
        spawn_local(async move {
            drop(link::ask(Command::DevicesList {}).await.map(|list| devices.try_set(list)))
        })
    };
    if untrack(link::is_live) {
        scan();
    }
    let listed = move |first: &str, wanted: fn(&DeviceEntry) -> bool| {
        let picks = devices.get().into_iter().filter(wanted).map(|device| Pick::new(device.id, device.name));
        [Pick::new("", first)].into_iter().chain(picks).collect()
    };
    let numbers = |numbers: &[u32], unit: &str| {
        [Pick::new(0, "Automatic")]
            .into_iter()
            .chain(numbers.iter().map(|number| Pick::new(number, format!("{number} {unit}"))))
            .collect()
    };
    let is_unchanged = move || draft.0.with(BTreeMap::is_empty);
    view! {
        <section class="panel form">
            <h2>"Audio device"</h2>
            <div class="fields">
                <Setting
                    draft
                    param=Param::SettingDevice
                    picks=move || listed("Automatic", |device| device.output)
                />
                <Setting
                    draft
                    param=Param::SettingInputDevice
                    picks=move || listed("The same device", |device| device.input && device.id != "virtual")
                />
                <Setting draft param=Param::SettingRate picks=move || numbers(&RATES, "Hz") />
                <Setting draft param=Param::SettingBlock picks=move || numbers(&BLOCKS, "frames") />
            </div>
            <Channels draft param=Param::SettingInputs count=Param::DeviceInputs />
            <Channels draft param=Param::SettingOutputs count=Param::DeviceOutputs />
            <div class="row wrap">
                <button class="button primary" disabled=is_unchanged on:click=move |_| draft.apply()>
                    "Apply"
                </button>
                <button class="button" on:click=move |_| scan()>
                    "Look for devices"
                </button>
                <p class="hint" class:problem=link::is_recording>
                    "Applying stops the sound for a moment"
                    {move || if link::is_recording() { ", and ends the recording." } else { "." }}
                </p>
            </div>
        </section>
    }
}

#[component]
fn Setting(
    draft: Draft,
    param: Param,
    picks: impl Fn() -> Vec<Pick> + Send + Sync + 'static,
) -> impl IntoView {
    let picks = move || {
        let (mut picks, current) = (picks(), in_force(param));
        if !picks.iter().any(|pick| pick.value == current) {
            picks.push(Pick::new(&current, &current));
        }
        picks
    };
    view! {
        <div class="field">
            <span>{param.spec().label}</span>
            <Choice
                name=param.spec().label
                picks
                value=Signal::derive(move || draft.get(param))
                on_pick=move |value| draft.set(param, value)
            />
        </div>
    }
}

#[component]
fn Channels(draft: Draft, param: Param, count: Param) -> impl IntoView {
    let all = move || 1..=link::number(count) as u16;
    let active = Memo::new(move |_| draft.get(param).parse::<ChannelSet>().unwrap_or_default());
    let toggle = move |channel: u16| {
        let chosen: BTreeSet<u16> =
            all().filter(|&other| active.get().contains(other) != (other == channel)).collect();
        draft.set(
            param,
            if chosen.len() == all().len() { ChannelSet::All } else { ChannelSet::Only(chosen) }.to_string(),
        );
    };
    let chip = move |channel: u16| {
        view! {
            <button
                class="button switch square"
                aria-pressed=move || active.get().contains(channel).to_string()
                on:click=move |_| toggle(channel)
            >
                {channel}
            </button>
        }
    };
    view! {
        <details class="channels">
            <summary>
                <span>{param.spec().label}</span>
                <span class="hint">{move || format!("{} of {}", draft.get(param), link::number(count))}</span>
            </summary>
            <div class="chips" role="group" aria-label=param.spec().label>
                <button class="button" on:click=move |_| draft.set(param, "all".to_owned())>
                    "All"
                </button>
                <button class="button" on:click=move |_| draft.set(param, "none".to_owned())>
                    "None"
                </button>
                <For each=all key=|channel| *channel children=chip />
            </div>
        </details>
    }
}
