//! Reading the files in `media/`, each by its kind.

use std::path::Path;

use foldback_midi::Song;
use foldback_protocol::{Code, Refusal, quoted, show::MediaKind};

use super::Shelf;
use crate::{audio_file::AudioFile, sounds};

/// Whether a file is fit to be kept under this name.
pub fn check_media(path: &Path, name: &str) -> Result<(), Refusal> {
    match MediaKind::of(name) {
        MediaKind::Audio => AudioFile::check(path).map(drop).map_err(|cause| unplayable(name, cause)),
        kind @ (MediaKind::Bank | MediaKind::Tuning | MediaKind::Keymap) => sounds::check(kind, path, name),
        MediaKind::Midi => open_song(path, name).map(drop),
    }
}

pub fn read_song(media: &Shelf, name: &str) -> Result<Song, Refusal> {
    open_song(&media.find(name)?, name)
}

pub fn open_song(path: &Path, name: &str) -> Result<Song, Refusal> {
    Song::open(path).map_err(|cause| unplayable(name, cause))
}

pub fn unplayable(name: &str, cause: impl std::fmt::Display) -> Refusal {
    Code::Invalid.because(format!("{} cannot be played: {cause}", quoted(name)))
}
