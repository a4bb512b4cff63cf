//! `foldback render`.

use std::{
    io::{Write, stdout},
    time::Duration,
};

use foldback_host::{Render, RenderOptions};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::{Failure, cli};

const DEFAULT_BLOCK: u32 = 1024;

/// Frames between looks at the progress bar, which cost more than a short block does.
const PROGRESS_STEP: u64 = 8192;

pub fn run(options: &cli::Options, arguments: cli::Render) -> Result<(), Failure> {
    if options.input_file.is_some() {
        return Err("a render takes its input from --input, not --input-file".into());
    }
    let ending = arguments.output.extension().unwrap_or_default();
    if ["mp3", "flac", "ogg", "aif", "aiff", "m4a"].iter().any(|other| ending.eq_ignore_ascii_case(other)) {
        tracing::warn!("{} will be a WAV file, whatever its name says.", arguments.output.display());
    }
    let render = Render::prepare(RenderOptions {
        data_dir: options.data_dir()?,
        output: arguments.output,
        input: arguments.input,
        midi: arguments.midi,
        length: arguments.seconds,
        block: options.block.unwrap_or(DEFAULT_BLOCK) as usize,
        rate: options.rate()?,
        threads: options.threads(),
        timed: arguments.timing,
        system_plugins: !options.no_system_plugins,
    })?;
    let bar = render.frames().map_or_else(ProgressBar::no_length, |frames| ProgressBar::new(frames.0));
    let bar = bar
        .with_style(ProgressStyle::with_template("Rendering {wide_bar} {percent:>3} %, {eta} left")?)
        .with_finish(ProgressFinish::AndClear);
    let mut shown = 0;
    let mut times = render.run(|done| {
        if done.0 - shown >= PROGRESS_STEP {
            shown = done.0;
            bar.set_position(shown);
        }
    })?;
    bar.finish();
    times.sort_unstable();
    if let Some(worst) = times.last() {
        let mean = times.iter().sum::<Duration>().div_f64(times.len() as f64);
        let [mean, rare, worst] =
            [mean, times[times.len() * 999 / 1000], *worst].map(|time| time.as_secs_f64() * 1e6);
        writeln!(stdout(), r#"{{"mean": {mean:.2}, "p99.9": {rare:.2}, "worst": {worst:.2}}}"#)?;
    }
    Ok(())
}
