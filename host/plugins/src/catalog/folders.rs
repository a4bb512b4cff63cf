//! Where plug-ins are looked for.

use std::{
    collections::HashSet,
    env,
    path::{Path, PathBuf},
    time::UNIX_EPOCH,
};

use walkdir::WalkDir;

use super::{Candidate, library_in};
use crate::{formats::Format, platform};

const DEEPEST: usize = 8;

/// The folders to search, in order.
#[derive(Clone, Debug)]
pub struct Folders {
    /// Each with the one format that it is for, if it is for one.
    folders: Vec<(PathBuf, Option<Format>)>,
    data: PathBuf,
}

impl Folders {
    /// The data folder's `plugins`, then `added`, then those that the environment names, and with
    /// `system` the platform's usual ones. A relative one in `added` starts from the data folder.
    pub fn new(data: &Path, added: &[String], system: bool) -> Self {
        let expand = |folder: &String| match (Path::new(folder).strip_prefix("~"), env::home_dir()) {
            (Ok(rest), Some(home)) => home.join(rest),
            _ => data.join(folder),
        };
        let own = [data.join("plugins")].into_iter().chain(added.iter().map(expand));
        let mut folders: Vec<_> = own.map(|folder| (folder, None)).collect();
        for format in Format::ALL {
            let named = env::var_os(format.path_variable()).unwrap_or_default();
            let usual = if system { platform::usual_folders(format) } else { Vec::new() };
            let all = env::split_paths(&named).filter(|folder| !folder.as_os_str().is_empty()).chain(usual);
            folders.extend(all.map(|folder| (folder, Some(format))));
        }
        Self { folders, data: data.to_owned() }
    }

    /// Those that exist.
    pub fn names(&self) -> Vec<String> {
        let mut seen = HashSet::new();
        let present = self.folders.iter().filter(|(folder, _)| folder.is_dir());
        present
            .map(|(folder, _)| folder.display().to_string())
            .filter(|name| seen.insert(name.clone()))
            .collect()
    }

    /// Those that were added, and do not exist.
    pub fn absent(&self) -> impl Iterator<Item = &Path> {
        self.folders
            .iter()
            .skip(1)
            .filter(|(folder, only)| only.is_none() && !folder.is_dir())
            .map(|(folder, _)| folder.as_path())
    }

    pub(super) fn candidates(&self) -> Vec<Candidate> {
        let data = self.data.canonicalize().ok();
        // What arrives over the network lands in the data folder, and must never be run.
        let is_uploaded = |real: &Path| {
            let inside = data.as_ref().and_then(|data| real.strip_prefix(data).ok());
            inside.is_some_and(|inside| {
                ["media", "shows", "presets", "templates"].iter().any(|folder| inside.starts_with(folder))
            })
        };
        let (mut candidates, mut seen) = (Vec::new(), HashSet::new());
        for (folder, only) in &self.folders {
            let mut entries =
                WalkDir::new(folder).follow_links(true).max_depth(DEEPEST).sort_by_file_name().into_iter();
            while let Some(entry) = entries.next() {
                let Ok(entry) = entry else { continue };
                let (path, kind) = (entry.path(), entry.file_type());
                let format = Format::of(path).filter(|_| kind.is_file() || path.join("Contents").is_dir());
                if kind.is_dir()
                    && (format.is_some() || path.extension().is_some_and(|extension| extension == "lv2"))
                {
                    entries.skip_current_dir();
                }
                if let (Some(format), Ok(real)) =
                    (format.filter(|format| only.is_none_or(|only| only == *format)), path.canonicalize())
                    && !is_uploaded(&real)
                    && seen.insert(real)
                {
                    candidates.push(candidate(path, format));
                }
            }
        }
        candidates
    }
}

fn candidate(path: &Path, format: Format) -> Candidate {
    let metadata = library_in(path).ok().and_then(|library| library.metadata().ok());
    let modified =
        metadata.as_ref().and_then(|metadata| metadata.modified().ok()?.duration_since(UNIX_EPOCH).ok());
    Candidate {
        file: std::path::absolute(path).as_deref().unwrap_or(path).display().to_string(),
        format,
        bytes: metadata.map_or(0, |metadata| metadata.len()),
        modified: modified.unwrap_or_default().as_millis() as u64,
    }
}
