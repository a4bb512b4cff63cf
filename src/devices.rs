//! `foldback devices`.

use std::io::{Write, stdout};

use crate::Failure;

/// Prints a line for each device: its id, what it can do, and its name.
pub fn list() -> Result<(), Failure> {
    let devices = foldback_host::list_devices();
    let width = devices.iter().map(|device| device.id.chars().count()).max().unwrap_or(0);
    for device in &devices {
        let directions = match (device.input, device.output) {
            (true, true) => "in+out",
            (true, false) => "in",
            (false, _) => "out",
        };
        writeln!(stdout(), "{:width$}  {directions:6}  {}", device.id, device.name)?;
    }
    if devices.len() == 1 {
        eprintln!("No sound card was found.");
    }
    Ok(())
}
