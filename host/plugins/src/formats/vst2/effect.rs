//! One open VST2 instance, and the calls that can be made to it.

use std::{
    ffi::{CStr, c_void},
    ptr::{self, NonNull},
    sync::atomic::Ordering::Relaxed,
};

use foldback_engine::LONGEST_BLOCK;

use super::{
    abi::{self, Entry, Order, Properties, flag},
    callback,
};
use crate::formats::{Buffers, Outcome, Ports, Span, text};

pub struct Effect(NonNull<abi::Effect>);

// SAFETY: the interface has its host call one instance from both the main and the audio thread.
unsafe impl Send for Effect {}
// SAFETY: as above.
unsafe impl Sync for Effect {}

impl Effect {
    pub fn open(entry: Entry) -> Outcome<Self> {
        // SAFETY: the entry takes a callback, and gives an instance or null.
        let pointer = NonNull::new(unsafe { entry(callback::answer) }).ok_or("could not be created")?;
        // SAFETY: whatever it gave begins with a number.
        if unsafe { pointer.cast::<i32>().read() } != abi::MAGIC {
            return Err("is not a VST2 plug-in".to_owned());
        }
        let effect = Self(pointer);
        effect.tell(Order::Open, 0, 0);
        Ok(effect)
    }

    /// A copy, since the plug-in changes them as it runs.
    pub fn fields(&self) -> abi::Effect {
        // SAFETY: the instance is open, and any bits are valid in each field.
        unsafe { self.0.read_volatile() }
    }

    /// # Safety
    ///
    /// `pointer` must be what the interface says for the order.
    pub unsafe fn dispatch(
        &self,
        order: Order,
        index: i32,
        value: isize,
        pointer: *mut c_void,
        number: f32,
    ) -> isize {
        // SAFETY: the instance is open, and the caller answers for the pointer.
        self.fields().dispatch.map_or(0, |dispatch| unsafe {
            dispatch(self.0.as_ptr(), order as i32, index, value, pointer, number)
        })
    }

    /// For an order with no pointer.
    pub fn tell(&self, order: Order, index: i32, value: isize) -> isize {
        // SAFETY: null stands for no pointer.
        unsafe { self.dispatch(order, index, value, ptr::null_mut(), 0.0) }
    }

    /// For an order that reads a string.
    pub fn say(&self, order: Order, index: i32, words: &CStr) -> isize {
        // SAFETY: the string ends in NUL, and is only read.
        unsafe { self.dispatch(order, index, 0, words.as_ptr().cast_mut().cast(), 0.0) }
    }

    /// For an order that writes a string. Few plug-ins keep to the 8 bytes that some of them allow.
    pub fn ask(&self, order: Order, index: i32) -> String {
        let mut bytes = [0; 1024];
        // SAFETY: the buffer is far longer than any such string.
        unsafe { self.dispatch(order, index, 0, bytes.as_mut_ptr().cast(), 0.0) };
        text::from_bytes(&bytes)
    }

    pub fn properties(&self, index: i32) -> Properties {
        let mut properties = Properties::EMPTY;
        // SAFETY: this order fills in that structure.
        let has_them =
            unsafe { self.dispatch(Order::ParameterProperties, index, 0, (&raw mut properties).cast(), 0.0) }
                == 1;
        if has_them { properties } else { Properties::EMPTY }
    }

    /// `None` if there is no such parameter.
    pub fn get(&self, id: u32) -> Option<f64> {
        let fields = self.fields();
        let get = fields.get_parameter.filter(|_| i64::from(id) < fields.parameters.into())?;
        // SAFETY: the instance is open, and has that parameter.
        Some(unsafe { get(self.0.as_ptr(), id as i32) }.into())
    }

    pub fn set(&self, id: u32, value: f64) {
        let fields = self.fields();
        if let Some(set) = fields.set_parameter.filter(|_| i64::from(id) < fields.parameters.into()) {
            // SAFETY: the instance is open, and has that parameter.
            unsafe { set(self.0.as_ptr(), id as i32, value as f32) };
        }
    }

    /// VST2 has one port each way. Inputs beyond the number of outputs are taken for a side-chain,
    /// as that is where plug-ins put one.
    pub fn ports(&self) -> Ports {
        let fields = self.fields();
        let (inputs, outputs) = (fields.inputs.max(0) as usize, fields.outputs.max(0) as usize);
        let main = inputs.min(if outputs == 0 { 2 } else { outputs });
        Ports {
            inputs: vec![inputs],
            outputs: vec![outputs],
            input: Span::new(0, 0, main),
            sidechain: Span::new(0, main, inputs - main),
            output: Span::new(0, 0, outputs),
            is_wide: fields.flags & flag::CAN_BE_WIDE != 0 && fields.process_wide.is_some(),
            takes_midi: fields.flags & flag::IS_INSTRUMENT != 0
                || callback::WANTS_MIDI.load(Relaxed)
                || self.say(Order::CanDo, 0, c"receiveVstMidiEvent") == 1,
        }
    }

    pub fn activate(&self, is_wide: bool) {
        // SAFETY: this order takes only a number.
        unsafe { self.dispatch(Order::SetRate, 0, 0, ptr::null_mut(), callback::RATE.load(Relaxed) as f32) };
        self.tell(Order::SetBlock, 0, LONGEST_BLOCK as isize);
        self.tell(Order::SetPrecision, 0, is_wide.into());
        self.tell(Order::SetActive, 0, 1);
    }

    /// `buffers` are for `ports`. If the plug-in's have changed since, nothing is done.
    pub fn process(&self, ports: &Ports, buffers: &mut Buffers, frames: usize) {
        let (fields, input, output) = (self.fields(), &mut buffers.inputs[0], &mut buffers.outputs[0]);
        let fits = fields.inputs <= input.channels() as i32 && fields.outputs <= output.channels() as i32;
        let process =
            if ports.is_wide { fields.process_wide } else { fields.process_narrow.or(fields.process_adding) };
        if let Some(process) = process.filter(|_| fits) {
            // SAFETY: there is a buffer of the right width for every channel, at least `frames` long.
            unsafe {
                process(
                    self.0.as_ptr(),
                    input.pointers(),
                    output.pointers(),
                    frames.min(LONGEST_BLOCK) as i32,
                )
            };
        }
    }
}

impl Drop for Effect {
    fn drop(&mut self) {
        self.tell(Order::Close, 0, 0);
    }
}
