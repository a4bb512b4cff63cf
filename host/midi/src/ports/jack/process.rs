//! What runs on JACK's thread, where nothing is allocated, freed or locked.

use std::{
    thread::Thread,
    time::{Duration, Instant},
};

use foldback_protocol::limits::SYSEX_BYTES;
use jack::{Client, Control, MidiIn, MidiOut, Port, ProcessHandler, ProcessScope, RawMidi};
use rtrb::{Consumer, Producer};

use super::pipe::{Reader, Writer};

/// Ports in each direction.
pub const PORTS: usize = 64;

/// One of the mixer's JACK ports.
pub enum Link {
    In(Port<MidiIn>, Writer),
    Out(Port<MidiOut>, Reader),
}

/// Each link has a number.
pub enum Change {
    Add(u64, Link),
    Remove(u64),
}

pub struct Process {
    links: Vec<(u64, Link)>,
    changes: Consumer<Change>,
    removed: Producer<Link>,
    message: Vec<u8>,
    /// Is woken when something has come in.
    pump: Thread,
}

/// The frames of this cycle as times of day.
#[derive(Clone, Copy)]
struct Cycle {
    start: Instant,
    rate: f64,
    frames: u32,
}

impl Cycle {
    fn time_of(self, frame: u32) -> Instant {
        self.start + Duration::from_secs_f64(f64::from(frame) / self.rate)
    }

    /// One cycle on, which keeps the spacing of all that happened during the last. `None` if that is still to come.
    fn frame_for(self, time: Instant) -> Option<u32> {
        let before = self.start.checked_duration_since(time)?.as_secs_f64() * self.rate;
        Some(self.frames.saturating_sub((before.round() as u32).max(1)))
    }
}

impl Process {
    pub fn new(changes: Consumer<Change>, removed: Producer<Link>, pump: Thread) -> Self {
        Self {
            links: Vec::with_capacity(2 * PORTS),
            changes,
            removed,
            message: Vec::with_capacity(SYSEX_BYTES),
            pump,
        }
    }

    fn follow_changes(&mut self) {
        while !self.removed.is_full()
            && let Ok(change) = self.changes.pop()
        {
            match change {
                Change::Add(number, link) => self.links.push((number, link)),
                Change::Remove(number) => {
                    let index = self.links.iter().position(|(other, _)| *other == number);
                    index.map(|index| self.removed.push(self.links.swap_remove(index).1));
                }
            }
        }
    }
}

impl ProcessHandler for Process {
    fn process(&mut self, client: &Client, scope: &ProcessScope) -> Control {
        self.follow_changes();
        let (now, rate, frames) = (Instant::now(), f64::from(client.sample_rate()), scope.n_frames());
        let elapsed = Duration::from_secs_f64(f64::from(scope.frames_since_cycle_start().min(frames)) / rate);
        let cycle = Cycle { start: now.checked_sub(elapsed).unwrap_or(now), rate, frames };
        for (_, link) in &mut self.links {
            match link {
                Link::In(port, pipe) => {
                    if port
                        .iter(scope)
                        .map(|event| pipe.write(cycle.time_of(event.time), event.bytes))
                        .count()
                        > 0
                    {
                        self.pump.unpark();
                    }
                }
                Link::Out(port, pipe) => write_due(&mut port.writer(scope), pipe, cycle, &mut self.message),
            }
        }
        Control::Continue
    }
}

/// What finds no room waits for the next cycle, unless it could never fit.
fn write_due(port: &mut jack::MidiWriter<'_>, pipe: &mut Reader, cycle: Cycle, message: &mut Vec<u8>) {
    let mut last = None;
    while let Some((at, length)) = pipe.peek()
        && let Some(frame) = cycle.frame_for(at)
        && (last.is_none() || length <= port.max_event_size())
    {
        pipe.read(message);
        let time = *last.insert(frame.max(last.unwrap_or(0)));
        let _ = port.write(&RawMidi { time, bytes: message });
    }
}
