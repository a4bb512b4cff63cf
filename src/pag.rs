//! `foldback pag`.

use std::{
    fs::File,
    io::{Read, Write, stdout},
    path::Path,
};

use foldback_pag::{check_file, limits};

use crate::Failure;

/// Prints each error and warning with its line and column. Fails if there is an error.
pub fn check(path: &Path) -> Result<(), Failure> {
    let (name, mut bytes) = (path.display(), Vec::new());
    File::open(path)
        .and_then(|file| file.take(limits::BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| format!("cannot read {name}: {error}"))?;
    let checked = check_file(&bytes).1;
    checked.problems.iter().for_each(|problem| eprintln!("{name}: {problem}"));
    let template = checked.template.ok_or_else(|| format!("{name} is not a usable template"))?;
    let counted = |count: usize, thing: &str| format!("{count} {thing}{}", if count == 1 { "" } else { "s" });
    let parts = [
        (template.parameters.len(), "parameter"),
        (template.views.len(), "view"),
        (template.images.len(), "image"),
    ];
    let script = if template.script.is_empty() { "no" } else { "a" };
    let parts = parts.map(|(count, thing)| counted(count, thing)).join(", ");
    Ok(writeln!(
        stdout(),
        "A template for {}, with {parts} and {script} script.",
        foldback_protocol::quoted(&template.plugin.id)
    )?)
}
