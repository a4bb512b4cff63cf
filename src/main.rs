//! The `foldback` command: the launcher and its subcommands.
//!
//! It joins the host and the gateway into one program, with the web client built in.

mod certificate;
mod cli;
mod devices;
mod launcher;
mod name;
mod pag;
mod plugins;
mod render;
mod service;
mod tuning;
mod welcome;

use std::{io::Write, process::ExitCode};

use clap::{CommandFactory, Parser};
use cli::{Cli, Command, Pag};

/// Anything that stops a command, already in words for the user.
type Failure = Box<dyn std::error::Error>;

fn main() -> ExitCode {
    let Cli { command, options } = Cli::parse();
    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_target(false)
        .log_internal_errors(false)
        .init();
    // The usual limit of 256 or 1,024 open files is below the stated numbers of connections and inserts.
    if let Err(error) = rlimit::increase_nofile_limit(8192) {
        tracing::warn!("Cannot raise the limit on open files: {error}");
    }
    let outcome = match command {
        None => service::block_on(launcher::run(&options)),
        Some(Command::Host) => service::block_on(service::host(&options)),
        Some(Command::Gateway { host }) => service::block_on(service::gateway(&options, host)),
        Some(Command::Render(arguments)) => render::run(&options, arguments),
        Some(Command::Devices) => devices::list(),
        Some(Command::Plugins { retry }) => plugins::list(&options, retry),
        Some(Command::Sandbox { .. }) => foldback_plugins::serve().map_err(Into::into),
        Some(Command::Pag(Pag::Check { file })) => pag::check(&file),
        Some(Command::Tuning { file, kbm }) => tuning::print(&file, kbm.as_deref()),
        Some(Command::Completions { shell }) => print_completions(shell),
        Some(Command::Link) => welcome::print_link(&options),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            eprintln!("foldback: {failure}");
            ExitCode::FAILURE
        }
    }
}

fn print_completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "foldback", &mut script);
    Ok(std::io::stdout().write_all(&script)?)
}
