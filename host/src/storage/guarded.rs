//! JSON files with a spare copy, so that a damaged one costs nothing.

use std::{
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
};

use foldback_protocol::{Code, Refusal, limits::SHOW_BYTES, quoted, show::FileError};

use super::{disk_error, text, write_atomically};

pub type Parse<T> = fn(&str) -> Result<T, FileError>;

/// What a file held, and anything about reading it that the user should hear.
pub struct Opened<T> {
    pub value: T,
    pub notice: Option<String>,
}

/// Whether a damaged file may be set aside, or the folder is only being read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Repair,
    ReadOnly,
}

/// Why a file gave nothing.
pub enum Failure {
    /// Neither it nor its spare could be read. When repairing, it has been moved aside.
    Lost(Refusal),
    /// It is from a newer version, or the disk failed. It has been left as it is.
    Untouched(Refusal),
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Self {
        let (Failure::Lost(refusal) | Failure::Untouched(refusal)) = failure;
        refusal
    }
}

pub fn spare_of(path: &Path) -> PathBuf {
    path.with_added_extension("bak")
}

/// Writes the file and then its spare, so that at every moment at least one is whole.
pub fn write(path: &Path, json: &str) -> Result<(), Refusal> {
    write_atomically(path, json.as_bytes())?;
    write_atomically(&spare_of(path), json.as_bytes())
}

/// Reads a file, or its spare if it is damaged.
pub fn open<T>(path: &Path, parse: Parse<T>, mode: Mode) -> Result<Opened<T>, Failure> {
    let name = file_name(path);
    let failed = |verb, error| Failure::Untouched(disk_error(verb, path, &error));
    let cause = match read(path, parse).map_err(|error| failed("read", error))? {
        Ok(opened) => return Ok(opened),
        Err(newer @ FileError::Newer { .. }) => {
            return Err(Failure::Untouched(
                Code::Invalid.because(format!("{name} was left untouched: {newer}")),
            ));
        }
        Err(FileError::Damaged(cause)) => cause,
    };
    let mut news = format!("{name} is damaged ({cause}).");
    let spare = read(&spare_of(path), parse).ok().and_then(Result::ok);
    if mode == Mode::Repair {
        let aside =
            set_aside(path, spare.is_some()).map_err(|error| failed("set aside the damaged file", error))?;
        news += &format!(" It is kept as {}.", file_name(&aside));
    }
    match spare {
        Some(Opened { value, .. }) => {
            Ok(Opened { value, notice: Some(news + " The last good copy was opened.") })
        }
        None => Err(Failure::Lost(Code::Invalid.because(news + " There is no good copy of it."))),
    }
}

/// Understands the bytes of the file called `name`.
pub fn parse_bytes<T>(name: &str, bytes: &[u8], parse: Parse<T>) -> Result<Opened<T>, FileError> {
    if bytes.len() as u64 > SHOW_BYTES {
        return Err(FileError::Damaged(format!("it is larger than {} MB", SHOW_BYTES >> 20)));
    }
    let (json, guessed) = text::decode(bytes);
    let notice = guessed
        .then(|| format!("{name} is not UTF-8 and was read as Windows-1252. Check its accented letters."));
    Ok(Opened { value: parse(&json)?, notice })
}

/// Reads a file alone, without its spare.
pub fn read<T>(path: &Path, parse: Parse<T>) -> io::Result<Result<Opened<T>, FileError>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(SHOW_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(parse_bytes(&file_name(path), &bytes, parse))
}

/// With a good spare the file is copied, not moved: were it missing after a crash, nothing would
/// lead the next start to the spare.
fn set_aside(path: &Path, has_spare: bool) -> io::Result<PathBuf> {
    let mut candidates = (1..).map(|number| path.with_added_extension(format!("damaged-{number}")));
    let aside = candidates.find(|candidate| !candidate.exists()).expect("the numbers do not run out");
    if has_spare {
        fs::copy(path, &aside)?;
    } else {
        fs::rename(path, &aside)?;
        if spare_of(path).exists() {
            fs::rename(spare_of(path), spare_of(&aside))?;
        }
    }
    Ok(aside)
}

fn file_name(path: &Path) -> String {
    quoted(&path.file_name().unwrap_or_default().to_string_lossy())
}
