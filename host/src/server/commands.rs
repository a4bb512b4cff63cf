//! Carries out commands: the quick part of each on the desk, the slow part beside it.

use foldback_protocol::{
    Code, Refusal,
    osc::Command,
    quoted,
    replies::{Created, SignedIn, Stored},
    show::Show,
};
use serde::Serialize;

use super::{beside, session::Session};
use crate::{device::list_devices, sign_in, storage::Library};

/// A command's JSON reply.
type Answer = Result<String, Refusal>;

fn json(reply: impl Serialize) -> String {
    serde_json::to_string(&reply).expect("replies always serialise")
}

fn done((): ()) -> String {
    "{}".to_owned()
}

impl Session {
    pub(super) async fn command(&mut self, command: Command) -> Answer {
        if let Some(permission) = command.spec().permission {
            self.on_desk(move |desk, id| desk.authorise(id, permission)).await?;
        }
        let (shows, media) = (self.services.folder.shows(), self.services.folder.media());
        match command {
            Command::Ping {} => Ok(done(())),
            Command::Login { .. } => {
                Err(Code::Denied
                    .because("there is no such user; sign in with the link that the mixer prints"))
            }
            Command::Authenticate { token } => self.authenticate(token).await,
            Command::AccessLink { origin } => self.sign_in_link(origin).await,
            Command::AccessReset {} => self.reset_access().await,

            Command::TrackAdd { kind, name, channels, after } => {
                let id = self.on_desk(move |desk, _| desk.add_track(kind, &name, channels, after)).await?;
                Ok(json(Created { id: id.0 }))
            }
            Command::TrackRemove { id } => self.on_desk(move |desk, _| desk.remove_track(id)).await.map(done),
            Command::TrackMove { id, position } => {
                self.on_desk(move |desk, _| desk.move_track(id, position)).await.map(done)
            }
            Command::Connect { from, to } => {
                self.on_desk(move |desk, _| desk.connect(from, to)).await.map(done)
            }
            Command::Disconnect { from, to } => {
                self.on_desk(move |desk, _| desk.disconnect(from, to)).await.map(done)
            }
            Command::SendAdd { source, target, tap, gain } => {
                let id = self.on_desk(move |desk, _| desk.add_send(source, target, tap, gain)).await?;
                Ok(json(Created { id: id.0 }))
            }
            Command::SendRemove { id } => self.on_desk(move |desk, _| desk.remove_send(id)).await.map(done),
            Command::SendMove { id, position } => {
                self.on_desk(move |desk, _| desk.move_send(id, position)).await.map(done)
            }
            Command::SoloClear {} => self.on_desk(|desk, _| desk.clear_solos()).await.map(done),

            Command::ShowNew { starter, name } => {
                let mut show = starter.show();
                show.name = name.unwrap_or(show.name);
                self.switch_show(move |library| Ok((library.add(show)?, String::new()))).await
            }
            Command::ShowGet {} => {
                let show = self.open_show().await;
                beside(move || Ok(show.to_json())).await
            }
            Command::ShowSave {} => self.save().await.map(done),
            Command::ShowList {} => beside(move || shows.list()).await.map(json),
            Command::ShowOpen { name } => self.switch_show(move |library| library.load(&name)).await,
            Command::ShowRename { name } => self.rename_show(name).await,
            Command::ShowCopy { name } => self.copy_show(name).await,
            Command::ShowDelete { name } => self.delete_show(name).await,
            Command::ShowExport { name } => self.export_show(name).await,

            Command::MediaList {} => beside(move || media.list()).await.map(json),
            Command::MediaDelete { name } => self.delete_media(name).await,
            Command::UploadBegin { kind, name, bytes } => {
                self.begin_upload(kind, name, bytes).await.map(done)
            }
            Command::UploadData { data } => self.continue_upload(data).await.map(done),
            Command::UploadEnd {} => self.finish_upload().await.map(|name| json(Stored { name })),
            Command::UploadCancel {} => {
                self.upload = None;
                Ok(done(()))
            }

            Command::DevicesList {} => beside(|| Ok(list_devices())).await.map(json),
            Command::ListenStart { node } => {
                self.on_desk(move |desk, id| desk.listen(id, Some(node))).await.map(done)
            }
            Command::ListenStop {} => self.on_desk(|desk, id| desk.listen(id, None)).await.map(done),
        }
    }

    async fn authenticate(&self, token: String) -> Answer {
        let given = token.clone();
        self.on_desk(move |desk, id| desk.authenticate(id, &given)).await?;
        if let Some(address) = self.peer {
            tracing::info!("A browser at {address} signed in.");
        }
        Ok(json(SignedIn { token }))
    }

    async fn sign_in_link(&self, origin: String) -> Answer {
        let (token, bind) = (self.on_desk(|desk, _| desk.token().to_owned()).await, self.services.bind);
        beside(move || sign_in::link(&sign_in::origin_for_others(&origin, bind), &token)).await.map(json)
    }

    async fn reset_access(&self) -> Answer {
        let _files = self.services.files.lock().await;
        let folder = self.services.folder.clone();
        let token = beside(move || sign_in::create_token(&folder)).await?;
        let reply = json(SignedIn { token: token.clone() });
        self.on_desk(|desk, id| desk.replace_token(id, token)).await;
        Ok(reply)
    }

    async fn open_show(&self) -> Show {
        self.on_desk(|desk, _| desk.show().clone()).await
    }

    async fn open_show_name(&self) -> String {
        self.on_desk(|desk, _| desk.show().name.clone()).await
    }

    async fn save(&self) -> Result<(), Refusal> {
        self.on_desk(|desk, _| desk.save()).await.await
    }

    /// Changes to the show that `fetch` gives, unless the open one cannot be saved first.
    async fn switch_show(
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

    async fn rename_show(&self, name: String) -> Answer {
        let _files = self.services.files.lock().await;
        let (old, new) = (self.open_show_name().await, name.clone());
        self.services.storage.run(move |library| library.check_rename(&old, &new)).await?;
        self.save().await?;
        self.on_desk(|desk, _| desk.rename_show(name)).await.await.map(done)
    }

    async fn copy_show(&self, name: String) -> Answer {
        let _files = self.services.files.lock().await;
        let mut copy = self.open_show().await;
        copy.name = name;
        self.services
            .storage
            .run(|library| library.add(copy))
            .await
            .map(|copy| json(Stored { name: copy.name }))
    }

    async fn delete_show(&self, name: String) -> Answer {
        let _files = self.services.files.lock().await;
        if name == self.open_show_name().await {
            return Err(Code::Invalid.because(format!("{} is open; open another show first", quoted(&name))));
        }
        self.services.storage.run(move |library| library.delete(&name)).await.map(done)
    }

    /// The open show comes from memory, so that it can be rescued from a failing disk.
    async fn export_show(&self, name: String) -> Answer {
        let open = self.open_show().await;
        self.services
            .storage
            .run(move |library| if open.name == name { Ok(open.to_json()) } else { library.export(&name) })
            .await
    }

    async fn delete_media(&self, name: String) -> Answer {
        let (media, file) = (self.services.folder.media(), name.clone());
        let users = self.on_desk(move |desk, _| desk.tracks_playing(&file)).await;
        if !users.is_empty() {
            return Err(Code::Invalid.because(format!(
                "{} is loaded on {}",
                quoted(&name),
                users.join(", ")
            )));
        }
        beside(move || media.remove(&name).map(drop)).await.map(done)
    }
}
