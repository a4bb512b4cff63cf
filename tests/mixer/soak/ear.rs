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

#[derive(Clone, Copy)]
enum Event {
    /// Something idle was woken this late.
    Stall(Duration),
    Break,
    /// A whole block at the right level, the first for this long.
    Sound(Duration),
}

#[derive(Clone)]
struct Notes(SyncSender<(Instant, Event)>);

impl Notes {
    fn note(&self, event: Event) {
        let _ = self.0.try_send((Instant::now(), event));
    }

    fn note_if_late(&self, taken: Duration, due: Duration) {
        if taken > due + LATE {
            self.note(Event::Stall(taken - due));
        }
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
        self.notes.note_if_late(std::mem::replace(&mut self.woken, Instant::now()).elapsed(), period);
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
    last_whole: Instant,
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
            self.notes.note(if is_whole { Event::Sound(self.last_whole.elapsed()) } else { Event::Break });
        }
        if is_whole {
            self.last_whole = Instant::now();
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
        notes.note_if_late(began.elapsed(), nap);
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
        let listener = Listener {
            port: input.unwrap(),
            amplitude,
            last: [0.0; 2],
            is_whole: false,
            last_whole: Instant::now(),
            notes,
        };
        Self {
            tone: tone.activate_async((), player).unwrap(),
            _listener: ear.activate_async((), listener).unwrap(),
            events: events.into(),
        }
    }

    /// Plugs itself into a host that has just started, and returns when the sine was first whole.
    pub fn wait_for_sound(&self) -> Instant {
        let (client, began, mut sounded) = (self.tone.as_client(), Instant::now(), None);
        eventually("the sine came through", || {
            for port in client.ports(Some("cpal.*:(in|out)_2$"), None, PortFlags::empty()) {
                let (from, to) =
                    if port.ends_with("in_2") { ("tone:out", &*port) } else { (&*port, "ear:in") };
                let _ = client.connect_ports_by_name(from, to);
            }
            sounded = self.after(began).into_iter().find(|(_, event)| matches!(event, Event::Sound(_)));
            sounded.is_some()
        });
        began + sounded.unwrap().0
    }

    fn after(&self, start: Instant) -> Vec<(Duration, Event)> {
        let events = self.events.lock().unwrap();
        events
            .try_iter()
            .filter_map(|(time, event)| Some((time.checked_duration_since(start)?, event)))
            .collect()
    }

    pub fn since(&self, start: Instant) -> Heard {
        thread::sleep(2 * NEAR);
        let (mut stalls, mut breaks, mut silences) = (Vec::new(), Vec::new(), Vec::new());
        for (time, event) in self.after(start) {
            match event {
                Event::Stall(length) => stalls.push((time, length)),
                Event::Break => breaks.push(time),
                Event::Sound(length) => silences.push(time.saturating_sub(length)..time),
            }
        }
        stalls.sort();
        // On a machine that stalls all the time, a silence that far outlasts its stalls is still ours.
        silences.retain(|silence| {
            let during = stalls.iter().filter(|(time, _)| (silence.start..silence.end + NEAR).contains(time));
            silence.end - silence.start > 2 * NEAR + during.map(|(_, length)| *length).sum::<Duration>()
        });
        let is_ours = |time: &Duration| {
            stalls.iter().all(|(stall, _)| stall.abs_diff(*time) > NEAR)
                || silences.iter().any(|silence| silence.contains(time))
        };
        let gaps = breaks.chunk_by(|one, next| *next - *one < NEAR);
        let ours: Vec<_> = gaps.clone().filter(|gap| gap.iter().any(is_ours)).map(|gap| gap[0]).collect();
        let excused: f64 =
            stalls.windows(2).map(|pair| (pair[1].0 - pair[0].0).min(2 * NEAR).as_secs_f64()).sum();
        Heard { machines: gaps.count() - ours.len(), ours, excused: excused / start.elapsed().as_secs_f64() }
    }
}
