//! `foldback plugins`.

use std::io::{Write, stdout};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::{Failure, cli::Options};

/// Prints a line for each plug-in, with its format, name, vendor and URI, and then the block list.
pub fn list(options: &Options, retry: bool) -> Result<(), Failure> {
    let bar = ProgressBar::new(0)
        .with_style(ProgressStyle::with_template("Scanning {bar:30} {pos}/{len} {wide_msg}")?)
        .with_finish(ProgressFinish::AndClear);
    let known =
        foldback_host::list_plugins(options.data_dir()?, !options.no_system_plugins, retry, |left, next| {
            let total = bar.length().unwrap_or(0).max(left as u64);
            bar.set_length(total);
            bar.set_position(total - left as u64);
            bar.set_message(next);
        });
    drop(bar);
    let widest = |width: fn(&foldback_protocol::replies::PluginEntry) -> &String| {
        known.plugins.iter().map(|plugin| width(plugin).chars().count()).max().unwrap_or(0)
    };
    let (names, vendors) = (widest(|plugin| &plugin.name), widest(|plugin| &plugin.vendor));
    for plugin in &known.plugins {
        writeln!(
            stdout(),
            "{:7}  {:names$}  {:vendors$}  {}",
            plugin.format,
            plugin.name,
            plugin.vendor,
            plugin.uri
        )?;
    }
    for blocked in &known.blocked {
        writeln!(stdout(), "blocked  {} {}", blocked.file, blocked.reason)?;
    }
    if !known.blocked.is_empty() && !retry {
        eprintln!("A blocked file is scanned again when it changes, or with --retry.");
    }
    Ok(())
}
