//! An instrument's data and files, in the form that its processor plays from.

use std::{array::from_fn, collections::BTreeMap, sync::Arc};

use foldback_protocol::{
    Key,
    instruments::{Instrument, LANES, Lane, Layers, Wave, key, numbered},
    replies::Contents,
    show::Insert,
};

use crate::{
    Bank, Sample,
    playing::CHANNELS,
    touchsynth::Wavetable,
    tuning::{Keymap, Scale, Tuning},
};

/// A file that has been read.
#[derive(Debug)]
pub enum Asset {
    /// A SoundFont.
    Bank(Bank),
    /// The sound of a groovebox's slot.
    Sample(Sample),
    /// A tuning.
    Scale(Scale),
    /// A keyboard mapping.
    Keymap(Keymap),
}

/// The files that an insert has, by the keys of the data that name them.
pub type Assets = BTreeMap<Key, Arc<Asset>>;

impl Asset {
    /// The answer to `/insert/contents`.
    pub fn contents(&self) -> Contents {
        match self {
            Self::Bank(bank) => bank.contents(),
            Self::Sample(sample) => sample.contents(),
            Self::Scale(scale) => Contents { description: scale.description.clone(), ..Contents::default() },
            Self::Keymap(_) => Contents::default(),
        }
    }
}

/// It never changes. A voice holds on to the one that it began with, and so to its sound.
#[derive(Debug, Default)]
pub struct Patch {
    pub tuning: Tuning,
    /// The bank of each channel, or the sample of each slot.
    sounds: [Option<Arc<Asset>>; CHANNELS],
    /// Each channel's presets, with a count of the times that they were chosen other than by MIDI.
    pub layers: [(u32, Layers); CHANNELS],
    pub lanes: [Lane; LANES],
    pub drawn: Option<(Wave, Arc<Wavetable>)>,
}

impl Patch {
    /// Also says why the tuning and the mapping do not go together, if they do not.
    pub fn new(insert: &Insert, assets: &Assets, before: &Self) -> (Self, Option<String>) {
        let asset = |name| assets.get(&key(name)).map(Arc::as_ref);
        let scale = if let Some(Asset::Scale(scale)) = asset("tuning") { Some(scale) } else { None };
        let keymap = if let Some(Asset::Keymap(keymap)) = asset("keymap") { Some(keymap) } else { None };
        let (tuning, problem) = match Tuning::new(scale, keymap) {
            Ok(tuning) => (tuning, None),
            Err(cause) => (Tuning::new(scale, None).unwrap_or_default(), Some(cause)),
        };
        let sound = |index| {
            [numbered("sample", index), numbered("bank", index), key("bank")]
                .iter()
                .find_map(|key| assets.get(key))
        };
        let drawn = (insert.instrument() == Some(Instrument::TouchSynth)).then(|| {
            let wave: Wave = insert.datum(key("drawn")).parse().unwrap_or_default();
            let same = before.drawn.clone().filter(|(known, _)| *known == wave);
            same.unwrap_or_else(|| (wave, Arc::new(Wavetable::drawn(&wave))))
        });
        let patch = Self {
            tuning,
            sounds: from_fn(|index| sound(index).cloned()),
            layers: from_fn(|channel| {
                (
                    before.layers[channel].0,
                    insert.datum(numbered("presets", channel)).parse().unwrap_or_default(),
                )
            }),
            lanes: from_fn(|lane| insert.datum(numbered("lane", lane)).parse().unwrap_or_default()),
            drawn,
        };
        (patch, problem)
    }

    pub fn bank(&self, channel: usize) -> Option<&Bank> {
        if let Asset::Bank(bank) = self.sounds[channel].as_deref()? { Some(bank) } else { None }
    }

    pub fn sample(&self, slot: usize) -> Option<&Sample> {
        if let Asset::Sample(sample) = self.sounds[slot].as_deref()? { Some(sample) } else { None }
    }
}
