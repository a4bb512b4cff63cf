//! A bad night, for a minute or for `FOLDBACK_SOAK_SECONDS`. `scripts/soak` runs it with no other test beside it.

mod crowd;
mod ear;

use std::{
    fs, thread,
    time::{Duration, Instant},
};

use self::{crowd::Crowd, ear::Ear};
use crate::{
    args,
    plugins::{Insert, children_of, install},
    support::*,
};

const ROUND: Duration = Duration::from_secs(10);
const PLUGINS: [(&str, &str); 3] = [("ZamComp", "clap"), ("ZamEQ2", "vst3"), ("ZamDelay", "vst2")];
const GAIN: f32 = -6.0;

struct Night<'a> {
    place: &'a Place,
    launcher: Running,
    client: Client,
    inserts: Vec<i32>,
}

/// A process's resident memory in MB, its threads and its open files.
fn usage(pid: u32) -> [usize; 3] {
    let status = read(format!("/proc/{pid}/status").as_ref());
    let figure = |name| {
        status
            .lines()
            .find_map(|line| line.strip_prefix(name)?.split_whitespace().next()?.parse::<usize>().ok())
            .unwrap()
    };
    [figure("VmRSS:") >> 10, figure("Threads:"), fs::read_dir(format!("/proc/{pid}/fd")).unwrap().count()]
}

impl<'a> Night<'a> {
    /// The demo's band, with plug-ins on it, and beside it a way from `in/3` to `out/3` that nobody touches.
    fn begin(place: &'a Place) -> Self {
        fs::create_dir(place.path("data")).unwrap();
        run(&format!("mount -t tmpfs -o size=64m none {}", place.path("data").display()));
        PLUGINS.iter().for_each(|(name, format)| drop(install(place, name, format)));
        let launcher = place.start(&["--device", "jack"]);
        let mut client = Client::connect(launcher.host_port());
        let inserts = (4..)
            .zip(PLUGINS)
            .map(|(track, (name, format))| Insert::add(&mut client, track, name, format).id)
            .collect();
        let [input, output] =
            ["audio", "output"].map(|kind| format!("track/{}", client.add_track(kind, "Known", 1)));
        client.chain(&["in/3", &input, &output, "out/3"]);
        client.set(&format!("/{input}/gain"), GAIN);
        client.set(&format!("/{output}/low-latency"), 1);
        for track in [input, "track/1".to_owned(), "track/4".to_owned(), "track/14".to_owned()] {
            client.set(&format!("/{track}/arm"), 1);
        }
        client.call("/show/save", args![]);
        Self { place, launcher, client, inserts }
    }

    fn host(&self) -> u32 {
        self.launcher.child_named("host").unwrap()
    }

    fn kill_the_gateway(&self) {
        let old = self.launcher.child_named("gateway").unwrap();
        signal("KILL", old);
        eventually("there was a new gateway", || {
            self.launcher.child_named("gateway").is_some_and(|new| new != old)
        });
    }

    fn harm_a_plug_in(&mut self, index: usize, harm: &str) {
        let (host, name, id) = (self.host(), PLUGINS[index].0, self.inserts[index]);
        let old = children_of(host, name)[0];
        signal(harm, old);
        eventually("it was replaced", || matches!(children_of(host, name)[..], [new] if new != old));
        // Or it would soon stay off, for failing so often.
        self.client.call("/insert/restart", args![id]);
        eventually("it ran", || {
            self.client.text(&format!("/insert/{id}/status")) == "running"
                && children_of(host, name).len() == 1
        });
    }

    fn fill_the_disk(&mut self) {
        let filler = self.place.path("data/filler");
        assert!(std::io::copy(&mut std::io::repeat(0), &mut fs::File::create(&filler).unwrap()).is_err());
        eventually("the recording stopped", || self.client.text("/record/take").is_empty());
        assert!(!self.client.text("/notice/text").is_empty());
        fs::remove_file(filler).unwrap();
        self.client.call("/show/save", args![]);
        for take in self.client.names("/take/list") {
            self.client.call("/take/delete", args![take]);
        }
    }

    fn round(&mut self, number: usize) {
        let (end, port) = (Instant::now() + ROUND, self.launcher.host_port());
        self.client.call("/record/start", args![]);
        let _stalled = crowd::stall(port);
        self.harm_a_plug_in(number % 3, "KILL");
        self.harm_a_plug_in((number + 1) % 3, "STOP");
        self.kill_the_gateway();
        crowd::flood(port);
        self.fill_the_disk();
        thread::sleep(end.saturating_duration_since(Instant::now()));
    }
}

impl Drop for Night<'_> {
    fn drop(&mut self) {
        signal("TERM", self.launcher.child.id());
        let _ = self.launcher.child.wait();
        run(&format!("umount --lazy {}", self.place.path("data").display()));
    }
}

#[test]
fn the_sound_never_stops_and_nothing_grows() {
    if !is_inside("mount") {
        return;
    }
    let seconds = std::env::var("FOLDBACK_SOAK_SECONDS").map_or(60, |seconds| seconds.parse().unwrap());
    let place = Place::new();
    let _jack = Jack::start_real_time(&place);
    let mut night = Night::begin(&place);
    let (ear, host) = (Ear::new(GAIN), night.host());
    ear.wait_for_sound();
    // The input settles.
    thread::sleep(Duration::from_secs(1));
    let crowd = Crowd::gather(night.launcher.host_port(), night.launcher.port);
    let began = Instant::now();
    let mut usages = Vec::new();
    while usages.len() < 4 || began.elapsed().as_secs() < seconds {
        night.round(usages.len());
        usages.push(usage(host));
    }
    let (edits, dropouts) = (crowd.disperse(), night.client.read("/engine/dropouts"));
    let heard = ear.since(began);
    println!(
        "* {} rounds in {:.0?}, with {edits} edits; the host counts {dropouts:?} dropouts",
        usages.len(),
        began.elapsed()
    );
    println!(
        "* gaps of ours: {:.2?}; of the machine's: {}, in the {:.1} % of the time near its stalls",
        heard.ours,
        heard.machines,
        100.0 * heard.excused
    );
    assert!(heard.ours.is_empty() && night.host() == host, "{}", night.launcher.log());
    // The lowest of several, since a process or a thread may just be starting.
    let lowest =
        |rounds: &[[usize; 3]]| [0, 1, 2].map(|at| rounds.iter().map(|usage| usage[at]).min().unwrap());
    let third = usages.len().div_ceil(3);
    let [early, late] = [&usages[third..2 * third], &usages[usages.len() - third..]].map(lowest);
    println!(
        "* MB, threads and files: {:?} at first, {early:?} in the middle, {late:?} at the end",
        usages[0]
    );
    assert!(late[0] <= early[0] + 12 && late[1] <= early[1] + 2 && late[2] <= early[2] + 4, "{usages:?}");

    // The ear must be able to find a fault, and to blame the mixer for it.
    let blamed = [20, 50, 100, 200, 500, 1000, 2000].map(Duration::from_millis).into_iter().find(|pause| {
        let stopped = Instant::now();
        signal("STOP", host);
        thread::sleep(*pause);
        signal("CONT", host);
        !ear.since(stopped).ours.is_empty()
    });
    println!(
        "* a host stopped for {:?} on purpose was blamed for it",
        blamed.expect("a stopped host was excused")
    );

    night.client.call("/show/save", args![]);
    let (show, killed) = (night.client.call("/show/get", args![]), Instant::now());
    signal("KILL", host);
    eventually("there was a new host", || night.launcher.child_named("host").is_some_and(|new| new != host));
    let silence = ear.wait_for_sound() - killed;
    println!("* the same mix was back {silence:.2?} after the host was killed");
    assert!(silence < Duration::from_secs(2));
    let mixes = [show, Client::connect(night.launcher.host_port()).call("/show/get", args![])].map(|show| {
        show["tracks"]
            .as_array()
            .unwrap()
            .iter()
            .map(|track| [&track["values"], &track["sends"]].map(Clone::clone))
            .collect::<Vec<_>>()
    });
    assert!(mixes[0] == mixes[1]);
}
