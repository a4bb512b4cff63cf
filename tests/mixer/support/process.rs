use std::{
    fs::{self, File},
    io::{BufRead, BufReader},
    path::{Path, PathBuf},
    process::{Child, Command, Output, Stdio},
};

use tempfile::TempDir;

use super::Client;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_foldback");

/// A scratch folder with a data folder in it.
pub struct Place(TempDir);

/// A running process, killed when dropped.
pub struct Running {
    pub child: Child,
    pub port: u16,
    log: PathBuf,
}

impl Place {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn token(&self) -> String {
        fs::read_to_string(self.path("data/admin-token")).unwrap()
    }

    /// `foldback` on loopback, out of reach of any sound card, JACK server or plug-in of this
    /// machine. A flag in `arguments` replaces the same one here.
    pub fn command(&self, arguments: &[&str]) -> Command {
        self.command_with_system_plugins(&[arguments, &["--no-system-plugins"]].concat())
    }

    pub fn command_with_system_plugins(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(PROGRAM);
        command.current_dir(self.0.path()).args(arguments).arg("--no-open").stdin(Stdio::null());
        for (flag, value) in
            [("--data-dir", "data"), ("--bind", "127.0.0.1"), ("--osc-port", "0"), ("--http-port", "0")]
        {
            if !arguments.contains(&flag) {
                command.args([flag, value]);
            }
        }
        command.env_remove("CLAP_PATH").env_remove("VST3_PATH").env_remove("VST_PATH");
        File::options().create(true).append(true).open(self.path("alsa.conf")).unwrap();
        command.env("ALSA_CONFIG_PATH", self.path("alsa.conf")).env("JACK_DEFAULT_SERVER", self.jack_name());
        command
    }

    pub fn jack_name(&self) -> String {
        let folder = self.0.path().file_name().unwrap().to_string_lossy();
        std::env::var(super::machines::INSIDE)
            .unwrap_or(format!("foldback-{}", folder.trim_start_matches('.')))
    }

    pub fn run(&self, arguments: &[&str]) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// Runs a command that must fail with one line, and returns that line.
    #[track_caller]
    pub fn refusal(&self, arguments: &[&str]) -> String {
        let output = self.run(arguments);
        let said = String::from_utf8(output.stderr).unwrap();
        assert_eq!((output.status.code(), said.lines().count()), (Some(1), 1), "{said}");
        said
    }

    pub fn start(&self, arguments: &[&str]) -> Running {
        self.launch(&mut self.command(arguments))
    }

    /// Starts a process and waits for its first line, which ends in its port.
    pub fn launch(&self, command: &mut Command) -> Running {
        let log = self.path("log");
        let stderr = File::options().create(true).append(true).open(&log).unwrap();
        let mut child = command.stdout(Stdio::piped()).stderr(stderr).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let port = line.trim().rsplit(':').next().and_then(|port| port.parse().ok());
        Running { port: port.unwrap_or_else(|| panic!("it did not start: {}", read(&log))), child, log }
    }

    pub fn host(&self) -> Running {
        self.start(&["host", "--device", "virtual"])
    }
}

impl Running {
    pub fn client(&self) -> Client {
        Client::connect(self.port)
    }

    /// The OSC port of a launcher's host.
    pub fn host_port(&self) -> u16 {
        let arguments = read(format!("/proc/{}/cmdline", self.child_named("gateway").unwrap()).as_ref());
        arguments.split('\0').find_map(|flag| flag.strip_prefix("--osc-port=")).unwrap().parse().unwrap()
    }

    /// A launcher's `host` or `gateway`.
    pub fn child_named(&self, name: &str) -> Option<u32> {
        let mut command = Command::new("pgrep");
        command.args(["-P", &self.child.id().to_string(), "-f", &format!("foldback {name}")]);
        String::from_utf8(command.output().unwrap().stdout).unwrap().trim().parse().ok()
    }

    pub fn log(&self) -> String {
        read(&self.log)
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

pub fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

pub fn signal(name: &str, pid: u32) {
    assert!(Command::new("kill").args([&format!("-{name}"), &pid.to_string()]).status().unwrap().success());
}

/// A host with an empty show, and a client of it.
pub fn empty_mixer() -> (Place, Running, Client) {
    let place = Place::new();
    let host = place.host();
    let mut client = host.client();
    client.call("/show/new", crate::args!["empty"]);
    (place, host, client)
}
