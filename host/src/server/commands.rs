//! Carries out commands: the quick part of each on the desk, the slow part beside it.

use foldback_protocol::{
    Owner, Refusal,
    midi::Endpoint,
    midi::{self, Mapping, Route},
    osc::Command,
    replies::{Created, Stored},
};
use serde::Serialize;

use super::{beside, session::Session};
use crate::{
    desk::{Action, Desk},
    device::list_devices,
    recording::takes,
    sounds::system_banks,
};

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
            let owner = command.owner();
            self.on_desk(move |desk, id| desk.authorise_on(id, permission, owner)).await?;
        }
        let changes_files = command.changes_files();
        let answer = self.carry_out(command).await;
        if changes_files && answer.is_ok() {
            self.on_desk(|desk, _| desk.files_changed()).await;
        }
        answer
    }

    async fn carry_out(&mut self, command: Command) -> Answer {
        let folder = &self.services.folder;
        let (shows, recordings) = (folder.shows(), folder.recordings());
        let (owner, created) = (command.owner(), |id: u32| json(Created { id }));
        match command {
            Command::Ping {} => self.on_desk(Desk::note_ping).await.map(done),
            Command::Login { user, password } => self.login(user, password).await,
            Command::Authenticate { token } => self.authenticate(token).await,
            Command::AccessLink { origin } => self.sign_in_link(origin).await,
            Command::AccessReset {} => self.reset_access().await,
            Command::Logout {} => self.logout().await.map(done),
            Command::AccessRights {} => self.on_desk(Desk::rights).await.map(json),
            Command::AccessAnonymous { group } => {
                self.change_accounts(move |accounts| accounts.set_anonymous(group.as_deref())).await.map(done)
            }
            Command::UserList {} => Ok(json(self.on_desk(|desk, _| desk.list_users()).await)),
            Command::UserAdd { name, password, group } => {
                self.add_user(name, password, group).await.map(created)
            }
            Command::UserRemove { id } => {
                self.change_accounts(move |accounts| accounts.remove_user(id)).await.map(done)
            }
            Command::UserPassword { id, password } => self.set_password(id, password).await.map(done),
            Command::UserMove { id, group } => {
                self.change_accounts(move |accounts| accounts.move_user(id, &group)).await.map(done)
            }
            Command::UserInvite { id, origin } => self.invite(id, origin).await,
            Command::TokenRevoke { id } => {
                self.change_accounts(move |accounts| accounts.revoke(id)).await.map(done)
            }
            Command::UserGroupSet { name, permissions, narrowed } => self
                .change_accounts(move |accounts| accounts.set_group(&name, &permissions, narrowed))
                .await
                .map(done),
            Command::UserGroupRemove { name } => {
                self.change_accounts(move |accounts| accounts.remove_group(&name)).await.map(done)
            }

            Command::TrackAdd { kind, name, channels, after } => self
                .add(owner, Owner::Track, move |desk| desk.add_track(kind, &name, channels, after))
                .await
                .map(|id| created(id.0)),
            Command::SendAdd { source, target, tap, gain } => self
                .add(owner, Owner::Send, move |desk| desk.add_send(source, target, tap, gain))
                .await
                .map(|id| created(id.0)),
            Command::TrackRemove { id } => {
                self.perform(Owner::Track(id), Action::Remove(Owner::Track(id))).await.map(done)
            }
            Command::SendRemove { .. } | Command::InsertRemove { .. } => {
                self.perform(owner, Action::Remove(owner)).await.map(done)
            }
            Command::TrackMove { position, .. }
            | Command::SendMove { position, .. }
            | Command::InsertMove { position, .. } => {
                self.perform(owner, Action::Move(owner, position as usize)).await.map(done)
            }
            Command::Connect { from, to } => {
                self.perform(owner, Action::Connect(from, to, true)).await.map(done)
            }
            Command::Disconnect { from, to } => {
                self.perform(owner, Action::Connect(from, to, false)).await.map(done)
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
            Command::InsertContents { id, key } => {
                self.on_desk(move |desk, _| desk.contents(id, key)).await.map(json)
            }
            Command::BanksList {} => {
                beside(|| Ok(system_banks().into_keys().collect::<Vec<_>>())).await.map(json)
            }
            Command::InsertEnter { id, key, text } => self.enter(id, key, text).await.map(done),
            Command::InsertRestart { id } => self.restart_plugin(id).await.map(done),
            Command::TrackMidi { track, status, first, second } => {
                let message = [status, first, second.unwrap_or(0)];
                self.on_desk(move |desk, id| desk.play_midi(id, Endpoint::Track(track), message))
                    .await
                    .map(done)
            }
            Command::InsertMidi { id, status, first, second } => {
                let (to, message) = (Endpoint::Insert(id), [status, first, second.unwrap_or(0)]);
                self.on_desk(move |desk, client| desk.play_midi(client, to, message)).await.map(done)
            }
            Command::GroupAdd { kind, name } => self
                .add(owner, Owner::Group, move |desk| desk.add_group(kind, &name))
                .await
                .map(|id| created(id.0)),
            Command::GroupRemove { id } => {
                self.perform(owner, Action::Remove(Owner::Group(id))).await.map(done)
            }
            Command::GroupAssign { group, track, member } => {
                self.perform(owner, Action::Assign(group, track, member)).await.map(done)
            }

            Command::MidiRouteAdd { from, to, channel, to_channel, kinds } => {
                let route = Route::new(0, from, to).filtered(
                    channel.unwrap_or(0),
                    to_channel.unwrap_or(0),
                    kinds.as_deref(),
                )?;
                self.on_desk(move |desk, id| desk.add_route(id, route)).await.map(created)
            }
            Command::MidiRouteSet { id, channel, to_channel, kinds } => {
                let change = move |route: Route| route.filtered(channel, to_channel, kinds.as_deref());
                self.on_desk(move |desk, client| desk.change_route(client, id, change)).await.map(done)
            }
            Command::MidiMappingAdd { address, source, channel, control, mode } => {
                let mapping = Mapping::new(address, source, midi::channel(channel, 1)?, control, mode);
                self.on_desk(move |desk, id| desk.add_mapping(id, mapping, false)).await.map(created)
            }
            Command::MidiMappingSet { id, source, channel, control, mode, feedback, low, high } => {
                let (channel, range) = (midi::channel(channel, 1)?, [low, high]);
                let feedback = (!feedback.is_empty()).then(|| feedback.parse()).transpose()?;
                let change =
                    move |old: Mapping| Mapping { source, channel, control, mode, feedback, range, ..old };
                self.on_desk(move |desk, client| desk.change_mapping(client, id, change)).await.map(done)
            }
            Command::MidiRemove { id } => {
                self.on_desk(move |desk, client| desk.replace_midi(client, id, None)).await.map(done)
            }
            Command::MidiLearn { address } => {
                self.on_desk(move |desk, id| desk.begin_learning(id, address)).await.map(done)
            }
            Command::MidiPanic {} => {
                self.on_desk(|desk, _| desk.panic()).await;
                Ok(done(()))
            }
            Command::MidiWatch { on } => {
                self.on_desk(move |desk, id| desk.watch_midi(id, on)).await.map(done)
            }
            Command::MoeSubscribe { owner, channel, device, to_channel }
            | Command::MoeUnsubscribe { owner, channel, device, to_channel } => {
                let is_added = matches!(command, Command::MoeSubscribe { .. });
                self.on_desk(move |desk, _| {
                    desk.subscribe_moe([owner, channel, device, to_channel], is_added)
                })
                .await
                .map(done)
            }

            Command::SceneStore { name } => self.store_scene(name).await.map(done),
            Command::SceneRecall { name, fade } => self.recall(|_| Ok(name), fade).await.map(done),
            Command::SceneNext {} => self.recall(|desk| desk.neighbour(true), None).await.map(done),
            Command::ScenePrevious {} => self.recall(|desk| desk.neighbour(false), None).await.map(done),
            Command::ScenePreview { name } => {
                self.on_desk(move |desk, _| desk.preview(&name)).await.map(json)
            }
            Command::SceneRename { name, new } => {
                self.change_scenes(move |show| show.rename_scene(&name, &new)).await.map(done)
            }
            Command::SceneFade { name, seconds } => {
                self.change_scenes(move |show| show.fade_scene(&name, seconds)).await.map(done)
            }
            Command::SceneMove { name, position } => {
                self.change_scenes(move |show| show.move_scene(&name, position as usize)).await.map(done)
            }
            Command::SceneRemove { name } => {
                self.change_scenes(move |show| show.remove_scene(&name)).await.map(done)
            }

            Command::Undo {} => self.on_desk(|desk, id| desk.undo(id, false)).await.map(json),
            Command::Redo {} => self.on_desk(|desk, id| desk.undo(id, true)).await.map(json),
            Command::History {} => self.on_desk(Desk::history_of).await.map(json),
            Command::Hold { address, held } => {
                self.on_desk(move |desk, id| desk.hold(id, address, held)).await.map(done)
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

            Command::MediaList {} => self.list_media().await,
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

            Command::RecordStart {} => self.start_recording().await.map(done),
            Command::RecordStop {} => {
                self.on_desk(|desk, _| desk.stop_recording()).await.await;
                Ok(done(()))
            }
            Command::TakeList {} => beside(move || Ok(takes::list(&recordings))).await.map(json),
            Command::TakeRead { take, file, offset } => {
                beside(move || takes::read(&recordings, &take, &file, offset).map(json)).await
            }
            Command::TakeDelete { take } => self.delete_take(take).await.map(done),
            Command::SoundcheckStart { take } => self.start_soundcheck(take).await.map(done),
            Command::SoundcheckStop {} => {
                self.on_desk(|desk, _| desk.stop_soundcheck()).await;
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
}
