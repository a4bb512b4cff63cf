//! The faces that are open: windows where there is room, and otherwise the whole screen.

mod place;
mod window;

use std::sync::LazyLock;

use foldback_protocol::{InsertId, Owner};
use leptos::prelude::*;

use self::window::FaceWindow;
use crate::link::{self, tracks};

/// From the back to the front.
static OPEN: LazyLock<ArcRwSignal<Vec<InsertId>>> = LazyLock::new(ArcRwSignal::default);

/// Opens an insert's face, or brings it to the front.
pub fn open(insert: InsertId) {
    if OPEN.with_untracked(|open| open.last() != Some(&insert)) {
        OPEN.update(|open| {
            open.retain(|other| *other != insert);
            open.push(insert);
        });
    }
}

pub fn close_all() {
    OPEN.set(Vec::new());
}

fn close(insert: InsertId) {
    OPEN.update(|open| open.retain(|other| *other != insert));
}

fn depth(insert: InsertId) -> usize {
    OPEN.with(|open| open.iter().position(|other| *other == insert)).unwrap_or(0)
}

#[component]
pub fn Faces() -> impl IntoView {
    let show = Memo::new(|_| link::show_serial());
    Effect::new(move || {
        show.track();
        close_all();
    });
    Effect::new(|| {
        OPEN.get().into_iter().filter(|&insert| !tracks::exists(Owner::Insert(insert))).for_each(close)
    });
    // In an order that never changes, since a window that was moved in the page would lose its finger.
    let sorted = || {
        let mut open = OPEN.get();
        open.sort();
        open
    };
    view! {
        <div class="faces" inert=|| !link::is_live()>
            <For each=sorted key=|insert| *insert let:insert>
                <FaceWindow insert />
            </For>
        </div>
    }
}
