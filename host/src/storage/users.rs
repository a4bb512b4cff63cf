//! `users.json`.

use foldback_protocol::Refusal;

use super::{
    DataFolder,
    guarded::{self, Failure, Mode},
};
use crate::accounts::Accounts;

/// With any news for the users. If the file is lost the host starts with no users, since the local
/// operator and the administrator's link still work; one from a newer version stops it.
pub fn read_users(folder: &DataFolder) -> Result<(Accounts, String), Refusal> {
    let path = folder.users_file();
    match path.exists().then(|| guarded::open(&path, Accounts::from_json, Mode::Repair)) {
        None => Ok(Default::default()),
        Some(Ok(opened)) => Ok((opened.value, opened.notice.unwrap_or_default())),
        Some(Err(Failure::Lost(refusal))) => {
            Ok((Accounts::default(), format!("{} Add the users again.", refusal.message)))
        }
        Some(Err(failure)) => Err(failure.into()),
    }
}

pub fn write_users(folder: &DataFolder, accounts: &Accounts) -> Result<(), Refusal> {
    guarded::write(&folder.users_file(), &accounts.to_json())
}
