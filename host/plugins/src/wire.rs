//! What the host and a child say to each other: a line of JSON a message, over two pipes.

use std::{
    collections::BTreeMap,
    io::{self, BufRead, BufReader, Read, Write},
    sync::Arc,
};

use foldback_protocol::{Key, limits, plugin::Description, replies::PluginEntry, show::Insert};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use crate::formats::Format;

const LONGEST_LINE: u64 = 2 * limits::PLUGIN_BYTES as u64;

/// Counts the host's changes. A report says which it had seen, so that one which crossed a newer
/// change cannot undo it.
pub type Serial = u64;

/// All that brings a plug-in back.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// In Base64.
    pub state: Option<Arc<str>>,
    /// Set after the state, since they may be newer.
    pub params: BTreeMap<Key, f32>,
}

impl From<&Insert> for Settings {
    fn from(insert: &Insert) -> Self {
        Self { state: insert.state.clone(), params: insert.params.clone() }
    }
}

/// What a plug-in is activated for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    /// In Hz.
    pub rate: u32,
    /// The track's: 1 or 2.
    pub channels: usize,
    /// Whether a track feeds the side-chain.
    pub has_sidechain: bool,
    /// Whether this is a render.
    pub is_offline: bool,
}

/// One parameter as the plug-in has it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Reading {
    /// Which parameter.
    pub key: Key,
    /// From 0 to 1.
    pub value: f32,
    /// The plug-in's words for the value.
    pub text: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Request {
    /// A first message: list what is in a file, and end.
    Scan {
        file: String,
        format: Format,
    },
    /// A first message: run a plug-in.
    Open {
        file: String,
        format: Format,
        uri: String,
        bells: String,
        /// Whether to leave out whatever would learn about the plug-in by trying its values.
        is_wary: bool,
        setup: Setup,
        serial: Serial,
        settings: Settings,
    },
    Setup(Setup),
    Set {
        serial: Serial,
        values: BTreeMap<Key, f32>,
    },
    Load {
        serial: Serial,
        settings: Settings,
    },
    /// Counted from 0.
    Program {
        serial: Serial,
        index: usize,
    },
    Enter {
        ticket: u64,
        key: Key,
        text: String,
    },
    /// Report whatever has changed, and then answer.
    Sync {
        ticket: u64,
    },
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Report {
    Found(Vec<PluginEntry>),
    /// The last words of a child that gives up.
    Failed(String),
    /// The main thread is not stuck.
    Alive,
    /// Something slow begins, which lasts until the next `Ready`.
    Busy,
    Ready {
        description: Description,
        latency: u32,
        serial: Serial,
        readings: Vec<Reading>,
        program: Option<usize>,
    },
    Values {
        serial: Serial,
        readings: Vec<Reading>,
        program: Option<usize>,
    },
    State {
        serial: Serial,
        state: Arc<str>,
    },
    Answer {
        ticket: u64,
        outcome: Result<(), String>,
    },
    /// Something that the user should hear, though the plug-in runs.
    Warning(String),
    Printed(String),
}

pub fn write(pipe: &mut impl Write, message: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(message)?;
    line.push(b'\n');
    pipe.write_all(&line)
}

/// The messages in a pipe, up to its end or to anything that is not one.
pub fn read<T: DeserializeOwned>(pipe: impl Read) -> impl Iterator<Item = T> {
    let mut pipe = BufReader::new(pipe);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        (&mut pipe).take(LONGEST_LINE).read_until(b'\n', &mut line).ok()?;
        serde_json::from_slice(&line).ok()
    })
}

/// Joins neighbouring sets, so that a slow plug-in gets the newest values and not a backlog.
pub fn condense(requests: impl IntoIterator<Item = Request>) -> Vec<Request> {
    let mut condensed = Vec::new();
    for request in requests {
        match (condensed.last_mut(), request) {
            (Some(Request::Set { serial, values }), Request::Set { serial: newer, values: more }) => {
                *serial = newer;
                values.extend(more);
            }
            (Some(last @ Request::Program { .. }), newer @ Request::Program { .. }) => *last = newer,
            (_, request) => condensed.push(request),
        }
    }
    condensed
}
