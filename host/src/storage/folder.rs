//! What is where in the data folder, and how a file in it is replaced.

use std::{
    fs::{self, File, TryLockError},
    io::{self, Write},
    path::{Path, PathBuf},
    time::Duration,
};

use foldback_protocol::{Code, Refusal};
use tempfile::NamedTempFile;

use super::Shelf;

const UNFINISHED_PREFIX: &str = ".unfinished-";

/// The data folder's layout.
#[derive(Clone, Debug)]
pub struct DataFolder(PathBuf);

impl DataFolder {
    pub fn new(root: PathBuf) -> Self {
        Self(root)
    }

    pub fn root(&self) -> &Path {
        &self.0
    }

    pub fn shows(&self) -> Shelf {
        Shelf::new(self.0.join("shows"), "show", ".json")
    }

    pub fn media(&self) -> Shelf {
        Shelf::new(self.0.join("media"), "media file", "")
    }

    pub fn templates(&self) -> Shelf {
        Shelf::new(self.0.join("templates"), "template", "")
    }

    pub fn recordings(&self) -> PathBuf {
        self.0.join("recordings")
    }

    pub fn settings_file(&self) -> PathBuf {
        self.0.join("settings.json")
    }

    pub fn catalog_file(&self) -> PathBuf {
        self.0.join("plugin-cache.json")
    }

    pub fn cables_file(&self) -> PathBuf {
        self.0.join("jack-connections.json")
    }

    pub fn users_file(&self) -> PathBuf {
        self.0.join("users.json")
    }

    pub fn token_file(&self) -> PathBuf {
        self.0.join("admin-token")
    }

    /// Makes the folder this process's alone for as long as the returned file is open. The system
    /// lets go of the lock however the process ends.
    pub fn claim(&self) -> Result<File, Refusal> {
        let (shows, media, templates, plugins) =
            (self.shows(), self.media(), self.templates(), self.0.join("plugins"));
        let folders = [self.root(), shows.folder(), media.folder(), templates.folder(), &plugins];
        for folder in folders {
            fs::create_dir_all(folder)
                .map_err(|error| disk_error("write to the data folder", folder, &error))?;
        }
        let lock = self.lock()?;
        for entry in folders.into_iter().flat_map(fs::read_dir).flatten().flatten() {
            if entry.file_name().to_string_lossy().starts_with(UNFINISHED_PREFIX) {
                // Left by a crash. If it cannot be removed, it only takes up room.
                let _ = fs::remove_file(entry.path());
            }
        }
        Ok(lock)
    }

    fn lock(&self) -> Result<File, Refusal> {
        let failed = |error: io::Error| disk_error("write to the data folder", &self.0, &error);
        let file = File::create(self.0.join("host.lock")).map_err(failed)?;
        // A host that was just told to stop may still be saving.
        for _ in 0..20 {
            match file.try_lock() {
                Ok(()) => return Ok(file),
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(50)),
                Err(TryLockError::Error(error)) => return Err(failed(error)),
            }
        }
        Err(Code::Denied.because(format!(
            "another Foldback host is already using the data folder {}; stop it, or choose another with --data-dir",
            self.0.display()
        )))
    }
}

/// One line about a failure to `verb` a file.
pub fn disk_error(verb: &str, path: &Path, error: &io::Error) -> Refusal {
    Code::Failed.because(format!("cannot {verb} {}: {error}", path.display()))
}

/// A file that is removed unless it is given a name. Only its owner can read it.
pub(super) fn unfinished_file(folder: &Path) -> io::Result<NamedTempFile> {
    tempfile::Builder::new().prefix(UNFINISHED_PREFIX).tempfile_in(folder)
}

/// Replaces a file so that a crash or a power cut leaves either the old or the new one.
pub fn write_atomically(path: &Path, contents: &[u8]) -> Result<(), Refusal> {
    let folder = path.parent().unwrap_or(Path::new("."));
    let write = || {
        let mut file = unfinished_file(folder)?;
        file.as_file_mut().write_all(contents)?;
        file.as_file().sync_all()?;
        file.persist(path)?;
        if cfg!(unix) {
            File::open(folder)?.sync_all()?;
        }
        Ok(())
    };
    write().map_err(|error| disk_error("write", path, &error))
}
