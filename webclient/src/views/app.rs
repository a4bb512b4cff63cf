//! The frame around every page.

use leptos::prelude::*;

use super::{
    banners::{Banners, Refusal},
    designer::{DesignerPage, Workshop},
    detail::ChannelPage,
    dialogs::{Dialogs, listen_for_shortcuts},
    faces::Faces,
    header::{Header, Navigation},
    instruments::InstrumentPage,
    lock::{Lock, is_locked},
    midi::{LearnBanner, MidiPage},
    mix::MixPage,
    my_mix::MyMixPage,
    place::Page,
    routing::RoutingPage,
    scenes::ScenesPage,
    settings::SettingsPage,
    shows::ShowsPage,
    sign_in::SignIn,
};
use crate::{
    browser::{
        preferences::THEME,
        viewport::{self, Layout, layout},
    },
    link::{self, Phase},
};

#[component]
pub fn App() -> impl IntoView {
    link::start();
    viewport::follow_window();
    crate::browser::wake::keep_awake();
    listen_for_shortcuts();
    super::layers::follow_renames();
    provide_context(Workshop::new());
    Effect::new(|| {
        drop(document().document_element().map(|root| root.set_attribute("data-theme", &THEME.get())))
    });
    let layout_name = || match layout() {
        Layout::Wide => "wide",
        Layout::Short => "short",
        Layout::Portrait => "portrait",
        Layout::Landscape => "landscape",
    };
    let must_sign_in = Memo::new(|_| matches!(link::phase(), Phase::SignIn(_)));
    view! {
        <div class="app" data-layout=layout_name>
            <Show when=move || !must_sign_in.get() fallback=SignIn>
                <Header />
                <div class="banners">
                    <Banners />
                    <LearnBanner />
                </div>
                <main inert=|| !link::is_live()>
                    <Show when=link::has_been_live>
                        <CurrentPage />
                    </Show>
                </main>
                <Show when=|| !layout().has_top_tabs()>
                    <Navigation />
                </Show>
                <Faces />
                <Dialogs />
                <Show when=is_locked>
                    <Lock />
                </Show>
            </Show>
            <Show when=|| !super::Dialog::is_any_open()>
                <Refusal />
            </Show>
        </div>
    }
}

#[component]
fn CurrentPage() -> impl IntoView {
    // Another show gets fresh controls, so that no finger carries over to it.
    let page = Memo::new(|_| (Page::current(), link::show_serial()));
    move || match page.get().0 {
        Page::MyMix => view! { <MyMixPage /> }.into_any(),
        Page::Mix => view! { <MixPage /> }.into_any(),
        Page::Channel => view! { <ChannelPage /> }.into_any(),
        Page::Instrument => view! { <InstrumentPage /> }.into_any(),
        Page::Routing => view! { <RoutingPage /> }.into_any(),
        Page::Midi => view! { <MidiPage /> }.into_any(),
        Page::Scenes => view! { <ScenesPage /> }.into_any(),
        Page::Shows => view! { <ShowsPage /> }.into_any(),
        Page::Designer => view! { <DesignerPage /> }.into_any(),
        Page::Settings => view! { <SettingsPage /> }.into_any(),
    }
}
