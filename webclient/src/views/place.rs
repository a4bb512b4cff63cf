//! Where this device's user is: the page, the selected track and the mix on the faders.

use std::sync::LazyLock;

use foldback_protocol::{InsertId, Owner, TrackId, rights::Permission};
use leptos::prelude::*;

use crate::{
    browser::viewport::{Layout, layout},
    link::{instruments, rights, tracks},
    widgets::Icon,
};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Page {
    MyMix,
    #[default]
    Mix,
    /// The detail, where there is no room for it above the strips.
    Channel,
    /// Where there is no room for its tab, a track's Source leads to it.
    Instrument,
    Routing,
    /// Where there is no room for its tab, Routing leads to it.
    Midi,
    Scenes,
    Shows,
    /// It has a tab only where there is room for one.
    Designer,
    Settings,
}

/// `None` until the user has chosen one.
static PAGE: LazyLock<ArcRwSignal<Option<Page>>> = LazyLock::new(ArcRwSignal::default);
static SELECTED: LazyLock<ArcRwSignal<Option<TrackId>>> = LazyLock::new(ArcRwSignal::default);
static SENDS_TO: LazyLock<ArcRwSignal<Option<TrackId>>> = LazyLock::new(ArcRwSignal::default);

/// The insert that was last added or tapped.
pub static PICKED_INSERT: LazyLock<ArcRwSignal<Option<InsertId>>> = LazyLock::new(ArcRwSignal::default);

/// Whether the groups are on the faders, in place of any mix.
pub static SHOWS_GROUPS: LazyLock<ArcRwSignal<bool>> = LazyLock::new(ArcRwSignal::default);

/// Whether a wide screen has given the detail's room to the faders.
pub static IS_DETAIL_HIDDEN: LazyLock<ArcRwSignal<bool>> = LazyLock::new(ArcRwSignal::default);

impl Page {
    pub const ALL: [(Self, &str, Icon); 10] = [
        (Self::MyMix, "My mix", Icon::Person),
        (Self::Mix, "Mix", Icon::Mix),
        (Self::Channel, "Channel", Icon::Channel),
        (Self::Instrument, "Play", Icon::Keys),
        (Self::Routing, "Routing", Icon::Routing),
        (Self::Midi, "MIDI", Icon::Routing),
        (Self::Scenes, "Scenes", Icon::Scenes),
        (Self::Shows, "Shows", Icon::Shows),
        (Self::Designer, "Designer", Icon::Design),
        (Self::Settings, "Settings", Icon::Settings),
    ];

    pub fn current() -> Self {
        let home =
            || if Self::MyMix.exists() && !rights::has(Permission::Mix) { Self::MyMix } else { Self::Mix };
        PAGE.get().filter(|page| page.exists()).unwrap_or_else(home)
    }

    pub fn exists(self) -> bool {
        match self {
            Self::MyMix if rights::has(Permission::Mix) => {
                !rights::own().user.is_empty() && !own_mixes().is_empty()
            }
            Self::MyMix => rights::has(Permission::Monitor),
            Self::Channel => layout() != Layout::Wide,
            Self::Instrument => !instruments::playable().is_empty(),
            Self::Scenes => rights::check(Permission::Mix, Owner::Mixer).is_ok(),
            Self::Routing => rights::has(Permission::Patch),
            Self::Midi => Self::Scenes.exists() || Self::Routing.exists(),
            Self::Shows | Self::Designer => rights::has(Permission::Files),
            Self::Mix | Self::Settings => true,
        }
    }

    pub fn has_tab(self) -> bool {
        let is_optional =
            self == Self::Designer || matches!(self, Self::Midi | Self::Instrument) && Self::Routing.exists();
        self.exists() && (!is_optional || layout() == Layout::Wide)
    }

    /// The tab that is lit while it is open.
    pub fn tab(self) -> Self {
        match self {
            Self::Midi if !self.has_tab() => Self::Routing,
            Self::Instrument if !self.has_tab() => Self::Channel,
            _ => self,
        }
    }

    pub fn open(self) {
        PAGE.set(Some(self));
    }
}

/// The selected track: the first, until one is chosen or if that one has gone.
pub fn selected() -> Option<TrackId> {
    let all = tracks::all();
    SELECTED.get().filter(|track| all.contains(track)).or(all.first().copied())
}

pub fn select(track: TrackId) {
    SELECTED.set(Some(track));
}

/// The bus whose sends are on the faders, or `None` for the main mix.
pub fn sends_to() -> Option<TrackId> {
    SENDS_TO.get().filter(|bus| mixes().contains(bus))
}

pub fn put_on_faders(bus: Option<TrackId>) {
    SHOWS_GROUPS.set(false);
    SENDS_TO.set(bus);
}

/// The buses that can be put on the faders: monitors, then effects, then groups.
pub fn mixes() -> Vec<TrackId> {
    let mut buses = tracks::of_kind(|kind| kind.is_bus());
    buses.retain(|&bus| Some(bus) != tracks::main());
    buses.sort_by_key(|&bus| std::cmp::Reverse(tracks::kind(bus) as u8));
    buses
}

/// The mixes that this user, or their group, has been given.
pub fn own_mixes() -> Vec<TrackId> {
    tracks::of_kind(|kind| kind.is_bus()).into_iter().filter(|&mix| rights::owns(mix)).collect()
}
