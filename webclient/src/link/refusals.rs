//! The refusal, or other word, that is on show.

use std::{sync::LazyLock, time::Duration};

use foldback_protocol::Refusal;
use leptos::prelude::*;

const SHOWN_FOR: Duration = Duration::from_secs(8);

/// A count, so that an old timer leaves a newer refusal alone, and the text.
static LATEST: LazyLock<ArcRwSignal<(u32, String)>> = LazyLock::new(ArcRwSignal::default);

static IS_NEWS: LazyLock<ArcRwSignal<bool>> = LazyLock::new(ArcRwSignal::default);

/// Whether it says what was done, and not what was refused.
pub fn is_news() -> bool {
    IS_NEWS.get()
}

/// Empty when there is none.
pub fn current() -> String {
    LATEST.get().1
}

pub fn show(refusal: &Refusal) {
    tell(sentence(refusal));
    IS_NEWS.set(false);
}

pub fn tell(news: String) {
    IS_NEWS.set(true);
    let count = LATEST.get_untracked().0 + 1;
    LATEST.set((count, news));
    set_timeout(
        move || {
            LATEST.update(|latest| {
                if latest.0 == count {
                    latest.1.clear()
                }
            })
        },
        SHOWN_FOR,
    );
}

pub fn dismiss() {
    LATEST.update(|latest| latest.1.clear());
}

pub fn sentence(refusal: &Refusal) -> String {
    let mut characters = refusal.message.trim_end_matches('.').chars();
    characters.next().into_iter().flat_map(char::to_uppercase).chain(characters).chain(['.']).collect()
}
