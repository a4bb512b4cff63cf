//! Commands that may have to wait for the scan or for a plug-in.

use foldback_protocol::{
    Code, InsertId, Key, Owner, Param, Refusal, TrackId,
    effects::Effect,
    param::Permission,
    quoted,
    replies::{InsertAdded, KnownPlugins},
};

use super::session::Session;
use crate::desk::{Action, Desk};

impl Session {
    /// With `wait`, what is known once everything has been scanned.
    pub(super) async fn known_plugins(&self, wait: bool) -> KnownPlugins {
        let scanned = self.on_desk(|desk, _| desk.look_for_plugins(None)).await;
        if wait {
            let _ = scanned.await;
        }
        self.on_desk(|desk, _| desk.inventory()).await.known()
    }

    pub(super) async fn retry_plugin(&self, id: u32) -> Result<(), Refusal> {
        if !self.on_desk(|desk, _| desk.inventory()).await.catalog.blocked().iter().any(|file| file.id == id)
        {
            return Err(Code::NotFound.because(format!("there is no file {id} on the block list")));
        }
        self.on_desk(move |desk, _| drop(desk.look_for_plugins(Some(id)))).await;
        Ok(())
    }

    pub(super) async fn add_insert(
        &self,
        track: TrackId,
        uri: String,
        wait: bool,
    ) -> Result<InsertAdded, Refusal> {
        let id = if Effect::find(&uri).is_some() {
            self.add(Owner::Track(track), Owner::Insert, move |desk| desk.add_insert(track, &uri)).await?
        } else {
            self.add_plugin(track, uri, wait).await?
        };
        let description = self.on_desk(move |desk, _| desk.describe_insert(id)).await?;
        Ok(InsertAdded { id: id.0, params: description.params.clone() })
    }

    pub(super) async fn enter(&self, id: InsertId, key: Key, text: String) -> Result<(), Refusal> {
        let begin = move |desk: &mut Desk, _| {
            Ok::<_, Refusal>((desk.enter(id, key, text)?, desk.show().read(id.param(key))?))
        };
        let (entered, before) = self.on_desk(begin).await?;
        entered.await?;
        self.on_desk(move |desk, client| desk.note_set(client, id.param(key), before)).await
    }

    pub(super) async fn restart_plugin(&self, id: InsertId) -> Result<(), Refusal> {
        self.collect_states(Owner::Insert(id)).await;
        self.on_desk(move |desk, _| desk.restart_plugin(id)).await
    }

    /// Brings the plug-ins' states in the show up to date.
    pub(super) async fn collect_states(&self, owner: Owner) {
        self.on_desk(move |desk, _| desk.collect_states(owner)).await.await;
    }

    async fn add_plugin(&self, track: TrackId, uri: String, wait: bool) -> Result<InsertId, Refusal> {
        if wait && self.on_desk(|desk, _| desk.inventory()).await.catalog.find(&uri).is_none() {
            self.known_plugins(true).await;
        }
        // The wait may have been long enough for another show to be opened.
        let (id, started) = self
            .on_desk(move |desk, client| {
                desk.edit(client, (Permission::Patch, Owner::Track(track)), |desk| {
                    desk.add_plugin(track, &uri)
                        .map(|(id, started)| ((id, started), Action::Remove(Owner::Insert(id))))
                })
            })
            .await?;
        match if wait { started.await } else { Ok(Ok(())) } {
            Ok(Ok(())) => Ok(id),
            Ok(Err(reason)) => {
                let name = self.on_desk(move |desk, _| {
                    let name = desk.show().read(id.at(Param::InsertName))?;
                    desk.remove_insert(id).map(|()| quoted(name.text()))
                });
                Err(Code::Failed.because(format!("{} {reason}", name.await?)))
            }
            Err(_) => Err(Code::NotFound.because("the insert was removed while its plug-in was starting")),
        }
    }
}
