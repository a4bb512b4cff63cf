//! Saving a design: to the host, to a file, and until then on this device, where it outlives a reload.

use std::{sync::Arc, time::Duration};

use foldback_pag::{Document, design::Design};
use foldback_protocol::{InsertId, Param, show::UploadKind};
use leptos::{ev, prelude::*, task::spawn_local};
use web_sys::File;

use super::{Mode, Workshop};
use crate::{
    browser::{files::download, preferences::DRAFT},
    link::{self, refusals, templates, upload},
};

const DRAFT_DELAY: Duration = Duration::from_millis(400);

/// The insert, its plug-in, the design's file and its text, and any source text that has an error.
type Draft = (Option<InsertId>, String, Option<(String, u32)>, String, Option<String>);

impl Workshop {
    pub fn is_saved(self) -> bool {
        let (design, saved) = (self.design.get(), self.saved.get());
        design == saved && self.broken_source.with(Option::is_none)
    }

    pub fn can_save(self) -> bool {
        !self.is_saved()
            && !self.is_saving.get()
            && self.broken_source.with(Option::is_none)
            && upload::progress().is_none()
    }

    /// While the calling component lives: if someone else changes or deletes the design's file, the
    /// design becomes a new one, so that neither's work is lost.
    pub fn watch_file(self) {
        Effect::new(move || {
            link::number(Param::TemplateChanges);
            let Some((name, revision)) = self.file.get().filter(|_| link::is_live() && !self.is_saving.get())
            else {
                return;
            };
            spawn_local(async move {
                let Ok(now) = templates::revision(name.clone()).await else { return };
                if now != Some(revision)
                    && !self.is_saving.get_untracked()
                    && self.file.get_untracked() == Some((name.clone(), revision))
                {
                    let what = if now.is_some() { "changed" } else { "deleted" };
                    self.warning.set(format!(
                        "{name} has been {what} on the host. Save stores this design as a new file."
                    ));
                    self.file.set(None);
                    self.saved.set(None);
                }
            });
        });
    }

    fn file_name(self) -> String {
        let plugin = self.template().map(|template| template.plugin.name).unwrap_or_default();
        let stem: String = plugin
            .chars()
            .filter(|letter| letter.is_alphanumeric() || " -_".contains(*letter))
            .take(40)
            .collect();
        self.file
            .get()
            .map(|(name, _)| name)
            .unwrap_or_else(|| format!("{}.xml", if stem.trim().is_empty() { "Face" } else { stem.trim() }))
    }

    pub fn export(self) {
        let text = self.design.get().map(|design| design.0.to_string()).unwrap_or_default();
        drop(download(&self.file_name(), &text).inspect_err(refusals::show));
    }

    pub fn save(self) {
        let Some(design) = self.design.get() else { return };
        let kind = if self.file.get().is_some() { UploadKind::TemplateUpdate } else { UploadKind::Template };
        let Ok(file) =
            File::new_with_str_sequence(&js_sys::Array::of1(&design.0.to_string().into()), &self.file_name())
        else {
            return;
        };
        self.is_saving.set(true);
        spawn_local(async move {
            let mut name = upload::upload(kind, file).await.map(|name| (name, 0));
            if let Some((name, revision)) = &mut name {
                *revision = templates::revision(name.clone()).await.ok().flatten().unwrap_or(0);
            }
            let is_this = |known: &Arc<Design>| Arc::ptr_eq(known, &design);
            // Another design may have been begun meanwhile.
            if name.is_some()
                && (self.design.get_untracked().iter().any(is_this)
                    || self.past.get_untracked().iter().any(is_this))
            {
                self.file.set(name);
                self.saved.set(Some(design));
                self.warning.set(String::new());
            }
            self.is_saving.set(false);
        });
    }

    pub(super) fn keep_draft(self) {
        self.restore_draft();
        window_event_listener(ev::beforeunload, move |event| {
            _ = (!self.is_saved() && !DRAFT.is_stored()).then(|| event.prevent_default())
        });
        window_event_listener(ev::pagehide, move |_| _ = (!self.is_saved()).then(|| self.store_draft()));
        Effect::new(move |waiting: Option<Option<TimeoutHandle>>| {
            let delay = if self.is_saved() { Duration::ZERO } else { DRAFT_DELAY };
            self.chosen.track();
            self.broken_source.track();
            waiting?.inspect(TimeoutHandle::clear);
            set_timeout_with_handle(move || self.store_draft(), delay).ok()
        });
    }

    fn store_draft(self) {
        let draft = self.design.get().filter(|_| !self.is_saved()).map(|design| -> Draft {
            let (insert, uri) = self.chosen.get().unzip();
            (insert, uri.unwrap_or_default(), self.file.get(), design.0.to_string(), self.broken_source.get())
        });
        DRAFT.set(draft.map(|draft| serde_json::json!(draft).to_string()).unwrap_or_default());
        if !DRAFT.is_stored() {
            self.warning.set(
                "This browser has no room to keep this design through a reload. Save it to the host."
                    .to_owned(),
            );
        }
    }

    fn restore_draft(self) {
        if let Ok((insert, uri, file, text, broken)) = serde_json::from_str::<Draft>(&untrack(|| DRAFT.get()))
            && let Ok((document, _)) = Document::read(&text)
        {
            untrack(|| self.begin(Some(Design(document)), None));
            self.chosen.set(insert.zip(Some(uri)));
            self.file.set(file);
            self.mode.set(if broken.is_some() { Mode::Source } else { Mode::Draw });
            self.broken_source.set(broken);
        }
    }
}
