//! Playing the current show offline, through the same engine.

mod instruments;
mod midi;
mod output;
mod plugins;
mod sequencers;

use std::{
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use foldback_engine::{Controller, Engine, Start};
use foldback_protocol::{
    Code, Frames, Hertz, Param, Refusal, quoted,
    show::{Show, Source},
};

use self::{
    midi::{Performance, Score},
    output::Output,
    plugins::Plugins,
    sequencers::Sequencers,
};
use crate::{
    audio_file::{AudioFile, Feeder, stereo_ring},
    storage::{DataFolder, Library},
};

const DEFAULT_RATE: Hertz = Hertz(48_000);

/// Frames read and written at a time, at least: enough to make few system calls, few enough to
/// stay in the cache.
const BATCH: usize = 512;

/// What to render.
#[derive(Clone, Debug)]
pub struct RenderOptions {
    /// The data folder, which is only read.
    pub data_dir: PathBuf,
    /// The WAV file to write.
    pub output: PathBuf,
    /// A file whose channel n is `in/n`.
    pub input: Option<PathBuf>,
    /// A Standard MIDI File for every instrument track.
    pub midi: Option<PathBuf>,
    /// How much to render, in place of the input's length, or else the MIDI file's.
    pub length: Option<Duration>,
    /// Frames in each call of the engine.
    pub block: usize,
    /// The sample rate, if there is no input to give it.
    pub rate: Option<Hertz>,
    /// The most threads to use.
    pub threads: usize,
    /// Whether to time every block.
    pub timed: bool,
    /// Whether the platform's usual folders are searched for plug-ins.
    pub system_plugins: bool,
}

/// A render that is ready to run.
pub struct Render {
    options: RenderOptions,
    input: Option<AudioFile>,
    /// Each with whether it loops.
    players: Vec<(Feeder, bool)>,
    plugins: Plugins,
    performance: Option<Performance>,
    sequencers: Sequencers,
    mixed: Frames,
    engine: Engine,
    output: Output,
    channels: usize,
    /// What the mix still has to put out before it has caught up with the input.
    latency: usize,
    block_times: Vec<Duration>,
    /// The most frames to write.
    limit: Option<Frames>,
}

impl Render {
    /// Opens the show and every file that it needs.
    pub fn prepare(options: RenderOptions) -> Result<Self, Refusal> {
        let input = options.input.as_deref().map(AudioFile::open).transpose()?;
        if input.is_none() && options.midi.is_none() && options.length.is_none() {
            return Err(
                Code::Invalid.because("give --input, --midi or --seconds, so that the render has a length")
            );
        }
        if options.input.iter().chain(&options.midi).any(|input| is_same_file(input, &options.output)) {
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
        let rate = input.as_ref().map(AudioFile::rate).or(options.rate).unwrap_or(DEFAULT_RATE);
        if options.rate.is_some_and(|asked| asked != rate) {
            return Err(Code::Invalid
                .because(format!("a render has its input's rate, {} Hz; leave out --rate", rate.0)));
        }
        let given = options.midi.as_deref().map(|path| Score::of_file(path, &show)).transpose()?;
        let length = options.length.or(given.as_ref().filter(|_| input.is_none()).map(Score::length));
        let score = if given.is_some() { given } else { Score::of_player(&show, &folder)? };
        let (mut controller, mut engine) = foldback_engine::new(rate, Start::AtTargets);
        engine.use_threads(options.threads, || {});
        let players = start_players(&show, &folder, &mut controller)?;
        let plugins = Plugins::start(&show, &folder, options.system_plugins, &mut controller)?;
        instruments::attach(&show, &folder.media(), &mut controller)?;
        controller.align_every_output();
        controller.update(&show);
        let (output, limit) =
            (Output::create(&options.output, rate, channels)?, length.map(|length| rate.frames_in(length)));
        // An input's header may overstate its length, so that is checked as it is written.
        output.check_fits(limit.unwrap_or_default())?;
        let sequencers = Sequencers::new(&show, &controller);
        // A player's ring holds a second, and is filled between blocks.
        let options = RenderOptions {
            block: options.block.min(rate.0 as usize / 4).min(sequencers.longest_block()),
            ..options
        };
        let (channels, latency) = (channels.into(), controller.mix_latency().0 as usize);
        Ok(Self {
            options,
            input,
            players,
            plugins,
            performance: score.map(|score| score.perform(&show, &controller)),
            sequencers,
            mixed: Frames(0),
            engine,
            output,
            channels,
            latency,
            block_times: Vec::new(),
            limit,
        })
    }

    /// How long the output will be, if that is known ahead.
    pub fn frames(&self) -> Option<Frames> {
        self.limit.or_else(|| self.input.as_ref()?.frames())
    }

    /// Writes the file, reporting the frames done so far. A failed render changes no file.
    /// Returns the time that each block took, if that was asked for.
    pub fn run(mut self, mut progress: impl FnMut(Frames)) -> Result<Vec<Duration>, Refusal> {
        let (inputs, outputs) = (self.input.as_ref().map_or(0, AudioFile::channels), self.channels);
        let batch = BATCH.next_multiple_of(self.options.block);
        let (mut input, mut output) = (vec![0.0; batch * inputs], vec![0.0; batch * outputs]);
        let mut read = Frames(0);
        while self.limit != Some(self.output.frames()) {
            let frames = self.input.as_mut().map_or(Ok(0), |file| file.read(&mut input))?;
            input[frames * inputs..].fill(0.0);
            read = read + Frames(frames as u64);
            self.limit = self.limit.or((frames < batch).then_some(read));
            self.mix(&input, &mut output, batch)?;
            self.plugins.check()?;

            let early = self.latency.min(batch);
            self.latency -= early;
            let wanted = self
                .limit
                .map_or(u64::MAX, |limit| limit.0 - self.output.frames().0)
                .min((batch - early) as u64);
            self.output.write(&mut output[early * outputs..][..wanted as usize * outputs])?;
            progress(self.output.frames());
        }
        self.output.finish().map(|()| self.block_times)
    }

    fn mix(&mut self, input: &[f32], output: &mut [f32], frames: usize) -> Result<(), Refusal> {
        let (block, inputs) = (self.options.block, input.len() / frames);
        for (index, output) in output.chunks_mut(block * self.channels).enumerate() {
            for (feeder, looping) in &mut self.players {
                feeder.fill(*looping)?;
            }
            self.mixed = self.mixed + Frames(block as u64);
            self.performance.iter_mut().for_each(|performance| performance.play_until(self.mixed));
            let began = self.options.timed.then(Instant::now);
            self.engine.process(block, &input[index * block * inputs..][..block * inputs], output);
            self.block_times.extend(began.map(|began| began.elapsed()));
            self.sequencers.pass_on();
        }
        Ok(())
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
