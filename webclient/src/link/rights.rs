//! What this device may do, and who else may sign in. It is the host that enforces it.

use std::sync::LazyLock;

use foldback_protocol::{
    Address, Owner, Param, Refusal, TrackId,
    osc::Command,
    replies::UserList,
    rights::{Permission, Rights, Target},
};
use leptos::{prelude::*, task::spawn_local};

use super::{answer, is_live, number, text, tracks};

static RIGHTS: LazyLock<ArcRwSignal<Rights>> = LazyLock::new(ArcRwSignal::default);

pub(super) fn start() {
    Effect::new(|| {
        number(Param::AccessChanges);
        is_live().then(|| spawn_local(async { drop(fetch().await) }));
    });
}

/// Refused if this device must sign in.
pub(super) async fn fetch() -> Result<(), Refusal> {
    let now: Rights = answer(Command::AccessRights {}).await?;
    (RIGHTS.get_untracked() != now).then(|| RIGHTS.set(now));
    Ok(())
}

pub fn own() -> Rights {
    RIGHTS.get()
}

/// For some tracks at least.
pub fn has(permission: Permission) -> bool {
    RIGHTS.with(|rights| rights.has(permission))
}

pub fn owns(track: TrackId) -> bool {
    RIGHTS.with(|rights| rights.owns(&text(track.at(Param::Crew))))
}

pub fn check(permission: Permission, owner: Owner) -> Result<(), Refusal> {
    RIGHTS.with(|rights| {
        let track = match owner {
            _ if rights.allows(permission, None) => return Ok(()),
            Owner::Track(track) => track,
            Owner::Send(send) => tracks::send_target(send),
            Owner::Insert(insert) | Owner::InsertParam(insert, _) => tracks::insert_track(insert),
            Owner::Mixer | Owner::Group(_) => return rights.check(permission, None),
        };
        rights
            .check(permission, Some(Target { kind: tracks::kind(track), crew: &text(track.at(Param::Crew)) }))
    })
}

pub fn check_set(address: Address) -> Result<(), Refusal> {
    check(address.param.permission_to_set()?, address.owner)
}

/// A control's `aria-disabled`.
pub fn barred(address: Address) -> Option<&'static str> {
    check_set(address).is_err().then_some("true")
}

/// Every user and group, kept up to date while the calling component lives. `None` until it has come.
pub fn users() -> RwSignal<Option<UserList>> {
    let list = RwSignal::default();
    Effect::new(move || {
        number(Param::AccessChanges);
        if is_live() && has(Permission::Users) {
            let users = answer(Command::UserList {});
            spawn_local(async move { _ = users.await.map(|users| list.try_set(Some(users))) });
        }
    });
    list
}
