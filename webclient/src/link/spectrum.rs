//! The one spectrum that is on screen.

use std::{cell::RefCell, sync::LazyLock};

use foldback_protocol::{TrackId, osc::Command};
use leptos::prelude::*;

use super::{meters, request, show_serial};

type Draw = Box<dyn FnMut(&[u8])>;

thread_local! {
    static DRAW: RefCell<Option<Draw>> = RefCell::default();
}
/// A count, so that a view that is leaving cannot stop the one that has replaced it.
static WATCHED: LazyLock<ArcRwSignal<(u32, Option<TrackId>)>> = LazyLock::new(ArcRwSignal::default);

pub(super) fn start() {
    Effect::new(|| {
        show_serial();
        let track = WATCHED.get().1.filter(|_| meters::rate() > 0.0);
        if super::is_live() {
            // Its track may have just gone, which is nothing to tell the user about.
            drop(request(Command::SpectrumWatch { track }));
        }
        if track.is_none() {
            hear(&[]);
        }
    });
}

/// Feeds a view with a track's bands for as long as the calling component lives. No bands mean
/// that there is nothing to show.
pub fn watch(track: TrackId, draw: impl FnMut(&[u8]) + 'static) {
    let turn = WATCHED.get_untracked().0 + 1;
    DRAW.set(Some(Box::new(draw)));
    WATCHED.set((turn, Some(track)));
    on_cleanup(move || {
        if WATCHED.get_untracked().0 == turn {
            DRAW.set(None);
            WATCHED.set((turn, None));
        }
    });
}

pub(super) fn hear(bands: &[u8]) {
    DRAW.with_borrow_mut(|draw| draw.iter_mut().for_each(|draw| draw(bands)));
}
