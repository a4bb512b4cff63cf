//! A VST2 plug-in's main thread.

use std::{
    ffi::{CString, c_void},
    ptr,
    sync::{Arc, Mutex, atomic::Ordering::Relaxed},
};

use foldback_engine::LONGEST_BLOCK;
use foldback_protocol::limits::PLUGIN_PARAMS;

use super::{
    abi::{Entry, Order, Properties, flag},
    callback,
    effect::Effect,
    renderer::Vst2Renderer,
};
use crate::{
    Setup,
    formats::{Buffers, Outcome, PROGRAMS, Parameter, Plugin, Ports, Renderer, Wishes, text},
};

pub struct Vst2Plugin {
    entry: Entry,
    effect: Arc<Effect>,
    /// Held by each block, and by a change of program or state, which few plug-ins can take during one.
    turn: Arc<Mutex<()>>,
    /// An instance that nobody hears. VST2 can only speak of the values that it has.
    spare: Option<Effect>,
    defaults: Vec<f64>,
    meters: Option<Vec<u32>>,
    /// Inputs, outputs and latency while it is active.
    shape: Option<[i32; 3]>,
}

impl Vst2Plugin {
    pub fn new(entry: Entry) -> Outcome<Self> {
        let effect = Arc::new(Effect::open(entry)?);
        let defaults = (0..PLUGIN_PARAMS as u32).map_while(|id| effect.get(id)).collect();
        Ok(Self { entry, effect, turn: Arc::default(), spare: None, defaults, meters: None, shape: None })
    }

    fn with_spare<T>(&mut self, work: impl FnOnce(&Effect) -> Option<T>) -> Option<T> {
        let had_changed = callback::DISPLAY_CHANGED.load(Relaxed);
        if self.spare.is_none() {
            self.spare = Effect::open(self.entry).ok();
        }
        let result = self.spare.as_ref().and_then(work);
        callback::DISPLAY_CHANGED.store(had_changed, Relaxed);
        result
    }

    /// VST2 has no flag for a meter. It is a parameter that cannot be automated, where others can,
    /// and that does not keep what it is set to.
    fn find_meters(&mut self) -> Vec<u32> {
        let ids = 0..self.defaults.len() as u32;
        let mut suspects: Vec<u32> =
            ids.filter(|&id| self.effect.tell(Order::CanAutomate, id as i32, 0) == 0).collect();
        if suspects.is_empty() || suspects.len() == self.defaults.len() {
            return Vec::new();
        }
        let probed = self.with_spare(|spare| {
            let ports = spare.ports();
            let mut buffers = Buffers::new(&ports);
            spare.activate(ports.is_wide);
            let [low, high] = [0.0, 1.0].map(|value| {
                suspects.iter().for_each(|&id| spare.set(id, value));
                spare.process(&ports, &mut buffers, LONGEST_BLOCK);
                suspects.iter().map(|&id| spare.get(id).unwrap_or(value)).collect::<Vec<_>>()
            });
            spare.tell(Order::SetActive, 0, 0);
            let mut follows = low.into_iter().zip(high).map(|(low, high)| low < 0.01 && high > 0.99);
            suspects.retain(|_| follows.next() == Some(false));
            Some(suspects)
        });
        probed.unwrap_or_default()
    }

    fn current_shape(&self) -> [i32; 3] {
        let fields = self.effect.fields();
        [fields.inputs, fields.outputs, fields.latency]
    }

    fn has_chunks(&self) -> bool {
        self.effect.fields().flags & flag::HAS_CHUNKS != 0
    }
}

impl Plugin for Vst2Plugin {
    fn parameters(&mut self) -> Vec<Parameter> {
        let meters = self.meters.take().unwrap_or_else(|| self.find_meters());
        let describe = |(index, &default): (usize, &f64)| {
            let (effect, id, index) = (&self.effect, index as u32, index as i32);
            let properties = effect.properties(index);
            let names = [effect.ask(Order::ParameterName, index), text::from_bytes(&properties.name)];
            let steps = match properties.flags {
                flags if flags & Properties::IS_SWITCH != 0 => 2,
                flags if flags & Properties::IS_WHOLE != 0 => {
                    properties.max.abs_diff(properties.min).saturating_add(1)
                }
                _ => 0,
            };
            Parameter {
                id,
                // The first is often cut short.
                name: names.into_iter().max_by_key(String::len).unwrap_or_default(),
                unit: effect.ask(Order::ParameterUnit, index),
                steps,
                is_list: false,
                is_read_only: meters.contains(&id),
                default,
            }
        };
        let parameters = self.defaults.iter().enumerate().map(describe).collect();
        self.meters = Some(meters);
        parameters
    }

    fn value(&mut self, id: u32) -> Option<f64> {
        self.effect.get(id)
    }

    fn set(&mut self, id: u32, value: f64) {
        self.effect.set(id, value);
    }

    fn text(&mut self, id: u32, _value: f64) -> Option<String> {
        Some(self.effect.ask(Order::ParameterText, id as i32))
    }

    fn text_if(&mut self, id: u32, value: f64) -> Option<String> {
        self.with_spare(|spare| {
            spare.set(id, value);
            Some(spare.ask(Order::ParameterText, id as i32))
        })
    }

    fn parse(&mut self, id: u32, text: &str) -> Option<f64> {
        let text = CString::new(text).ok()?;
        self.with_spare(|spare| {
            (spare.say(Order::SetFromText, id as i32, &text) != 0).then(|| spare.get(id))?
        })
    }

    /// Most plug-ins with no programs claim one.
    fn programs(&mut self) -> Vec<String> {
        let count = Some(self.effect.fields().programs).filter(|count| *count > 1).unwrap_or(0);
        (0..count).take(PROGRAMS).map(|index| self.effect.ask(Order::ProgramName, index)).collect()
    }

    fn program(&mut self) -> Option<usize> {
        usize::try_from(self.effect.tell(Order::GetProgram, 0, 0)).ok()
    }

    fn choose_program(&mut self, index: usize) {
        if index < self.effect.fields().programs.max(0) as usize {
            let _turn = self.turn.lock();
            self.effect.tell(Order::BeginProgram, 0, 0);
            self.effect.tell(Order::SetProgram, 0, index as isize);
            self.effect.tell(Order::EndProgram, 0, 0);
        }
    }

    /// The program as four little-endian bytes, and then the chunk of its whole bank, if it has one.
    fn save(&mut self) -> Option<Vec<u8>> {
        let mut state = (self.program().unwrap_or(0) as u32).to_le_bytes().to_vec();
        if self.has_chunks() {
            let mut chunk: *mut c_void = ptr::null_mut();
            // SAFETY: this order stores the address of as many bytes as it returns, which stay until the next.
            unsafe {
                let length = self.effect.dispatch(Order::GetChunk, 0, 0, (&raw mut chunk).cast(), 0.0);
                if length > 0 && !chunk.is_null() {
                    state.extend(std::slice::from_raw_parts(chunk.cast::<u8>(), length as usize));
                }
            }
        }
        Some(state)
    }

    fn load(&mut self, state: &[u8]) -> bool {
        let Some((program, chunk)) = state.split_first_chunk() else { return false };
        if chunk.is_empty() {
            self.choose_program(u32::from_le_bytes(*program) as usize);
        } else if self.has_chunks() {
            let (mut chunk, _turn) = (chunk.to_vec(), self.turn.lock());
            // SAFETY: the chunk is as long as is said. What this returns means nothing in practice.
            unsafe {
                self.effect.dispatch(Order::SetChunk, 0, chunk.len() as isize, chunk.as_mut_ptr().cast(), 0.0)
            };
        }
        chunk.is_empty() || self.has_chunks()
    }

    fn arrange(&mut self, setup: Setup) -> Ports {
        callback::RATE.store(setup.rate, Relaxed);
        callback::IS_OFFLINE.store(setup.is_offline, Relaxed);
        self.effect.ports()
    }

    fn activate(&mut self, _setup: Setup, ports: &Ports) -> Outcome<Box<dyn Renderer>> {
        self.effect.activate(ports.is_wide);
        self.shape = Some([ports.inputs[0] as i32, ports.outputs[0] as i32, self.effect.fields().latency]);
        Ok(Box::new(Vst2Renderer::new(Arc::clone(&self.effect), Arc::clone(&self.turn), ports.clone())))
    }

    fn deactivate(&mut self) {
        if self.shape.take().is_some() {
            self.effect.tell(Order::SetActive, 0, 0);
        }
    }

    fn latency(&mut self) -> u32 {
        self.shape.map_or(0, |[.., latency]| latency.max(0) as u32)
    }

    fn idle(&mut self) -> Wishes {
        let has_changed = callback::DISPLAY_CHANGED.swap(false, Relaxed);
        let restart = self.shape.is_some_and(|shape| shape != self.current_shape());
        Wishes { restart, describe: has_changed, save: has_changed, changes: Vec::new() }
    }
}
