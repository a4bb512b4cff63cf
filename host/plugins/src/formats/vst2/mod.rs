//! VST2, through its binary interface.

mod abi;
mod callback;
mod effect;
mod plugin;
mod renderer;
mod spare;

use std::path::{Path, PathBuf};

use foldback_protocol::replies::PluginEntry;

use self::{
    abi::{Entry, Order, flag},
    effect::Effect,
};
use super::{Format, Module, Outcome, Plugin, load_library};

pub struct Vst2Module {
    entry: Entry,
    path: PathBuf,
    is_wary: bool,
}

impl Vst2Module {
    pub fn open(path: &Path) -> Outcome<Self> {
        let library = Box::leak(Box::new(load_library(path)?));
        let names: [&[u8]; 3] = [b"VSTPluginMain", b"main_macho", b"main"];
        // SAFETY: that is the entry's type under any of its names, and the library stays loaded.
        let entry =
            names.into_iter().find_map(|name| unsafe { library.get::<Entry>(name) }.ok().map(|entry| *entry));
        Ok(Self {
            entry: entry.ok_or("is a library, but not a VST2 plug-in")?,
            path: path.to_owned(),
            is_wary: false,
        })
    }
}

impl Module for Vst2Module {
    fn list(&self) -> Outcome<Vec<PluginEntry>> {
        let effect = Effect::open(self.entry)?;
        if effect.tell(Order::Category, 0, 0) == abi::SHELL {
            return Err("is a shell of several VST2 plug-ins; use their VST3 versions".to_owned());
        }
        let [name, product] = [Order::Name, Order::Product].map(|order| effect.ask(order, 0));
        // A name has room for 31 characters, and a product's for 63.
        let name = match (name.len(), product.len()) {
            (0, 0) => self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            (length @ (0 | 30..), longer) if longer > length => product,
            _ => name,
        };
        let (fields, vendor) = (effect.fields(), effect.ask(Order::Vendor, 0));
        Ok(vec![Format::Vst2.entry(
            &format!("{:08X}", fields.id),
            name,
            vendor,
            fields.flags & flag::IS_INSTRUMENT != 0,
        )])
    }

    fn create(&self, _id: &str) -> Outcome<Box<dyn Plugin>> {
        Ok(Box::new(plugin::Vst2Plugin::new(self.entry, self.is_wary)?))
    }

    fn be_wary(&mut self) {
        self.is_wary = true;
    }
}
