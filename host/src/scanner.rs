//! Keeps the catalog of plug-ins in step with their folders, and with its cache on disk.

use std::{
    path::{Path, PathBuf},
    sync::mpsc,
};

use foldback_plugins::{Catalog, Folders};
use foldback_protocol::{effects::Effect, replies::KnownPlugins};
use tokio::sync::oneshot;

use crate::storage::{self, DataFolder};

/// The catalog at one moment.
#[derive(Clone, Debug, Default)]
pub struct Inventory {
    pub catalog: Catalog,
    folders: Vec<String>,
}

impl Inventory {
    pub fn known(&self) -> KnownPlugins {
        let plugins = Effect::with_instruments().map(Into::into).chain(self.catalog.plugins()).collect();
        KnownPlugins { plugins, blocked: self.catalog.blocked(), folders: self.folders.clone() }
    }

    /// How many files are left, and the name of the next.
    pub fn progress(&self) -> (usize, String) {
        let next = self.catalog.unscanned().next().and_then(|next| Path::new(&next.file).file_name());
        (self.catalog.unscanned().count(), next.unwrap_or_default().to_string_lossy().into_owned())
    }
}

/// Every method waits for the disk or for a child.
pub struct Finder {
    folder: DataFolder,
    has_system_folders: bool,
    added: Vec<String>,
    /// What was wrong last time, and so has been logged.
    complaints: Vec<String>,
    pub inventory: Inventory,
}

impl Finder {
    pub fn new(folder: DataFolder, has_system_folders: bool) -> Self {
        let inventory = Inventory { catalog: storage::read_catalog(&folder), folders: Vec::new() };
        Self { folder, has_system_folders, added: Vec::new(), complaints: Vec::new(), inventory }
    }

    /// Lists the folders again. Returns whether anything has changed.
    pub fn refresh(&mut self) -> bool {
        let mut complaints = Vec::new();
        match storage::plugin_folders(&self.folder) {
            Ok(named) => self.added = named,
            // Settings that are in the middle of being edited take no folder away.
            Err(cause) => {
                complaints.push(format!("The plug-in folders in settings.json cannot be read: {cause}."))
            }
        }
        let (folders, before) =
            (Folders::new(self.folder.root(), &self.added, self.has_system_folders), self.inventory.clone());
        complaints.extend(
            folders.absent().map(|folder| format!("The plug-in folder {} does not exist.", folder.display())),
        );
        complaints
            .iter()
            .filter(|complaint| !self.complaints.contains(complaint))
            .for_each(|complaint| tracing::warn!("{complaint}"));
        self.complaints = complaints;
        self.inventory.catalog.refresh(&folders);
        self.inventory.folders = folders.names();
        self.inventory.catalog != before.catalog || self.inventory.folders != before.folders
    }

    /// Scans every file that is new, with a word to `progress` after each.
    fn scan(&mut self, mut progress: impl FnMut(&Inventory)) {
        while self.inventory.catalog.unscanned().next().is_some() {
            // A file that hangs should cost its time once, even if the scan is cut short.
            if self.inventory.catalog.scan_next() || self.inventory.catalog.unscanned().next().is_none() {
                storage::write_catalog(&self.folder, &self.inventory.catalog);
            }
            progress(&self.inventory);
        }
    }
}

/// What is installed, after scanning whatever is new, and with `retry` the block list too.
/// `progress` is told how many files are left, and the name of the next.
pub fn list_plugins(
    data_dir: PathBuf,
    has_system_folders: bool,
    retry: bool,
    mut progress: impl FnMut(usize, String),
) -> KnownPlugins {
    let mut finder = Finder::new(DataFolder::new(data_dir), has_system_folders);
    finder.refresh();
    let catalog = &mut finder.inventory.catalog;
    catalog.blocked().iter().filter(|_| retry).for_each(|file| catalog.retry(file.id));
    let mut tell = |inventory: &Inventory| {
        let (left, next) = inventory.progress();
        progress(left, next);
    };
    tell(&finder.inventory);
    finder.scan(tell);
    finder.inventory.known()
}

struct Order {
    retry: Option<u32>,
    done: oneshot::Sender<()>,
}

/// The thread on which a host scans.
#[derive(Clone)]
pub struct Scanner(mpsc::Sender<Order>);

impl Scanner {
    /// Begins with a look. `report` is called on the thread, once at first and then after each change.
    pub fn spawn(
        folder: DataFolder,
        has_system_folders: bool,
        report: impl Fn(Inventory) + Send + 'static,
    ) -> Self {
        let (orders, queue) = mpsc::channel::<Order>();
        std::thread::spawn(move || {
            let mut finder = Finder::new(folder, has_system_folders);
            finder.refresh();
            report(finder.inventory.clone());
            finder.scan(|inventory| report(inventory.clone()));
            while let Ok(first) = queue.recv() {
                let orders: Vec<_> = [first].into_iter().chain(queue.try_iter()).collect();
                let has_changed = finder.refresh();
                orders
                    .iter()
                    .filter_map(|order| order.retry)
                    .for_each(|id| finder.inventory.catalog.retry(id));
                if has_changed || orders.iter().any(|order| order.retry.is_some()) {
                    report(finder.inventory.clone());
                }
                finder.scan(|inventory| report(inventory.clone()));
                // Most do not wait.
                orders.into_iter().for_each(|order| _ = order.done.send(()));
            }
        });
        Self(orders)
    }

    /// Has it look for new files, and scan a blocked one again. That is done whether or not the
    /// result is awaited, which completes once everything has been reported.
    pub fn look(&self, retry: Option<u32>) -> oneshot::Receiver<()> {
        let (done, finished) = oneshot::channel();
        // If the thread is gone, `done` is dropped, which ends the wait too.
        let _ = self.0.send(Order { retry, done });
        finished
    }
}
