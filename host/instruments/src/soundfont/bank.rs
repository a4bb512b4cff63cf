//! A SoundFont as it is played: global zones and default modulators are worked into each zone, and
//! every index has been checked.

use std::ops::Range;

use foldback_protocol::{
    instruments::Program,
    replies::{Contents, PresetEntry},
};

use super::{
    generator::{Generators, KEY_RANGE, VELOCITY_RANGE},
    modulator::Modulator,
};

/// The most pairs of zones that are looked at for one note, so that no bank can hold up the sound.
const MOST_PAIRS: usize = 20_000;

/// An SF2 or SF3 file, whole, in memory.
#[derive(Default)]
pub struct Bank {
    pub(crate) name: String,
    /// In order of their programs. Each has a run of `preset_zones`.
    pub(crate) presets: Vec<(PresetEntry, Range<usize>)>,
    pub(crate) preset_zones: Vec<Zone>,
    /// Each is a run of `zones`.
    pub(crate) instruments: Vec<Range<usize>>,
    pub(crate) zones: Vec<Zone>,
    pub(crate) samples: Vec<Recording>,
    pub(crate) points: Vec<i16>,
    /// The lowest eight of 24 bits of each point, or nothing.
    pub(crate) fine: Vec<u8>,
    pub(crate) warnings: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Zone {
    pub generators: Generators,
    pub modulators: Vec<Modulator>,
    /// An index of an instrument or of a sample.
    pub target: usize,
}

/// One sample. Its places are indices of the bank's points.
#[derive(Clone, Debug, Default)]
pub struct Recording {
    pub span: Range<usize>,
    pub looped: Range<usize>,
    pub rate: f64,
    pub root: u8,
    pub cents: i8,
}

impl Zone {
    fn covers(&self, key: u8, velocity: u8) -> bool {
        [(KEY_RANGE, key), (VELOCITY_RANGE, velocity)].into_iter().all(|(range, value)| {
            let [low, high] = self.generators[range].to_le_bytes();
            (low..=high).contains(&value)
        })
    }
}

impl std::fmt::Debug for Bank {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Bank").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Bank {
    pub(crate) fn contents(&self) -> Contents {
        Contents {
            description: self.name.clone(),
            presets: self.presets.iter().map(|(entry, _)| entry.clone()).collect(),
            warnings: self.warnings.clone(),
            ..Contents::default()
        }
    }

    /// The preset's index. For one that is missing: the nearest at or below its number among the
    /// kits or in bank 0, which in General MIDI is of its family, or else the first of all.
    pub(crate) fn find(&self, wanted: Program) -> Option<usize> {
        let search =
            |program: Program| self.presets.binary_search_by_key(&program, |(entry, _)| entry.program);
        search(wanted).ok().or_else(|| {
            let bank = if wanted.bank == Program::DRUMS { Program::DRUMS } else { 0 };
            let near = search(Program { bank, ..wanted }).unwrap_or_else(|after| after.saturating_sub(1));
            let is_kin =
                |index: &usize| self.presets.get(*index).is_some_and(|(entry, _)| entry.program.bank == bank);
            [near, near + 1].into_iter().find(is_kin).or((!self.presets.is_empty()).then_some(0))
        })
    }

    /// The indices of each preset zone and instrument zone that together answer a note.
    pub(crate) fn pairs(&self, preset: usize, key: u8, velocity: u8) -> impl Iterator<Item = (usize, usize)> {
        (self.presets[preset].1.clone())
            .filter(move |outer| self.preset_zones[*outer].covers(key, velocity))
            .flat_map(|outer| {
                self.instruments[self.preset_zones[outer].target].clone().map(move |inner| (outer, inner))
            })
            .take(MOST_PAIRS)
            .filter(move |(_, inner)| self.zones[*inner].covers(key, velocity))
    }
}
