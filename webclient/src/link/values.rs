//! The mixer's values as reactive reads and immediate writes.

use std::{
    cell::{Cell, RefCell},
    collections::HashMap,
    time::Duration,
};

use foldback_protocol::{
    Address, Param, Value,
    osc::{Command, Request},
};
use leptos::{prelude::*, task::spawn_local};
use serde::de::DeserializeOwned;

use super::{
    connection::{is_live, request_after},
    learn, presence, refusals, rights,
};
use crate::model::mirror::Mirror;

thread_local! {
    static MIRROR: RefCell<Mirror> = RefCell::default();
    /// One for each address that has been drawn, so that a change wakes only what shows it.
    static TRIGGERS: RefCell<HashMap<Address, ArcTrigger>> = RefCell::default();
    static IS_FLUSH_DUE: Cell<bool> = const { Cell::new(false) };
}

fn value(address: Address) -> Value {
    TRIGGERS.with_borrow_mut(|triggers| triggers.entry(address).or_default().clone()).track();
    MIRROR.with_borrow(|mirror| mirror.shown(address))
}

pub fn number(address: impl Into<Address>) -> f32 {
    value(address.into()).number() as f32
}

pub fn is_on(address: Address) -> bool {
    value(address).is_on()
}

pub fn text(address: impl Into<Address>) -> String {
    value(address.into()).text().to_owned()
}

pub fn items<T: DeserializeOwned>(address: impl Into<Address>) -> Vec<T> {
    value(address.into()).items()
}

/// An id, which a 32-bit float could not hold.
pub(super) fn id(address: impl Into<Address>) -> u32 {
    value(address.into()).number() as u32
}

/// What a control does when it is used: unless MIDI learn takes the touch, it is [`put`].
pub fn set(address: impl Into<Address>, value: impl Into<Value>) {
    let address = address.into();
    if is_live() && !learn::holds_back(address) {
        put(address, value);
    }
}

/// Draws a change at once, and sends it with any others made in the same moment.
pub fn put(address: Address, value: impl Into<Value>) {
    if is_live() && untrack(|| rights::check_set(address)).inspect_err(refusals::show).is_ok() {
        MIRROR.with_borrow_mut(|mirror| mirror.set(address, value.into()));
        redraw([address]);
        flush_soon();
    }
}

pub fn preview(address: Address, value: f32) {
    MIRROR.with_borrow_mut(|mirror| mirror.preview(address, value.into()));
    redraw([address]);
}

pub fn hold(address: Address) {
    learn::takes(address);
    MIRROR.with_borrow_mut(|mirror| mirror.hold(address));
    presence::announce(address, true);
}

pub fn release(address: Address) {
    presence::announce(address, false);
    redraw(MIRROR.with_borrow_mut(|mirror| mirror.release(address)));
}

/// Changes when another show is opened, in which every id means something else.
pub fn show_serial() -> u32 {
    id(Param::ShowSerial)
}

pub fn is_recording() -> bool {
    !text(Param::RecordTake).is_empty()
}

pub(super) fn hear(address: Address, value: Value) {
    if address.param == Param::ShowSerial {
        // What was meant for the show before is dropped here, or refused if it is already on its way.
        disconnect();
        drop(request_after(Vec::new(), Command::ShowPin { serial: value.number() as i32 }));
    }
    if MIRROR.with_borrow_mut(|mirror| mirror.hear(address, value)) {
        redraw([address]);
    }
}

pub(super) fn disconnect() {
    redraw(MIRROR.with_borrow_mut(Mirror::disconnect));
}

/// Sends the unsent changes, with a ping whose answer comes after all their echoes.
pub(super) fn flush() {
    let Some((batch, changes)) = MIRROR.with_borrow_mut(Mirror::take_batch) else { return };
    let packets = changes.into_iter().map(|(address, value)| Request::Set(address, value).encode());
    let confirmed = request_after(packets.collect(), Command::Ping {});
    spawn_local(async move {
        if confirmed.await.is_ok() {
            redraw(MIRROR.with_borrow_mut(|mirror| mirror.confirm(batch)));
            flush_soon();
        }
    });
}

fn flush_soon() {
    if !IS_FLUSH_DUE.replace(true) {
        let flush_if_room = || {
            IS_FLUSH_DUE.set(false);
            if MIRROR.with_borrow(Mirror::has_room) {
                flush();
            }
        };
        set_timeout(flush_if_room, Duration::ZERO);
    }
}

fn redraw(addresses: impl IntoIterator<Item = Address>) {
    for address in addresses {
        TRIGGERS.with_borrow(|triggers| triggers.get(&address).cloned()).inspect(|trigger| trigger.notify());
    }
}
