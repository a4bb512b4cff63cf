//! A plug-in's own printing. The first few lines reach the host's log, and the rest go nowhere.

use std::{
    io::{self, BufRead, BufReader, PipeReader, Read},
    thread,
};

use super::Reporter;
use crate::{platform, wire::Report};

const LINES: usize = 8;
const LONGEST_LINE: u64 = 1024;

pub fn forward(printed: PipeReader, reporter: Reporter) -> io::Result<()> {
    let forward = move || {
        let mut printed = BufReader::new(printed);
        for _ in 0..LINES {
            let mut line = Vec::new();
            (&mut printed).take(LONGEST_LINE).read_until(b'\n', &mut line)?;
            if !line.trim_ascii().is_empty() {
                reporter.send(&Report::Printed(String::from_utf8_lossy(line.trim_ascii()).into_owned()));
            }
        }
        // Either way the pipe is kept empty, for a write that is already waiting in it.
        let _ = platform::discard_printing();
        io::copy(&mut printed, &mut io::sink())
    };
    thread::Builder::new().name("printing".to_owned()).spawn(forward).map(drop)
}
