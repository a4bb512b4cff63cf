//! Finds and reads what an instrument's data names: banks, samples and tunings. All of it is slow.

mod system;

use std::{
    fs::File,
    io::{BufReader, Read},
    path::Path,
};

use foldback_instruments::{
    Asset, Bank, Progress, Sample, material,
    tuning::{Keymap, Scale, Tuning},
};
use foldback_protocol::{Code, Refusal, instruments::SYSTEM_PREFIX, limits, quoted, show::MediaKind};
pub use system::system_banks;

use crate::{
    audio_file::AudioFile,
    storage::{Shelf, decode},
};

const PIECE_FRAMES: usize = 1 << 14;

/// Reads one of Foldback's own sounds, a bank of the system's, a number of equal steps, or else a file in `media`.
pub fn read(media: &Shelf, kind: MediaKind, name: &str, progress: Progress<'_>) -> Result<Asset, Refusal> {
    let own = match kind {
        MediaKind::Bank => material::generate(name).filter(|asset| matches!(asset, Asset::Bank(_))).map(Ok),
        MediaKind::Audio => {
            material::generate(name).filter(|asset| matches!(asset, Asset::Sample(_))).map(Ok)
        }
        MediaKind::Tuning => Scale::equal(name).map(|scale| scale.map(Asset::Scale)),
        MediaKind::Keymap | MediaKind::Midi => None,
    };
    let asset = match own {
        Some(asset) => asset,
        None if kind == MediaKind::Bank && name.starts_with(SYSTEM_PREFIX) => {
            let missing = || Code::NotFound.because(format!("the bank {} is not installed", quoted(name)));
            read_file(kind, &system_banks().remove(name).ok_or_else(missing)?, name, progress)
        }
        None => read_file(kind, &media.find(name)?, name, progress),
    };
    asset.map_err(|cause| unusable(name, &cause))
}

/// Whether a file is fit to be kept under this name.
pub fn check(kind: MediaKind, path: &Path, name: &str) -> Result<(), Refusal> {
    let outcome = match kind {
        MediaKind::Bank => open(path).and_then(Bank::check),
        _ => read_file(kind, path, name, &mut |_| true).map(drop),
    };
    outcome.map_err(|cause| unusable(name, &cause))
}

/// The tuning that a file gives, or a name of equal steps such as `19edo`, under a keyboard mapping.
pub fn read_tuning(scale: &Path, keymap: Option<&Path>) -> Result<Tuning, Refusal> {
    let refuse = |path: &Path, cause: String| {
        Code::Invalid.because(format!("{} cannot be used: {cause}", path.display()))
    };
    let name = scale.to_string_lossy();
    let equal = Scale::equal(&name).filter(|_| !scale.exists());
    if equal.is_none() && !scale.exists() {
        return Err(refuse(scale, "there is no such file, nor is it equal steps such as 19edo".to_owned()));
    }
    let read = equal.unwrap_or_else(|| read_scale(scale, &name)).map_err(|cause| refuse(scale, cause))?;
    let mapping = keymap.map(|path| read_keymap(path).map_err(|cause| refuse(path, cause))).transpose()?;
    Tuning::new(Some(&read), mapping.as_ref()).map_err(|cause| refuse(keymap.unwrap_or(scale), cause))
}

fn unusable(name: &str, cause: &str) -> Refusal {
    Code::Invalid.because(format!("{} cannot be used: {cause}", quoted(name)))
}

fn open(path: &Path) -> Result<BufReader<File>, String> {
    File::open(path).map(BufReader::new).map_err(|error| error.to_string())
}

fn read_file(kind: MediaKind, path: &Path, name: &str, progress: Progress<'_>) -> Result<Asset, String> {
    match kind {
        MediaKind::Bank => Bank::read(open(path)?, progress).map(Asset::Bank),
        MediaKind::Tuning => read_scale(path, name).map(Asset::Scale),
        MediaKind::Keymap => read_keymap(path).map(Asset::Keymap),
        MediaKind::Audio | MediaKind::Midi => read_sample(path, progress).map(Asset::Sample),
    }
}

fn read_small(path: &Path) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    open(path)?.take(limits::TUNING_BYTES + 1).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    match bytes.len() as u64 {
        0 => Err("it is empty".to_owned()),
        1..=limits::TUNING_BYTES => Ok(bytes),
        _ => Err(format!("it is larger than the {} MB that a tuning may be", limits::TUNING_BYTES >> 20)),
    }
}

/// Goes by the end of the name, and where that says nothing, by what the file holds.
fn read_scale(path: &Path, name: &str) -> Result<Scale, String> {
    let (bytes, name) = (read_small(path)?, name.to_ascii_lowercase());
    let (text, _) = decode(&bytes);
    match name.rsplit_once('.').map_or("", |(_, end)| end) {
        "scl" => Scale::from_scala(&text),
        "tun" => Scale::from_anamark(&text),
        "kbm" => Err("it is a keyboard mapping, and not a scale".to_owned()),
        end if end == "syx" || bytes[0] == 0xF0 => Scale::from_sysex(&bytes),
        _ if text.to_ascii_lowercase().contains("tuning]") => Scale::from_anamark(&text),
        _ => Scale::from_scala(&text),
    }
}

fn read_keymap(path: &Path) -> Result<Keymap, String> {
    if MediaKind::of(&path.to_string_lossy()) == MediaKind::Tuning {
        return Err("it is a scale, and not a keyboard mapping".to_owned());
    }
    Keymap::read(&decode(&read_small(path)?).0)
}

fn read_sample(path: &Path, progress: Progress<'_>) -> Result<Sample, String> {
    let mut file = AudioFile::check(path)?;
    let (channels, expected) = (file.channels(), file.frames().map_or(0, |frames| frames.0));
    let (kept, mut piece, mut samples) = (channels.min(2), vec![0.0; PIECE_FRAMES * channels], Vec::new());
    loop {
        let frames = file.read(&mut piece).map_err(|refusal| refusal.to_string())?;
        samples.extend(piece.chunks(channels).take(frames).flat_map(|frame| &frame[..kept]));
        let total = samples.len() / kept;
        if total > limits::SAMPLE_FRAMES {
            let minutes = limits::SAMPLE_FRAMES as f32 / file.rate().0 as f32 / 60.0;
            return Err(format!("it is longer than the {minutes:.1} minutes that a slot holds"));
        } else if frames < PIECE_FRAMES {
            return Ok(Sample::new(&samples, kept, file.rate()));
        } else if !progress(0.7 * (total as f32 / expected.max(1) as f32).min(1.0)) {
            return Err("reading it was given up".to_owned());
        }
    }
}
