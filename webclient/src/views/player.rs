//! A file player: a track's, or the one for MIDI files.

use foldback_protocol::{
    Address, Param, TrackId,
    osc::Command,
    param::Unit,
    replies::FileEntry,
    show::{MediaKind, UploadKind},
};
use leptos::prelude::*;

use crate::{
    link,
    model::format,
    views::shows::listing,
    widgets::{Bar, Choice, FileButton, Icon, IconButton, Pick, Switch},
};

/// The files of one kind, and a button to add another.
#[component]
pub fn FileChoice(
    #[prop(into)] name: Signal<String>,
    media: &'static [MediaKind],
    address: Address,
    /// What having no file is called.
    #[prop(default = "No file")]
    none: &'static str,
    /// Sounds that need no upload.
    #[prop(optional, into)]
    others: Signal<Vec<String>>,
) -> impl IntoView {
    let chosen = Signal::derive(move || link::text(address));
    let files = listing::<FileEntry>(Command::MediaList {});
    let picks = move || {
        let fitting = files
            .get()
            .into_iter()
            .map(|entry| entry.name)
            .filter(|name| media.contains(&MediaKind::of(name)));
        let mut names: Vec<_> = fitting.chain(others.get()).collect();
        names.extend(Some(chosen.get()).filter(|chosen| !chosen.is_empty() && !names.contains(chosen)));
        [Pick::new("", none)]
            .into_iter()
            .chain(names.into_iter().map(|name| Pick::new(&name, format::sound_name(&name))))
            .collect()
    };
    view! {
        <div class="row">
            <Choice name picks value=chosen on_pick=move |name| link::set(address, name.as_str()) />
            <FileButton kind=UploadKind::Media media text="Upload" address />
        </div>
    }
}

#[component]
pub fn Player(#[prop(optional)] track: Option<TrackId>) -> impl IntoView {
    use Param::*;
    let ([file, playing, looping, position, length, problem], media, advice): (_, &[_], _) = match track {
        Some(track) => (
            [PlayerFile, PlayerPlaying, PlayerLoop, PlayerPosition, PlayerLength, PlayerProblem]
                .map(|param| track.at(param)),
            &[MediaKind::Audio],
            "Choose a file, or upload a WAV, FLAC, MP3 or Ogg.",
        ),
        None => (
            [MidiFile, MidiPlaying, MidiLoop, MidiPosition, MidiLength, MidiFileProblem].map(Address::from),
            &[MediaKind::Midi],
            "Choose a Standard MIDI File, or upload one.",
        ),
    };
    let time = move |address: Address| format::full(Unit::Seconds, link::number(address));
    let transport = move || {
        view! {
            <div class="row transport">
                <Switch address=playing class="square">
                    {move || if link::is_on(playing) { Icon::Pause } else { Icon::Play }.view()}
                </Switch>
                <IconButton
                    icon=Icon::Rewind
                    name="Back to the start"
                    on:click=move |_| link::set(position, 0.0)
                />
                <Switch address=looping class="square">
                    {Icon::Loop.view()}
                </Switch>
                <div class="timeline">
                    <Bar address=position />
                    <span class="time">{move || format!("{} / {}", time(position), time(length))}</span>
                </div>
            </div>
        }
    };
    let hint = move || Some(link::text(problem)).filter(|problem| !problem.is_empty());
    let is_ready = move || !link::text(file).is_empty() && hint().is_none();
    view! {
        <FileChoice name="File" media address=file />
        <Show
            when=is_ready
            fallback=move || {
                view! {
                    <p class="hint" class:problem=move || hint().is_some()>
                        {move || { hint().unwrap_or_else(|| { advice.to_owned() }) }}
                    </p>
                }
            }
        >
            {transport()}
        </Show>
    }
}
