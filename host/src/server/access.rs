//! Commands on signing in and on users. Passwords are hashed beside the desk, one at a time.

use std::time::Instant;

use foldback_protocol::{Code, Refusal, quoted, replies::SignedIn};

use super::{
    beside,
    commands::{Answer, json},
    session::Session,
};
use crate::{
    accounts::{Accounts, passwords},
    desk::Desk,
    sign_in,
};

impl Session {
    /// Answers once the change is on disk.
    pub(super) async fn change_accounts<T: Send + 'static>(
        &self,
        change: impl FnOnce(&mut Accounts) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Refusal> {
        let (result, saved) = self.on_desk(|desk, _| desk.change_accounts(change)).await?;
        // It holds until the host stops, and everyone has been told; a full disk must not lock the crew out.
        drop(saved.await);
        Ok(result)
    }

    async fn hashing<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Refusal> {
        let _turn = self.services.hashing.lock().await;
        beside(work).await
    }

    pub(super) async fn login(&self, name: String, password: String) -> Answer {
        // The turn is taken first, so that a crew behind one address does not count as many guesses at once.
        let turn = self.services.hashing.lock().await;
        self.services.throttle.lock().await.begin(self.address, Instant::now())?;
        let user = self
            .on_desk(move |desk, _| desk.accounts().named(&name).map(|user| (user.id, user.password.clone())))
            .await;
        let (id, known) = user.unwrap_or_default();
        let checked = known.clone();
        let wrong = || Code::Denied.because("that name or that password is wrong");
        if !beside(move || Ok(passwords::matches(&password, checked.as_deref()))).await? {
            tracing::info!("A wrong password came from {}.", self.address);
            return Err(wrong());
        }
        self.services.throttle.lock().await.succeed(self.address);
        drop(turn);
        // It may have been changed meanwhile.
        let add = move |accounts: &mut Accounts| {
            if accounts.user_mut(id)?.password == known {
                accounts.add_token(id, false)
            } else {
                Err(wrong())
            }
        };
        self.authenticate(self.change_accounts(add).await?).await
    }

    pub(super) async fn logout(&self) -> Result<(), Refusal> {
        let token = self.on_desk(Desk::sign_out).await?;
        self.change_accounts(move |accounts| accounts.revoke(token)).await
    }

    pub(super) async fn add_user(
        &self,
        name: String,
        password: String,
        group: String,
    ) -> Result<u32, Refusal> {
        let hash = self.hashing(move || passwords::hash(&password)).await?;
        self.change_accounts(move |accounts| accounts.add_user(&name, hash, &group)).await
    }

    pub(super) async fn set_password(&self, id: u32, password: String) -> Result<(), Refusal> {
        let hash = self.hashing(move || passwords::hash(&password)).await?;
        self.change_accounts(move |accounts| accounts.user_mut(id).map(|user| user.password = hash)).await
    }

    pub(super) async fn invite(&self, id: u32, origin: String) -> Answer {
        self.link(origin, self.change_accounts(move |accounts| accounts.add_token(id, true)).await?).await
    }

    pub(super) async fn authenticate(&self, token: String) -> Answer {
        let given = token.clone();
        let user = self
            .on_desk(move |desk, id| desk.authenticate(id, &given).and_then(|()| desk.rights(id)))
            .await?
            .user;
        let who = if user.is_empty() { "The administrator".to_owned() } else { quoted(&user) };
        tracing::info!("{who} signed in from {}.", self.address);
        Ok(json(SignedIn { token }))
    }

    pub(super) async fn sign_in_link(&self, origin: String) -> Answer {
        self.link(origin, self.on_desk(|desk, _| desk.token().to_owned()).await).await
    }

    async fn link(&self, origin: String, token: String) -> Answer {
        let bind = self.services.bind;
        beside(move || sign_in::link(&sign_in::origin_for_others(&origin, bind), &token)).await.map(json)
    }

    pub(super) async fn reset_access(&self) -> Answer {
        let _files = self.services.files.lock().await;
        let folder = self.services.folder.clone();
        let token = beside(move || sign_in::create_token(&folder)).await?;
        let reply = json(SignedIn { token: token.clone() });
        self.on_desk(|desk, id| desk.replace_token(id, token)).await;
        Ok(reply)
    }
}
