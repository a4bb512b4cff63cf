//! What a VST3 controller can ask of its host. Each wish is noted, and seen to on the main thread.

use std::sync::{
    Mutex, PoisonError,
    atomic::{AtomicBool, AtomicI32, Ordering::Relaxed},
};

use vst3::{
    Class,
    Steinberg::{
        FIDString, TBool,
        Vst::{IComponentHandler, IComponentHandler2, IComponentHandler2Trait, IComponentHandlerTrait},
        kNotImplemented, kResultOk, tresult,
    },
};

use crate::formats::Change;

#[derive(Default)]
pub struct Handler {
    edits: Mutex<Vec<Change>>,
    pub restart_flags: AtomicI32,
    pub is_dirty: AtomicBool,
}

impl Handler {
    /// The changes that the controller has made, which its processor learns only from the host.
    pub fn take_edits(&self) -> Vec<Change> {
        std::mem::take(&mut self.edits.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Class for Handler {
    type Interfaces = (IComponentHandler, IComponentHandler2);
}

impl IComponentHandlerTrait for Handler {
    unsafe fn beginEdit(&self, _id: u32) -> tresult {
        kResultOk
    }

    unsafe fn performEdit(&self, id: u32, value: f64) -> tresult {
        self.edits.lock().unwrap_or_else(PoisonError::into_inner).push((id, value));
        kResultOk
    }

    unsafe fn endEdit(&self, _id: u32) -> tresult {
        kResultOk
    }

    unsafe fn restartComponent(&self, flags: i32) -> tresult {
        self.restart_flags.fetch_or(flags, Relaxed);
        kResultOk
    }
}

impl IComponentHandler2Trait for Handler {
    unsafe fn setDirty(&self, is_dirty: TBool) -> tresult {
        self.is_dirty.fetch_or(is_dirty != 0, Relaxed);
        kResultOk
    }

    unsafe fn requestOpenEditor(&self, _name: FIDString) -> tresult {
        kNotImplemented
    }

    unsafe fn startGroupEdit(&self) -> tresult {
        kResultOk
    }

    unsafe fn finishGroupEdit(&self) -> tresult {
        kResultOk
    }
}
