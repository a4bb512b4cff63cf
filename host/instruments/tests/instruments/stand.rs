//! One instrument, played as the engine plays it. Whatever it allocates or frees while it plays fails the test.

use std::{
    fs::File,
    io::BufReader,
    path::{Path, PathBuf},
    sync::Arc,
};

use assert_no_alloc::{AllocDisabler, assert_no_alloc, violation_count};
use foldback_engine::{Context, Input, MidiEvent, Processor, Signature};
use foldback_instruments::{Asset, Assets, Bank, Handle};
use foldback_protocol::{
    Frames, Hertz, InsertId,
    instruments::{Instrument, key},
    show::{Show, TrackKind},
};

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

pub const RATE: usize = 48_000;

/// A time in seconds, and a message.
pub type Event<'a> = (f64, &'a [u8]);

pub struct Stand {
    pub handle: Handle,
    pub block: usize,
    pub tempo: f64,
    /// All that it has sent, each with its frame.
    pub sent: Vec<(usize, [u8; 3])>,
    pub now: usize,
    instrument: Instrument,
    show: Show,
    insert: InsertId,
    assets: Assets,
    processor: Box<dyn Processor>,
}

pub fn frames(seconds: f64) -> usize {
    (seconds * RATE as f64).round() as usize
}

pub fn corpus(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("FOLDBACK_CORPUS").unwrap()).join(path)
}

pub fn open_bank(path: &Path) -> Asset {
    Asset::Bank(Bank::read(BufReader::new(File::open(path).unwrap()), &mut |_| true).unwrap())
}

impl Stand {
    /// At a level of 0 dB.
    pub fn new(instrument: Instrument) -> Self {
        let mut show = Show::new("x");
        let track = show.add_track(TrackKind::Instrument, "x", 2, None).unwrap();
        let insert = show.add_insert(track, instrument.effect().uri).unwrap();
        let (mut handle, assets) = (Handle::new(instrument), Assets::new());
        handle.update(show.insert(insert).unwrap().1, &assets);
        let mut processor = handle.maker(Hertz(RATE as u32)).make();
        for (index, param) in instrument.effect().params.iter().enumerate() {
            processor.set_parameter(index, param.default().into());
        }
        let (block, tempo, sent) = (64, 120.0, Vec::new());
        let mut stand =
            Self { handle, block, tempo, sent, now: 0, instrument, show, insert, assets, processor };
        stand.set(&[("level", 0.0)]);
        stand
    }

    /// A SoundFont player with its effects off.
    pub fn with_bank(bank: Asset) -> Self {
        let mut stand = Self::new(Instrument::SoundFont);
        stand.set(&[("reverb", 0.0), ("chorus", 0.0)]).file("bank", bank);
        stand
    }

    /// In the parameters' own units.
    pub fn set(&mut self, values: &[(&str, f32)]) -> &mut Self {
        let params = self.instrument.effect().params;
        for (key, value) in values {
            let index = params.iter().position(|param| param.key == *key).unwrap();
            assert_no_alloc(|| self.processor.set_parameter(index, params[index].normalised(*value).into()));
        }
        self
    }

    pub fn data(&mut self, name: &str, text: &str) -> &mut Self {
        self.show.set(self.insert.data(key(name)), text.into()).unwrap();
        self.update()
    }

    pub fn file(&mut self, name: &str, asset: Asset) -> &mut Self {
        self.assets.insert(key(name), Arc::new(asset));
        self.update()
    }

    fn update(&mut self) -> &mut Self {
        assert_eq!(self.handle.update(self.show.insert(self.insert).unwrap().1, &self.assets), None);
        // The processor takes it at once, however many follow.
        self.processor.process(&mut [&mut []], &self.context());
        self
    }

    fn context(&self) -> Context {
        Context {
            now: Frames(self.now as u64),
            tempo: self.tempo,
            quarters: 0.0,
            signature: Signature::COMMON,
            deadline: None,
        }
    }

    /// The left side of the next `seconds`.
    pub fn play(&mut self, seconds: f64, events: &[Event]) -> Vec<f32> {
        let [left, _] = self.stereo(seconds, events);
        left
    }

    pub fn stereo(&mut self, seconds: f64, events: &[Event]) -> [Vec<f32>; 2] {
        let pad = |piece: &[u8]| [0, 1, 2].map(|at| *piece.get(at).unwrap_or(&0));
        let pieces =
            events.iter().flat_map(|(time, bytes)| bytes.chunks(3).map(|piece| (frames(*time), pad(piece))));
        let (mut pieces, mut output, mut due) = (pieces.peekable(), [Vec::new(), Vec::new()], Vec::new());
        for start in (0..frames(seconds)).step_by(self.block) {
            let (length, context) = (self.block.min(frames(seconds) - start), self.context());
            due.clear();
            while let Some((frame, bytes)) = pieces.next_if(|(frame, _)| *frame < start + length) {
                due.push(MidiEvent { frame: (frame - start) as u32, bytes });
            }
            let [mut left, mut right] = [[0.0; 64]; 2];
            assert_no_alloc(|| {
                self.processor.start(&Input { channels: &[], sidechain: None, midi: &due }, &context);
                self.processor.process(&mut [&mut left[..length], &mut right[..length]], &context);
            });
            self.sent.extend(
                self.processor.sent().iter().map(|sent| (self.now + sent.frame as usize, sent.bytes)),
            );
            for (all, block) in output.iter_mut().zip([left, right]) {
                all.extend(block[..length].iter().map(|sample| *sample as f32));
            }
            self.now += length;
        }
        assert_eq!(violation_count(), 0, "it allocated or freed");
        output
    }
}

#[track_caller]
pub fn assert_blocks_do_not_matter(make: impl Fn() -> Stand, events: &[Event]) {
    let [first, others @ ..] = [64, 1, 37].map(|block| Stand { block, ..make() }.stereo(0.5, events));
    assert!(first[0].iter().any(|sample| sample.abs() > 0.01));
    for other in others {
        let worst = first
            .iter()
            .flatten()
            .zip(other.iter().flatten())
            .map(|(a, b)| (a - b).abs())
            .fold(0.0, f32::max);
        assert!(worst < 1e-6, "they differ by {worst}");
    }
}
