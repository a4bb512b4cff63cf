//! Reading and setting values, wherever they are held.

use std::time::Duration;

use foldback_protocol::{
    Address, Code, Owner, Param, Refusal, Value,
    osc::Response,
    param::{Permission, Scope},
    show::Subject,
};

use super::{ClientId, Desk};

impl Desk {
    pub fn read(&mut self, id: ClientId, address: Address) -> Result<(), Refusal> {
        self.authorise(id, Permission::View)?;
        let packet = Response::Value(address, self.value(address)?).encode();
        self.clients.get_mut(id)?.outbox.answer_read(address, packet.into());
        Ok(())
    }

    pub fn set(&mut self, id: ClientId, address: Address, value: Value) -> Result<(), Refusal> {
        let param = address.param;
        self.authorise_on(id, param.permission_to_set()?, address.owner)?;
        let value = param.spec().kind.accept(value)?;
        match (address.owner, param) {
            (_, Param::Notice) => self.notice = value.text().to_owned(),
            (Owner::Track(track), Param::PlayerPosition) => {
                self.seek(track, Duration::from_secs_f64(value.number()))?
            }
            (_, Param::SoundcheckPlaying | Param::SoundcheckLoop | Param::SoundcheckPosition) => {
                self.set_soundcheck(param, &value)?
            }
            (_, Param::MidiPosition) => self.seek_song(Duration::from_secs_f64(value.number()))?,
            (Owner::Insert(insert), Param::InstrumentPosition) => {
                self.seek_groovebox(insert, value.number() as f32)?
            }
            (_, Param::TempoTap | Param::ClockRunning) => self.set_transport(param, value.is_on()),
            (Owner::Insert(insert), Param::InsertProgram) => {
                return self.edit(id, (Permission::Play, address.owner), |desk| {
                    desk.choose_program(insert, value.number() as usize)?;
                    Ok(((), desk.settings_of(Subject::Insert(insert))?))
                });
            }
            _ if self.is_detail(address) => return Err(Code::Invalid.because("this value is read-only")),
            _ if param.spec().scope == Scope::Host => self.change_setting(param, value)?,
            _ => {
                let before = self.show.read(address)?;
                self.show.set(address, value)?;
                self.fade.let_go(address);
                self.changed(address);
                return self.note_set(id, address, before);
            }
        }
        self.publish(address);
        Ok(())
    }

    pub(super) fn value(&self, address: Address) -> Result<Value, Refusal> {
        match (address.owner, address.param) {
            (_, Param::Notice) => Ok(self.notice.as_str().into()),
            (_, Param::ShowSerial) => Ok(Value::Integer(self.show_serial)),
            (_, Param::AccessChanges) => Ok(Value::Integer(self.access.changes)),
            (_, Param::FileChanges) => Ok(Value::Integer(self.file_changes)),
            (Owner::Track(track), Param::TrackLatency) => {
                self.show.track(track).map(|_| Value::Integer(self.sound.latency(track).0 as i32))
            }
            (
                Owner::Track(track),
                param @ (Param::PlayerPosition | Param::PlayerLength | Param::PlayerProblem),
            ) => self.show.read(track.at(Param::PlayerFile)).map(|_| self.players.value(track, param)),
            (_, param) => (self.settings.get(param).cloned())
                .or_else(|| self.device_value(param))
                .or_else(|| self.presence_value(param))
                .or_else(|| self.recording_value(param))
                .or_else(|| self.soundcheck_value(param))
                .or_else(|| self.scan_value(param))
                .or_else(|| self.midi_value(param))
                .or_else(|| self.plugin_value(address))
                .or_else(|| self.instrument_value(address))
                .or_else(|| self.face_value(address))
                .map_or_else(|| self.show.read(address), Ok),
        }
    }

    /// Follows up a change that has been made to the show.
    pub(super) fn changed(&mut self, address: Address) {
        // A third-party plug-in's parameters and an instrument's data do not go through the engine.
        let is_passed_on = address.param == Param::InsertData
            || matches!(address.owner, Owner::InsertParam(id, key) if self.pass_param_on(id, key));
        self.instruments.is_stale |=
            matches!(address.param, Param::InsertData | Param::TrackInserts | Param::ShowTracks);
        if matches!(address.param, Param::TrackInserts | Param::InsertSidechain | Param::InsertBuffered) {
            self.sync_plugins();
        }
        if address.param == Param::TrackInserts {
            self.sync_faces();
        }
        for track in if is_passed_on { Vec::new() } else { self.show.tracks_behind(address.owner) } {
            self.sound.touch(track);
            if matches!(
                address.param,
                Param::Source | Param::PlayerFile | Param::PlayerLoop | Param::PlayerPlaying
            ) {
                self.sync_player(track);
            }
        }
        self.midi_follow(address);
        self.history.authors.note(address);
        self.autosave.note_change();
        self.publish(address);
    }

    fn change_setting(&mut self, param: Param, value: Value) -> Result<(), Refusal> {
        self.settings.set(param, value.clone())?;
        self.device.request((&self.settings).into());
        self.sync_network();
        let (stored, desk) =
            (self.storage.run(move |library| library.store_setting(param, value)), self.inbox.handle.clone());
        tokio::spawn(async move {
            if let Err(refusal) = stored.await {
                desk.post(move |desk| desk.tell(&format!("The settings were not saved: {refusal}.")));
            }
        });
        Ok(())
    }
}
