//! Commands that copy, paste and store the settings of strips and inserts.

use foldback_protocol::{
    Code, Refusal,
    replies::FileEntry,
    show::{Preset, Subject},
};

use super::{beside, session::Session};
use crate::{desk::Action, storage::Presets};

impl Session {
    pub(super) async fn copy(&self, subject: Subject) -> Result<Preset, Refusal> {
        self.collect_states(subject.into()).await;
        self.on_desk(move |desk, _| desk.show().copy(subject)).await
    }

    pub(super) async fn paste(&self, subject: Subject, json: String) -> Result<(), Refusal> {
        let unreadable = |error| Code::Invalid.because(format!("those settings cannot be pasted: {error}"));
        let preset = beside(move || Preset::from_json(&json).map_err(unreadable)).await?;
        self.perform(subject.into(), Action::Paste(subject, Box::new(preset))).await
    }

    pub(super) async fn list_presets(&self, subject: Subject) -> Result<Vec<FileEntry>, Refusal> {
        self.with_presets(subject, |presets| presets.list()).await
    }

    pub(super) async fn save_preset(&self, subject: Subject, name: String) -> Result<String, Refusal> {
        let (preset, _files) = (self.copy(subject).await?, self.services.files.lock().await);
        self.with_presets(subject, move |presets| presets.add(&name, &preset)).await
    }

    pub(super) async fn load_preset(&self, subject: Subject, name: String) -> Result<(), Refusal> {
        let preset = self.with_presets(subject, move |presets| presets.load(&name)).await?;
        self.perform(subject.into(), Action::Paste(subject, Box::new(preset))).await
    }

    pub(super) async fn delete_preset(&self, subject: Subject, name: String) -> Result<(), Refusal> {
        self.with_presets(subject, move |presets| presets.delete(&name)).await
    }

    async fn with_presets<T: Send + 'static>(
        &self,
        subject: Subject,
        work: impl FnOnce(Presets) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Refusal> {
        let family =
            self.on_desk(move |desk, _| desk.show().preset_family(subject).map(str::to_owned)).await?;
        let presets = Presets::of(&self.services.folder, &family);
        beside(move || work(presets)).await
    }
}
