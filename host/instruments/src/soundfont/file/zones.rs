//! Presets and instruments. Each has a header that points at bags, and each bag is a zone that
//! points at generators and modulators.

use std::{
    io::{Read, Seek},
    ops::Range,
};

use foldback_protocol::quoted;

use super::{Riff, Warnings, name, word};
use crate::soundfont::{
    bank::Zone,
    generator::{self, *},
    modulator::{self, Modulator},
};

const MOST_MODULATORS: usize = 64;

const BAG_BYTES: usize = 4;
const GENERATOR_BYTES: usize = 4;
const MODULATOR_BYTES: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Preset,
    Instrument,
}

/// The four chunks of one level.
pub struct Table {
    level: Level,
    headers: Vec<u8>,
    bags: Vec<u8>,
    generators: Vec<u8>,
    modulators: Vec<u8>,
}

/// The runs that the indices at one place in some records mark out, in a list of `length` entries.
/// No two overlap. In a list too long for 16 bits, the indices start again from 0.
fn runs<'a>(records: impl Iterator<Item = &'a [u8]>, at: usize, length: usize) -> Vec<Range<usize>> {
    let starts = records.scan(0, |last: &mut usize, record| {
        let index = *last & !0xFFFF | usize::from(word(record, at));
        let has_wrapped = index < *last && index + 0x1_0000 <= length;
        *last = (index + if has_wrapped { 0x1_0000 } else { 0 }).clamp(*last, length);
        Some(*last)
    });
    starts.chain([length]).collect::<Vec<_>>().windows(2).map(|pair| pair[0]..pair[1]).collect()
}

impl Table {
    pub fn read(riff: &mut Riff<impl Read + Seek>, level: Level) -> Result<Self, String> {
        let [headers, bags, generators, modulators] = match level {
            Level::Preset => ["phdr", "pbag", "pgen", "pmod"],
            Level::Instrument => ["inst", "ibag", "igen", "imod"],
        };
        Ok(Self {
            level,
            headers: riff.chunk(headers)?,
            bags: riff.chunk(bags)?,
            generators: riff.chunk(generators)?,
            modulators: riff.chunk(modulators).unwrap_or_default(),
        })
    }

    /// The size of a header, and where in it the index of its first bag is.
    fn layout(&self) -> (usize, usize) {
        if self.level == Level::Preset { (38, 24) } else { (22, 20) }
    }

    /// Without the last, which only marks the end.
    pub fn headers(&self) -> impl Iterator<Item = &[u8]> {
        let records = self.headers.chunks_exact(self.layout().0);
        let count = records.len().saturating_sub(1);
        records.take(count)
    }

    /// Adds the zones to `zones`, and returns each header's run of them. They can choose from `targets`.
    pub fn zones(&self, targets: usize, zones: &mut Vec<Zone>, warnings: &mut Warnings) -> Vec<Range<usize>> {
        let (size, at) = self.layout();
        let bags = self.bags.chunks_exact(BAG_BYTES).take(0x1_0000);
        let generators = runs(bags.clone(), 0, self.generators.len() / GENERATOR_BYTES);
        let modulators = runs(bags.clone(), 2, self.modulators.len() / MODULATOR_BYTES);
        let (noun, target) =
            if self.level == Level::Preset { ("preset", "instrument") } else { ("instrument", "sample") };
        let owners = self.headers().zip(runs(self.headers.chunks_exact(size), at, bags.len()));
        let read = |(header, bags): (&[u8], Range<usize>)| {
            let mut warn =
                |flaw: &str| warnings.add(format!("The {noun} {} {flaw}.", quoted(&name(&header[..20]))));
            let (mut global, first) = (self.defaults(), zones.len());
            for bag in bags.clone() {
                let mut zone = global.clone();
                let chosen = self.set_generators(&mut zone, generators[bag].clone(), &mut warn);
                self.set_modulators(&mut zone, modulators[bag].clone(), &mut warn);
                zone.modulators.retain(|modulator| !modulator.is_idle());
                match chosen {
                    Some(target) if target < targets => zones.push(Zone { target, ..zone }),
                    Some(_) => warn(&format!("has a zone whose {target} does not exist, which was left out")),
                    None if bag == bags.start => global = zone,
                    None => warn(&format!("has a zone with no {target}, which was left out")),
                }
            }
            first..zones.len()
        };
        owners.map(read).collect()
    }

    fn defaults(&self) -> Zone {
        let (generators, modulators) = match self.level {
            Level::Preset => (preset_defaults(), Vec::new()),
            Level::Instrument => (instrument_defaults(), modulator::DEFAULTS.to_vec()),
        };
        Zone { generators, modulators, target: 0 }
    }

    /// Returns the instrument or the sample that the zone names.
    fn set_generators(
        &self,
        zone: &mut Zone,
        run: Range<usize>,
        warn: &mut impl FnMut(&str),
    ) -> Option<usize> {
        let mut chosen = None;
        for record in &self.generators.as_chunks::<GENERATOR_BYTES>().0[run] {
            match (usize::from(word(record, 0)), self.level) {
                (INSTRUMENT, Level::Preset) | (SAMPLE, Level::Instrument) => {
                    chosen.get_or_insert(usize::from(word(record, 2)));
                }
                (range @ (KEY_RANGE | VELOCITY_RANGE), _) if record[2] > record[3] => {
                    warn("has a range that runs backwards, which was turned round");
                    zone.generators[range] = i16::from_le_bytes([record[3], record[2]]);
                }
                (number, Level::Preset) if is_for_instruments(number) => {}
                (number @ ..generator::COUNT, _) => zone.generators[number] = word(record, 2) as i16,
                (number, _) => warn(&format!("has the unknown generator {number}, which was skipped")),
            }
        }
        chosen
    }

    fn set_modulators(&self, zone: &mut Zone, run: Range<usize>, warn: &mut impl FnMut(&str)) {
        for record in &self.modulators.as_chunks::<MODULATOR_BYTES>().0[run] {
            let [source, target, amount, via, transform] = [0, 2, 4, 6, 8].map(|at| word(record, at));
            let target = if usize::from(target) == INITIAL_PITCH { FINE_TUNE } else { target.into() };
            let modulator = Modulator { source, target, amount: amount as i16, via, transform };
            zone.modulators.retain(|earlier| !modulator.overrides(earlier));
            if !modulator.is_known() {
                warn("has a linked or unknown modulator, which was skipped");
            } else if zone.modulators.len() == MOST_MODULATORS {
                warn(&format!(
                    "has a zone with over {MOST_MODULATORS} modulators, of which the last were skipped"
                ));
            } else {
                zone.modulators.push(modulator);
            }
        }
    }
}
