//! The frame around every page.

use leptos::prelude::*;

use super::{
    banners::{Banners, Refusal},
    detail::ChannelPage,
    dialogs::{Dialogs, listen_for_shortcuts},
    header::{Header, Navigation},
    later,
    lock::{Lock, is_locked},
    midi::LearnBanner,
    mix::MixPage,
    my_mix::MyMixPage,
    place::Page,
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
    later::start();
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
                {|| later::with(|views| (views.faces)())}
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
    // Without a key, two pages would share their outer element, and with it how far it is scrolled.
    view! { <For each=move || [page.get()] key=|page| *page children=|(page, _)| move || view_of(page) /> }
}

fn view_of(page: Page) -> AnyView {
    match page {
        Page::MyMix => view! { <MyMixPage /> }.into_any(),
        Page::Mix => view! { <MixPage /> }.into_any(),
        Page::Channel => view! { <ChannelPage /> }.into_any(),
        page => {
            later::with(|views| (views.page)(page)).unwrap_or_else(|| view! { <later::Waiting /> }.into_any())
        }
    }
}
