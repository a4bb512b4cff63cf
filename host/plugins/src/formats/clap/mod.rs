//! CLAP, through `clack-host`, whose types keep each call on its thread.

mod handlers;
mod plugin;
mod presets;
mod renderer;

use std::{
    ffi::{CStr, CString},
    path::Path,
};

use clack_host::prelude::{HostInfo, PluginEntry as Entry};
use foldback_protocol::replies::PluginEntry;

use super::{Format, Module, Outcome, Plugin, text};

pub struct ClapModule(Entry);

impl ClapModule {
    pub fn open(path: &Path) -> Outcome<Self> {
        // SAFETY: nothing makes foreign code safe to run, which is why this process is a sandbox.
        unsafe { Entry::load(path) }.map(Self).map_err(|error| format!("cannot be loaded: {error}"))
    }
}

impl Module for ClapModule {
    fn list(&self) -> Outcome<Vec<PluginEntry>> {
        let words = |text: Option<&CStr>| text::from_bytes(text.unwrap_or_default().to_bytes());
        let factory = self.0.get_plugin_factory().ok_or("has no plug-in factory")?;
        let entries = factory.plugin_descriptors().filter_map(|plugin| {
            let is_instrument = plugin.features().any(|feature| feature == c"instrument");
            let id = plugin.id()?.to_str().ok()?;
            Some(Format::Clap.entry(id, words(plugin.name()), words(plugin.vendor()), is_instrument))
        });
        Ok(entries.collect())
    }

    fn create(&self, id: &str) -> Outcome<Box<dyn Plugin>> {
        let id = CString::new(id).map_err(|error| error.to_string())?;
        let host = HostInfo::new("Foldback", "Foldback", "", env!("CARGO_PKG_VERSION"))
            .map_err(|error| error.to_string())?;
        Ok(Box::new(plugin::ClapPlugin::new(&self.0, &id, &host)?))
    }
}
