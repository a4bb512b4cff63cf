//! All that differs between systems. Each has the same items.

#![expect(unsafe_code, reason = "system calls")]

#[cfg(target_os = "linux")]
mod linux;
#[cfg(target_os = "macos")]
mod macos;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::{fs::File, io::PipeReader};

#[cfg(target_os = "linux")]
pub use linux::*;
#[cfg(target_os = "macos")]
pub use macos::*;
#[cfg(unix)]
pub use unix::*;
#[cfg(windows)]
pub use windows::*;

/// What a child's standard streams led to, now out of a plug-in's reach.
pub struct Streams {
    pub requests: File,
    pub reports: File,
    pub shared: File,
    /// Whatever is printed from now on.
    pub printed: PipeReader,
}

/// A file with no name, of this length.
#[cfg(not(target_os = "linux"))]
pub fn shared_file(bytes: u64) -> std::io::Result<File> {
    use std::io::{Seek, SeekFrom};
    let mut file = tempfile::tempfile()?;
    file.set_len(bytes)?;
    // It is a child's standard error at first, and what the loader prints must land past the end.
    file.seek(SeekFrom::End(0))?;
    Ok(file)
}

/// The running program.
#[cfg(not(target_os = "linux"))]
pub fn own_program() -> std::io::Result<std::path::PathBuf> {
    std::env::current_exe()
}
