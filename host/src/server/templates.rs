//! Commands on templates. Each sees the folder as it is at that moment.

use foldback_protocol::{Code, Refusal, quoted};

use super::{beside, session::Session};
use crate::templates::{self, Templates};

impl Session {
    pub(super) async fn templates(&self) -> Templates {
        self.services.templates.look().await;
        self.on_desk(|desk, _| desk.templates()).await
    }

    pub(super) async fn store_template(
        &self,
        name: String,
        bytes: Vec<u8>,
        replace: bool,
    ) -> Result<String, Refusal> {
        let (shelf, _files) = (self.services.folder.templates(), self.services.files.lock().await);
        let name = beside(move || templates::store(&shelf, &name, &bytes, replace)).await?;
        self.services.templates.look().await;
        Ok(name)
    }

    pub(super) async fn delete_template(&self, name: String) -> Result<(), Refusal> {
        if self.templates().await.list().iter().any(|entry| entry.shipped && entry.name == name) {
            return Err(Code::Invalid
                .because(format!("{} is part of Foldback; one of your own takes its place", quoted(&name))));
        }
        let shelf = self.services.folder.templates();
        beside(move || shelf.remove(&name)).await?;
        self.services.templates.look().await;
        Ok(())
    }
}
