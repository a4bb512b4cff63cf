//! The browser of a bank's presets.

use foldback_protocol::{
    Code,
    instruments::{Layers, Program},
    replies::{Contents, PresetEntry},
};
use leptos::prelude::*;

use crate::{
    link::{
        self,
        instruments::{Rig, read},
        refusals,
    },
    model::search,
    widgets::{Icon, IconButton},
};

/// Any more are reached by typing.
const ROWS: usize = 300;

fn number(Program { bank, number }: Program) -> String {
    format!("{bank}:{number}")
}

#[component]
pub fn Presets(rig: Rig, channel: RwSignal<usize>, contents: RwSignal<Contents>) -> impl IntoView {
    let (typed, address) = (RwSignal::new(String::new()), move || rig.data_of("presets", channel.get()));
    let sounding = Memo::new(move |_| read::<Layers>(address()).sounding(channel.get()).collect::<Vec<_>>());
    let choose = move |programs: Vec<Program>| {
        if programs.len() > Layers::MOST {
            return refusals::show(
                &Code::Limit.because(format!("a channel plays at most {} presets", Layers::MOST)),
            );
        }
        link::set(address(), Layers::from_iter(programs).to_string().as_str());
    };
    let found = Memo::new(move |_| {
        let is_wanted = |preset: &&PresetEntry| {
            let kind = if preset.program.bank == Program::DRUMS { "drum kit" } else { "" };
            search::matches(&typed.get(), &format!("{} {} {kind}", preset.name, number(preset.program)))
        };
        contents.with(|contents| contents.presets.iter().filter(is_wanted).cloned().collect::<Vec<_>>())
    });
    let row = move |PresetEntry { program, name }| {
        let is_on = move || sounding.with(|sounding| sounding.contains(&program));
        let toggle = move |_| {
            let others = sounding.get().into_iter().filter(|other| *other != program);
            choose(others.chain((!is_on()).then_some(program)).collect());
        };
        let title = StoredValue::new(name.clone());
        let layer = move || {
            let (icon, verb) = if is_on() { (Icon::Minus, "Take off") } else { (Icon::Add, "Layer") };
            let name = format!("{verb} {}", title.get_value());
            (sounding.get() != [program]).then(|| view! { <IconButton icon name on:click=toggle /> })
        };
        view! {
            <li class="entry preset" class:chosen=is_on>
                <button
                    class="entry-name"
                    aria-pressed=move || is_on().to_string()
                    on:click=move |_| choose(vec![program])
                >
                    <small>{number(program)}</small>
                    <bdi>{name}</bdi>
                </button>
                {layer}
            </li>
        }
    };
    let playing = move || {
        let name = |program: Program| {
            let own = contents
                .with(|all| Some(all.presets.iter().find(|preset| preset.program == program)?.name.clone()));
            own.unwrap_or_else(|| format!("{} (not in the bank)", number(program)))
        };
        sounding.get().into_iter().map(name).collect::<Vec<_>>().join(" + ")
    };
    let footnote = move || match found.with(Vec::len) {
        0 if typed.get().is_empty() => {
            Some("There are no presets. Choose or upload a bank under Banks.".to_owned())
        }
        0 => Some("Nothing matches.".to_owned()),
        count => (count > ROWS).then(|| format!("There are {} more. Type to find them.", count - ROWS)),
    };
    view! {
        <section class="panel stack presets">
            <div class="row wrap">
                <output class="entry-name" aria-label="Playing">{playing}</output>
                <input
                    type="text"
                    aria-label="Search the presets"
                    placeholder="Search"
                    autocomplete="off"
                    autocapitalize="off"
                    bind:value=typed
                />
            </div>
            <div class="scrolls">
                <ul class="entries">
                    <For
                        each=move || found.get().into_iter().take(ROWS)
                        key=|preset| (preset.program, preset.name.clone())
                        children=row
                    />
                </ul>
                <p class="hint">{footnote}</p>
            </div>
        </section>
    }
}
