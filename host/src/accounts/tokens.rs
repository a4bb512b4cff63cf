//! Tokens. Each is 128 random bits, so a fast hash protects it and nobody can guess it.

use std::time::{SystemTime, UNIX_EPOCH};

use blake2::{Blake2s256, Digest};
use foldback_protocol::{Code, Refusal, limits};
use serde::{Deserialize, Serialize};

use super::{Accounts, User};
use crate::sign_in::random_token;

/// From a token's last use, in seconds.
const LIFE: u64 = 30 * 24 * 3600;

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Token {
    pub id: u32,
    hash: String,
    pub invitation: bool,
    /// In seconds since 1970.
    pub used: u64,
}

fn now() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs())
}

fn hash(secret: &str) -> String {
    Blake2s256::digest(secret).iter().map(|byte| format!("{byte:02x}")).collect()
}

impl Token {
    pub fn is_alive(&self) -> bool {
        now() < self.used.saturating_add(LIFE)
    }
}

impl Accounts {
    /// Returns the secret.
    pub fn add_token(&mut self, user: u32, invitation: bool) -> Result<String, Refusal> {
        let (id, secret, tokens) = (self.next_id(), random_token()?, &mut self.user_mut(user)?.tokens);
        tokens.retain(Token::is_alive);
        if tokens.len() >= limits::TOKENS {
            let oldest = tokens.iter().min_by_key(|token| token.used).map(|token| token.id);
            tokens.retain(|token| Some(token.id) != oldest);
        }
        tokens.push(Token { id, hash: hash(&secret), invitation, used: now() });
        Ok(secret)
    }

    /// The id of the living token that a secret is.
    pub fn find_token(&self, secret: &str) -> Option<u32> {
        let wanted = hash(secret);
        self.users
            .iter()
            .flat_map(|user| &user.tokens)
            .find(|token| token.hash == wanted && token.is_alive())
            .map(|token| token.id)
    }

    pub fn holder(&self, token: u32) -> Option<&User> {
        self.users.iter().find(|user| user.tokens.iter().any(|own| own.id == token))
    }

    /// Notes that some tokens are in use.
    pub fn touch(&mut self, ids: &[u32]) {
        self.users
            .iter_mut()
            .flat_map(|user| &mut user.tokens)
            .filter(|token| ids.contains(&token.id))
            .for_each(|token| token.used = now());
    }

    pub fn revoke(&mut self, id: u32) -> Result<(), Refusal> {
        let holder =
            self.holder(id).ok_or_else(|| Code::NotFound.because(format!("there is no token {id}")))?.id;
        self.user_mut(holder).map(|user| user.tokens.retain(|token| token.id != id))
    }
}
