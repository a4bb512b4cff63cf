//! Finds a plug-in's library, and tells one for another machine from one that is broken.

use std::{
    env::consts::{ARCH, OS},
    fs::{self, File},
    io::Read,
    path::{Path, PathBuf},
};

use crate::platform;

/// The file itself, or the library for this machine in a bundle.
pub fn library_in(path: &Path) -> Result<PathBuf, String> {
    if !path.is_dir() {
        return Ok(path.to_owned());
    }
    let list =
        |folder: PathBuf| fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let (contents, wanted) = (path.join("Contents"), platform::bundle_folder());
    let libraries = list(contents.join(&wanted)).filter(|file| file.is_file());
    // It should have the bundle's name, but people rename bundles.
    libraries.min_by_key(|file| (file.file_stem() != path.file_stem(), file.clone())).ok_or_else(|| {
        let names = list(contents).filter_map(|folder| Some(folder.file_name()?.to_str()?.to_owned()));
        let mut others: Vec<_> =
            names.filter(|name| *name != wanted && (name.contains('-') || name == "MacOS")).collect();
        others.sort();
        match others.join(", ").as_str() {
            "" => format!("has no library in Contents/{wanted}"),
            others => format!("is for another architecture ({others}, not {wanted})"),
        }
    })
}

/// Refuses a library whose header says that it cannot run here.
pub fn check_architecture(library: &Path) -> Result<(), String> {
    let mut header = Vec::new();
    File::open(library)
        .and_then(|file| file.take(4096).read_to_end(&mut header))
        .map_err(|error| format!("cannot be read: {error}"))?;
    match built_for(&header).ok_or("is not a library")? {
        (system, processor) if system == OS && processor.is_none_or(|processor| processor == ARCH) => Ok(()),
        (system, processor) => {
            let found = format!("{} {system}", processor.unwrap_or("universal"));
            Err(format!("is for another architecture ({found}, not {ARCH} {OS})"))
        }
    }
}

/// The system and the processor, by Rust's names. A macOS library may be for several processors.
fn built_for(header: &[u8]) -> Option<(&'static str, Option<&'static str>)> {
    let word = |at: usize| Some(u16::from_le_bytes(*header.get(at..)?.first_chunk()?));
    let name = |code, names: &[(u16, &'static str)]| {
        Some(names.iter().find(|(known, _)| *known == code).map_or("unknown", |(_, name)| *name))
    };
    Some(match header {
        [0x7F, b'E', b'L', b'F', ..] => (
            "linux",
            name(word(18)?, &[(3, "x86"), (40, "arm"), (62, "x86_64"), (183, "aarch64"), (243, "riscv64")]),
        ),
        [b'M', b'Z', ..] => {
            let machine = word(60).and_then(|at| word(usize::from(at) + 4)).unwrap_or(0);
            ("windows", name(machine, &[(0x14C, "x86"), (0x8664, "x86_64"), (0xAA64, "aarch64")]))
        }
        [0xCF, 0xFA, 0xED, 0xFE, ..] => ("macos", name(word(4)?, &[(7, "x86_64"), (12, "aarch64")])),
        [0xCA, 0xFE, 0xBA, 0xBE, ..] => ("macos", None),
        _ => return None,
    })
}
