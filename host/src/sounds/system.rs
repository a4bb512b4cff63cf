//! The banks that are installed on the host's system.

use std::{collections::BTreeMap, path::PathBuf};

use foldback_protocol::{instruments::SYSTEM_PREFIX, show::MediaKind};

use crate::storage::Shelf;

const FOLDERS: [&str; 7] = [
    "/usr/share/sounds/sf2",
    "/usr/share/sounds/sf3",
    "/usr/share/soundfonts",
    "/usr/local/share/soundfonts",
    "/Library/Audio/Sounds/Banks",
    "/opt/homebrew/share/soundfonts",
    "C:\\soundfonts",
];
const HOME_FOLDERS: [&str; 2] = [".local/share/soundfonts", "Library/Audio/Sounds/Banks"];

/// Each by the name that a show has for it. A name is only ever looked up here, never joined to a path.
pub fn system_banks() -> BTreeMap<String, PathBuf> {
    let own = std::env::home_dir().into_iter().flat_map(|home| HOME_FOLDERS.map(|folder| home.join(folder)));
    (FOLDERS.map(PathBuf::from).into_iter().chain(own))
        .filter(|folder| folder.is_absolute())
        .flat_map(|folder| Shelf::new(folder, "bank", "").files().unwrap_or_default())
        .filter(|(name, _)| MediaKind::of(name) == MediaKind::Bank)
        .map(|(name, path)| (format!("{SYSTEM_PREFIX}{name}"), path))
        .collect()
}
