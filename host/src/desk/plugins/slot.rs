//! All that the desk knows of one third-party insert, beyond what the show stores.

use std::{collections::HashMap, sync::Arc};

use foldback_plugins::{Installed, Sandbox};
use foldback_protocol::{Address, Frames, InsertId, Key, Owner, Param, TrackId, Value, plugin::Description};
use tokio::sync::oneshot;

/// So many late blocks in a second are more than a hiccup of the machine's.
const OFTEN: u32 = 64;
/// For this many seconds after that, the user is told.
const COMPLAINT: u32 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Running,
    Restarting,
    Failed,
    Missing,
}

/// Someone who waits for a plug-in. If it goes away, they are dropped.
pub type Waiter = oneshot::Sender<Result<(), String>>;

pub struct Slot {
    pub track: TrackId,
    pub sandbox: Option<Sandbox>,
    /// What it was last started from.
    pub source: Option<Installed>,
    /// Tells this sandbox's events from those of one before it.
    pub number: u64,
    pub status: Status,
    pub problem: String,
    pub description: Arc<Description>,
    pub revision: i32,
    /// Whether it has said that it runs, and has yet to give its values.
    pub is_announcing: bool,
    /// For each parameter, the plug-in's words.
    pub texts: HashMap<Key, String>,
    /// The values of those that are read-only.
    pub meters: HashMap<Key, f32>,
    pub program: Option<usize>,
    pub latency: Frames,
    /// The sandbox's number and the latency, with any extra buffer, that the engine has.
    pub attached: Option<(u64, Frames)>,
    pub awaiting_start: Option<Waiter>,
    pub awaiting_answers: HashMap<u64, Waiter>,
    late: u32,
    complaint: u32,
}

impl Slot {
    pub fn new(track: TrackId) -> Self {
        Self {
            track,
            sandbox: None,
            source: None,
            number: 0,
            status: Status::Restarting,
            problem: String::new(),
            description: Arc::default(),
            revision: 0,
            is_announcing: false,
            texts: HashMap::new(),
            meters: HashMap::new(),
            program: None,
            latency: Frames(0),
            attached: None,
            awaiting_start: None,
            awaiting_answers: HashMap::new(),
            late: 0,
            complaint: 0,
        }
    }

    /// Takes a new description. Returns whether it differs.
    pub fn describe(&mut self, description: Description) -> bool {
        let differs = self.revision == 0 || *self.description != description;
        if differs {
            let keys = |meters_only: bool| {
                description
                    .params
                    .iter()
                    .filter(move |param| param.read_only || !meters_only)
                    .map(|param| param.key)
            };
            self.texts = keys(false).map(|key| (key, String::new())).collect();
            self.meters = keys(true).map(|key| (key, 0.0)).collect();
            (self.description, self.revision) = (Arc::new(description), self.revision % i32::MAX + 1);
        }
        differs
    }

    /// Call it once a second. Returns whether there is news.
    pub fn count_lateness(&mut self) -> bool {
        let (late, had_complaint) = (self.sandbox.as_ref().map_or(0, Sandbox::late), self.complaint > 0);
        let before = std::mem::replace(&mut self.late, late);
        self.complaint =
            if late.saturating_sub(before) >= OFTEN { COMPLAINT } else { self.complaint.saturating_sub(1) };
        late != before || had_complaint != (self.complaint > 0)
    }

    /// The value at an address, if this is what holds it.
    pub fn value(&self, address: Address) -> Option<Value> {
        Some(match (address.owner, address.param) {
            (Owner::InsertParam(_, key), Param::InsertText) => self.texts.get(&key)?.as_str().into(),
            (Owner::InsertParam(_, key), _) => Value::Number(*self.meters.get(&key)?),
            (_, Param::InsertStatus) => {
                ["running", "restarting", "failed", "missing"][self.status as usize].into()
            }
            (_, Param::InsertProblem) if self.status == Status::Running && self.complaint > 0 => {
                "It is not keeping up. Turn on its extra buffer, or choose a larger block size.".into()
            }
            (_, Param::InsertProblem) => self.problem.as_str().into(),
            (_, Param::InsertRevision) => Value::Integer(self.revision),
            (_, Param::InsertProgram) => Value::Integer(self.program.map_or(0, |index| index as i32 + 1)),
            (_, Param::InsertLatency) => {
                Value::Integer(self.attached.map_or(0, |(_, latency)| latency.0 as i32))
            }
            (_, Param::InsertLate) => Value::Integer(self.late.cast_signed().max(0)),
            _ => return None,
        })
    }

    /// The addresses that only a subscriber to this very insert hears of.
    pub fn details(&self, id: InsertId) -> impl Iterator<Item = Address> {
        self.meters
            .keys()
            .map(move |&key| id.param(key))
            .chain(self.texts.keys().map(move |&key| id.text(key)))
    }
}
