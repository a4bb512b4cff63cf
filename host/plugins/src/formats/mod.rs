//! The three formats behind one pair of traits. This code runs only in a child.
//!
//! A [`Plugin`] stays on the main thread. Activating it gives a [`Renderer`] for the audio thread,
//! which must be stopped and dropped before the plug-in is deactivated.

#![expect(unsafe_code, reason = "plug-ins are foreign code, behind C interfaces")]

mod buffers;
mod clap;
mod text;
mod vst2;
mod vst3;

use std::path::Path;

pub use buffers::{Buffers, Ports, Span};
use foldback_engine::{MidiEvent, Signature};
use foldback_protocol::replies::PluginEntry;
use serde::{Deserialize, Serialize};

use crate::{Setup, platform};

/// Why something failed, in words that complete "It …".
pub type Outcome<T> = Result<T, String>;

/// A parameter's id, and a value from 0 to 1.
pub type Change = (u32, f64);

/// The most MIDI messages in one block.
pub const BLOCK_EVENTS: usize = 256;
/// The most programs that are listed.
const PROGRAMS: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    Clap,
    Vst3,
    Vst2,
}

impl Format {
    pub const ALL: [Self; 3] = [Self::Clap, Self::Vst3, Self::Vst2];

    /// The format that a file's name suggests.
    pub fn of(path: &Path) -> Option<Self> {
        let position = ["clap", "vst3", platform::VST2_EXTENSION].iter().position(|extension| {
            path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
        });
        position.map(|index| Self::ALL[index])
    }

    pub fn path_variable(self) -> &'static str {
        ["CLAP_PATH", "VST3_PATH", "VST_PATH"][self as usize]
    }

    /// Loads a file's code into this process.
    pub fn open(self, path: &Path) -> Outcome<Box<dyn Module>> {
        Ok(match self {
            Self::Clap => Box::new(clap::ClapModule::open(path)?),
            Self::Vst3 => Box::new(vst3::Vst3Module::open(path)?),
            Self::Vst2 => Box::new(vst2::Vst2Module::open(path)?),
        })
    }

    fn entry(self, id: &str, name: String, vendor: String, instrument: bool) -> PluginEntry {
        let format = ["clap", "vst3", "vst2"][self as usize].to_owned();
        PluginEntry { uri: format!("{format}:{id}"), name, vendor, format, instrument }
    }
}

/// A loaded file, which must outlive its plug-ins.
pub trait Module {
    fn list(&self) -> Outcome<Vec<PluginEntry>>;

    /// `id` is what follows the colon in a URI.
    fn create(&self, id: &str) -> Outcome<Box<dyn Plugin>>;

    /// From now on, no value is tried on a plug-in in order to learn about it.
    fn be_wary(&mut self) {}
}

/// A parameter that users should see.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub id: u32,
    pub name: String,
    pub unit: String,
    /// 0 if it is continuous.
    pub steps: u32,
    pub is_list: bool,
    pub is_read_only: bool,
    pub default: f64,
}

/// What a plug-in has asked of its host.
#[derive(Debug, Default)]
pub struct Wishes {
    /// Its latency or its ports change, for which it must be activated again.
    pub restart: bool,
    /// Its parameters' names or texts, its programs or its latency have changed.
    pub describe: bool,
    pub save: bool,
    /// Changes that its audio side must be told.
    pub changes: Vec<Change>,
}

/// One instance. Every value runs from 0 to 1.
pub trait Plugin {
    fn parameters(&mut self) -> Vec<Parameter>;
    fn value(&mut self, id: u32) -> Option<f64>;

    /// The main thread's part of a change. The renderer is given the change as well.
    fn set(&mut self, id: u32, value: f64);

    /// Its words for a value that the parameter has, or has just been given.
    fn text(&mut self, id: u32, value: f64) -> Option<String> {
        self.text_if(id, value)
    }

    /// Its words for any value.
    fn text_if(&mut self, id: u32, value: f64) -> Option<String>;
    fn parse(&mut self, id: u32, text: &str) -> Option<f64>;

    fn programs(&mut self) -> Vec<String>;
    fn program(&mut self) -> Option<usize>;
    fn choose_program(&mut self, index: usize);

    fn save(&mut self) -> Option<Vec<u8>>;
    /// Returns whether it took the state.
    fn load(&mut self, state: &[u8]) -> bool;

    /// Settles its ports, as near to the track's as it can. It must not be active.
    fn arrange(&mut self, setup: Setup) -> Ports;
    fn activate(&mut self, setup: Setup, ports: &Ports) -> Outcome<Box<dyn Renderer>>;
    fn deactivate(&mut self);

    /// In frames. It must be active.
    fn latency(&mut self) -> u32;

    /// Does what it has asked to have done on the main thread.
    fn idle(&mut self) -> Wishes;
}

/// Where the music is. A live mixer is always playing, in four-four time.
#[derive(Clone, Copy, Debug)]
pub struct Transport {
    pub frames: u64,
    pub beats: f64,
    /// In beats a minute.
    pub tempo: f64,
    pub signature: Signature,
}

impl Transport {
    pub const START: Self = Self { frames: 0, beats: 0.0, tempo: 120.0, signature: Signature::COMMON };

    fn bar(&self) -> f64 {
        (self.beats / self.signature.quarters()).floor()
    }

    /// In beats.
    fn bar_start(&self) -> f64 {
        self.bar() * self.signature.quarters()
    }
}

/// All that goes with a block's audio.
#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub frames: usize,
    pub changes: &'a [Change],
    pub midi: &'a [MidiEvent],
    pub transport: Transport,
}

/// An active plug-in's audio side.
pub trait Renderer: Send {
    fn start(&mut self);
    /// Returns whether the output is good.
    fn process(&mut self, buffers: &mut Buffers, block: &Block<'_>) -> bool;
    fn stop(&mut self);
}

/// Loads a library for good: many plug-ins leave threads behind that would crash without their code.
fn load_library(path: &Path) -> Outcome<libloading::Library> {
    // SAFETY: nothing makes foreign code safe to run, which is why this process is a sandbox.
    unsafe { libloading::Library::new(crate::catalog::library_in(path)?) }
        .map_err(|error| format!("cannot be loaded: {error}"))
}
