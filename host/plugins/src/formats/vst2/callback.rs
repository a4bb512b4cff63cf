//! Answers a VST2 plug-in's questions. A process has instances of one plug-in only, all set up
//! alike, so the answers need not know who is asking.

use std::{
    cell::Cell,
    ffi::{CStr, c_void},
    sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
};

use foldback_engine::LONGEST_BLOCK;

use super::abi::{Effect, Time, question};
use crate::formats::Transport;

pub static RATE: AtomicU32 = AtomicU32::new(48_000);
pub static IS_OFFLINE: AtomicBool = AtomicBool::new(false);
pub static WANTS_MIDI: AtomicBool = AtomicBool::new(false);
pub static DISPLAY_CHANGED: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// Set on the audio thread alone.
    pub static TRANSPORT: Cell<Option<Transport>> = const { Cell::new(None) };
    /// A plug-in is given its address, and may read it until it asks again.
    static TIME: Cell<Time> = Cell::default();
}

/// # Safety
///
/// `pointer` must be what the interface says for the question.
pub unsafe extern "C" fn answer(
    _effect: *mut Effect,
    asked: i32,
    _index: i32,
    _value: isize,
    pointer: *mut c_void,
    _number: f32,
) -> isize {
    match asked {
        question::VERSION => 2400,
        question::WANT_MIDI => note(&WANTS_MIDI),
        question::DISPLAY_CHANGED => note(&DISPLAY_CHANGED),
        // The ports and the latency are watched in any case, since not every plug-in tells.
        question::PORTS_CHANGED => 1,
        question::TIME => time(),
        question::RATE => RATE.load(Relaxed) as isize,
        question::BLOCK => LONGEST_BLOCK as isize,
        question::THREAD => match (TRANSPORT.get(), IS_OFFLINE.load(Relaxed)) {
            (None, _) => 1,
            (_, false) => 2,
            (_, true) => 4,
        },
        question::VENDOR | question::PRODUCT if !pointer.is_null() => {
            // SAFETY: it has room for 64 bytes.
            unsafe { pointer.cast::<[u8; 9]>().write(*b"Foldback\0") };
            1
        }
        question::CAN_DO if !pointer.is_null() => {
            // SAFETY: it is a string that ends in NUL.
            let ability = unsafe { CStr::from_ptr(pointer.cast()) };
            [
                c"sendVstEvents",
                c"sendVstMidiEvent",
                c"sendVstTimeInfo",
                c"acceptIOChanges",
                c"startStopProcess",
            ]
            .contains(&ability)
            .into()
        }
        _ => 0,
    }
}

fn note(wish: &AtomicBool) -> isize {
    wish.store(true, Relaxed);
    1
}

fn time() -> isize {
    let transport = TRANSPORT.get().unwrap_or(Transport::START);
    TIME.set(Time {
        frames: transport.frames as f64,
        rate: RATE.load(Relaxed).into(),
        beats: transport.beats,
        tempo: transport.tempo,
        bar_start: transport.bar_start(),
        signature: [transport.signature.beats.into(), transport.signature.unit.into()],
        flags: Time::FLAGS,
        ..Time::default()
    });
    TIME.with(|time| time.as_ptr() as isize)
}
