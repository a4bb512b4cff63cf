//! The command line.

use std::{
    ffi::OsString,
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr},
    path::PathBuf,
    time::Duration,
};

use clap::{Args, Parser, Subcommand};
use foldback_protocol::{Hertz, Param, Value, param::Kind};

use crate::Failure;

/// A live-sound mixer that you run from any browser.
///
/// With no command, starts the host and the gateway, restarts either if it dies, and prints the
/// address to open.
#[derive(Parser)]
#[command(version)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run only the host, which makes the sound and speaks OSC
    Host,
    /// Run only the gateway, which serves the web client
    Gateway {
        /// The host's OSC port [default: --osc-port on this machine]
        #[arg(long, value_name = "ADDR:PORT", value_parser = host_address)]
        host: Option<String>,
    },
    /// Play the current show offline into a WAV file
    Render(Render),
    /// List the audio devices
    Devices,
    /// List the plug-ins and the block list, scanning any file that is new
    Plugins {
        /// Scan the files on the block list again
        #[arg(long)]
        retry: bool,
    },
    /// Work with PAG templates, which give plug-ins their faces
    #[command(subcommand)]
    Pag(Pag),
    /// Print the frequency that a tuning gives each key
    Tuning {
        /// A .scl, .tun or .syx file, or equal steps such as 19edo, 13ed3 or 9ed3/2
        file: PathBuf,
        /// A Scala keyboard mapping
        #[arg(long, value_name = "FILE")]
        kbm: Option<PathBuf>,
    },
    /// Print the link and QR code that sign a device in
    Link,
    /// Print a script with which a shell completes these commands
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Run or scan one plug-in for a host
    #[command(name = foldback_plugins::SUBCOMMAND, hide = true)]
    Sandbox {
        /// Only for people who read a list of processes
        purpose: String,
    },
}

#[derive(Subcommand)]
pub enum Pag {
    /// Report a template's errors and warnings, each with its line, column and cause
    Check {
        /// The template
        file: PathBuf,
    },
}

#[derive(Args)]
pub struct Render {
    /// The 32-bit float WAV file to write
    #[arg(long, value_name = "OUT.wav")]
    pub output: PathBuf,
    /// An audio file whose channel n is in/n
    #[arg(long, value_name = "IN.wav")]
    pub input: Option<PathBuf>,
    /// A Standard MIDI File to play into every instrument track
    #[arg(long, value_name = "IN.mid")]
    pub midi: Option<PathBuf>,
    /// How much to render [default: the input's length, or else the MIDI file's]
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    pub seconds: Option<Duration>,
    /// Print the mean, 99.9th percentile and worst time of a block, in microseconds, as JSON
    #[arg(long)]
    pub timing: bool,
}

#[derive(Args, Clone)]
pub struct Options {
    /// Where shows, media and settings are kept [default: the platform's data folder]
    #[arg(long, global = true, value_name = "DIR")]
    data_dir: Option<PathBuf>,
    /// The address to listen on; with a loopback one, nothing goes to the network
    #[arg(long, global = true, value_name = "ADDR", default_value = "0.0.0.0", value_parser = bind_address)]
    pub bind: IpAddr,
    /// The TCP port for OSC; 0 picks a free one
    #[arg(long, global = true, value_name = "N", default_value_t = 5020)]
    pub osc_port: u16,
    /// The port for browsers; 0 picks a free one
    #[arg(long, global = true, value_name = "N", default_value_t = 5021)]
    pub http_port: u16,
    /// The name that the gateway announces, as NAME.local
    #[arg(long, global = true, value_name = "NAME", default_value = "foldback", value_parser = local_name)]
    pub name: String,
    /// Serve other devices over HTTPS, with a certificate that is made and kept in the data folder
    #[arg(long, global = true)]
    pub https: bool,
    /// Serve them over HTTPS with this certificate
    #[arg(long, global = true, value_name = "FILE.pem")]
    pub certificate: Option<PathBuf>,
    /// Its private key [default: in the same file]
    #[arg(long, global = true, value_name = "FILE.pem", requires = "certificate")]
    pub key: Option<PathBuf>,
    /// The audio device for this run: an id or name from `foldback devices`
    #[arg(long, global = true, value_name = "NAME")]
    device: Option<String>,
    /// The sample rate for this run
    #[arg(long, global = true, value_name = "HZ")]
    rate: Option<u32>,
    /// The block size in frames for this run
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1 << 20))]
    pub block: Option<u32>,
    /// The most threads that the engine uses for a large show [default: one for each core, up to 4]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=64))]
    threads: Option<u8>,
    /// Loop an audio file into the inputs of the virtual device
    #[arg(long, global = true, value_name = "WAV")]
    pub input_file: Option<PathBuf>,
    /// Make clients on this machine sign in like everyone else
    #[arg(long, global = true)]
    pub no_local_admin: bool,
    /// Leave out the platform's usual plug-in folders
    #[arg(long, global = true)]
    pub no_system_plugins: bool,
    /// Open no browser
    #[arg(long, global = true)]
    pub no_open: bool,
    /// Stop when standard input closes, as it does when the launcher ends in any way
    #[arg(long, global = true, hide = true)]
    pub launched: bool,
}

impl Options {
    pub fn data_dir(&self) -> Result<PathBuf, Failure> {
        let usual = || Some(directories::ProjectDirs::from("", "", "Foldback")?.data_dir().to_owned());
        Ok(self
            .data_dir
            .clone()
            .or_else(usual)
            .ok_or("there is no home folder; choose a folder with --data-dir")?)
    }

    pub fn threads(&self) -> usize {
        self.threads.map_or_else(
            || std::thread::available_parallelism().map_or(1, |cores| cores.get().min(4)),
            usize::from,
        )
    }

    /// The address at which this machine reaches its own port.
    pub fn own_address(&self, port: u16) -> SocketAddr {
        let address = match self.bind {
            IpAddr::V4(Ipv4Addr::UNSPECIFIED) => Ipv4Addr::LOCALHOST.into(),
            IpAddr::V6(Ipv6Addr::UNSPECIFIED) => Ipv6Addr::LOCALHOST.into(),
            address => address,
        };
        SocketAddr::new(address, port)
    }

    /// The settings that the command line replaces.
    pub fn overrides(&self) -> Result<Vec<(Param, Value)>, Failure> {
        let device = match (self.device.as_deref(), &self.input_file) {
            (None, Some(_)) => Some("virtual"),
            (Some(device), Some(_)) if !device.eq_ignore_ascii_case("virtual") => {
                return Err("--input-file feeds the virtual device only; leave out --device".into());
            }
            (device, _) => device,
        };
        let block = self.block.map(|block| checked("--block", Param::SettingBlock, block)).transpose()?;
        let numbers = [(Param::SettingRate, self.rate()?.map(|rate| rate.0)), (Param::SettingBlock, block)];
        let numbers =
            numbers.into_iter().filter_map(|(param, number)| Some((param, Value::Integer(number? as i32))));
        Ok(numbers.chain(device.map(|device| (Param::SettingDevice, device.into()))).collect())
    }

    pub fn rate(&self) -> Result<Option<Hertz>, Failure> {
        self.rate.map(|rate| checked("--rate", Param::SettingRate, rate).map(Hertz)).transpose()
    }

    /// These options as a child process of the launcher takes them.
    pub fn for_child(&self) -> Vec<OsString> {
        let text = |value: &dyn ToString| Some(OsString::from(value.to_string()));
        let valued = [
            ("--data-dir=", self.data_dir.clone().map(Into::into)),
            ("--bind=", text(&self.bind)),
            ("--osc-port=", text(&self.osc_port)),
            ("--http-port=", text(&self.http_port)),
            ("--name=", text(&self.name)),
            ("--certificate=", self.certificate.clone().map(Into::into)),
            ("--key=", self.key.clone().map(Into::into)),
            ("--device=", self.device.clone().map(Into::into)),
            ("--rate=", self.rate.and_then(|rate| text(&rate))),
            ("--block=", self.block.and_then(|block| text(&block))),
            ("--threads=", self.threads.and_then(|threads| text(&threads))),
            ("--input-file=", self.input_file.clone().map(Into::into)),
        ];
        let valued =
            valued.into_iter().filter_map(|(flag, value)| Some(OsString::from_iter([flag.into(), value?])));
        valued
            .chain(self.no_local_admin.then(|| "--no-local-admin".into()))
            .chain(self.no_system_plugins.then(|| "--no-system-plugins".into()))
            .chain(self.https.then(|| "--https".into()))
            .chain(["--launched".into()])
            .collect()
    }
}

/// Over OSC a number out of range is clamped, but a mistyped flag should be heard about.
fn checked(flag: &str, param: Param, given: u32) -> Result<u32, Failure> {
    match param.spec().kind {
        Kind::Integer { min, max } if !(min as u32..=max as u32).contains(&given) => {
            Err(format!("{flag} runs from {min} to {max}, not {given}").into())
        }
        _ => Ok(given),
    }
}

fn bind_address(text: &str) -> Result<IpAddr, &'static str> {
    if text == "localhost" {
        Ok(Ipv4Addr::LOCALHOST.into())
    } else {
        text.parse().map_err(|_| "expected an IP address, without a port")
    }
}

fn local_name(text: &str) -> Result<String, &'static str> {
    let name = text.to_ascii_lowercase().trim_end_matches(".local").to_owned();
    let is_word = |word: &str| !word.is_empty() && word.bytes().all(|letter| letter.is_ascii_alphanumeric());
    let is_fit = name.len() <= 60 && name.split('-').all(is_word);
    is_fit.then_some(name).ok_or("expected up to 60 letters and figures, with hyphens between words")
}

fn host_address(text: &str) -> Result<String, &'static str> {
    let has_port =
        text.rsplit_once(':').is_some_and(|(name, port)| !name.is_empty() && port.parse::<u16>().is_ok());
    if has_port { Ok(text.to_owned()) } else { Err("expected an address and a port, such as 127.0.0.1:5020") }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let length = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    length.ok_or("expected a number of seconds, such as 2.5")
}
