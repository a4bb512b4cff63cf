//! A VST3 plug-in's main thread. Its processor and its controller may be two objects, which the
//! host keeps in step.
//!
//! Every call is made on the main thread, to objects that are initialised until this is dropped.

use std::{
    collections::{BTreeMap, HashSet},
    mem::zeroed,
    ptr,
    sync::{Arc, atomic::Ordering::Relaxed},
};

use foldback_engine::LONGEST_BLOCK;
use vst3::{
    ComPtr, ComWrapper,
    Steinberg::{
        IPluginBaseTrait, TUID,
        Vst::{ParameterInfo_::ParameterFlags_ as Flag, RestartFlags_ as Restart, *},
        kInvalidArgument, kResultOk,
    },
};

use super::{
    Vst3Module, arrangement,
    handler::Handler,
    pointer_to,
    renderer::{MidiMap, Outbox, Vst3Renderer},
    stream,
};
use crate::{
    Setup,
    formats::{Change, Outcome, PROGRAMS, Parameter, Plugin, Ports, Renderer, Wishes, text},
};

pub struct Vst3Plugin {
    /// The two ends between the halves, if there are two.
    connection: Option<[ComPtr<IConnectionPoint>; 2]>,
    controller: Option<ComPtr<IEditController>>,
    is_split: bool,
    processor: ComPtr<IAudioProcessor>,
    component: ComPtr<IComponent>,
    handler: ComWrapper<Handler>,
    outbox: Arc<Outbox>,
    /// The parameter that chooses the program, and its highest step.
    program: Option<(u32, i32)>,
    /// The value that the processor is known to have, for each parameter that a user can set.
    settable: BTreeMap<u32, f64>,
    /// Those that the controller would not take, and so cannot be asked about.
    refused: HashSet<u32>,
    unsent: Vec<Change>,
    /// While it is active.
    latency: Option<u32>,
}

impl Vst3Plugin {
    pub fn new(module: &Vst3Module, class: &TUID) -> Outcome<Self> {
        let component: ComPtr<IComponent> = module.instance(class).ok_or("could not be created")?;
        let (application, handler) = (module.application.as_ptr(), ComWrapper::new(Handler::default()));
        // SAFETY: the application and the handler outlive the objects that are given them.
        let mut plugin = unsafe {
            if component.initialize(application) != kResultOk {
                return Err("could not be initialised".to_owned());
            }
            let (mut controller, mut class) = (component.cast::<IEditController>(), TUID::default());
            let is_split =
                controller.is_none() && component.getControllerClassId(&raw mut class) == kResultOk;
            let mut connection = None;
            if is_split {
                controller = module
                    .instance::<IEditController>(&class)
                    .filter(|half| half.initialize(application) == kResultOk);
                let ends =
                    component.cast::<IConnectionPoint>().zip(controller.as_ref().and_then(ComPtr::cast));
                connection = ends.map(<[_; 2]>::from).inspect(|[one, other]| {
                    one.connect(other.as_ptr());
                    other.connect(one.as_ptr());
                });
            }
            controller
                .as_ref()
                .map(|half| half.setComponentHandler(pointer_to::<_, IComponentHandler>(&handler).as_ptr()));
            let processor = component.cast().ok_or("processes no audio")?;
            let (outbox, settable, refused, unsent) = Default::default();
            Self {
                connection,
                controller,
                is_split,
                processor,
                component,
                handler,
                outbox,
                program: None,
                settable,
                refused,
                unsent,
                latency: None,
            }
        };
        plugin.processor_state().inspect(|state| plugin.show_controller(state));
        plugin.parameters();
        Ok(plugin)
    }

    fn processor_state(&self) -> Option<Vec<u8>> {
        // SAFETY: the stream outlives the call.
        stream::collect(|stream| unsafe { self.component.getState(stream) })
    }

    /// Tells the controller what the processor holds, which then need not be told back.
    fn show_controller(&self, state: &[u8]) {
        if let Some(controller) = &self.controller {
            // SAFETY: the stream outlives the call.
            stream::offer(state, |stream| unsafe { controller.setComponentState(stream) });
        }
        self.handler.restart_flags.fetch_and(!Restart::kParamValuesChanged, Relaxed);
    }

    fn infos(&self) -> Vec<ParameterInfo> {
        let Some(controller) = &self.controller else { return Vec::new() };
        // SAFETY: zero is valid for the plain structure, which the call fills in.
        unsafe {
            let info = |index| {
                let mut info: ParameterInfo = zeroed();
                (controller.getParameterInfo(index, &raw mut info) == kResultOk).then_some(info)
            };
            (0..controller.getParameterCount()).filter_map(info).collect()
        }
    }

    fn midi_map(&self) -> MidiMap {
        let Some(mapping) = self.controller.as_ref().and_then(ComPtr::cast::<IMidiMapping>) else {
            return MidiMap::new();
        };
        let numbers = 0..=ControllerNumbers_::kCtrlProgramChange as u8;
        let assigned = |(channel, number): (u8, u8)| {
            let mut id = 0;
            // SAFETY: there is a place for the id.
            let result =
                unsafe { mapping.getMidiControllerAssignment(0, channel.into(), number.into(), &raw mut id) };
            (result == kResultOk).then_some(((channel, number), id))
        };
        (0..16)
            .flat_map(|channel| numbers.clone().map(move |number| (channel, number)))
            .filter_map(assigned)
            .collect()
    }

    fn current_latency(&self) -> u32 {
        // SAFETY: it takes nothing.
        unsafe { self.processor.getLatencySamples() }
    }
}

impl Plugin for Vst3Plugin {
    /// Those that only stand in for MIDI controllers are left out: there can be two thousand.
    fn parameters(&mut self) -> Vec<Parameter> {
        let (infos, for_midi) = (self.infos(), self.midi_map().into_values().collect::<HashSet<_>>());
        let program =
            infos.iter().find(|info| info.flags & Flag::kIsProgramChange != 0 && info.stepCount > 0);
        self.program = program.map(|info| (info.id, info.stepCount));
        let is_shown = |info: &&ParameterInfo| {
            info.flags & Flag::kIsHidden == 0
                && program.is_none_or(|program| program.id != info.id)
                && (info.flags & Flag::kCanAutomate != 0 || !for_midi.contains(&info.id))
        };
        let describe = |info: &ParameterInfo| Parameter {
            id: info.id,
            name: text::from_utf16(&info.title),
            unit: text::from_utf16(&info.units),
            steps: if info.stepCount > 0 { info.stepCount as u32 + 1 } else { 0 },
            is_list: info.flags & Flag::kIsList != 0,
            is_read_only: info.flags & Flag::kIsReadOnly != 0,
            default: info.defaultNormalizedValue,
        };
        let parameters: Vec<_> = infos.iter().filter(is_shown).map(describe).collect();
        let ids = parameters.iter().filter(|parameter| !parameter.is_read_only).map(|parameter| parameter.id);
        self.settable = ids
            .filter_map(|id| Some((id, self.settable.get(&id).copied().or_else(|| self.value(id))?)))
            .collect();
        parameters
    }

    fn value(&mut self, id: u32) -> Option<f64> {
        if self.refused.contains(&id) {
            return self.settable.get(&id).copied();
        }
        // SAFETY: it takes only a number.
        self.controller.as_ref().map(|controller| unsafe { controller.getParamNormalized(id) })
    }

    fn set(&mut self, id: u32, value: f64) {
        self.settable.entry(id).and_modify(|known| *known = value);
        // SAFETY: it takes only numbers.
        let result =
            self.controller.as_ref().map(|controller| unsafe { controller.setParamNormalized(id, value) });
        if result == Some(kInvalidArgument) && self.settable.contains_key(&id) {
            self.refused.insert(id);
        }
    }

    fn text_if(&mut self, id: u32, value: f64) -> Option<String> {
        let mut units = [0; 128];
        // SAFETY: there is a place for the string.
        let result = unsafe { self.controller.as_ref()?.getParamStringByValue(id, value, &raw mut units) };
        (result == kResultOk).then(|| text::from_utf16(&units))
    }

    fn parse(&mut self, id: u32, typed: &str) -> Option<f64> {
        let (mut units, mut value) = (text::to_utf16(typed), 0.0);
        // SAFETY: the string ends in NUL, and there is a place for the value.
        let result = unsafe {
            self.controller.as_ref()?.getParamValueByString(id, units.as_mut_ptr(), &raw mut value)
        };
        (result == kResultOk).then_some(value)
    }

    fn programs(&mut self) -> Vec<String> {
        let Some((id, last)) = self.program else { return Vec::new() };
        (0..=last)
            .take(PROGRAMS)
            .map(|step| self.text_if(id, f64::from(step) / f64::from(last)).unwrap_or_default())
            .collect()
    }

    fn program(&mut self) -> Option<usize> {
        let (id, last) = self.program?;
        Some((self.value(id)? * f64::from(last)).round() as usize)
    }

    fn choose_program(&mut self, index: usize) {
        if let Some((id, last)) = self.program {
            let value = (index as f64 / f64::from(last)).min(1.0);
            self.set(id, value);
            self.unsent.push((id, value));
        }
    }

    /// The length of the processor's state as four little-endian bytes, that state, and the controller's.
    fn save(&mut self) -> Option<Vec<u8>> {
        let state = self.processor_state()?;
        // SAFETY: the stream outlives the call.
        let own = self
            .controller
            .as_ref()
            .and_then(|controller| stream::collect(|stream| unsafe { controller.getState(stream) }));
        Some([&(state.len() as u32).to_le_bytes(), state.as_slice(), &own.unwrap_or_default()].concat())
    }

    fn load(&mut self, bytes: &[u8]) -> bool {
        let parts = bytes
            .split_first_chunk()
            .and_then(|(length, rest)| rest.split_at_checked(u32::from_le_bytes(*length) as usize));
        // SAFETY: the stream outlives the call.
        let taken = parts
            .filter(|(state, _)| stream::offer(state, |stream| unsafe { self.component.setState(stream) }));
        let Some((state, own)) = taken else { return false };
        self.show_controller(state);
        if let Some(controller) = self.controller.as_ref().filter(|_| !own.is_empty()) {
            // SAFETY: the stream outlives the call.
            stream::offer(own, |stream| unsafe { controller.setState(stream) });
        }
        self.settable.clear();
        self.refused.clear();
        self.parameters();
        true
    }

    fn arrange(&mut self, setup: Setup) -> Ports {
        arrangement::arrange(&self.component, &self.processor, setup)
    }

    fn activate(&mut self, setup: Setup, ports: &Ports) -> Outcome<Box<dyn Renderer>> {
        let mut process = ProcessSetup {
            processMode: if setup.is_offline { ProcessModes_::kOffline } else { ProcessModes_::kRealtime }
                as i32,
            symbolicSampleSize: if ports.is_wide {
                SymbolicSampleSizes_::kSample64
            } else {
                SymbolicSampleSizes_::kSample32
            } as i32,
            maxSamplesPerBlock: LONGEST_BLOCK as i32,
            sampleRate: setup.rate.into(),
        };
        // SAFETY: it is not active, and the setup outlives the call.
        unsafe {
            if self.processor.setupProcessing(&raw mut process) != kResultOk {
                return Err(format!("refused to run at {} Hz", setup.rate));
            } else if self.component.setActive(1) != kResultOk {
                return Err("could not be activated".to_owned());
            }
        }
        self.latency = Some(self.current_latency());
        self.outbox = Arc::new(Outbox::new(self.infos().iter().map(|info| info.id)));
        let buses = ports.inputs.len().max(ports.outputs.len());
        Ok(Box::new(Vst3Renderer::new(
            self.processor.clone(),
            process,
            buses,
            self.midi_map(),
            Arc::clone(&self.outbox),
        )))
    }

    fn deactivate(&mut self) {
        if self.latency.take().is_some() {
            // SAFETY: its renderer has stopped.
            unsafe { self.component.setActive(0) };
        }
    }

    fn latency(&mut self) -> u32 {
        self.latency.unwrap_or(0)
    }

    fn idle(&mut self) -> Wishes {
        for (id, value) in Arc::clone(&self.outbox).take() {
            self.set(id, value);
        }
        let flags = self.handler.restart_flags.swap(0, Relaxed);
        let mut changes = std::mem::take(&mut self.unsent);
        // After a change of program, the controller alone may know the new values.
        if flags & Restart::kParamValuesChanged != 0 {
            let settable = self.settable.clone();
            let moved = |(id, known)| self.value(id).filter(|value| *value != known).map(|value| (id, value));
            changes.extend(settable.into_iter().filter_map(moved));
        }
        changes.extend(self.handler.take_edits());
        changes
            .iter()
            .for_each(|&(id, value)| _ = self.settable.entry(id).and_modify(|known| *known = value));
        let restarts = Restart::kReloadComponent
            | Restart::kIoChanged
            | Restart::kLatencyChanged
            | Restart::kMidiCCAssignmentChanged;
        Wishes {
            restart: flags & restarts != 0,
            describe: flags & Restart::kParamTitlesChanged != 0,
            save: self.handler.is_dirty.swap(false, Relaxed),
            changes,
        }
    }
}

impl Drop for Vst3Plugin {
    fn drop(&mut self) {
        self.deactivate();
        // SAFETY: each is still alive, and is only released from here on.
        unsafe {
            if let Some([one, other]) = &self.connection {
                one.disconnect(other.as_ptr());
                other.disconnect(one.as_ptr());
            }
            if let Some(controller) = &self.controller {
                controller.setComponentHandler(ptr::null_mut());
                self.is_split.then(|| controller.terminate());
            }
            self.component.terminate();
        }
    }
}
