//! Recording, and the takes on the host.

use foldback_protocol::{
    Param, TrackId,
    osc::Command,
    param::Unit,
    replies::{FileEntry, TakeEntry},
    show::TrackKind,
};
use leptos::{prelude::*, task::spawn_local};

use super::listing;
use crate::{
    link::{self, download, tracks},
    model::format,
    views::Dialog,
    widgets::{Icon, IconButton, Pick, Segments, Switch},
};

#[component]
pub fn Recorder() -> impl IntoView {
    let inputs = || tracks::of_kind(|kind| kind == TrackKind::Audio);
    let armed_audio =
        move || inputs().into_iter().filter(|track| link::is_on(track.at(Param::Arm))).collect::<Vec<_>>();
    let arm = |track: TrackId| {
        view! {
            <Switch address=track.at(Param::Arm) class="safe arm">
                <span class="entry-name" dir="auto">
                    {move || tracks::name(track)}
                </span>
            </Switch>
        }
    };
    let after_fader = |track: TrackId| {
        let (tap, name) = (track.at(Param::RecordTap), move || tracks::name(track));
        let is_after = move || link::text(tap) != "input";
        view! {
            <button
                class="button switch safe"
                aria-label=move || format!("Record {} after its fader", name())
                aria-pressed=move || is_after().to_string()
                on:click=move |_| link::set(tap, if is_after() { "input" } else { "post-fader" })
            >
                <span class="entry-name" dir="auto">
                    {name}
                </span>
            </button>
        }
    };
    let arm_inputs = move |_| inputs().into_iter().for_each(|track| link::set(track.at(Param::Arm), true));
    let stop = |_| {
        Dialog::Confirm {
            title: "Stop the recording?".to_owned(),
            warning: "What has been recorded is kept.",
            action: "Stop",
            command: Command::RecordStop {},
        }
        .open()
    };
    view! {
        <section class="panel form">
            <h2>"Recording"</h2>
            <fieldset class="form" disabled=link::is_recording>
                <div class="field">
                    <span>"Armed tracks"</span>
                    <div class="own-tracks scrolls">
                        <For each=tracks::all key=|track| *track children=arm />
                    </div>
                </div>
                <Show when=move || !armed_audio().is_empty()>
                    <div class="field">
                        <span>"After the fader, in place of before all processing"</span>
                        <div class="own-tracks scrolls">
                            <For each=armed_audio key=|track| *track children=after_fader />
                        </div>
                    </div>
                </Show>
                <div class="row wrap spread">
                    <button class="button" disabled=move || inputs().is_empty() on:click=arm_inputs>
                        "Arm all inputs"
                    </button>
                    <Segments
                        name="Format"
                        picks=vec![Pick::new("float", "32-bit float"), Pick::new("24-bit", "24-bit")]
                        value=Signal::derive(|| link::text(Param::RecordFormat))
                        on_pick=|format| link::set(Param::RecordFormat, format.as_str())
                    />
                </div>
            </fieldset>
            <Show
                when=link::is_recording
                fallback=|| {
                    view! {
                        <button class="button danger" on:click=|_| link::run(Command::RecordStart {})>
                            "Record"
                        </button>
                    }
                }
            >
                <button class="button" on:click=stop>
                    "Stop recording"
                </button>
            </Show>
        </section>
    }
}

#[component]
pub fn Takes() -> impl IntoView {
    let takes = listing::<TakeEntry>(Command::TakeList {});
    let finished = move || {
        takes.get().into_iter().filter(|take| take.name != link::text(Param::RecordTake)).collect::<Vec<_>>()
    };
    view! {
        <section class="panel form">
            <h2>"Takes"</h2>
            <p class="hint">
                {move || {
                    finished()
                        .is_empty()
                        .then_some("Recordings appear here, to download or to play in place of the inputs.")
                }}
            </p>
            <ul class="entries">
                <For each=finished key=|take| (take.name.clone(), take.seconds.to_bits()) children=row />
            </ul>
        </section>
    }
}

fn row(TakeEntry { name, seconds, files }: TakeEntry) -> impl IntoView {
    let name = StoredValue::new(name);
    let name = move || name.get_value();
    let confirm = move |action: &'static str, warning, command| {
        Dialog::Confirm { title: format!("{action} {}?", name()), warning, action, command }.open()
    };
    let play = move |_| {
        confirm(
            "Play",
            "It takes the place of the inputs that it recorded, and everyone hears it.",
            Command::SoundcheckStart { take: name() },
        )
    };
    let about = format!(
        "{} · {}",
        format::full(Unit::Seconds, seconds as f32),
        format::bytes(files.iter().map(|file| file.bytes).sum())
    );
    let file = move |file: FileEntry| {
        let (label, size, text) =
            (format!("Download {}", file.name), format::bytes(file.bytes), file.name.clone());
        view! {
            <div class="row">
                <span class="entry-name" dir="auto">
                    {text}
                </span>
                <small>{size}</small>
                <IconButton
                    icon=Icon::Download
                    name=label
                    attr:disabled=|| download::progress().is_some()
                    on:click=move |_| spawn_local(download::take_file(name(), file.clone()))
                />
            </div>
        }
    };
    view! {
        <li class="entry file take">
            <details>
                <summary>
                    <span dir="auto">{name()}</span>
                    <small>{about}</small>
                </summary>
                {files.into_iter().map(file).collect_view()}
            </details>
            <button class="button" aria-label=format!("Virtual soundcheck with {}", name()) on:click=play>
                "Soundcheck"
            </button>
            <IconButton
                icon=Icon::Trash
                name=format!("Delete {}", name())
                on:click=move |_| confirm(
                    "Delete",
                    "This cannot be undone.",
                    Command::TakeDelete {
                        take: name(),
                    },
                )
            />
        </li>
    }
}
