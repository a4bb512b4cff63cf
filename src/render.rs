//! `foldback render`.

use foldback_host::{Render, RenderOptions};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::{Failure, cli};

const DEFAULT_BLOCK: u32 = 1024;

/// Frames between looks at the progress bar, which cost more than a short block does.
const PROGRESS_STEP: u64 = 8192;

pub fn run(options: &cli::Options, arguments: cli::Render) -> Result<(), Failure> {
    let render = Render::prepare(RenderOptions {
        data_dir: options.data_dir()?,
        output: arguments.output,
        input: arguments.input,
        length: arguments.seconds,
        block: options.block.unwrap_or(DEFAULT_BLOCK) as usize,
    })?;
    let bar = render.frames().map_or_else(ProgressBar::no_length, |frames| ProgressBar::new(frames.0));
    let bar = bar
        .with_style(ProgressStyle::with_template("Rendering {wide_bar} {percent:>3} %, {eta} left")?)
        .with_finish(ProgressFinish::AndClear);
    let mut shown = 0;
    render.run(|done| {
        if done.0 - shown >= PROGRESS_STEP {
            shown = done.0;
            bar.set_position(shown);
        }
    })?;
    bar.finish();
    Ok(())
}
