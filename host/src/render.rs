//! Playing the current show offline, through the same engine.

use std::{
    fs::{self, File},
    io::BufWriter,
    path::{Path, PathBuf},
    time::Duration,
};

use foldback_engine::{Controller, Engine, Start};
use foldback_protocol::{
    Code, Frames, Hertz, Param, Refusal, quoted,
    show::{Show, Source},
};
use hound::{SampleFormat, WavSpec, WavWriter};

use crate::{
    audio_file::{AudioFile, Feeder, stereo_ring},
    storage::{DataFolder, Library},
};

const DEFAULT_RATE: Hertz = Hertz(48_000);

/// A WAV file counts its bytes in 32 bits, header included.
const WAV_BYTES: u64 = u32::MAX as u64 - 1024;

/// What to render.
#[derive(Clone, Debug)]
pub struct RenderOptions {
    /// The data folder, which is only read.
    pub data_dir: PathBuf,
    /// The WAV file to write.
    pub output: PathBuf,
    /// A file whose channel n is `in/n`.
    pub input: Option<PathBuf>,
    /// How much to render, in place of the input's length.
    pub length: Option<Duration>,
    /// Frames in each call of the engine.
    pub block: usize,
}

/// A render that is ready to run.
pub struct Render {
    options: RenderOptions,
    input: Option<AudioFile>,
    /// Each with whether it loops.
    players: Vec<(Feeder, bool)>,
    engine: Engine,
    rate: Hertz,
    channels: u16,
}

impl Render {
    /// Opens the show and every file that it needs.
    pub fn prepare(options: RenderOptions) -> Result<Self, Refusal> {
        let input = options.input.as_deref().map(AudioFile::open).transpose()?;
        if input.is_none() && options.length.is_none() {
            return Err(Code::Invalid.because("give --input or --seconds, so that the render has a length"));
        }
        if options.input.as_deref().is_some_and(|input| is_same_file(input, &options.output)) {
            return Err(Code::Invalid.because("the output would overwrite the input"));
        }
        let folder = DataFolder::new(options.data_dir.clone());
        let (show, notice) = Library::peek(folder.clone())?;
        if !notice.is_empty() {
            tracing::warn!("{notice}");
        }
        let channels = show.highest_output();
        if channels == 0 {
            return Err(Code::Invalid.because(format!(
                "nothing in the show {} is connected to a device output, so there is nothing to render",
                quoted(&show.name)
            )));
        }
        let rate = input.as_ref().map_or(DEFAULT_RATE, AudioFile::rate);
        let (mut controller, engine) = foldback_engine::new(rate, Start::AtTargets);
        let players = start_players(&show, &folder, &mut controller)?;
        controller.update(&show);
        Ok(Self { options, input, players, engine, rate, channels })
    }

    /// How long the output will be, if that is known ahead.
    pub fn frames(&self) -> Option<Frames> {
        self.limit().or_else(|| self.input.as_ref()?.frames())
    }

    /// Writes the file, reporting the frames done so far. A failed render leaves no file.
    pub fn run(mut self, progress: impl FnMut(Frames)) -> Result<(), Refusal> {
        // An input's header may overstate its length, so that is checked as it is read.
        self.check_fits(self.limit().unwrap_or_default())?;
        let spec = WavSpec {
            channels: self.channels,
            sample_rate: self.rate.0,
            bits_per_sample: 32,
            sample_format: SampleFormat::Float,
        };
        let file = File::create(&self.options.output).map_err(|error| self.write_error(error.into()))?;
        let written = WavWriter::new(BufWriter::with_capacity(1 << 16, file), spec)
            .map_err(|error| self.write_error(error))
            .and_then(|writer| self.write(writer, progress));
        if written.is_err() && self.options.output.is_file() {
            // The first failure is the one to report.
            let _ = fs::remove_file(&self.options.output);
        }
        written
    }

    fn write(
        &mut self,
        mut writer: WavWriter<BufWriter<File>>,
        mut progress: impl FnMut(Frames),
    ) -> Result<(), Refusal> {
        let (inputs, outputs) =
            (self.input.as_ref().map_or(0, AudioFile::channels), usize::from(self.channels));
        // A player's ring holds a second, and is filled between blocks.
        let block = self.options.block.min(self.rate.0 as usize / 4);
        let (mut input, mut output) = (vec![0.0; block * inputs], vec![0.0; block * outputs]);
        let (limit, mut done) = (self.limit(), Frames(0));
        loop {
            let read = self.input.as_mut().map_or(Ok(0), |file| file.read(&mut input))?;
            input[read * inputs..].fill(0.0);
            let frames = limit.map_or(read, |limit| (limit.0 - done.0).min(block as u64) as usize);
            if frames == 0 {
                return writer.finalize().map_err(|error| self.write_error(error));
            }
            done = done + Frames(frames as u64);
            self.check_fits(done)?;
            for (feeder, looping) in &mut self.players {
                feeder.fill(*looping)?;
            }
            let output = &mut output[..frames * outputs];
            self.engine.process(frames, &input[..frames * inputs], output);
            output
                .iter()
                .try_for_each(|&sample| writer.write_sample(sample))
                .map_err(|error| self.write_error(error))?;
            progress(done);
        }
    }

    fn limit(&self) -> Option<Frames> {
        self.options.length.map(|length| self.rate.frames_in(length))
    }

    fn check_fits(&self, frames: Frames) -> Result<(), Refusal> {
        let most = Frames(WAV_BYTES / (4 * u64::from(self.channels)));
        if frames > most {
            let (channels, seconds) = (self.channels, self.rate.duration_of(most).as_secs());
            return Err(Code::Limit
                .because(format!("a WAV file holds 4 GB, which is {seconds} s of {channels} channels")));
        }
        Ok(())
    }

    fn write_error(&self, error: hound::Error) -> Refusal {
        Code::Failed.because(format!("cannot write {}: {error}", self.options.output.display()))
    }
}

/// Players that are playing in the show start from the top of their files.
fn start_players(
    show: &Show,
    folder: &DataFolder,
    controller: &mut Controller,
) -> Result<Vec<(Feeder, bool)>, Refusal> {
    let mut players = Vec::new();
    for track in show.tracks().filter(|track| track.source() == Some(Source::File)) {
        let name = track.values.text(Param::PlayerFile);
        if name.is_empty() || !track.values.is_on(Param::PlayerPlaying) {
            continue;
        }
        let file = AudioFile::open(&folder.media().find(name)?)?;
        let (ring, played) = stereo_ring(controller.rate());
        controller.attach_player(track.id, Some(played));
        let feeder = Feeder::new(file, Duration::ZERO, controller.rate(), ring)?;
        players.push((feeder, track.values.is_on(Param::PlayerLoop)));
    }
    Ok(players)
}

fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((a.canonicalize(), b.canonicalize()), (Ok(a), Ok(b)) if a == b)
}
