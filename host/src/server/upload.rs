//! Files that arrive in pieces. Nothing appears in a list until it is whole and has been checked.

use std::io::Write;

use foldback_protocol::{Code, Refusal, limits, quoted, show::UploadKind};
use tempfile::NamedTempFile;

use super::{beside, session::Session};
use crate::storage::{check_media, disk_error};

pub struct Upload {
    name: String,
    expected: u64,
    received: u64,
    content: Content,
}

enum Content {
    Media(NamedTempFile),
    Show(Vec<u8>),
    Template { bytes: Vec<u8>, replace: bool },
}

impl Session {
    pub(super) async fn begin_upload(
        &mut self,
        kind: UploadKind,
        name: String,
        bytes: u64,
    ) -> Result<(), Refusal> {
        self.upload = None;
        let limit = match kind {
            UploadKind::Media => limits::MEDIA_BYTES,
            UploadKind::Show => limits::SHOW_BYTES,
            UploadKind::Template | UploadKind::TemplateUpdate => limits::TEMPLATE_BYTES,
        };
        if bytes > limit {
            return Err(Code::Limit.because(format!(
                "{} is larger than the limit of {} MB",
                quoted(&name),
                limit >> 20
            )));
        }
        let (media, wanted) = (self.services.folder.media(), name.clone());
        let content = match kind {
            UploadKind::Media => Content::Media(beside(move || media.begin(&wanted)).await?),
            UploadKind::Show => Content::Show(Vec::new()),
            UploadKind::Template | UploadKind::TemplateUpdate => {
                Content::Template { bytes: Vec::new(), replace: kind == UploadKind::TemplateUpdate }
            }
        };
        self.upload = Some(Upload { name, expected: bytes, received: 0, content });
        Ok(())
    }

    /// A piece that is refused ends the upload, since the file would have a hole.
    pub(super) async fn continue_upload(&mut self, data: Vec<u8>) -> Result<(), Refusal> {
        let mut upload = self.take_upload()?;
        upload.received += data.len() as u64;
        if upload.received > upload.expected {
            return Err(
                Code::Limit.because(format!("that is more than the {} bytes announced", upload.expected))
            );
        }
        let append = move || {
            match &mut upload.content {
                Content::Show(bytes) | Content::Template { bytes, .. } => bytes.extend(data),
                Content::Media(file) => file
                    .as_file()
                    .write_all(&data)
                    .map_err(|error| disk_error("write", file.path(), &error))?,
            }
            Ok(upload)
        };
        self.upload = Some(beside(append).await?);
        Ok(())
    }

    /// Returns the name that the file was given.
    pub(super) async fn finish_upload(&mut self) -> Result<String, Refusal> {
        let Upload { name, expected, received, content } = self.take_upload()?;
        if received != expected {
            return Err(Code::Invalid
                .because(format!("only {received} of {expected} bytes of {} arrived", quoted(&name))));
        }
        match content {
            Content::Media(file) => {
                let media = self.services.folder.media();
                beside(move || {
                    check_media(file.path(), &name)?;
                    media.add(file, &name)
                })
                .await
            }
            Content::Template { bytes, replace } => self.store_template(name, bytes, replace).await,
            Content::Show(bytes) => {
                let _files = self.services.files.lock().await;
                let (name, news) =
                    self.services.storage.run(move |library| library.import(&name, &bytes)).await?;
                self.on_desk(move |desk, _| desk.tell(&news)).await;
                Ok(name)
            }
        }
    }

    fn take_upload(&mut self) -> Result<Upload, Refusal> {
        self.upload
            .take()
            .ok_or_else(|| Code::Invalid.because("no upload is under way; start one with /upload/begin"))
    }
}
