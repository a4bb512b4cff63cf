//! Changes to the show that their author can undo.

use foldback_protocol::{Owner, Param, Refusal, param::Permission, show::Show};

use super::session::Session;
use crate::desk::{Action, Desk};

impl Session {
    /// `owner` is the track's affair that it is, if it is one's.
    pub(super) async fn perform(&self, owner: Owner, action: Action) -> Result<(), Refusal> {
        if owner != Owner::Mixer && matches!(action, Action::Remove(_) | Action::Paste(..)) {
            // So that an undo brings back what a plug-in has now.
            self.collect_states(owner).await;
        }
        self.on_desk(move |desk, id| {
            desk.edit(id, (Permission::Patch, owner), |desk| Ok(((), desk.perform(action)?)))
        })
        .await
    }

    pub(super) async fn add<T: Copy + Send + 'static>(
        &self,
        owner: Owner,
        added: fn(T) -> Owner,
        add: impl FnOnce(&mut Desk) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Refusal> {
        let add = move |desk: &mut Desk| add(desk).map(|new| (new, Action::Remove(added(new))));
        self.on_desk(move |desk, id| desk.edit(id, (Permission::Patch, owner), add)).await
    }

    pub(super) async fn change_scenes(
        &self,
        change: impl FnOnce(&mut Show) -> Result<(), Refusal> + Send + 'static,
    ) -> Result<(), Refusal> {
        self.on_desk(move |desk, id| {
            desk.edit(id, (Permission::Patch, Owner::Mixer), |desk| Ok(((), desk.change_scenes(change)?)))
        })
        .await
    }

    pub(super) async fn store_scene(&self, name: String) -> Result<(), Refusal> {
        self.change_scenes(move |show| {
            show.store_scene(&name)
                .and_then(|name| show.set(Param::CurrentScene.into(), name.as_str().into()))
        })
        .await
    }

    pub(super) async fn recall(
        &self,
        name: impl FnOnce(&Desk) -> Result<String, Refusal> + Send + 'static,
        fade: Option<f32>,
    ) -> Result<(), Refusal> {
        let recall = move |desk: &mut Desk| name(desk).and_then(|name| Ok(((), desk.recall(&name, fade)?)));
        self.on_desk(move |desk, id| desk.edit(id, (Permission::Mix, Owner::Mixer), recall)).await
    }
}
