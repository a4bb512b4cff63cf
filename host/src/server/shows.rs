//! Commands on shows and media, which take turns between the disk and the desk.

use foldback_protocol::{Code, Owner, Refusal, quoted, replies::Stored, show::Show};

use super::{
    beside,
    commands::{Answer, done, json},
    session::Session,
};
use crate::storage::Library;

impl Session {
    pub(super) async fn open_show(&self) -> Show {
        self.collect_states(Owner::Mixer).await;
        self.on_desk(|desk, _| desk.show().clone()).await
    }

    async fn open_show_name(&self) -> String {
        self.on_desk(|desk, _| desk.show().name.clone()).await
    }

    pub(super) async fn save(&self) -> Result<(), Refusal> {
        self.collect_states(Owner::Mixer).await;
        self.on_desk(|desk, _| desk.save()).await.await
    }

    /// Changes to the show that `fetch` gives, unless the open one cannot be saved first.
    pub(super) async fn switch_show(
        &self,
        fetch: impl FnOnce(&mut Library) -> Result<(Show, String), Refusal> + Send + 'static,
    ) -> Answer {
        let _files = self.services.files.lock().await;
        self.save().await.map_err(|refusal| refusal.at("the open show would be lost"))?;
        let (show, news) = self.services.storage.run(fetch).await?;
        if show.name != self.open_show_name().await {
            self.on_desk(move |desk, _| desk.open_show(show, &news)).await.await?;
        }
        Ok(done(()))
    }

    pub(super) async fn rename_show(&self, name: String) -> Answer {
        let _files = self.services.files.lock().await;
        let (old, new) = (self.open_show_name().await, name.clone());
        self.services.storage.run(move |library| library.check_rename(&old, &new)).await?;
        self.save().await?;
        self.on_desk(|desk, _| desk.rename_show(name)).await.await.map(done)
    }

    pub(super) async fn copy_show(&self, name: String) -> Answer {
        let _files = self.services.files.lock().await;
        let mut copy = self.open_show().await;
        copy.name = name;
        self.services
            .storage
            .run(|library| library.add(copy))
            .await
            .map(|copy| json(Stored { name: copy.name }))
    }

    pub(super) async fn delete_show(&self, name: String) -> Answer {
        let _files = self.services.files.lock().await;
        if name == self.open_show_name().await {
            return Err(Code::Invalid.because(format!("{} is open; open another show first", quoted(&name))));
        }
        self.services.storage.run(move |library| library.delete(&name)).await.map(done)
    }

    /// The open show comes from memory, so that it can be rescued from a failing disk.
    pub(super) async fn export_show(&self, name: String) -> Answer {
        let open = self.open_show().await;
        self.services
            .storage
            .run(move |library| if open.name == name { Ok(open.to_json()) } else { library.export(&name) })
            .await
    }

    /// A file may have been copied into the folder, and an instrument be waiting for it.
    pub(super) async fn list_media(&self) -> Answer {
        let media = self.services.folder.media();
        let files = beside(move || media.list()).await?;
        let names = files.iter().map(|file| file.name.clone()).collect();
        self.on_desk(move |desk, _| desk.media_listed(&names)).await;
        Ok(json(files))
    }

    pub(super) async fn delete_media(&self, name: String) -> Answer {
        let (media, file) = (self.services.folder.media(), name.clone());
        let users = self.on_desk(move |desk, _| desk.users_of(&file)).await;
        if !users.is_empty() {
            return Err(Code::Invalid.because(format!(
                "{} is in use by {}",
                quoted(&name),
                users.join(", ")
            )));
        }
        beside(move || media.remove(&name).map(drop)).await.map(done)
    }
}
