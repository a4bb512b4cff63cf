//! A folder whose files clients know by name. A name is looked up in the listing, never joined
//! to a path, so no client can reach outside the folder.

use std::{
    collections::HashSet,
    fs, io,
    path::{Path, PathBuf},
    time::UNIX_EPOCH,
};

use foldback_protocol::{Code, Refusal, quoted, replies::FileEntry};
use tempfile::NamedTempFile;

use super::{disk_error, folder::unfinished_file, names};

/// `shows/`, `media/`, `templates/` or a folder of presets.
#[derive(Clone, Debug)]
pub struct Shelf {
    folder: PathBuf,
    /// What one of its files is called in messages.
    thing: &'static str,
    /// The end of a file's name that is no part of the name shown.
    ending: &'static str,
}

impl Shelf {
    pub fn new(folder: PathBuf, thing: &'static str, ending: &'static str) -> Self {
        Self { folder, thing, ending }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Its files, in alphabetical order.
    pub fn list(&self) -> Result<Vec<FileEntry>, Refusal> {
        let mut entries = Vec::new();
        for (name, path) in self.files()? {
            if let Ok(about) = path.metadata() {
                let age = about.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
                entries.push(FileEntry {
                    name,
                    bytes: about.len(),
                    modified: age.unwrap_or_default().as_secs(),
                });
            }
        }
        entries.sort_by_cached_key(|entry| entry.name.to_lowercase());
        Ok(entries)
    }

    pub fn find(&self, name: &str) -> Result<PathBuf, Refusal> {
        let found = self.files()?.into_iter().find(|(other, _)| other == name);
        found
            .map(|(_, path)| path)
            .ok_or_else(|| Code::NotFound.because(format!("there is no {} {}", self.thing, quoted(name))))
    }

    /// Where the file with this name is, or would go.
    pub(super) fn path_for(&self, name: &str) -> PathBuf {
        self.find(name).unwrap_or_else(|_| self.folder.join(names::to_file_name(name) + self.ending))
    }

    /// The names in use, in lower case, since some file systems take `Gig` and `gig` for one file.
    pub(super) fn taken(&self) -> Result<HashSet<String>, Refusal> {
        Ok(self.files()?.into_iter().map(|(name, _)| name.to_lowercase()).collect())
    }

    /// `wanted`, or the first of `numbered(2)`, `numbered(3)` and so on that is not taken.
    pub(super) fn free_name(
        &self,
        wanted: &str,
        numbered: impl Fn(usize) -> String,
    ) -> Result<String, Refusal> {
        let taken = self.taken()?;
        let mut candidates = [wanted.to_owned()].into_iter().chain((2..).map(numbered));
        Ok(candidates.find(|name| !taken.contains(&name.to_lowercase())).expect("the numbers do not run out"))
    }

    /// A file to write an upload to, which is in no list yet.
    pub fn begin(&self, name: &str) -> Result<NamedTempFile, Refusal> {
        names::check(name)?;
        unfinished_file(&self.folder).map_err(|error| disk_error("write to", &self.folder, &error))
    }

    /// Puts a finished file on the shelf under a free name, and returns that name.
    pub fn add(&self, file: NamedTempFile, wanted: &str) -> Result<String, Refusal> {
        let (stem, extension) = wanted.split_at(wanted.rfind('.').unwrap_or(wanted.len()));
        let name = self.free_name(wanted, |number| format!("{stem} {number}{extension}"))?;
        let path = self.path_for(&name);
        file.persist_noclobber(&path).map_err(|failure| disk_error("write", &path, &failure.error))?;
        Ok(name)
    }

    pub fn remove(&self, name: &str) -> Result<PathBuf, Refusal> {
        let path = self.find(name)?;
        fs::remove_file(&path).map_err(|error| disk_error("delete", &path, &error))?;
        Ok(path)
    }

    /// Each file's name and path.
    pub fn files(&self) -> Result<Vec<(String, PathBuf)>, Refusal> {
        let entries = match fs::read_dir(&self.folder) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
            entries => entries.map_err(|error| disk_error("read", &self.folder, &error))?,
        };
        let named = |entry: fs::DirEntry| {
            let file_name = entry.file_name().into_string().ok().filter(|name| !name.starts_with('.'))?;
            let (stem, ending) =
                file_name.split_at_checked(file_name.len().checked_sub(self.ending.len())?)?;
            let fits = ending.eq_ignore_ascii_case(self.ending) && entry.path().is_file();
            fits.then(|| (names::from_file_name(stem), entry.path()))
        };
        Ok(entries.flatten().filter_map(named).collect())
    }
}
