//! One face, with its title bar.

use std::sync::Arc;

use foldback_pag::Template;
use foldback_protocol::{InsertId, Param};
use leptos::prelude::*;
use web_sys::PointerEvent;

use super::place::Place;
use crate::{
    face::{self, Fit, Scripting, Stage},
    link::{self, plugins, templates},
    views::detail::{Generated, Trouble},
    widgets::{Choice, Icon, IconButton, Pick, Switch},
};

/// How much a phone may enlarge a face.
const LARGEST_SCALE: f64 = 2.5;
/// The generated view's entry in the list of views.
const GENERATED: &str = "generated";

#[component]
pub fn FaceWindow(insert: InsertId) -> impl IntoView {
    plugins::watch(insert);
    let (template, is_generated) = (templates::serving(insert), RwSignal::new(false));
    let scripting = Scripting { view: RwSignal::new(0), problem: RwSignal::default() };
    // A template that has changed stays at the view of the same name.
    let drawn = RwSignal::new(None::<Arc<Template>>);
    Effect::new(move || {
        let now = template.get();
        let name = drawn
            .get_untracked()
            .and_then(|before| Some(before.views.get(scripting.view.get_untracked())?.name.clone()));
        let same = |now: &Arc<Template>| now.views.iter().position(|view| Some(&view.name) == name.as_ref());
        scripting.view.set(now.as_ref().map_or(0, |now| same(now).unwrap_or(now.default_view)));
        scripting.problem.set(String::new());
        drawn.set(now);
    });
    let has_template = Memo::new(move |_| !link::text(insert.at(Param::InsertTemplate)).is_empty());
    let picks = move || {
        let views = drawn.get().map(|template| {
            template
                .views
                .iter()
                .enumerate()
                .map(|(index, view)| Pick::new(index, view.name.clone()))
                .collect::<Vec<_>>()
        });
        views.into_iter().flatten().chain([Pick::new(GENERATED, "Generated view")]).collect()
    };
    let choose = move |choice: String| {
        is_generated.set(choice == GENERATED);
        choice.parse().into_iter().for_each(|view| scripting.view.set(view));
    };
    let body = move || {
        if is_generated.get() || !has_template.get() {
            return view! { <Generated insert /> }.into_any();
        }
        let fit = Fit::new(LARGEST_SCALE);
        let view = move || {
            drawn
                .get()
                .map(|template| face::draw(insert, template, scripting.view.get(), fit, Some(scripting)))
        };
        view! {
            <Trouble insert />
            <p class="hint problem" role="alert">
                {scripting.problem}
            </p>
            <Stage fit>{view}</Stage>
        }
        .into_any()
    };
    let (name, place) =
        (Signal::derive(move || link::text(insert.at(Param::InsertName))), Place::new(insert));
    view! {
        <section
            class="face-window"
            node_ref=place.element
            aria-label=move || format!("Face of {}", name.get())
            style=("--left", move || format!("{}px", place.corner.get()[0]))
            style=("--top", move || format!("{}px", place.corner.get()[1]))
            style=("z-index", move || super::depth(insert).to_string())
            on:pointerdown=move |_| super::open(insert)
        >
            <div class="row title-bar">
                <h2
                    dir="auto"
                    tabindex="0"
                    on:pointerdown=move |event| place.land(&event)
                    on:pointermove=move |event| place.follow(&event)
                    on:lostpointercapture=move |_: PointerEvent| place.settle()
                    on:keydown=move |event| place.press(&event)
                >
                    {name}
                    <small>{move || link::tracks::name(link::tracks::insert_track(insert))}</small>
                </h2>
                <Show when=move || has_template.get()>
                    <Choice
                        name="View"
                        picks
                        value=Signal::derive(move || {
                            if is_generated.get() {
                                GENERATED.to_owned()
                            } else {
                                scripting.view.get().to_string()
                            }
                        })
                        on_pick=choose
                    />
                </Show>
                <Switch address=insert.at(Param::InsertActive) class="">
                    "Active"
                </Switch>
                <Switch address=insert.at(Param::InsertBypass) class="bypass">
                    "Bypass"
                </Switch>
                <IconButton icon=Icon::Close name="Close the face" on:click=move |_| super::close(insert) />
            </div>
            {body}
        </section>
    }
}
