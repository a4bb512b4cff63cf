use std::{
    io::Write,
    process::{Child, Command, Stdio},
    sync::{Mutex, MutexGuard},
};

use super::{Place, eventually, read_wav, signal};

/// The level of `jack_simple_client`'s sines, whose amplitude is 0.2.
pub const TONE_LEVEL: f64 = -13.98;

/// A JACK server of its own, on the dummy device with 8 in and 8 out.
pub struct Jack<'a> {
    place: &'a Place,
    pub server: Child,
    tone: Option<Child>,
    _turn: MutexGuard<'static, ()>,
}

impl<'a> Jack<'a> {
    pub fn start(place: &'a Place) -> Self {
        Self::start_with(place, "-r", 256)
    }

    /// Where that priority is refused, it runs without.
    pub fn start_real_time(place: &'a Place) -> Self {
        Self::start_with(place, "-R", 256)
    }

    /// With blocks so long that a virtual machine's stalls seldom lose one.
    pub fn start_unhurried(place: &'a Place) -> Self {
        Self::start_with(place, "-R", 2048)
    }

    /// A machine has room for only a few servers, and one that starts or stops can upset another's clients.
    pub fn take_turn() -> MutexGuard<'static, ()> {
        static TURN: Mutex<()> = Mutex::new(());
        TURN.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    fn start_with(place: &'a Place, priority: &str, block: u32) -> Self {
        let turn = Self::take_turn();
        let arguments = format!("-n {} {priority} -d dummy -r 48000 -p {block} -C 8 -P 8", place.jack_name());
        let server = tool(place, "jackd", &arguments).spawn().expect("jackd is missing; run scripts/setup");
        let jack = Self { place, server, tone: None, _turn: turn };
        eventually("jackd started", || !jack.ports().is_empty());
        jack
    }

    pub fn ports(&self) -> Vec<String> {
        let listed = brief_tool(self.place, "jack_lsp", "").stdout(Stdio::piped()).output().unwrap().stdout;
        String::from_utf8(listed).unwrap().lines().map(str::to_owned).collect()
    }

    /// The one port whose name holds `client` and ends in `end`.
    pub fn port(&self, client: &str, end: &str) -> String {
        let mut found = None;
        eventually(&format!("{client}'s port {end} appeared"), || {
            found = self.ports().into_iter().find(|port| port.contains(client) && port.ends_with(end));
            found.is_some()
        });
        found.unwrap()
    }

    /// Plays a sine into a port.
    pub fn feed(&mut self, port: &str) {
        self.tone.get_or_insert_with(|| tool(self.place, "jack_simple_client", "tone").spawn().unwrap());
        self.connect("tone:output1", port);
    }

    /// Starts one of JACK's example clients, which is ended when the result is dropped.
    pub fn client(&self, name: &str, arguments: &str) -> JackClient {
        let said = std::fs::File::create(self.place.path(name)).unwrap();
        JackClient(
            tool(self.place, "stdbuf", &format!("-oL {name} {arguments}")).stdout(said).spawn().unwrap(),
        )
    }

    /// Starts a JACK client whose port `surface:out` sends each line of numbers that it is given.
    pub fn python_surface(&self) -> impl FnMut(&str) + use<> {
        let mut command = tool(self.place, crate::peers::PYTHON, "");
        command.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/peers/surface.py"));
        let mut surface = JackClient(command.stdin(Stdio::piped()).spawn().unwrap());
        move |numbers| surface.say(numbers)
    }

    pub fn connect(&self, from: &str, to: &str) {
        eventually("the ports were connected", || {
            brief_tool(self.place, "jack_connect", "").args([from, to]).status().unwrap();
            let listed = brief_tool(self.place, "jack_lsp", "-c").arg(from).stdout(Stdio::piped()).output();
            String::from_utf8(listed.unwrap().stdout).unwrap().lines().any(|line| line.trim() == to)
        });
    }

    /// A second of each port.
    pub fn record(&self, ports: &[String]) -> Vec<Vec<f32>> {
        self.record_for(ports, 1)
    }

    pub fn record_for(&self, ports: &[String], seconds: u32) -> Vec<Vec<f32>> {
        let path = self.place.path("recorded.wav");
        let arguments = format!("--signal KILL {} jack_rec -d {seconds} -b 24 -B 192000 -f", seconds + 10);
        eventually("the ports were recorded", || {
            tool(self.place, "timeout", &arguments).arg(&path).args(ports).status().unwrap().success()
        });
        read_wav(&path).1
    }
}

pub struct JackClient(pub Child);

impl JackClient {
    fn say(&mut self, line: &str) {
        writeln!(self.0.stdin.as_mut().unwrap(), "{line}").unwrap();
    }
}

impl Drop for JackClient {
    fn drop(&mut self) {
        signal("TERM", self.0.id());
        let _ = self.0.wait();
    }
}

impl Drop for Jack<'_> {
    fn drop(&mut self) {
        // Asked, not killed, so that they clear up their shared memory.
        for child in self.tone.iter_mut().chain([&mut self.server]) {
            signal("CONT", child.id());
            signal("TERM", child.id());
            let _ = child.wait();
        }
        // One that dies on its way out keeps one of JACK's eight places, until its name is used again.
        if !self.server.wait().is_ok_and(|status| status.success()) {
            let _ =
                tool(self.place, "timeout", &format!("1 jackd -n {} -r -d dummy", self.place.jack_name()))
                    .status();
        }
    }
}

/// One that should end at once. JACK's tools now and then hang instead, even with their work done.
pub fn brief_tool(place: &Place, name: &str, arguments: &str) -> Command {
    tool(place, "timeout", &format!("--signal KILL 5 {name} {arguments}"))
}

pub fn tool(place: &Place, name: &str, arguments: &str) -> Command {
    let mut command = Command::new(name);
    command.args(arguments.split_whitespace()).stdout(Stdio::null()).stderr(Stdio::null());
    command
        .env("JACK_DEFAULT_SERVER", place.jack_name())
        .env("JACK_NO_START_SERVER", "1")
        .env("JACK_NO_AUDIO_RESERVATION", "1");
    command
}
