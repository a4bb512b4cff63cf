//! Plays a sine through the mixer and listens for breaks in it. A break is the machine's if, just then, an idle
//! JACK client was woken late, or a real-time thread that does nothing could not get its core.

use std::{
    f64::consts::TAU,
    sync::{
        Mutex,
        mpsc::{Receiver, SyncSender, sync_channel},
    },
    thread,
    time::{Duration, Instant},
};

use jack::{
    AsyncClient, AudioIn, AudioOut, Client, ClientOptions, Control, Port, PortFlags, ProcessHandler,
    ProcessScope,
};

use crate::support::eventually;

/// No block is a whole number of its cycles, so one that is lost or repeated shows.
const STEP: f64 = TAU * 997.0 / 48_000.0;
const AMPLITUDE: f32 = 0.5;
/// What a plug-in that is being waited for leaves of a block.
const LATE: Duration = Duration::from_micros(800);
/// The mixer takes a moment to mend its input after a stall.
const NEAR: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, PartialEq)]
enum Event {
    Stall,
    Break,
    /// A block at the right level, after one that was not.
    Sound,
}

#[derive(Clone)]
struct Notes(SyncSender<(Instant, Event)>);

impl Notes {
    fn note(&self, event: Event) {
        let _ = self.0.try_send((Instant::now(), event));
    }
}

/// The idle client, which waits for no other.
struct Tone {
    port: Port<AudioOut>,
    phase: f64,
    woken: Instant,
    notes: Notes,
}

impl ProcessHandler for Tone {
    fn process(&mut self, _: &Client, scope: &ProcessScope) -> Control {
        let period = Duration::from_secs(scope.n_frames().into()) / 48_000;
        if std::mem::replace(&mut self.woken, Instant::now()).elapsed() > period + LATE {
            self.notes.note(Event::Stall);
        }
        for sample in self.port.as_mut_slice(scope) {
            self.phase = (self.phase + STEP) % TAU;
            *sample = AMPLITUDE * self.phase.sin() as f32;
        }
        Control::Continue
    }
}

struct Listener {
    port: Port<AudioIn>,
    amplitude: f32,
    last: [f32; 2],
    is_whole: bool,
    notes: Notes,
}

impl ProcessHandler for Listener {
    fn process(&mut self, _: &Client, scope: &ProcessScope) -> Control {
        let (mut peak, mut error) = (0.0_f32, 0.0_f32);
        for &sample in self.port.as_slice(scope) {
            error = error.max((sample - 2.0 * STEP.cos() as f32 * self.last[1] + self.last[0]).abs());
            (self.last, peak) = ([self.last[1], sample], peak.max(sample.abs()));
        }
        let is_whole = error < 1e-4 && (peak / self.amplitude - 1.0).abs() < 0.005;
        if !std::mem::replace(&mut self.is_whole, is_whole) || !is_whole {
            self.notes.note(if is_whole { Event::Sound } else { Event::Break });
        }
        Control::Continue
    }
}

fn watch_core(core: usize, notes: &Notes) {
    let own = std::fs::read_link("/proc/thread-self").unwrap();
    let own = own.file_name().unwrap().display();
    // Without the right to real-time priority the mixer has none either, and every busy moment is a stall.
    for command in [format!("taskset -pc {core} {own}"), format!("chrt --fifo -p 20 {own}")] {
        let _ = std::process::Command::new("sh").args(["-c", &command]).output();
    }
    loop {
        let (began, nap) = (Instant::now(), Duration::from_micros(500));
        thread::sleep(nap);
        (began.elapsed() > nap + LATE).then(|| notes.note(Event::Stall));
    }
}

pub struct Ear {
    tone: AsyncClient<(), Tone>,
    _listener: AsyncClient<(), Listener>,
    events: Mutex<Receiver<(Instant, Event)>>,
}

pub struct Heard {
    /// When each gap of the mixer's own began.
    pub ours: Vec<Duration>,
    pub machines: usize,
    /// The share of the time that was near a stall.
    pub excused: f64,
}

impl Ear {
    /// `gain` is the mixer's, in dB, from `in/3` to `out/3`.
    pub fn new(gain: f32) -> Self {
        let (notes, events) = sync_channel(1 << 20);
        let notes = Notes(notes);
        for core in 0..thread::available_parallelism().unwrap().get() {
            let notes = notes.clone();
            thread::spawn(move || watch_core(core, &notes));
        }
        let [tone, ear] =
            ["tone", "ear"].map(|name| Client::new(name, ClientOptions::NO_START_SERVER).unwrap().0);
        let (output, input) =
            (tone.register_port("out", AudioOut::default()), ear.register_port("in", AudioIn::default()));
        let player = Tone { port: output.unwrap(), phase: 0.0, woken: Instant::now(), notes: notes.clone() };
        let amplitude = AMPLITUDE * 10_f32.powf(gain / 20.0);
        let listener = Listener { port: input.unwrap(), amplitude, last: [0.0; 2], is_whole: false, notes };
        Self {
            tone: tone.activate_async((), player).unwrap(),
            _listener: ear.activate_async((), listener).unwrap(),
            events: events.into(),
        }
    }

    /// Plugs itself into a host that has just started, and returns when the sine was first whole.
    pub fn wait_for_sound(&self) -> Instant {
        let (client, mut sounded) = (self.tone.as_client(), None);
        eventually("the sine came through", || {
            for port in client.ports(Some("cpal.*:(in|out)_2$"), None, PortFlags::empty()) {
                let (from, to) =
                    if port.ends_with("in_2") { ("tone:out", &*port) } else { (&*port, "ear:in") };
                let _ = client.connect_ports_by_name(from, to);
            }
            for (time, event) in
                self.events.lock().unwrap().try_iter().filter(|(_, event)| *event != Event::Stall)
            {
                sounded = (event == Event::Sound).then_some(time);
            }
            sounded.is_some_and(|time| time.elapsed() > Duration::from_secs(1))
        });
        sounded.unwrap()
    }

    pub fn since(&self, start: Instant) -> Heard {
        thread::sleep(2 * NEAR);
        let events: Vec<_> =
            self.events.lock().unwrap().try_iter().filter(|(time, _)| *time > start).collect();
        let times =
            |wanted| events.iter().filter(move |(_, event)| *event == wanted).map(|(time, _)| *time - start);
        let breaks: Vec<_> = times(Event::Break).collect();
        // No stall excuses a gap that goes on after it.
        let is_ours = |gap: &&[Duration]| {
            gap.iter().any(|time| times(Event::Stall).all(|stall| stall.abs_diff(*time) > NEAR))
        };
        let gaps = breaks.chunk_by(|one, next| *next - *one < NEAR);
        let ours: Vec<_> = gaps.clone().filter(is_ours).map(|gap| gap[0]).collect();
        let mut stalls: Vec<_> = times(Event::Stall).collect();
        stalls.sort();
        let excused: f64 =
            stalls.windows(2).map(|pair| (pair[1] - pair[0]).min(2 * NEAR).as_secs_f64()).sum();
        Heard { machines: gaps.count() - ours.len(), ours, excused: excused / start.elapsed().as_secs_f64() }
    }
}
