//! Saving the open show, and changing it for another.

use std::time::{Duration, Instant};

use foldback_protocol::{Param, Refusal, meters::SOLO_BUS, show::Show};

use super::{Desk, count_up};

/// From the first unsaved change to the start of the save.
const SAVE_DELAY: Duration = Duration::from_millis(200);
/// For what a plug-in changes by itself, which may never stop.
const DRIFT_DELAY: Duration = Duration::from_secs(2);
const RETRY_DELAY: Duration = Duration::from_secs(1);

pub struct Autosave {
    due: Option<Instant>,
    under_way: bool,
    /// What the users were told about the last save, if it failed.
    failure: Option<String>,
}

impl Autosave {
    /// Saving at the start tells the user at once if the disk is failing.
    pub fn due_now() -> Self {
        Self { due: Some(Instant::now()), under_way: false, failure: None }
    }

    pub fn note_change(&mut self) {
        self.save_within(SAVE_DELAY);
    }

    pub fn note_drift(&mut self) {
        self.save_within(DRIFT_DELAY);
    }

    fn save_within(&mut self, delay: Duration) {
        // After a failure, the next try is not brought forward.
        let latest = Instant::now() + if self.failure.is_some() { RETRY_DELAY } else { delay };
        self.due = Some(self.due.map_or(latest, |due| due.min(latest)));
    }
}

impl Desk {
    /// Queues a save of the show as it is now.
    pub fn save(&self) -> impl Future<Output = Result<(), Refusal>> + use<> {
        let show = self.show.clone();
        self.storage.run(move |library| library.save_open(&show))
    }

    /// Fades from the open show to another, and saves both.
    pub fn open_show(&mut self, show: Show, news: &str) -> impl Future<Output = Result<(), Refusal>> + use<> {
        let old_saved = self.save();
        self.stop_soundcheck();
        (self.show, self.history, self.fade) = (show, Default::default(), Default::default());
        self.clients.iter_mut().for_each(|client| client.holding.clear());
        self.publish(Param::Holding.into());
        self.sound.forget_show();
        self.players.clear();
        self.plugins.clear();
        self.instruments.clear();
        self.listeners.clear();
        self.spectra.clear();
        count_up(&mut self.show_serial);
        self.publish(Param::ShowSerial.into());
        self.stop_listeners(|strip| strip != SOLO_BUS);
        self.sync_players();
        self.sync_plugins();
        self.sync_instruments();
        self.sync_faces();
        self.restart_midi();
        self.show.addresses().for_each(|address| self.publish(address));
        self.tell(news);
        let new_saved = self.save();
        async { old_saved.await.and(new_saved.await) }
    }

    /// Gives the open show a name that is known to be free. The file follows behind any save that
    /// is already queued under the old name.
    pub fn rename_show(&mut self, name: String) -> impl Future<Output = Result<(), Refusal>> + use<> {
        let old = std::mem::replace(&mut self.show.name, name);
        self.changed(Param::ShowName.into());
        let show = self.show.clone();
        self.storage
            .run(move |library| library.rename(&old, &show.name).and_then(|()| library.save_open(&show)))
    }

    pub(super) fn save_if_due(&mut self) {
        if !self.autosave.under_way && self.autosave.due.take_if(|due| *due <= Instant::now()).is_some() {
            self.autosave.under_way = true;
            let (saved, desk) = (self.save(), self.inbox.handle.clone());
            tokio::spawn(async move {
                let result = saved.await;
                desk.post(|desk| desk.autosaved(result));
            });
        }
    }

    fn autosaved(&mut self, result: Result<(), Refusal>) {
        self.autosave.under_way = false;
        match result {
            Ok(()) => {
                if let Some(failure) = self.autosave.failure.take() {
                    tracing::info!("The show is being saved again.");
                    self.notice = self.notice.replace(&failure, "").trim().to_owned();
                    self.publish(Param::Notice.into());
                }
            }
            Err(refusal) => {
                self.autosave.due = Some(Instant::now() + RETRY_DELAY);
                if self.autosave.failure.is_none() {
                    let failure = format!("The show is not being saved: {refusal}. Mixing goes on.");
                    self.tell(&failure);
                    self.autosave.failure = Some(failure);
                }
            }
        }
    }
}
