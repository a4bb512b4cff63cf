//! Carries out commands: the quick part of each on the desk, the slow part beside it.

use foldback_protocol::{
    Code, Refusal,
    osc::Command,
    replies::{Created, SignedIn, Stored},
};
use serde::Serialize;

use super::{beside, session::Session};
use crate::{device::list_devices, sign_in};

/// A command's JSON reply.
pub(super) type Answer = Result<String, Refusal>;

pub(super) fn json(reply: impl Serialize) -> String {
    serde_json::to_string(&reply).expect("replies always serialise")
}

pub(super) fn done((): ()) -> String {
    "{}".to_owned()
}

impl Session {
    pub(super) async fn command(&mut self, command: Command) -> Answer {
        if let Some(permission) = command.spec().permission {
            self.on_desk(move |desk, id| desk.authorise(id, permission)).await?;
        }
        let changes_files = command.changes_files();
        let answer = self.carry_out(command).await;
        if changes_files && answer.is_ok() {
            self.on_desk(|desk, _| desk.files_changed()).await;
        }
        answer
    }

    async fn carry_out(&mut self, command: Command) -> Answer {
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

            Command::PluginsList {} => Ok(json(self.known_plugins(true).await.plugins)),
            Command::PluginsKnown {} => Ok(json(self.known_plugins(false).await)),
            Command::PluginsRetry { id } => self.retry_plugin(id).await.map(done),
            Command::InsertAdd { track, uri, wait } => {
                self.add_insert(track, uri, wait.unwrap_or(true)).await.map(json)
            }
            Command::InsertDescribe { id } => {
                self.on_desk(move |desk, _| desk.describe_insert(id)).await.map(json)
            }
            Command::InsertEnter { id, key, text } => self.enter(id, key, text).await.map(done),
            Command::InsertRestart { id } => self.restart_plugin(id).await.map(done),
            Command::TrackMidi { track, status, first, second } => {
                let message = [status, first, second.unwrap_or(0)];
                self.on_desk(move |desk, id| desk.play_midi(id, track, message)).await.map(done)
            }
            Command::InsertRemove { id } => {
                self.on_desk(move |desk, _| desk.remove_insert(id)).await.map(done)
            }
            Command::InsertMove { id, position } => {
                self.on_desk(move |desk, _| desk.move_insert(id, position)).await.map(done)
            }
            Command::GroupAdd { kind, name } => self
                .on_desk(move |desk, _| desk.add_group(kind, &name))
                .await
                .map(|id| json(Created { id: id.0 })),
            Command::GroupRemove { id } => self.on_desk(move |desk, _| desk.remove_group(id)).await.map(done),
            Command::GroupAssign { group, track, member } => {
                self.on_desk(move |desk, _| desk.assign(group, track, member)).await.map(done)
            }

            Command::PresetCopy { subject } => self.copy(subject).await.map(json),
            Command::PresetPaste { subject, json } => self.paste(subject, json).await.map(done),
            Command::PresetList { subject } => self.list_presets(subject).await.map(json),
            Command::PresetSave { subject, name } => {
                self.save_preset(subject, name).await.map(|name| json(Stored { name }))
            }
            Command::PresetLoad { subject, name } => self.load_preset(subject, name).await.map(done),
            Command::PresetDelete { subject, name } => self.delete_preset(subject, name).await.map(done),

            Command::ShowPin { serial } => self.on_desk(move |desk, id| desk.pin(id, serial)).await.map(done),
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

            Command::TemplateList {} => Ok(json(self.templates().await.list())),
            Command::TemplateRead { name, offset } => {
                self.templates().await.read(&name, offset.unwrap_or(0) as usize).map(json)
            }
            Command::TemplateDelete { name } => self.delete_template(name).await.map(done),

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
            Command::SpectrumWatch { track } => {
                self.on_desk(move |desk, id| desk.watch_spectrum(id, track)).await.map(done)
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
}
