//! The child's audio thread, which lives for as long as the plug-in is active.

use std::{
    io,
    sync::{
        Arc,
        atomic::{
            AtomicBool,
            Ordering::{Relaxed, SeqCst},
        },
    },
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use foldback_engine::{LONGEST_BLOCK, MidiEvent, Signature, flushing_denormals};

use super::{
    notes::Notes,
    voice::{Samples, Voice},
};
use crate::{
    Setup,
    exchange::{Exchange, Position, RING},
    formats::{BLOCK_EVENTS, Block, Transport},
    platform,
};

/// Plug-ins take the stack of a main thread for granted.
const STACK_BYTES: usize = 8 << 20;
/// How long it stays awake after a block. Among few plug-ins, the next often comes that soon.
const LINGER: Duration = Duration::from_micros(25);
/// Among many it never does, and they need the core. So after this many waits in vain it goes
/// straight to sleep, but for one try in every so many.
const VAIN_WAITS: u32 = 4;
const RETRY_EVERY: u32 = 64;

/// With this many frames waiting, it is not being heard. It then gives up its real-time priority until
/// it has caught up, or a few such plug-ins would leave no time for the browsers or for their own keepers.
const HOPELESS: u32 = RING as u32 / 2 - 2 * LONGEST_BLOCK as u32;

#[derive(Default)]
struct Orders {
    stop: AtomicBool,
    silence: AtomicBool,
}

/// What outlasts an activation.
#[derive(Clone, Copy)]
pub struct Carried {
    transport: Transport,
    held: Notes,
}

impl Default for Carried {
    fn default() -> Self {
        Self { transport: Transport::START, held: Notes::default() }
    }
}

struct Audio {
    exchange: Arc<Exchange>,
    setup: Setup,
    /// One, or one for each side of a stereo track.
    voices: Vec<Voice>,
    transport: Transport,
    held: Notes,
    midi: Vec<MidiEvent>,
}

pub struct AudioThread {
    exchange: Arc<Exchange>,
    orders: Arc<Orders>,
    thread: JoinHandle<Audio>,
}

impl AudioThread {
    pub fn start(
        exchange: &Arc<Exchange>,
        setup: Setup,
        voices: Vec<Voice>,
        Carried { transport, held }: Carried,
    ) -> io::Result<Self> {
        let midi = Vec::with_capacity(BLOCK_EVENTS);
        let mut audio = Audio { exchange: Arc::clone(exchange), setup, voices, transport, held, midi };
        let orders = Arc::<Orders>::default();
        let heard = Arc::clone(&orders);
        let thread = thread::Builder::new().name("plug-in audio".to_owned()).stack_size(STACK_BYTES).spawn(
            move || {
                flushing_denormals(|| audio.run(&heard));
                audio
            },
        )?;
        Ok(Self { exchange: Arc::clone(exchange), orders, thread })
    }

    /// Has the plug-in process a silent block that nobody hears, and waits for that. It is the one
    /// way to give it changes without audio that works in every plug-in.
    pub fn run_silence(&self) {
        self.orders.silence.store(true, SeqCst);
        self.wait_while(|| self.orders.silence.load(SeqCst));
    }

    /// The renderers are dropped on the caller's thread.
    pub fn stop(self) -> Carried {
        self.orders.stop.store(true, SeqCst);
        self.wait_while(|| true);
        self.thread.join().map_or_else(
            |_| Carried::default(),
            |audio| Carried { transport: audio.transport, held: audio.held },
        )
    }

    /// An order is not the word that the thread sleeps on, so one waking could be missed.
    fn wait_while(&self, holds: impl Fn() -> bool) {
        while holds() && !self.thread.is_finished() {
            self.exchange.submitted().wake();
            thread::sleep(Duration::from_micros(200));
        }
    }
}

impl Audio {
    fn run(&mut self, orders: &Orders) {
        let exchange = Arc::clone(&self.exchange);
        let (mut done, mut worked) = (exchange.done().get(), Instant::now());
        let (mut is_urgent, mut sleeps, mut is_lingering) = (false, 0_u32, false);
        self.voices.iter_mut().for_each(|voice| voice.renderer.start());
        while !orders.stop.load(SeqCst) {
            let submitted = exchange.submitted().get();
            let backlog = submitted.wrapping_sub(done);
            if !self.setup.is_offline && if is_urgent { backlog >= HOPELESS } else { backlog == 0 } {
                is_urgent = !is_urgent;
                platform::set_real_time(is_urgent);
            }
            if backlog > 0 {
                let frames = (backlog as usize).min(LONGEST_BLOCK);
                self.process(done, frames);
                done = done.wrapping_add(frames as u32);
                exchange.done().set(done);
                worked = Instant::now();
                sleeps = if std::mem::take(&mut is_lingering) { 0 } else { sleeps };
            } else if orders.silence.load(SeqCst) {
                self.midi.clear();
                self.render(&mut [[0.0; LONGEST_BLOCK]; 2], None, LONGEST_BLOCK);
                orders.silence.store(false, SeqCst);
            } else if (sleeps < VAIN_WAITS || sleeps.is_multiple_of(RETRY_EVERY)) && worked.elapsed() < LINGER
            {
                is_lingering = true;
                thread::yield_now();
            } else {
                (sleeps, is_lingering) = (sleeps.wrapping_add(1), false);
                exchange.submitted().sleep(submitted, None);
            }
        }
        self.voices.iter_mut().for_each(|voice| voice.renderer.stop());
    }

    fn process(&mut self, at: Position, frames: usize) {
        let (shared, channels) = (self.exchange.shared(), self.setup.channels);
        let mut audio = [[0.0; LONGEST_BLOCK]; 2];
        shared
            .input
            .iter()
            .zip(&mut audio[..channels])
            .for_each(|(ring, samples)| ring.read(at, &mut samples[..frames]));
        let sidechain = (shared.has_sidechain.load(Relaxed) != 0).then(|| {
            shared.sidechain.each_ref().map(|ring| {
                let mut samples = [0.0; LONGEST_BLOCK];
                ring.read(at, &mut samples[..frames]);
                samples
            })
        });
        self.midi.clear();
        while self.midi.len() < BLOCK_EVENTS
            && let Some(event) =
                self.held.next(|| shared.pop_midi(at, frames), self.midi.last().map_or(0, |last| last.frame))
        {
            self.midi.push(event);
        }
        let [beats, unit] = shared.signature.each_ref().map(|figure| figure.load(Relaxed).max(1) as u16);
        self.transport.signature = Signature { beats, unit };
        self.transport.tempo = f64::from_bits(shared.tempo.load(Relaxed));
        self.render(&mut audio, sidechain.as_ref(), frames);
        self.transport.frames += frames as u64;
        self.transport.beats += frames as f64 * self.transport.tempo / 60.0 / f64::from(self.setup.rate);
        let output = &self.exchange.shared().output;
        output.iter().zip(&audio[..channels]).for_each(|(ring, samples)| ring.write(at, &samples[..frames]));
    }

    fn render(&mut self, audio: &mut [Samples; 2], sidechain: Option<&[Samples; 2]>, frames: usize) {
        let block = Block { frames, changes: &[], midi: &self.midi, transport: self.transport };
        let sides = audio[..self.setup.channels].chunks_mut(self.setup.channels / self.voices.len());
        for (voice, audio) in self.voices.iter_mut().zip(sides) {
            voice.process(audio, sidechain.map(|sides| sides.as_slice()), block);
        }
    }
}
