//! `foldback tuning`.

use std::{io::Write, path::Path};

use crate::Failure;

pub fn print(file: &Path, keymap: Option<&Path>) -> Result<(), Failure> {
    let tuning = foldback_host::read_tuning(file, keymap)?;
    let line = |key: u8| {
        tuning.hertz(key).map_or_else(|| format!("{key}\tunmapped\n"), |hertz| format!("{key}\t{hertz:.6}\n"))
    };
    Ok(std::io::stdout().write_all((0..128).map(line).collect::<String>().as_bytes())?)
}
