//! Users, their groups and their tokens: what `users.json` holds. No secret is kept, only its hash.

mod groups;
pub mod passwords;
pub mod throttle;
mod tokens;

use foldback_protocol::{
    Code, Refusal, limits, quoted,
    rights::{Rights, UserGroup, is_same_name},
    show::{FileError, check_version},
};
use serde::{Deserialize, Serialize};
pub use tokens::Token;

const VERSION: u32 = 1;

#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct Accounts {
    version: u32,
    /// Of users and tokens alike.
    last_id: u32,
    pub anonymous: Option<String>,
    /// Without the built-in ones.
    groups: Vec<UserGroup>,
    pub users: Vec<User>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct User {
    pub id: u32,
    pub name: String,
    pub group: String,
    /// Argon2's, as a PHC string.
    pub password: Option<String>,
    pub tokens: Vec<Token>,
}

impl Default for Accounts {
    fn default() -> Self {
        Self { version: VERSION, last_id: 0, anonymous: None, groups: Vec::new(), users: Vec::new() }
    }
}

impl Accounts {
    pub fn from_json(json: &str) -> Result<Self, FileError> {
        check_version(json, VERSION)?;
        // The parser's own words can quote the file.
        let damaged = |error: serde_json::Error| {
            FileError::Damaged(format!("at line {}, column {}", error.line(), error.column()))
        };
        let mut accounts: Self = serde_json::from_str(json).map_err(damaged)?;
        let ids =
            accounts.users.iter().flat_map(|user| user.tokens.iter().map(|token| token.id).chain([user.id]));
        accounts.last_id = ids.fold(accounts.last_id, u32::max);
        Ok(accounts)
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("accounts always serialise") + "\n"
    }

    pub fn named(&self, name: &str) -> Option<&User> {
        self.users.iter().find(|user| is_same_name(&user.name, name))
    }

    pub fn user_mut(&mut self, id: u32) -> Result<&mut User, Refusal> {
        self.users
            .iter_mut()
            .find(|user| user.id == id)
            .ok_or_else(|| Code::NotFound.because(format!("there is no user {id}")))
    }

    /// A user whose group is not there can do nothing.
    pub fn rights_of(&self, user: &User) -> Rights {
        Rights { user: user.name.clone(), group: self.group(&user.group).unwrap_or_default() }
    }

    pub fn add_user(&mut self, name: &str, password: Option<String>, group: &str) -> Result<u32, Refusal> {
        let (name, group) = (proper_name(name)?, self.group(group)?.name);
        if self.named(&name).is_some() {
            return Err(Code::Invalid.because(format!("there is already a user {}", quoted(&name))));
        } else if self.users.len() >= limits::USERS {
            return Err(Code::Limit.because(format!("a host has at most {} users", limits::USERS)));
        }
        let id = self.next_id();
        self.users.push(User { id, name, group, password, tokens: Vec::new() });
        Ok(id)
    }

    pub fn remove_user(&mut self, id: u32) -> Result<(), Refusal> {
        self.user_mut(id)?;
        self.users.retain(|user| user.id != id);
        Ok(())
    }

    pub fn move_user(&mut self, id: u32, group: &str) -> Result<(), Refusal> {
        self.user_mut(id)?.group = self.group(group)?.name;
        Ok(())
    }

    fn next_id(&mut self) -> u32 {
        self.last_id += 1;
        self.last_id
    }
}

/// A track's crew lists users and groups alike, with commas between them.
fn proper_name(name: &str) -> Result<String, Refusal> {
    let name = name.trim();
    Err(Code::Invalid.because(if name.is_empty() || name.chars().count() > limits::NAME_CHARS {
        format!("a name has from 1 to {} characters", limits::NAME_CHARS)
    } else if name.contains(|letter: char| letter == ',' || letter.is_control()) {
        "a name cannot have a comma or a control character in it".to_owned()
    } else {
        return Ok(name.to_owned());
    }))
}
