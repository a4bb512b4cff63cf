//! A track's file player.

use foldback_protocol::{Param, TrackId, osc::Command, param::Unit, replies::FileEntry, show::UploadKind};
use leptos::prelude::*;

use crate::{
    link,
    model::format,
    views::shows::listing,
    widgets::{Bar, Choice, FileButton, Icon, IconButton, Pick, Switch},
};

#[component]
pub fn Player(track: TrackId) -> impl IntoView {
    let [file, playing, position, length, problem] = [
        Param::PlayerFile,
        Param::PlayerPlaying,
        Param::PlayerPosition,
        Param::PlayerLength,
        Param::PlayerProblem,
    ]
    .map(|param| track.at(param));
    let media = listing::<FileEntry>(Command::MediaList {});
    let picks = move || {
        let (chosen, mut names) =
            (link::text(file), media.get().into_iter().map(|entry| entry.name).collect::<Vec<_>>());
        if !chosen.is_empty() && !names.contains(&chosen) {
            names.push(chosen);
        }
        [Pick::new("", "No file")]
            .into_iter()
            .chain(names.into_iter().map(|name| Pick::new(&name, &name)))
            .collect()
    };
    let choose = move |name: String| link::set(file, name.as_str());
    let time = move |address| format::full(Unit::Seconds, link::number(address));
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
                <Switch address=track.at(Param::PlayerLoop) class="square">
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
        <div class="row">
            <Choice name="File" picks value=Signal::derive(move || link::text(file)) on_pick=choose />
            <FileButton kind=UploadKind::Media text="Upload" on_stored=Callback::new(choose) />
        </div>
        <Show
            when=is_ready
            fallback=move || {
                view! {
                    <p class="hint" class:problem=move || hint().is_some()>
                        {move || {
                            hint()
                                .unwrap_or_else(|| {
                                    "Choose a file, or upload a WAV, FLAC, MP3 or Ogg.".to_owned()
                                })
                        }}
                    </p>
                }
            }
        >
            {transport()}
        </Show>
    }
}
