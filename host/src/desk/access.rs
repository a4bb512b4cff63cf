//! Signing in, and what each client may do.

use std::time::{Duration, Instant};

use constant_time_eq::constant_time_eq;
use foldback_protocol::{
    Code, Owner, Param, Refusal,
    replies::{TokenEntry, UserEntry, UserList},
    rights::{Permission, Rights, UserGroup},
};

use super::{ClientId, Desk, Standing, count_up};
use crate::{
    accounts::{Accounts, Token, User},
    storage::{DataFolder, write_users},
};

/// How often the tokens of open connections are noted as used.
const TOUCH_INTERVAL: Duration = Duration::from_secs(3600);
/// The time of a use is no reason to hurry, and two hundred phones come back at once.
const SAVE_DELAY: Duration = Duration::from_secs(2);

pub struct Access {
    /// The administrator's.
    token: String,
    accounts: Accounts,
    folder: DataFolder,
    pub changes: i32,
    save_due: Instant,
}

impl Access {
    pub fn new(token: String, accounts: Accounts, folder: DataFolder) -> Self {
        Self { token, accounts, folder, changes: 0, save_due: Instant::now() + TOUCH_INTERVAL }
    }
}

impl Desk {
    /// For a right that is about no track.
    pub fn authorise(&mut self, id: ClientId, permission: Permission) -> Result<(), Refusal> {
        self.authorise_on(id, permission, Owner::Mixer)
    }

    pub fn authorise_on(
        &mut self,
        id: ClientId,
        permission: Permission,
        owner: Owner,
    ) -> Result<(), Refusal> {
        let client = self.clients.get_mut(id)?;
        if permission.is_about_show() && client.pinned.is_some_and(|serial| serial != self.show_serial) {
            return Err(Code::Invalid.because("another show has just been opened"));
        }
        client.rights.check(permission, self.show.target(owner))
    }

    /// `None` for a token that is no more.
    pub(super) fn rights_of(&self, standing: Standing) -> Option<Rights> {
        let (accounts, [admin, ..]) = (&self.access.accounts, UserGroup::built_in());
        let group = match standing {
            Standing::User(token) => return accounts.holder(token).map(|user| accounts.rights_of(user)),
            Standing::LocalOperator | Standing::Administrator => admin,
            Standing::Stranger => {
                accounts.anonymous.iter().find_map(|name| accounts.group(name).ok()).unwrap_or_default()
            }
        };
        Some(Rights { user: String::new(), group })
    }

    pub fn rights(&mut self, id: ClientId) -> Result<Rights, Refusal> {
        self.clients.get_mut(id).map(|client| client.rights.clone())
    }

    /// Gives a client a standing, and the rights that it has now. One that loses the sight of the
    /// mixer is closed, which ends all that it was being sent.
    pub fn stand(&mut self, id: ClientId, standing: Standing) -> Result<(), Refusal> {
        let (rights, client) = (self.rights_of(standing), self.clients.get_mut(id)?);
        match rights.filter(|rights| rights.has(Permission::View) || !client.rights.has(Permission::View)) {
            Some(rights) => (client.standing, client.rights) = (standing, rights),
            None => self.dismiss(id),
        }
        Ok(())
    }

    /// Takes away the rights that a connection had for coming from this machine, before it has used any.
    pub fn treat_as_remote(&mut self, id: ClientId) -> Result<(), Refusal> {
        self.clients.get_mut(id)?.rights = Rights::default();
        self.stand(id, Standing::Stranger)
    }

    /// A user's token gives that user's rights and no more, even on the host's own machine.
    pub fn authenticate(&mut self, id: ClientId, token: &str) -> Result<(), Refusal> {
        let standing = if !constant_time_eq(token.as_bytes(), self.access.token.as_bytes()) {
            let unknown = || {
                Code::Denied.because("that sign-in link is not valid for this mixer, or has been replaced, revoked or unused for 30 days")
            };
            Standing::User(self.access.accounts.find_token(token).ok_or_else(unknown)?)
        } else if self.clients.get_mut(id)?.standing == Standing::LocalOperator {
            Standing::LocalOperator
        } else {
            Standing::Administrator
        };
        self.note_use(standing);
        self.stand(id, standing)
    }

    /// Returns the token that is to be revoked. The asker stays, to hear the answer, but is sent nothing more.
    pub fn sign_out(&mut self, id: ClientId) -> Result<u32, Refusal> {
        let client = self.clients.get_mut(id)?;
        let Standing::User(token) = client.standing else {
            return Err(Code::Invalid.because("this connection has not signed in as a user"));
        };
        (client.prefixes, client.meters, client.listening, client.spectrum) = Default::default();
        self.attach_listeners();
        self.treat_as_remote(id).map(|()| token)
    }

    pub fn token(&self) -> &str {
        &self.access.token
    }

    /// Closes every connection that came in by the old token, except the one that asked.
    pub fn replace_token(&mut self, asker: ClientId, token: String) {
        self.access.token = token;
        for (id, standing) in self.clients.standings() {
            (standing == Standing::Administrator && id != asker).then(|| self.dismiss(id));
        }
    }

    pub fn accounts(&self) -> &Accounts {
        &self.access.accounts
    }

    /// Makes a change that holds for every connection at once. The future says when it is on disk.
    pub fn change_accounts<T, F: FnOnce(&mut Accounts) -> Result<T, Refusal>>(
        &mut self,
        change: F,
    ) -> Result<(T, impl Future<Output = Result<(), Refusal>> + use<T, F>), Refusal> {
        let result = change(&mut self.access.accounts)?;
        self.clients.standings().into_iter().try_for_each(|(id, standing)| self.stand(id, standing))?;
        count_up(&mut self.access.changes);
        self.publish(Param::AccessChanges.into());
        Ok((result, self.save_accounts()))
    }

    pub fn list_users(&self) -> UserList {
        let (accounts, standings) = (&self.access.accounts, self.clients.standings());
        let token = |&Token { id, invitation, used, .. }: &Token| {
            let connections =
                standings.iter().filter(|(_, standing)| *standing == Standing::User(id)).count();
            TokenEntry { id, invitation, used, connections }
        };
        let user = |user: &User| UserEntry {
            id: user.id,
            name: user.name.clone(),
            group: user.group.clone(),
            has_password: user.password.is_some(),
            tokens: user.tokens.iter().filter(|token| token.is_alive()).map(token).collect(),
        };
        UserList {
            users: accounts.users.iter().map(user).collect(),
            groups: accounts.groups().collect(),
            anonymous: accounts.anonymous.clone(),
        }
    }

    pub(super) fn note_use(&mut self, standing: Standing) {
        if let Standing::User(token) = standing {
            self.access.accounts.touch(&[token]);
            self.access.save_due = self.access.save_due.min(Instant::now() + SAVE_DELAY);
        }
    }

    pub(super) fn save_accounts_if_due(&mut self) {
        if self.access.save_due <= Instant::now() {
            drop(self.save_accounts());
        }
    }

    /// A failure is told to everyone, and the save is tried again.
    pub(super) fn save_accounts(&mut self) -> impl Future<Output = Result<(), Refusal>> + use<> {
        let in_use = |(_, standing)| if let Standing::User(token) = standing { Some(token) } else { None };
        self.access
            .accounts
            .touch(&self.clients.standings().into_iter().filter_map(in_use).collect::<Vec<_>>());
        self.access.save_due = Instant::now() + TOUCH_INTERVAL;
        let (accounts, folder, desk) =
            (self.access.accounts.clone(), self.access.folder.clone(), self.inbox.handle.clone());
        let is_needed = self.access.changes > 0 || !accounts.users.is_empty();
        self.storage.run(move |_| {
            let written = if is_needed { write_users(&folder, &accounts) } else { Ok(()) };
            written.inspect_err(|refusal| {
                let news = format!("The users are not being saved: {refusal}.");
                desk.post(move |desk| {
                    desk.access.save_due = Instant::now() + SAVE_DELAY;
                    desk.tell(&news);
                });
            })
        })
    }
}
