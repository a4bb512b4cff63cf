//! One instance of a plug-in, and the changes on their way to its audio side.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::formats::{Change, Plugin, Wishes};

/// In order of id. The audio thread holds the lock through the block that takes them, so once the
/// list is seen empty the plug-in has them all. That thread never waits for the lock.
pub type Mailbox = Arc<Mutex<Vec<Change>>>;

pub struct Instance {
    pub plugin: Box<dyn Plugin>,
    pub mailbox: Mailbox,
}

impl Instance {
    pub fn new(plugin: Box<dyn Plugin>) -> Self {
        Self { plugin, mailbox: Mailbox::default() }
    }

    pub fn set(&mut self, changes: &[Change]) {
        changes.iter().for_each(|&(id, value)| self.plugin.set(id, value));
        self.post(changes);
    }

    pub fn idle(&mut self) -> Wishes {
        let wishes = self.plugin.idle();
        self.post(&wishes.changes);
        wishes
    }

    /// The changes that the audio side has not yet had.
    pub fn waiting(&self) -> MutexGuard<'_, Vec<Change>> {
        self.mailbox.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn post(&self, changes: &[Change]) {
        let mut waiting = self.waiting();
        for &change in changes {
            match waiting.binary_search_by_key(&change.0, |&(id, _)| id) {
                Ok(index) => waiting[index] = change,
                Err(index) => waiting.insert(index, change),
            }
        }
    }
}
