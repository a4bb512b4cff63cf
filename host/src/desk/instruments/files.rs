//! The files that the show's instruments name. Each is read once, however many use it.

use std::{
    collections::{HashMap, HashSet},
    sync::{
        Arc,
        atomic::{AtomicU8, Ordering::Relaxed},
    },
    thread,
};

use foldback_instruments::Asset;
use foldback_protocol::{Code, Refusal, replies::Contents, show::MediaKind};

use crate::{desk::DeskHandle, sounds, storage::Shelf};

/// More than one, so that a sample need not wait for a large bank.
const READERS: usize = 3;

pub type Name = (MediaKind, String);

pub enum File {
    /// With the percent that has been read. The reader gives up once this is dropped.
    Reading(Arc<AtomicU8>),
    Read(Arc<Asset>, Arc<Contents>),
    Failed(Refusal),
}

#[derive(Default)]
pub struct Files(HashMap<Name, File>);

impl Files {
    /// `None` while it waits for its turn.
    pub fn get(&self, name: &Name) -> Option<&File> {
        self.0.get(name)
    }

    /// Has those that failed tried again.
    pub fn forget_failures(&mut self) {
        self.0.retain(|_, file| !matches!(file, File::Failed(_)));
    }

    /// Has those tried again that were missing, and are among `present`. Returns whether there are any.
    pub fn forget_absences(&mut self, present: &HashSet<String>) -> bool {
        let is_back = |(_, name): &Name, file: &mut File| {
            matches!(file, File::Failed(refusal) if refusal.code == Code::NotFound) && present.contains(name)
        };
        self.0.extract_if(is_back).count() > 0
    }

    /// Drops all others, and starts on those that are missing.
    pub fn keep(&mut self, wanted: &HashSet<&Name>, media: &Shelf, desk: &DeskHandle) {
        self.0.retain(|name, _| wanted.contains(name));
        let busy = self.0.values().filter(|file| matches!(file, File::Reading(_))).count();
        let missing = wanted.iter().filter(|name| !self.0.contains_key(name)).take(READERS - busy);
        for name in missing.map(|name| (*name).clone()).collect::<Vec<_>>() {
            self.0.insert(name.clone(), start(name, media.clone(), desk.clone()));
        }
    }

    fn finish(&mut self, name: &Name, percent: &Arc<AtomicU8>, outcome: File) {
        let file = self
            .0
            .get_mut(name)
            .filter(|file| matches!(file, File::Reading(own) if Arc::ptr_eq(own, percent)));
        if let Some(file) = file {
            *file = outcome;
        }
    }
}

fn start(name: Name, media: Shelf, desk: DeskHandle) -> File {
    let percent = Arc::new(AtomicU8::new(0));
    let reading = File::Reading(Arc::clone(&percent));
    let work = move || {
        let mut progress = |share: f32| {
            percent.store((share * 100.0) as u8, Relaxed);
            Arc::strong_count(&percent) > 1
        };
        let outcome =
            sounds::read(&media, name.0, &name.1, &mut progress).map_or_else(File::Failed, |asset| {
                let contents = Arc::new(asset.contents());
                File::Read(Arc::new(asset), contents)
            });
        desk.post(move |desk| {
            desk.instruments.files.finish(&name, &percent, outcome);
            desk.instruments.is_stale = true;
        });
    };
    match thread::Builder::new().name("sound reader".to_owned()).spawn(work) {
        Ok(_) => reading,
        Err(error) => {
            File::Failed(Code::Failed.because(format!("no thread could be started to read a file: {error}")))
        }
    }
}
