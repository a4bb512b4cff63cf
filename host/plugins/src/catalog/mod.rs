//! What is installed: the files in the plug-in folders, and what scanning each of them found.

mod binary;
mod folders;
mod scan;

use std::{
    collections::{HashMap, HashSet},
    hash::{DefaultHasher, Hash, Hasher},
};

pub use binary::library_in;
use foldback_protocol::replies::{BlockedFile, PluginEntry};
pub use folders::Folders;
use serde::{Deserialize, Serialize};

use crate::formats::Format;

/// A file that may hold plug-ins, as it is now.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Candidate {
    /// Its path.
    pub file: String,
    pub(crate) format: Format,
    bytes: u64,
    /// In milliseconds since 1970.
    modified: u64,
}

/// A plug-in, and where it is.
#[derive(Clone, Debug, PartialEq)]
pub struct Installed {
    /// What it is.
    pub entry: PluginEntry,
    pub(crate) source: Candidate,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Finding {
    Unscanned,
    Plugins(Vec<PluginEntry>),
    Blocked(String),
}

/// Every file in the order of its folder. Of two copies of a plug-in, the first is used.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Catalog {
    files: Vec<(Candidate, Finding)>,
}

impl Catalog {
    /// Lists the folders again. What is known of a file holds until its size or its time changes.
    pub fn refresh(&mut self, folders: &Folders) {
        let mut known: HashMap<_, _> = std::mem::take(&mut self.files).into_iter().collect();
        for candidate in folders.candidates() {
            let finding = known.remove(&candidate).unwrap_or(Finding::Unscanned);
            self.files.push((candidate, finding));
        }
    }

    /// The files that are still to be scanned, the next one first.
    pub fn unscanned(&self) -> impl Iterator<Item = &Candidate> {
        self.files
            .iter()
            .filter(|(_, finding)| *finding == Finding::Unscanned)
            .map(|(candidate, _)| candidate)
    }

    /// Scans the next file in a child process, which may take seconds. Returns whether it was blocked.
    pub fn scan_next(&mut self) -> bool {
        let next = self.files.iter_mut().find(|(_, finding)| *finding == Finding::Unscanned);
        next.is_some_and(|(candidate, finding)| {
            *finding = scan::scan(candidate).map_or_else(Finding::Blocked, Finding::Plugins);
            matches!(finding, Finding::Blocked(_))
        })
    }

    /// Takes a file off the block list, to be scanned again.
    pub fn retry(&mut self, id: u32) {
        for (_, finding) in self.files.iter_mut().filter(|(candidate, _)| candidate.id() == id) {
            *finding = Finding::Unscanned;
        }
    }

    /// Every plug-in, by name.
    pub fn plugins(&self) -> Vec<PluginEntry> {
        let mut seen = HashSet::new();
        let first_copies = self.entries().filter(|(_, entry)| seen.insert(&entry.uri));
        let mut plugins: Vec<_> = first_copies.map(|(_, entry)| entry.clone()).collect();
        plugins.sort_by_cached_key(|entry| (entry.name.to_lowercase(), entry.uri.clone()));
        plugins
    }

    /// The block list.
    pub fn blocked(&self) -> Vec<BlockedFile> {
        let blocked = self.files.iter().filter_map(|(candidate, finding)| match finding {
            Finding::Blocked(reason) => {
                Some(BlockedFile { id: candidate.id(), file: candidate.file.clone(), reason: reason.clone() })
            }
            _ => None,
        });
        blocked.collect()
    }

    /// The plug-in with this URI. It is the only way from a name to code.
    pub fn find(&self, uri: &str) -> Option<Installed> {
        let (candidate, entry) = self.entries().find(|(_, entry)| entry.uri == uri)?;
        Some(Installed { entry: entry.clone(), source: candidate.clone() })
    }

    fn entries(&self) -> impl Iterator<Item = (&Candidate, &PluginEntry)> {
        self.files.iter().flat_map(|(candidate, finding)| {
            let entries = if let Finding::Plugins(entries) = finding { entries.as_slice() } else { &[] };
            entries.iter().map(move |entry| (candidate, entry))
        })
    }
}

impl Candidate {
    /// Fits an OSC integer, and stays the same while other files come and go.
    fn id(&self) -> u32 {
        let mut hasher = DefaultHasher::new();
        self.file.hash(&mut hasher);
        hasher.finish() as u32 >> 1
    }
}
