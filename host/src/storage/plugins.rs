//! What the data folder knows about plug-ins: more folders to search, and what the last scan found.

use std::fs;

use foldback_plugins::Catalog;

use super::{DataFolder, guarded, settings::Settings, write_atomically};

/// The folders that the settings file names now, or why it cannot be read. They are edited by hand
/// and nowhere else, since whoever can name a folder can run code.
pub fn plugin_folders(folder: &DataFolder) -> Result<Vec<String>, String> {
    match guarded::read(&folder.settings_file(), Settings::from_json) {
        Ok(read) => read.map(|opened| opened.value.plugin_folders).map_err(|error| error.to_string()),
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => Ok(Vec::new()),
        Err(error) => Err(error.to_string()),
    }
}

/// It is only a cache, so one that cannot be read is as good as empty.
pub fn read_catalog(folder: &DataFolder) -> Catalog {
    fs::read(folder.catalog_file())
        .ok()
        .and_then(|json| serde_json::from_slice(&json).ok())
        .unwrap_or_default()
}

pub fn write_catalog(folder: &DataFolder, catalog: &Catalog) {
    let json = serde_json::to_vec(catalog).expect("a catalog always serialises");
    // If the folder cannot be made, the write says why.
    let _ = fs::create_dir_all(folder.root());
    if let Err(refusal) = write_atomically(&folder.catalog_file(), &json) {
        tracing::warn!("The plug-ins will have to be scanned again: {refusal}.");
    }
}
