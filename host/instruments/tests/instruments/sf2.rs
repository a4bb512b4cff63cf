//! Writes small SoundFonts.

use std::io::Cursor;

use foldback_instruments::{Asset, Bank};

use crate::measure::sine;

pub const PAN: u16 = 17;
pub const ATTACK: u16 = 34;
pub const RELEASE: u16 = 38;
pub const INSTRUMENT: u16 = 41;
pub const KEYS: u16 = 43;
pub const VELOCITIES: u16 = 44;
pub const SEMITONES: u16 = 51;
pub const SAMPLE: u16 = 53;
pub const LOOP: u16 = 54;

pub type Zone = Vec<(u16, i16)>;

/// One sample: half a second of 440 Hz at 44 kHz with the root 69, and a loop.
pub struct Font {
    pub sound: Vec<f32>,
    /// Each preset's bank, number and zones.
    pub presets: Vec<(u16, u16, Vec<Zone>)>,
    pub instruments: Vec<Vec<Zone>>,
    pub has_24_bits: bool,
    /// Goes into the INFO list.
    pub extra: Vec<u8>,
}

pub fn range(low: u8, high: u8) -> i16 {
    i16::from_le_bytes([low, high])
}

pub fn chunk(name: &str, body: &[u8]) -> Vec<u8> {
    [name.as_bytes(), &(body.len() as u32).to_le_bytes(), body, &vec![0; body.len() % 2]].concat()
}

fn named(name: &str, words: &[u16]) -> Vec<u8> {
    format!("{name:\0<20}").bytes().chain(words.iter().flat_map(|word| word.to_le_bytes())).collect()
}

/// A level's headers, bags, modulators and generators.
fn table(names: [&str; 4], owners: &[&Vec<Zone>], header: impl Fn(usize, u16) -> Vec<u8>) -> Vec<u8> {
    let (mut headers, mut bags, mut generators) = (Vec::new(), Vec::new(), Vec::new());
    for (index, zones) in owners.iter().chain([&&vec![vec![(0, 0)]]]).enumerate() {
        headers.extend(header(index, (bags.len() / 4) as u16));
        for zone in *zones {
            bags.extend(((generators.len() / 4) as u32).to_le_bytes());
            generators.extend(
                zone.iter().flat_map(|(number, value)| [number.to_le_bytes(), value.to_le_bytes()]).flatten(),
            );
        }
    }
    names
        .iter()
        .zip([headers, bags, vec![0; 10], generators])
        .flat_map(|(name, body)| chunk(name, &body))
        .collect()
}

impl Font {
    /// One preset, of one instrument with these zones.
    pub fn of(zones: Vec<Zone>) -> Self {
        let presets = vec![(0, 0, vec![vec![(INSTRUMENT, 0)]])];
        Self {
            sound: sine(440.0, 44_000, 22_000),
            presets,
            instruments: vec![zones],
            has_24_bits: false,
            extra: Vec::new(),
        }
    }

    /// The looped sine, in presets that are told apart by their pitch: each is a bank, a number and semitones.
    pub fn transposing(presets: &[(u16, u16, i16)]) -> Self {
        let preset = |&(bank, number, by): &(u16, u16, i16)| {
            (bank, number, vec![vec![(SEMITONES, by), (INSTRUMENT, 0)]])
        };
        Self { presets: presets.iter().map(preset).collect(), ..Self::of(vec![vec![(LOOP, 1), (SAMPLE, 0)]]) }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let points = self
            .sound
            .iter()
            .chain(&[0.0; 46])
            .map(|point| ((point * 8_388_608.0).round() as i32).to_le_bytes());
        let mut sound =
            chunk("smpl", &points.clone().flat_map(|point| [point[1], point[2]]).collect::<Vec<_>>());
        sound.extend(
            self.has_24_bits
                .then(|| chunk("sm24", &points.map(|point| point[0]).collect::<Vec<_>>()))
                .into_iter()
                .flatten(),
        );
        let presets = table(
            ["phdr", "pbag", "pmod", "pgen"],
            &self.presets.iter().map(|preset| &preset.2).collect::<Vec<_>>(),
            |index, bag| {
                let (bank, number) = self.presets.get(index).map_or((0, 0), |preset| (preset.0, preset.1));
                named(&format!("Preset {index}"), &[number, bank, bag, 0, 0, 0, 0, 0, 0])
            },
        );
        let instruments = table(
            ["inst", "ibag", "imod", "igen"],
            &self.instruments.iter().collect::<Vec<_>>(),
            |_, bag| named("Tone", &[bag]),
        );
        let length = self.sound.len() as u16;
        let samples =
            [named("Sine", &[0, 0, length, 0, 100, 0, 300, 0, 44_000, 0, 69, 0, 1]), named("EOS", &[0; 13])];
        let lists = [
            [b"INFO".to_vec(), chunk("ifil", &[2, 0, 4, 0]), chunk("INAM", b"Tones\0"), self.extra.clone()]
                .concat(),
            [b"sdta".to_vec(), sound].concat(),
            [b"pdta".to_vec(), presets, instruments, chunk("shdr", &samples.concat())].concat(),
        ];
        chunk("RIFF", &[b"sfbk".to_vec(), lists.map(|list| chunk("LIST", &list)).concat()].concat())
    }

    pub fn bank(&self) -> Asset {
        read(&self.bytes()).unwrap()
    }
}

pub fn read(bytes: &[u8]) -> Result<Asset, String> {
    Bank::read(Cursor::new(bytes), &mut |_| true).map(Asset::Bank)
}
