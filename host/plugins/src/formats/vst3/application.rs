//! The host as a VST3 plug-in sees it, and the messages in which its two halves talk to each other.
//!
//! Each method trusts its pointers to be what the interface says. That is the reason for every
//! `unsafe` block here.

use std::{
    collections::HashMap,
    ffi::{CStr, CString, c_void},
    slice,
    sync::{Mutex, MutexGuard, PoisonError},
};

use vst3::{
    Class, ComPtr, ComWrapper, Interface,
    Steinberg::{
        FIDString, TUID,
        Vst::{
            IAttributeList, IAttributeList_::AttrID, IAttributeListTrait, IHostApplication,
            IHostApplicationTrait, IMessage, IMessageTrait, String128, TChar,
        },
        kNoInterface, kResultFalse, kResultOk, tresult,
    },
};

use super::{pointer_to, put};
use crate::formats::text;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Application;

impl Class for Application {
    type Interfaces = (IHostApplication,);
}

impl IHostApplicationTrait for Application {
    unsafe fn getName(&self, name: *mut String128) -> tresult {
        // SAFETY: it is a place for a name.
        unsafe { put(name, text::to_utf16("Foldback")) }
    }

    unsafe fn createInstance(
        &self,
        class: *mut TUID,
        _interface: *mut TUID,
        object: *mut *mut c_void,
    ) -> tresult {
        let attributes = || pointer_to::<_, IAttributeList>(&ComWrapper::new(Attributes::default()));
        // SAFETY: an id is 16 bytes long.
        let made = match unsafe { class.cast::<[u8; 16]>().read() } {
            IMessage::IID => {
                let message = ComWrapper::new(Message { id: Mutex::default(), attributes: attributes() });
                pointer_to::<_, IMessage>(&message).into_raw().cast()
            }
            IAttributeList::IID => attributes().into_raw().cast(),
            _ => return kNoInterface,
        };
        // SAFETY: it is a place for an object, whose reference the plug-in now owns.
        unsafe { put(object, made) }
    }
}

struct Message {
    id: Mutex<CString>,
    attributes: ComPtr<IAttributeList>,
}

impl Class for Message {
    type Interfaces = (IMessage,);
}

impl IMessageTrait for Message {
    unsafe fn getMessageID(&self) -> FIDString {
        lock(&self.id).as_ptr()
    }

    unsafe fn setMessageID(&self, id: FIDString) {
        // SAFETY: it is null or a string.
        *lock(&self.id) = unsafe { owned(id) };
    }

    /// The message keeps the reference.
    unsafe fn getAttributes(&self) -> *mut IAttributeList {
        self.attributes.as_ptr()
    }
}

/// # Safety
///
/// `text` must be null, or end in NUL.
unsafe fn owned(text: FIDString) -> CString {
    // SAFETY: the caller's promise.
    if text.is_null() { CString::default() } else { unsafe { CStr::from_ptr(text) }.to_owned() }
}

enum Attribute {
    Integer(i64),
    Float(f64),
    Text(Vec<TChar>),
    Bytes(Vec<u8>),
}

#[derive(Default)]
struct Attributes(Mutex<HashMap<CString, Attribute>>);

impl Class for Attributes {
    type Interfaces = (IAttributeList,);
}

impl Attributes {
    /// # Safety
    ///
    /// `id` must be null, or end in NUL.
    unsafe fn set(&self, id: AttrID, attribute: Attribute) -> tresult {
        // SAFETY: the caller's promise.
        lock(&self.0).insert(unsafe { owned(id) }, attribute);
        kResultOk
    }

    /// # Safety
    ///
    /// `id` must be null, or end in NUL.
    unsafe fn get(&self, id: AttrID, deliver: impl FnOnce(&Attribute) -> Option<tresult>) -> tresult {
        // SAFETY: the caller's promise.
        lock(&self.0).get(&unsafe { owned(id) }).and_then(deliver).unwrap_or(kResultFalse)
    }
}

impl IAttributeListTrait for Attributes {
    unsafe fn setInt(&self, id: AttrID, value: i64) -> tresult {
        // SAFETY: the id is a string.
        unsafe { self.set(id, Attribute::Integer(value)) }
    }

    unsafe fn getInt(&self, id: AttrID, value: *mut i64) -> tresult {
        // SAFETY: the id is a string, and there is a place for the value.
        unsafe {
            self.get(
                id,
                |found| if let Attribute::Integer(found) = found { Some(put(value, *found)) } else { None },
            )
        }
    }

    unsafe fn setFloat(&self, id: AttrID, value: f64) -> tresult {
        // SAFETY: the id is a string.
        unsafe { self.set(id, Attribute::Float(value)) }
    }

    unsafe fn getFloat(&self, id: AttrID, value: *mut f64) -> tresult {
        // SAFETY: the id is a string, and there is a place for the value.
        unsafe {
            self.get(
                id,
                |found| if let Attribute::Float(found) = found { Some(put(value, *found)) } else { None },
            )
        }
    }

    unsafe fn setString(&self, id: AttrID, text: *const TChar) -> tresult {
        // SAFETY: both end in NUL, and nothing past that is read.
        unsafe {
            let units =
                (0..).map_while(|index| text.wrapping_add(index).as_ref().copied().filter(|unit| *unit != 0));
            self.set(id, Attribute::Text(units.collect()))
        }
    }

    unsafe fn getString(&self, id: AttrID, text: *mut TChar, bytes: u32) -> tresult {
        // SAFETY: the id is a string, and no more than `bytes` are written.
        unsafe {
            self.get(id, |found| {
                let Attribute::Text(found) = found else { return None };
                let length = found.len().min((bytes as usize / 2).checked_sub(1)?);
                text.copy_from_nonoverlapping(found.as_ptr(), length);
                Some(put(text.add(length), 0))
            })
        }
    }

    unsafe fn setBinary(&self, id: AttrID, data: *const c_void, bytes: u32) -> tresult {
        // SAFETY: the id is a string, and any data is as long as is said.
        unsafe {
            let data =
                if data.is_null() { &[] } else { slice::from_raw_parts(data.cast::<u8>(), bytes as usize) };
            self.set(id, Attribute::Bytes(data.to_vec()))
        }
    }

    unsafe fn getBinary(&self, id: AttrID, data: *mut *const c_void, bytes: *mut u32) -> tresult {
        // SAFETY: the id is a string, and there are places for both. The list keeps the data.
        unsafe {
            self.get(id, |found| {
                let Attribute::Bytes(found) = found else { return None };
                put(data, found.as_ptr().cast());
                Some(put(bytes, found.len() as u32))
            })
        }
    }
}
