//! A VST2 plug-in's main thread.

use std::{
    ffi::{CString, c_void},
    ptr,
    sync::{Arc, Mutex, atomic::Ordering::Relaxed},
};

use foldback_protocol::limits::PLUGIN_PARAMS;

use super::{
    abi::{Entry, Order, Properties, flag},
    callback,
    effect::Effect,
    renderer::Vst2Renderer,
    spare::{Findings, Spare},
};
use crate::{
    Setup,
    formats::{Outcome, PROGRAMS, Parameter, Plugin, Ports, Renderer, Wishes, text},
};

pub struct Vst2Plugin {
    effect: Arc<Effect>,
    /// Held by each block, and by a change of program or state, which few plug-ins can take during one.
    turn: Arc<Mutex<()>>,
    spare: Spare,
    defaults: Vec<f64>,
    findings: Option<Findings>,
    /// Inputs, outputs and latency while it is active.
    shape: Option<[i32; 3]>,
}

impl Vst2Plugin {
    pub fn new(entry: Entry, is_wary: bool) -> Outcome<Self> {
        let effect = Arc::new(Effect::open(entry)?);
        let defaults: Vec<_> = (0..PLUGIN_PARAMS as u32).map_while(|id| effect.get(id)).collect();
        let spare = Spare::new((!is_wary).then_some(entry));
        Ok(Self { effect, turn: Arc::default(), spare, defaults, findings: None, shape: None })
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
        let findings =
            self.findings.get_or_insert_with(|| self.spare.examine(&self.effect, self.defaults.len() as u32));
        let describe = |(index, &default): (usize, &f64)| {
            let (effect, id, index) = (&self.effect, index as u32, index as i32);
            let properties = effect.properties(index);
            let names = [effect.ask(Order::ParameterName, index), text::from_bytes(&properties.name)];
            let steps = match properties.flags {
                flags if flags & Properties::IS_SWITCH != 0 => 2,
                flags if flags & Properties::IS_WHOLE != 0 => {
                    properties.max.abs_diff(properties.min).saturating_add(1)
                }
                _ => findings.lists.get(&id).copied().unwrap_or(0),
            };
            Parameter {
                id,
                // The first is often cut short.
                name: names.into_iter().max_by_key(String::len).unwrap_or_default(),
                unit: effect.ask(Order::ParameterUnit, index),
                steps,
                is_list: findings.lists.contains_key(&id),
                is_read_only: findings.meters.contains(&id),
                default,
            }
        };
        self.defaults.iter().enumerate().map(describe).collect()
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
        self.spare.text_if(id, value)
    }

    fn parse(&mut self, id: u32, text: &str) -> Option<f64> {
        let text = CString::new(text).ok()?;
        self.spare
            .with(|spare| (spare.say(Order::SetFromText, id as i32, &text) != 0).then(|| spare.get(id))?)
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
        // Only a change of ports needs it to stop.
        let now = self.current_shape();
        let restart = self.shape.is_some_and(|shape| shape[..2] != now[..2]);
        let has_other_latency =
            self.shape.as_mut().is_some_and(|[.., latency]| std::mem::replace(latency, now[2]) != now[2]);
        Wishes { restart, describe: has_changed || has_other_latency, save: has_changed, changes: Vec::new() }
    }
}
