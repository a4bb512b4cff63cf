//! `recordings/`: a folder for each take, with a WAV file for each track and `take.json`, which says whose each is.

use std::{
    cmp::Reverse,
    fs::{self, File},
    io::{self, Read, Seek, SeekFrom},
    path::{Path, PathBuf},
    time::Duration,
};

use base64::{Engine, prelude::BASE64_STANDARD};
use foldback_protocol::{
    Code, Param, Refusal, TrackId, quoted,
    replies::{FileEntry, FilePiece, TakeEntry},
    show::{Show, TrackKind, check_version},
};
use serde::{Deserialize, Serialize};

use crate::{
    audio_file::AudioFile,
    storage::{Shelf, disk_error, write_atomically},
};

const VERSION: u32 = 1;
const SHEET: &str = "take.json";
/// An empty file in a take that is being written.
const RUNNING: &str = ".running";
/// Small, so that a fader move never waits long behind one.
const PIECE_BYTES: u64 = 192 << 10;

/// What a take holds.
#[derive(Serialize, Deserialize)]
pub struct Sheet {
    version: u32,
    show: String,
    pub tracks: Vec<Recorded>,
}

#[derive(Serialize, Deserialize)]
pub struct Recorded {
    pub file: String,
    pub id: TrackId,
    name: String,
    /// Whether it is from before all processing, and so can stand in for the input.
    pub input: bool,
}

/// A name that every system allows in a path.
fn plain(name: &str) -> String {
    let safe = |letter: char| if letter.is_alphanumeric() || " -()".contains(letter) { letter } else { '_' };
    name.chars().map(safe).take(48).collect::<String>().trim().to_owned()
}

impl Sheet {
    /// For a show's armed tracks.
    pub fn of(show: &Show) -> Self {
        let tracks =
            show.tracks().filter(|track| track.values.is_on(Param::Arm)).enumerate().map(|(index, track)| {
                Recorded {
                    file: format!("{}.wav", format!("{:02} {}", index + 1, plain(track.name())).trim()),
                    id: track.id,
                    name: track.name().to_owned(),
                    input: track.kind == TrackKind::Audio && track.values.text(Param::RecordTap) == "input",
                }
            });
        Self { version: VERSION, show: show.name.clone(), tracks: tracks.collect() }
    }

    /// Makes the take's folder, and returns its name.
    pub fn begin(&self, recordings: &Path) -> Result<String, Refusal> {
        let failed = |error| disk_error("write to", recordings, &error);
        fs::create_dir_all(recordings).map_err(failed)?;
        let name = |number: u32| format!("{} {number:03}", plain(&self.show)).trim().to_owned();
        let name = (1..).map(name).find(|name| !recordings.join(name).exists()).unwrap_or_default();
        fs::create_dir(recordings.join(&name)).map_err(failed)?;
        write_atomically(
            &recordings.join(&name).join(SHEET),
            &serde_json::to_vec_pretty(self).expect("a sheet always serialises"),
        )
        .map(|()| name)
    }

    /// Each audio track's file: by its name, and if it has been renamed, by its id. Ids count only if
    /// this is the show that was recorded, as its name or half of its tracks say.
    pub fn cast(&self, show: &Show) -> Vec<(TrackId, &str)> {
        let mut free: Vec<_> = self.tracks.iter().filter(|recorded| recorded.input).collect();
        let (mut cast, mut is_same_show) = (Vec::<(TrackId, &str)>::new(), self.show == show.name);
        for (by_id, by_name) in [(true, true), (false, true), (true, false)] {
            for track in
                show.tracks().filter(|track| track.kind == TrackKind::Audio && (by_name || is_same_show))
            {
                let is_its = |recorded: &&Recorded| {
                    (!by_id || recorded.id == track.id) && (!by_name || recorded.name == track.name())
                };
                let found =
                    free.iter().position(is_its).filter(|_| cast.iter().all(|(other, _)| *other != track.id));
                cast.extend(found.map(|index| (track.id, free.remove(index).file.as_str())));
            }
            is_same_show |= by_id && cast.len() >= free.len();
        }
        cast
    }
}

/// Leaves a sign of the recording, for the next host to find if this one dies. It goes on without one.
pub fn mark_running(take: &Path) {
    let _ = File::create(take.join(RUNNING));
}

/// Returns whether it was marked.
pub fn unmark(take: &Path) -> bool {
    fs::remove_file(take.join(RUNNING)).is_ok()
}

/// The takes that a host was writing when it died. Each is named only once.
pub fn interrupted(recordings: &Path) -> Vec<String> {
    let takes = fs::read_dir(recordings).into_iter().flatten().flatten();
    takes.filter(|take| unmark(&take.path())).map(|take| take.file_name().to_string_lossy().into()).collect()
}

/// A name is looked for among what is there, so it can lead nowhere else.
fn entry(folder: &Path, name: &str, what: &str) -> Result<PathBuf, Refusal> {
    let found = fs::read_dir(folder).into_iter().flatten().flatten().find(|entry| entry.file_name() == name);
    found
        .map(|entry| entry.path())
        .ok_or_else(|| Code::NotFound.because(format!("there is no {what} {}", quoted(name))))
}

fn files_in(take: &Path) -> Vec<FileEntry> {
    let mut files = Shelf::new(take.to_owned(), "file", "").list().unwrap_or_default();
    files.retain(|file| file.name.to_lowercase().ends_with(".wav"));
    files
}

fn length_of(take: &Path, files: &[FileEntry]) -> Duration {
    let first = files.iter().find_map(|file| AudioFile::open(&take.join(&file.name)).ok());
    first.map(|file| file.rate().duration_of(file.frames().unwrap_or_default())).unwrap_or_default()
}

pub fn list(recordings: &Path) -> Vec<TakeEntry> {
    let each = |folder: fs::DirEntry| {
        let files = folder.path().is_dir().then(|| files_in(&folder.path()))?;
        Some(TakeEntry {
            name: folder.file_name().into_string().ok()?,
            seconds: length_of(&folder.path(), &files).as_secs_f64(),
            files,
        })
    };
    let mut takes: Vec<_> =
        fs::read_dir(recordings).into_iter().flatten().flatten().filter_map(each).collect();
    takes.sort_by_key(|take| Reverse((take.files.first().map(|file| file.modified), take.name.clone())));
    takes
}

/// A take's folder, its sheet without the files that have gone, and its length.
pub fn open(recordings: &Path, take: &str) -> Result<(PathBuf, Sheet, Duration), Refusal> {
    let folder = entry(recordings, take, "take")?;
    let json = fs::read_to_string(folder.join(SHEET))
        .map_err(|error| disk_error("read", &folder.join(SHEET), &error))?;
    let sheet = check_version(&json, VERSION).and_then(|()| Ok(serde_json::from_str::<Sheet>(&json)?));
    let (mut sheet, files) = (
        sheet.map_err(|cause| {
            Code::Invalid.because(format!("{SHEET} of {} cannot be read: {cause}", quoted(take)))
        })?,
        files_in(&folder),
    );
    sheet.tracks.retain(|recorded| files.iter().any(|file| file.name == recorded.file));
    let length = length_of(&folder, &files);
    Ok((folder, sheet, length))
}

pub fn read(recordings: &Path, take: &str, name: &str, offset: u64) -> Result<FilePiece, Refusal> {
    let (path, mut bytes) = (entry(&entry(recordings, take, "take")?, name, "file")?, Vec::new());
    let mut read = || -> io::Result<u64> {
        let mut file = File::open(&path)?;
        file.seek(SeekFrom::Start(offset))?;
        (&file).take(PIECE_BYTES).read_to_end(&mut bytes)?;
        Ok(file.metadata()?.len())
    };
    let length = read().map_err(|error| disk_error("read", &path, &error))?;
    Ok(FilePiece {
        next: Some(offset + bytes.len() as u64).filter(|end| *end < length),
        data: BASE64_STANDARD.encode(bytes),
    })
}

pub fn delete(recordings: &Path, take: &str) -> Result<(), Refusal> {
    let folder = entry(recordings, take, "take")?;
    fs::remove_dir_all(&folder).map_err(|error| disk_error("delete", &folder, &error))
}
