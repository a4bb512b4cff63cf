//! A CLAP plug-in's main thread.

use std::{
    collections::HashMap,
    ffi::{CStr, CString},
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

use clack_extensions::{
    audio_ports::{AudioPortFlags, AudioPortInfoBuffer, PluginAudioPorts},
    latency::PluginLatency,
    note_ports::{NoteDialects, NotePortInfoBuffer, PluginNotePorts},
    params::{ParamInfoBuffer, ParamInfoFlags, PluginParams},
    preset_discovery::prelude::{Location, PluginPresetLoad},
    render::{PluginRender, RenderMode},
    state::PluginState,
};
use clack_host::{
    extensions::{Extension, PluginExtensionSide},
    prelude::*,
};
use foldback_engine::LONGEST_BLOCK;

use super::{
    handlers::{Handlers, MainThread, Shared},
    presets::{self, Preset},
    renderer::{ClapRenderer, Range},
};
use crate::{
    Setup,
    formats::{Outcome, Parameter, Plugin, Ports, Renderer, Wishes, text},
};

pub struct ClapPlugin {
    instance: PluginInstance<Handlers>,
    params: Option<PluginParams>,
    ranges: HashMap<u32, Range>,
    presets: Vec<Preset>,
    preset: Option<usize>,
    /// As it was when the plug-in was activated.
    latency: u32,
}

impl ClapPlugin {
    pub fn new(entry: &PluginEntry, id: &CStr, host: &HostInfo) -> Outcome<Self> {
        let instance =
            PluginInstance::<Handlers>::new(|()| Shared::new(), |shared| MainThread(shared), entry, id, host)
                .map_err(|error| format!("could not be created: {error}"))?;
        let params = instance.plugin_shared_handle().get_extension();
        let mut plugin =
            Self { instance, params, ranges: HashMap::new(), presets: Vec::new(), preset: None, latency: 0 };
        if plugin.extension::<PluginPresetLoad>().is_some() {
            plugin.presets = presets::built_in(entry, id, host);
        }
        plugin.parameters();
        Ok(plugin)
    }

    fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> Option<E> {
        self.instance.plugin_shared_handle().get_extension()
    }

    fn take(&self, wish: impl Fn(&Shared) -> &AtomicBool) -> bool {
        self.instance.access_shared_handler(|shared| wish(shared).swap(false, Relaxed))
    }

    fn param(&self, id: u32) -> Option<(PluginParams, ClapId, Range)> {
        Some((self.params?, ClapId::from_raw(id)?, *self.ranges.get(&id)?))
    }

    /// Each port's channels, and whether it can take 64 bits.
    fn audio_ports(&mut self, is_input: bool) -> Vec<(usize, bool)> {
        let Some(ports) = self.extension::<PluginAudioPorts>() else { return Vec::new() };
        let (handle, mut buffer) = (self.instance.plugin_handle(), AudioPortInfoBuffer::new());
        let port = |index| {
            ports.get(&handle, index, is_input, &mut buffer).map_or((0, true), |port| {
                (port.channel_count as usize, port.flags.contains(AudioPortFlags::SUPPORTS_64BITS))
            })
        };
        (0..ports.count(&handle, is_input)).map(port).collect()
    }

    fn dialects(&mut self) -> NoteDialects {
        let (ports, handle) = (self.extension::<PluginNotePorts>(), self.instance.plugin_handle());
        let first = ports.filter(|ports| ports.count(&handle, true) > 0).and_then(|ports| {
            ports.get(&handle, 0, true, &mut NotePortInfoBuffer::new()).map(|port| port.supported_dialects)
        });
        first.unwrap_or(NoteDialects::empty())
    }

    fn current_latency(&mut self) -> u32 {
        self.extension::<PluginLatency>().map_or(0, |latency| latency.get(&self.instance.plugin_handle()))
    }
}

impl Plugin for ClapPlugin {
    fn parameters(&mut self) -> Vec<Parameter> {
        let Some(params) = self.params else { return Vec::new() };
        let (handle, mut buffer, mut visible) =
            (self.instance.plugin_handle(), ParamInfoBuffer::new(), Vec::new());
        self.ranges.clear();
        for index in 0..params.count(&handle) {
            let Some(info) = params.get_info(&handle, index, &mut buffer) else { continue };
            let is_stepped = info.flags.contains(ParamInfoFlags::IS_STEPPED);
            let range = Range { min: info.min_value, max: info.max_value, is_stepped };
            self.ranges.insert(info.id.get(), range);
            if !info.flags.contains(ParamInfoFlags::IS_HIDDEN) {
                visible.push(Parameter {
                    id: info.id.get(),
                    name: text::from_bytes(info.name),
                    unit: String::new(),
                    steps: if is_stepped { (range.max - range.min + 1.0).round() as u32 } else { 0 },
                    is_list: info.flags.contains(ParamInfoFlags::IS_ENUM),
                    is_read_only: info.flags.contains(ParamInfoFlags::IS_READONLY),
                    default: range.normalised(info.default_value),
                });
            }
        }
        visible
    }

    fn value(&mut self, id: u32) -> Option<f64> {
        let (params, id, range) = self.param(id)?;
        params.get_value(&self.instance.plugin_handle(), id).map(|plain| range.normalised(plain))
    }

    /// A change reaches a CLAP plug-in as an event alone.
    fn set(&mut self, _id: u32, _value: f64) {}

    fn text_if(&mut self, id: u32, value: f64) -> Option<String> {
        let ((params, id, range), mut buffer) = (self.param(id)?, [0; 256]);
        let text = params.value_to_text(&self.instance.plugin_handle(), id, range.plain(value), &mut buffer);
        text.ok().map(|text| text::from_bytes(text))
    }

    fn parse(&mut self, id: u32, text: &str) -> Option<f64> {
        let (params, id, range) = self.param(id)?;
        let plain = params.text_to_value(&self.instance.plugin_handle(), id, &CString::new(text).ok()?)?;
        Some(range.normalised(plain))
    }

    fn programs(&mut self) -> Vec<String> {
        self.presets.iter().map(|preset| preset.name.clone()).collect()
    }

    fn program(&mut self) -> Option<usize> {
        self.preset
    }

    fn choose_program(&mut self, index: usize) {
        if let (Some(loader), Some(preset)) = (self.extension::<PluginPresetLoad>(), self.presets.get(index))
            && loader
                .load_from_location(&self.instance.plugin_handle(), Location::Plugin, preset.key.as_deref())
                .is_ok()
        {
            self.preset = Some(index);
        }
    }

    fn save(&mut self) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        self.extension::<PluginState>()?.save(&self.instance.plugin_handle(), &mut bytes).ok()?;
        Some(bytes)
    }

    fn load(&mut self, mut bytes: &[u8]) -> bool {
        self.preset = None;
        self.extension::<PluginState>()
            .is_some_and(|state| state.load(&self.instance.plugin_handle(), &mut bytes).is_ok())
    }

    fn arrange(&mut self, _setup: Setup) -> Ports {
        let (inputs, outputs) = (self.audio_ports(true), self.audio_ports(false));
        let is_wide = inputs.iter().chain(&outputs).all(|&(_, can_be_wide)| can_be_wide);
        let [inputs, outputs] =
            [inputs, outputs].map(|ports| ports.into_iter().map(|(channels, _)| channels).collect());
        Ports::new(
            inputs,
            outputs,
            is_wide,
            self.dialects().intersects(NoteDialects::CLAP | NoteDialects::MIDI),
        )
    }

    fn activate(&mut self, setup: Setup, ports: &Ports) -> Outcome<Box<dyn Renderer>> {
        if let Some(render) = self.extension::<PluginRender>().filter(|_| setup.is_offline) {
            // One that refuses is run as if it were live.
            let _ = render.set(&self.instance.plugin_handle(), RenderMode::Offline);
        }
        // Ranges may have changed while it was not active.
        self.parameters();
        let takes_bytes = self.dialects().contains(NoteDialects::MIDI);
        let configuration = PluginAudioConfiguration {
            sample_rate: setup.rate.into(),
            min_frames_count: 1,
            max_frames_count: LONGEST_BLOCK as u32,
        };
        let processor = self
            .instance
            .activate(|_, _| (), configuration)
            .map_err(|error| format!("could not be activated: {error}"))?;
        self.latency = self.current_latency();
        Ok(Box::new(ClapRenderer::new(processor, setup, ports, self.ranges.clone(), takes_bytes)))
    }

    fn deactivate(&mut self) {
        // It fails only if the plug-in is not active.
        let _ = self.instance.try_deactivate();
    }

    fn latency(&mut self) -> u32 {
        self.latency
    }

    fn idle(&mut self) -> Wishes {
        if self.take(|shared| &shared.callback) {
            self.instance.call_on_main_thread_callback();
        }
        // The latency should change only during activation, but some plug-ins just announce it.
        let has_drifted = self.take(|shared| &shared.latency)
            && self.instance.is_active()
            && self.current_latency() != self.latency;
        Wishes {
            restart: self.take(|shared| &shared.restart) || has_drifted,
            describe: self.take(|shared| &shared.describe),
            save: self.take(|shared| &shared.save),
            changes: Vec::new(),
        }
    }
}
