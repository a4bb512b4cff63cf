//! Named presets: a folder for strips, and one for each plug-in.

use std::fs;

use foldback_protocol::{Code, Refusal, quoted, replies::FileEntry, show::Preset};

use super::{DataFolder, Shelf, disk_error, guarded, names, write_atomically};

/// The presets that fit one kind of thing. Every method waits for the disk.
pub struct Presets(Shelf);

impl Presets {
    pub fn of(folder: &DataFolder, family: &str) -> Self {
        Self(Shelf::new(folder.root().join("presets").join(names::to_file_name(family)), "preset", ".json"))
    }

    pub fn list(&self) -> Result<Vec<FileEntry>, Refusal> {
        self.0.list()
    }

    /// Stores a preset under a free name, and returns that name.
    pub fn add(&self, wanted: &str, preset: &Preset) -> Result<String, Refusal> {
        names::check(wanted)?;
        fs::create_dir_all(self.0.folder()).map_err(|error| disk_error("make", self.0.folder(), &error))?;
        let name = self.0.free_name(wanted, |number| format!("{wanted} {number}"))?;
        write_atomically(&self.0.path_for(&name), preset.to_json().as_bytes()).map(|()| name)
    }

    pub fn load(&self, name: &str) -> Result<Preset, Refusal> {
        let path = self.0.find(name)?;
        let read =
            guarded::read(&path, Preset::from_json).map_err(|error| disk_error("read", &path, &error))?;
        read.map(|opened| opened.value).map_err(|error| {
            Code::Invalid.because(format!("the preset {} cannot be loaded: {error}", quoted(name)))
        })
    }

    pub fn delete(&self, name: &str) -> Result<(), Refusal> {
        self.0.remove(name).map(drop)
    }
}
