//! The views that mixing can begin without. They are in a second file, which is fetched once the
//! first has the show on the screen, so that they are there before the network next fails.

use std::{sync::LazyLock, time::Duration};

use leptos::{prelude::*, task::spawn_local};
use wasm_split_helpers::SplitLoaderError;

use super::{
    Dialog,
    designer::{DesignerPage, Workshop},
    faces::Faces,
    instruments::InstrumentPage,
    midi::MidiPage,
    place::Page,
    routing::RoutingPage,
    scenes::ScenesPage,
    settings::SettingsPage,
    shows::ShowsPage,
};
use crate::link;

const RETRY: Duration = Duration::from_secs(2);

/// The only ways into that file.
#[derive(Clone, Copy)]
pub struct Views {
    pub page: fn(Page) -> AnyView,
    pub dialog: fn(Dialog) -> AnyView,
    pub faces: fn() -> AnyView,
    start: fn(),
}

static VIEWS: LazyLock<ArcRwSignal<Option<Views>>> = LazyLock::new(ArcRwSignal::default);

#[cfg_attr(feature = "split", wasm_split_helpers::wasm_split(later, fallible))]
fn load() -> Result<Views, SplitLoaderError> {
    Ok(Views {
        page,
        dialog: Dialog::view,
        faces: || view! { <Faces /> }.into_any(),
        start: || provide_context(Workshop::new()),
    })
}

fn page(page: Page) -> AnyView {
    match page {
        Page::Instrument => view! { <InstrumentPage /> }.into_any(),
        Page::Routing => view! { <RoutingPage /> }.into_any(),
        Page::Midi => view! { <MidiPage /> }.into_any(),
        Page::Scenes => view! { <ScenesPage /> }.into_any(),
        Page::Shows => view! { <ShowsPage /> }.into_any(),
        Page::Designer => view! { <DesignerPage /> }.into_any(),
        _ => view! { <SettingsPage /> }.into_any(),
    }
}

/// For the application's root, which owns what the views keep between visits.
pub fn start() {
    let (root, is_wanted) = (Owner::current().unwrap_or_default(), Memo::new(|_| link::has_been_live()));
    Effect::new(move || _ = is_wanted.get().then(|| fetch(root.clone())));
}

fn fetch(root: Owner) {
    spawn_local(async move {
        let loaded = load();
        #[cfg(feature = "split")]
        let loaded = loaded.await;
        match loaded {
            Ok(views) => {
                root.with(views.start);
                VIEWS.set(Some(views));
            }
            Err(_) => set_timeout(move || fetch(root), RETRY),
        }
    });
}

/// Builds a view once its file is there.
pub fn with(build: impl FnOnce(Views) -> AnyView) -> Option<AnyView> {
    VIEWS.get().map(build)
}

#[component]
pub fn Waiting() -> impl IntoView {
    view! {
        <div class="empty" role="status">
            <p>"Loading this page… If it does not come, reload."</p>
        </div>
    }
}
