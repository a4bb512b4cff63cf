//! Reads SF2 and SF3 files. What can be repaired or left out is, with a warning.

mod riff;
mod samples;
mod zones;

use std::io::{Read, Seek};

use foldback_protocol::{instruments::Program, quoted, replies::PresetEntry};
use riff::Riff;
use zones::{Level, Table};

use super::Bank;

/// Is told how much has been read, from 0 to 1. Returns whether to go on.
pub type Progress<'a> = &'a mut dyn FnMut(f32) -> bool;

const MOST_WARNINGS: usize = 50;

#[derive(Default)]
struct Warnings {
    kept: Vec<String>,
    more: usize,
}

impl Warnings {
    fn add(&mut self, warning: String) {
        if self.kept.len() == MOST_WARNINGS {
            self.more += 1;
        } else if !self.kept.contains(&warning) {
            self.kept.push(warning);
        }
    }
}

/// A name of a fixed length. Editors write ASCII, UTF-8 or Latin-1.
fn name(bytes: &[u8]) -> String {
    let bytes = bytes.split(|byte| *byte == 0).next().unwrap_or_default();
    let text =
        str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(char::from).collect(), str::to_owned);
    text.replace(char::is_control, " ").trim().to_owned()
}

fn word(record: &[u8], at: usize) -> u16 {
    u16::from_le_bytes([record[at], record[at + 1]])
}

impl Bank {
    /// Reads a whole file. An error is only the cause.
    pub fn read(source: impl Read + Seek, progress: Progress<'_>) -> Result<Self, String> {
        Self::read_with(source, Some(progress))
    }

    /// Checks a file without reading its sound.
    pub fn check(source: impl Read + Seek) -> Result<(), String> {
        Self::read_with(source, None).map(drop)
    }

    fn read_with(source: impl Read + Seek, progress: Option<Progress<'_>>) -> Result<Self, String> {
        let (mut bank, mut warnings) = (Self::default(), Warnings::default());
        let mut riff = Riff::open(source, &mut warnings)?;
        let (presets, instruments) =
            (Table::read(&mut riff, Level::Preset)?, Table::read(&mut riff, Level::Instrument)?);
        let headers = riff.chunk("shdr")?;
        let sound = riff.span("smpl").ok_or("it has no samples")?;
        if presets.headers().next().is_none() {
            return Err("it has no presets".to_owned());
        }
        let Some(progress) = progress else { return Ok(bank) };
        bank.name = riff.chunk("INAM").map(|bytes| name(&bytes[..bytes.len().min(256)])).unwrap_or_default();
        samples::read(&mut bank, &mut riff, sound, &headers, &mut warnings, progress)?;
        bank.instruments = instruments.zones(bank.samples.len(), &mut bank.zones, &mut warnings);
        let runs = presets.zones(bank.instruments.len(), &mut bank.preset_zones, &mut warnings);
        let entries = presets.headers().map(|header| PresetEntry {
            program: Program { bank: word(header, 22), number: word(header, 20) },
            name: name(&header[..20]),
        });
        bank.presets = entries.zip(runs).collect();
        bank.presets.sort_by_key(|(entry, _)| entry.program);
        bank.presets.dedup_by(|(later, _), (first, _)| {
            let is_same = later.program == first.program;
            if is_same {
                let (later, first) = (quoted(&later.name), quoted(&first.name));
                warnings.add(format!("The preset {later} has the number of {first}, and was left out."));
            }
            is_same
        });
        bank.warnings = warnings.kept;
        bank.warnings.extend((warnings.more > 0).then(|| format!("There are {} more flaws.", warnings.more)));
        Ok(bank)
    }
}
