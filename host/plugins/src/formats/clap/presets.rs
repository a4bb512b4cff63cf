//! CLAP has no programs. The presets that a plug-in holds within itself serve as them.

use std::ffi::{CStr, CString};

use clack_extensions::preset_discovery::prelude::*;
use clack_host::prelude::{HostError, HostInfo, PluginEntry};

use crate::formats::{PROGRAMS, text};

pub struct Preset {
    pub name: String,
    pub key: Option<CString>,
    is_for_plugin: bool,
}

pub fn built_in(entry: &PluginEntry, plugin: &CStr, host: &HostInfo) -> Vec<Preset> {
    let mut found = Found { plugin, presets: Vec::new() };
    let Some(factory) = entry.get_factory::<PresetDiscoveryFactory<'_>>() else { return Vec::new() };
    for id in factory.provider_descriptors().filter_map(|descriptor| descriptor.id()) {
        if let Ok(mut provider) = Provider::instantiate(Locations::default(), entry, id, host)
            && provider.indexer().has_built_in
        {
            provider.get_metadata(Location::Plugin, &mut found);
        }
    }
    found.presets.into_iter().filter(|preset| preset.is_for_plugin).take(PROGRAMS).collect()
}

#[derive(Default)]
struct Locations {
    has_built_in: bool,
}

impl IndexerImpl for Locations {
    fn declare_location(&mut self, location: LocationInfo<'_>) -> Result<(), HostError> {
        self.has_built_in |= matches!(location.location, Location::Plugin);
        Ok(())
    }

    fn declare_filetype(&mut self, _kind: FileType<'_>) -> Result<(), HostError> {
        Ok(())
    }

    fn declare_soundpack(&mut self, _pack: Soundpack<'_>) -> Result<(), HostError> {
        Ok(())
    }
}

struct Found<'a> {
    plugin: &'a CStr,
    presets: Vec<Preset>,
}

impl MetadataReceiverImpl for Found<'_> {
    fn begin_preset(&mut self, name: Option<&CStr>, key: Option<&CStr>) -> Result<(), HostError> {
        let name = text::from_bytes(name.unwrap_or_default().to_bytes());
        self.presets.push(Preset { name, key: key.map(CStr::to_owned), is_for_plugin: false });
        Ok(())
    }

    fn add_plugin_id(&mut self, id: UniversalPluginId<'_>) {
        if let Some(preset) = self.presets.last_mut() {
            preset.is_for_plugin |= id.abi == c"clap" && id.id == self.plugin;
        }
    }

    fn on_error(&mut self, _code: i32, _message: Option<&CStr>) {}
    fn set_soundpack_id(&mut self, _id: &CStr) {}
    fn set_flags(&mut self, _flags: Flags) {}
    fn add_creator(&mut self, _creator: &CStr) {}
    fn set_description(&mut self, _description: &CStr) {}
    fn set_timestamps(&mut self, _created: Option<Timestamp>, _modified: Option<Timestamp>) {}
    fn add_feature(&mut self, _feature: &CStr) {}
    fn add_extra_info(&mut self, _key: &CStr, _value: &CStr) {}
}
