//! The shows on disk and the settings. A show's name is its file's name.

use std::fs;

use foldback_protocol::{
    Code, Param, Refusal, Value, Values, quoted,
    show::{FileError, Show, Starter},
};

use super::{
    DataFolder, disk_error,
    guarded::{self, Failure, Mode, Opened},
    names,
    settings::Settings,
    write_atomically,
};

/// Reads and writes shows and settings. Every method waits for the disk.
#[derive(Debug)]
pub struct Library {
    folder: DataFolder,
    settings: Settings,
}

/// Checks a name that a user gave a show.
fn check_show_name(name: &str) -> Result<(), Refusal> {
    Param::ShowName.spec().kind.accept(name.into())?;
    names::check(name)
}

impl Library {
    /// Opens the folder for a host: the show to start with, and what to tell the user.
    ///
    /// Only a failing disk or settings from a newer version stop it; a show that cannot be opened
    /// gives way to a new one.
    pub fn open(folder: DataFolder) -> Result<(Self, Show, String), Refusal> {
        let mut news = Vec::new();
        let mut library = Self::with_settings(folder, Mode::Repair, &mut news)?;
        let last = library.last_show(Mode::Repair, &mut news)?;
        let show = match last.map(|name| library.read(&name, Mode::Repair)) {
            None if library.settings.show.is_empty() => library.add(Starter::Demo.show())?,
            // The demo would make a sound that nobody asked for.
            None => library.add(Starter::Default.show())?,
            Some(Ok(opened)) => {
                news.extend(opened.notice);
                opened.value
            }
            Some(Err(refusal)) => {
                news.push(format!(
                    "{}. A new show was opened instead.",
                    refusal.message.trim_end_matches('.')
                ));
                library.add(Starter::Default.show())?
            }
        };
        // A full disk must not keep the sound from starting; the desk goes on trying, and says so.
        let _ = library.save_open(&show);
        Ok((library, show, news.join(" ")))
    }

    /// The show that a host would start with, read without changing anything.
    pub fn peek(folder: DataFolder) -> Result<(Show, String), Refusal> {
        let mut news = Vec::new();
        let library = Self::with_settings(folder, Mode::ReadOnly, &mut news)?;
        let Some(name) = library.last_show(Mode::ReadOnly, &mut news)? else {
            news.push(format!(
                "There is no show in {}, so this is the demo.",
                library.folder.root().display()
            ));
            return Ok((Starter::Demo.show(), news.join(" ")));
        };
        let opened = library.read(&name, Mode::ReadOnly)?;
        news.extend(opened.notice);
        Ok((opened.value, news.join(" ")))
    }

    pub fn settings(&self) -> &Values {
        &self.settings.values
    }

    pub fn store_setting(&mut self, param: Param, value: Value) -> Result<(), Refusal> {
        self.settings.values.set(param, value)?;
        self.write_settings()
    }

    /// Saves the show that is open, and remembers that it is.
    pub fn save_open(&mut self, show: &Show) -> Result<(), Refusal> {
        self.save(show)?;
        if self.settings.show != show.name || !self.folder.settings_file().exists() {
            let before = std::mem::replace(&mut self.settings.show, show.name.clone());
            self.write_settings().inspect_err(|_| self.settings.show = before)?;
        }
        Ok(())
    }

    /// Stores a show under its name, or with a number if that is taken.
    pub fn add(&self, mut show: Show) -> Result<Show, Refusal> {
        check_show_name(&show.name)?;
        let stem: String = show.name.chars().take(foldback_protocol::limits::NAME_CHARS - 5).collect();
        show.name = self.folder.shows().free_name(&show.name, |number| format!("{stem} {number}"))?;
        self.save(&show)?;
        Ok(show)
    }

    /// Reads a show in order to open it, with what to tell the user.
    pub fn load(&self, name: &str) -> Result<(Show, String), Refusal> {
        self.read(name, Mode::Repair).map(|opened| (opened.value, opened.notice.unwrap_or_default()))
    }

    pub fn export(&self, name: &str) -> Result<String, Refusal> {
        Ok(self.read(name, Mode::ReadOnly)?.value.to_json())
    }

    /// Adds an uploaded show. Returns its name, and what to tell the user.
    pub fn import(&self, file_name: &str, bytes: &[u8]) -> Result<(String, String), Refusal> {
        let Opened { value: mut show, notice } =
            guarded::parse_bytes(&quoted(file_name), bytes, Show::from_json).map_err(|error| {
                let cause = match error {
                    FileError::Damaged(cause) => {
                        format!("it is not a Foldback show, or is damaged ({cause})")
                    }
                    newer => newer.to_string(),
                };
                Code::Invalid.because(format!("{} cannot be imported: {cause}", quoted(file_name)))
            })?;
        // A download may have changed the file's name, so the one inside comes first.
        if check_show_name(&show.name).is_err() {
            show.name = file_name.strip_suffix(".json").unwrap_or(file_name).to_owned();
        }
        Ok((self.add(show)?.name, notice.unwrap_or_default()))
    }

    /// Checks that the show called `old` could be called `new`.
    pub fn check_rename(&self, old: &str, new: &str) -> Result<(), Refusal> {
        check_show_name(new)?;
        if new.to_lowercase() != old.to_lowercase()
            && self.folder.shows().taken()?.contains(&new.to_lowercase())
        {
            return Err(Code::Invalid.because(format!("there is already a show called {}", quoted(new))));
        }
        Ok(())
    }

    pub fn rename(&self, old: &str, new: &str) -> Result<(), Refusal> {
        let (from, to) = (self.folder.shows().find(old)?, self.folder.shows().path_for(new));
        fs::rename(&from, &to).map_err(|error| disk_error("rename", &from, &error))?;
        // The next save writes a spare under the new name in any case.
        let _ = fs::rename(guarded::spare_of(&from), guarded::spare_of(&to));
        Ok(())
    }

    pub fn delete(&self, name: &str) -> Result<(), Refusal> {
        let path = self.folder.shows().remove(name)?;
        // A show that was copied into the folder has no spare.
        let _ = fs::remove_file(guarded::spare_of(&path));
        Ok(())
    }

    fn with_settings(folder: DataFolder, mode: Mode, news: &mut Vec<String>) -> Result<Self, Refusal> {
        let path = folder.settings_file();
        let settings = match path.exists().then(|| guarded::open(&path, Settings::from_json, mode)) {
            None => Settings::default(),
            Some(Ok(opened)) => {
                if opened.notice.is_some() && mode == Mode::Repair {
                    guarded::write(&path, &opened.value.to_json())?;
                }
                news.extend(opened.notice);
                opened.value
            }
            Some(Err(Failure::Lost(refusal))) => {
                news.push(format!("{refusal} The settings are back at their defaults."));
                Settings::default()
            }
            Some(Err(Failure::Untouched(refusal))) => return Err(refusal),
        };
        Ok(Self { folder, settings })
    }

    /// The show that was open last, put back from its spare if it has gone, or failing that the one changed last.
    fn last_show(&self, mode: Mode, news: &mut Vec<String>) -> Result<Option<String>, Refusal> {
        let (shows, last) = (self.folder.shows(), &self.settings.show);
        let found = shows.list()?.into_iter().max_by_key(|entry| (entry.name == *last, entry.modified));
        let found = found.map(|entry| entry.name);
        if last.is_empty() || found.as_ref() == Some(last) {
            return Ok(found);
        }
        news.push(format!("The show {}, which was open last, is missing.", quoted(last)));
        let path = shows.path_for(last);
        let put_back = |spare: Vec<u8>| write_atomically(&path, &spare).is_ok() && shows.find(last).is_ok();
        if mode == Mode::Repair && !path.exists() && fs::read(guarded::spare_of(&path)).is_ok_and(put_back) {
            news.push("Its last good copy was opened.".to_owned());
            return Ok(Some(last.clone()));
        }
        news.extend(found.iter().map(|name| format!("{} was opened instead.", quoted(name))));
        Ok(found)
    }

    fn read(&self, name: &str, mode: Mode) -> Result<Opened<Show>, Refusal> {
        let mut opened = guarded::open(&self.folder.shows().find(name)?, Show::from_json, mode)?;
        opened.value.name = name.to_owned();
        Ok(opened)
    }

    fn save(&self, show: &Show) -> Result<(), Refusal> {
        guarded::write(&self.folder.shows().path_for(&show.name), &show.to_json())
    }

    fn write_settings(&mut self) -> Result<(), Refusal> {
        // They may have been edited since the start.
        if let Ok(folders) = super::plugin_folders(&self.folder) {
            self.settings.plugin_folders = folders;
        }
        guarded::write(&self.folder.settings_file(), &self.settings.to_json())
    }
}
