//! VST3, through the `vst3` bindings, in the order of its published call sequences.

#![allow(non_snake_case, reason = "the interfaces name the methods")]
#![allow(clippy::unnecessary_cast, reason = "the bindings' enums have other types on Windows")]

mod application;
mod arrangement;
mod handler;
mod plugin;
mod queues;
mod renderer;
mod stream;

use std::{
    ffi::c_void,
    mem::{ManuallyDrop, zeroed},
    path::Path,
    ptr,
};

use foldback_protocol::replies::PluginEntry;
use libloading::Library;
use vst3::{ComPtr, ComWrapper, Interface, Steinberg::*};

use self::application::Application;
use super::{Format, Module, Outcome, Plugin, load_library, text};
use crate::platform;

pub struct Vst3Module {
    factory: ManuallyDrop<ComPtr<IPluginFactory>>,
    application: ComPtr<FUnknown>,
    library: &'static Library,
}

impl Vst3Module {
    pub fn open(path: &Path) -> Outcome<Self> {
        let application: ComPtr<FUnknown> = pointer_to(&ComWrapper::new(Application));
        // SAFETY: this process is there to run the library. The format gives the function's type,
        // and has it return a reference that the caller owns.
        unsafe {
            let library = platform::enter_vst3(load_library(path)?, path).ok_or("refused to be loaded")?;
            let library = &*Box::leak(Box::new(library));
            let get = library.get::<unsafe extern "system" fn() -> *mut IPluginFactory>(b"GetPluginFactory");
            let factory = ComPtr::from_raw(get.map_err(|_| "is a library, but not a VST3 plug-in")?());
            let factory = factory.ok_or("has no plug-in factory")?;
            if let Some(factory) = factory.cast::<IPluginFactory3>() {
                factory.setHostContext(application.as_ptr());
            }
            Ok(Self { factory: ManuallyDrop::new(factory), application, library })
        }
    }

    /// Every class that processes audio.
    fn classes(&self) -> Vec<(TUID, PluginEntry)> {
        let (factory, mut classes) = (&*self.factory, Vec::new());
        // SAFETY: zero is valid for these plain structures, and each call fills in its own.
        unsafe {
            let mut maker: PFactoryInfo = zeroed();
            factory.getFactoryInfo(&raw mut maker);
            for index in 0..factory.countClasses() {
                let (mut class, mut more): (PClassInfo, PClassInfo2) = zeroed();
                if factory.getClassInfo(index, &raw mut class) != kResultOk
                    || text::from_chars(&class.category) != "Audio Module Class"
                {
                    continue;
                }
                factory.cast::<IPluginFactory2>().map(|factory| factory.getClassInfo2(index, &raw mut more));
                let vendor = text::from_chars(if more.vendor[0] == 0 { &maker.vendor } else { &more.vendor });
                let is_instrument = text::from_chars(&more.subCategories).contains("Instrument");
                let entry = Format::Vst3.entry(
                    &spell(class.cid),
                    text::from_chars(&class.name),
                    vendor,
                    is_instrument,
                );
                classes.push((class.cid, entry));
            }
        }
        classes
    }

    fn instance<I: Interface>(&self, class: &TUID) -> Option<ComPtr<I>> {
        let mut object: *mut c_void = ptr::null_mut();
        // SAFETY: both ids are 16 bytes long, and on success it stores a reference that the caller owns.
        unsafe {
            let result = self.factory.createInstance(class.as_ptr(), I::IID.as_ptr().cast(), &raw mut object);
            (result == kResultOk).then(|| ComPtr::from_raw(object.cast()))?
        }
    }
}

impl Module for Vst3Module {
    fn list(&self) -> Outcome<Vec<PluginEntry>> {
        Ok(self.classes().into_iter().map(|(_, entry)| entry).collect())
    }

    fn create(&self, id: &str) -> Outcome<Box<dyn Plugin>> {
        let (class, _) = self
            .classes()
            .into_iter()
            .find(|(class, _)| spell(*class) == id)
            .ok_or("is no longer in its file")?;
        Ok(Box::new(plugin::Vst3Plugin::new(self, &class)?))
    }
}

impl Drop for Vst3Module {
    fn drop(&mut self) {
        // SAFETY: the factory is not used again, and the format gives the function's type.
        unsafe {
            ManuallyDrop::drop(&mut self.factory);
            let _ =
                self.library.get::<unsafe extern "C" fn() -> bool>(platform::VST3_EXIT).map(|exit| exit());
        }
    }
}

/// A class's id, spelled the same on every system. Windows stores its first three fields backwards.
fn spell(class: TUID) -> String {
    let mut bytes = class.map(|byte| byte.to_ne_bytes()[0]);
    if cfg!(windows) {
        [0..4, 4..6, 6..8].into_iter().for_each(|field| bytes[field].reverse());
    }
    format!("{:032X}", u128::from_be_bytes(bytes))
}

/// One of the host's own objects, as a plug-in sees it.
fn pointer_to<C: vst3::Class, I: Interface>(object: &ComWrapper<C>) -> ComPtr<I> {
    object.to_com_ptr().expect("the class has that interface")
}

/// Stores a result where a plug-in asked for it, if it did.
///
/// # Safety
///
/// `place` must be null, or valid for writing.
unsafe fn put<T>(place: *mut T, value: T) -> tresult {
    if !place.is_null() {
        // SAFETY: the caller's promise.
        unsafe { place.write(value) };
    }
    kResultOk
}
