//! MIDI learn. While it is on, touching a control chooses it, and does not move it.

use std::sync::LazyLock;

use foldback_protocol::{Address, Code, Owner, Param, osc::Command};
use leptos::prelude::*;

use super::{is_live, refusals, request, run, show_serial, text};

static IS_ON: LazyLock<ArcRwSignal<bool>> = LazyLock::new(ArcRwSignal::default);
static CHOSEN: LazyLock<ArcRwSignal<Option<Address>>> = LazyLock::new(ArcRwSignal::default);

/// Whoever comes back to a screen must find its faders working.
pub(super) fn start() {
    Effect::new(|| {
        let _ = (is_live(), show_serial());
        IS_ON.set(false);
    });
}

pub fn is_on() -> bool {
    IS_ON.get()
}

/// The control that was last touched.
pub fn chosen() -> Option<Address> {
    CHOSEN.get()
}

pub fn is_waiting() -> bool {
    chosen().is_some_and(|chosen| chosen.to_string() == text(Param::MidiLearning))
}

pub fn turn(is_on: bool) {
    untrack(is_waiting).then(|| drop(request(Command::MidiLearn { address: None })));
    CHOSEN.set(None);
    IS_ON.set(is_on);
}

/// Returns whether a touch has gone to learning.
pub fn takes(address: Address) -> bool {
    let is_taken = IS_ON.get_untracked() && address.param.is_mappable();
    if is_taken && !untrack(|| is_waiting() && chosen() == Some(address)) {
        CHOSEN.set(Some(address));
        run(Command::MidiLearn { address: Some(address) });
    }
    is_taken
}

/// Returns whether learning keeps a change from being made, and says so if it cannot be learned.
pub(super) fn holds_back(address: Address) -> bool {
    let is_idle = IS_ON.get_untracked() && !address.param.is_mappable() && address.owner != Owner::Mixer;
    if is_idle {
        refusals::show(&Code::Invalid.because("that cannot be learned; press Done to change it"));
    }
    is_idle || takes(address)
}
