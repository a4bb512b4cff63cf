//! The refusal that is on show.

use std::{sync::LazyLock, time::Duration};

use foldback_protocol::Refusal;
use leptos::prelude::*;

const SHOWN_FOR: Duration = Duration::from_secs(8);

/// A count, so that an old timer leaves a newer refusal alone, and the text.
static LATEST: LazyLock<ArcRwSignal<(u32, String)>> = LazyLock::new(ArcRwSignal::default);

/// Empty when there is none.
pub fn current() -> String {
    LATEST.get().1
}

pub fn show(refusal: &Refusal) {
    let count = LATEST.get_untracked().0 + 1;
    LATEST.set((count, sentence(refusal)));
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
