//! The routes of one cell of the MIDI matrix.

use foldback_protocol::{
    midi::{Endpoint, MessageKind, Route},
    osc::Command,
};
use leptos::prelude::*;

use super::{
    Dialog, Frame, carry_out,
    parts::{ChannelField, Done, Remove},
};
use crate::{
    link::{self, midi},
    widgets::Icon,
};

#[component]
pub fn Routes(from: Endpoint, to: Endpoint) -> impl IntoView {
    let title = untrack(|| format!("{} to {}", midi::name(&from), midi::name(&to)));
    let has_channels = from != Endpoint::Clock && to != Endpoint::Clock;
    let limits = MessageKind::ALL
        .iter()
        .filter_map(|kind| to.objection(*kind))
        .map(|why| format!("{why}. "))
        .collect::<String>();
    let all = Memo::new(move |_| {
        midi::routes().into_iter().filter(|route| route.from == from && route.to == to).collect::<Vec<_>>()
    });
    let add = move |_| {
        let free =
            (1..=16).find(|channel| all.get().iter().all(|route| u32::from(route.channel) != *channel));
        if let Some(Route { from, to, .. }) = all.get().pop() {
            link::run(Command::MidiRouteAdd { from, to, channel: free, to_channel: None, kinds: None });
        }
    };
    view! {
        <Frame title on_submit=Dialog::close>
            <For
                each=move || all.get()
                key=|route| route.id
                children=move |first| view! { <One first all has_channels /> }
            />
            <p class="hint">{limits}</p>
            <div class="row actions">
                // Beside a route for every channel, another would play each note twice.
                <Show when=move || {
                    all.with(|all| !all.is_empty() && all.iter().all(|route| route.channel != 0))
                }>
                    <button type="button" class="button" on:click=add>
                        {Icon::Add.view()}
                        "Another channel"
                    </button>
                </Show>
                <Done />
            </div>
        </Frame>
    }
}

#[component]
fn One(first: Route, all: Memo<Vec<Route>>, has_channels: bool) -> impl IntoView {
    let (id, can_rechannel) = (first.id, first.can_rechannel());
    let kinds: &[_] = match first.to {
        Endpoint::Control => &[MessageKind::Notes, MessageKind::Controllers, MessageKind::Bend],
        Endpoint::Scenes => &[MessageKind::Controllers, MessageKind::Programs],
        _ => MessageKind::ALL,
    };
    // A second change may be made before the host has answered the first.
    let route = RwSignal::new(first);
    Effect::new(move || _ = all.get().into_iter().find(|route| route.id == id).map(|now| route.set(now)));
    let change = move |change: &dyn Fn(&mut Route)| {
        route.update(|route| change(route));
        let Route { channel, to_channel, kinds, .. } = route.get();
        let kinds = Some(kinds.iter().map(|kind| format!("{kind} ")).collect());
        link::run_or(
            Command::MidiRouteSet { id, channel: channel.into(), to_channel: to_channel.into(), kinds },
            move || {
                all.try_get_untracked()
                    .into_iter()
                    .flatten()
                    .find(|route| route.id == id)
                    .map(|now| route.try_set(now));
            },
        );
    };
    let chip = move |kind: MessageKind| {
        let objection = route.with_untracked(|route| route.to.objection(kind));
        let toggle = move |route: &mut Route| {
            let was_in = route.kinds.extract_if(.., |other| *other == kind).count() > 0;
            route.kinds.extend((!was_in).then_some(kind));
        };
        view! {
            <button
                type="button"
                class="button switch"
                disabled=objection.is_some()
                title=objection
                aria-pressed=move || route.with(|route| route.kinds.contains(&kind)).to_string()
                on:click=move |_| change(&toggle)
            >
                {[
                    "Notes",
                    "Controllers",
                    "Programs",
                    "Bend",
                    "Pressure",
                    "SysEx",
                    "Clock",
                    "System",
                ][kind as usize]}
            </button>
        }
    };
    let remove = move |_| {
        if all.with(Vec::len) == 1 {
            carry_out(Command::MidiRemove { id })
        } else {
            link::run(Command::MidiRemove { id })
        }
    };
    view! {
        <div class="form route">
            <Show when=move || has_channels>
                <div class="fields">
                    <ChannelField
                        name="From channel"
                        zero="All"
                        value=move || route.get().channel
                        on_pick=move |channel| change(&|route| route.channel = channel)
                    />
                    <Show when=move || can_rechannel>
                        <ChannelField
                            name="To channel"
                            zero="The same"
                            value=move || route.get().to_channel
                            on_pick=move |channel| change(&|route| route.to_channel = channel)
                        />
                    </Show>
                </div>
                <div class="field">
                    <span>"Lets through"</span>
                    <div class="row wrap">{kinds.iter().copied().map(chip).collect_view()}</div>
                </div>
            </Show>
            <div class="row">
                <Remove text="Remove the route" on:click=remove />
            </div>
        </div>
    }
}
