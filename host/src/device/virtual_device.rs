//! A device that needs no hardware: a thread that keeps time.

use std::{
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
    thread,
    time::{Duration, Instant},
};

use foldback_engine::Controller;
use foldback_protocol::{Frames, Hertz, Refusal};
use rtrb::{Consumer, Producer, RingBuffer};

use super::{Counters, Request, State, Status, callback::Callback, catalog::VIRTUAL_NAME};
use crate::audio_file::{AudioFile, Playback, REFILL_INTERVAL};

const CHANNELS: u16 = 64;

/// Lateness up to this is made up for, as a card's buffer would; more is a dropout.
const SLACK: Duration = Duration::from_millis(200);

/// Runs until it is dropped.
pub struct VirtualDevice {
    stop: Arc<AtomicBool>,
    pub status: Status,
}

impl VirtualDevice {
    pub fn start(
        request: &Request,
        input_file: Option<&Path>,
        counters: &Arc<Counters>,
    ) -> (Self, Controller) {
        let (rate, block) =
            (request.rate.unwrap_or(Request::DEFAULT_RATE), request.block.unwrap_or(Request::DEFAULT_BLOCK));
        let (name, state) = (VIRTUAL_NAME.to_owned(), State::Virtual);
        let mut status = Status {
            name,
            state,
            rate: rate.0,
            block,
            inputs: CHANNELS,
            outputs: CHANNELS,
            ..Status::default()
        };
        let looped = input_file.and_then(|path| {
            loop_file(path, rate).inspect_err(|refusal| status.message = refusal.to_string()).ok()
        });
        let (inputs, mut ring) = looped.unwrap_or_else(|| (0, RingBuffer::new(0).1));

        let (mut callback, controller) =
            Callback::new(rate, counters, (inputs, &request.inputs), (CHANNELS.into(), &request.outputs));
        callback.leeway = SLACK / 4;
        let stop = Arc::new(AtomicBool::new(false));
        let (stopped, counters) = (Arc::clone(&stop), Arc::clone(counters));
        thread::spawn(move || {
            let (mut origin, mut done) = (Instant::now(), Frames(0));
            while !stopped.load(Relaxed) {
                let read = |input: &mut [f32]| {
                    if ring.pop_entire_slice(input).is_err() {
                        input.fill(0.0);
                    }
                };
                callback.run(block as usize, read, |_| {});
                done = done + Frames(block.into());
                let due = origin + rate.duration_of(done);
                if due.elapsed() > SLACK {
                    counters.count_dropout();
                    (origin, done) = (Instant::now(), Frames(0));
                }
                thread::sleep(due.saturating_duration_since(Instant::now()));
            }
        });
        (Self { stop, status }, controller)
    }
}

impl Drop for VirtualDevice {
    fn drop(&mut self) {
        self.stop.store(true, Relaxed);
    }
}

/// Starts a thread that loops a file into a ring. Returns the number of channels too.
fn loop_file(path: &Path, rate: Hertz) -> Result<(usize, Consumer<f32>), Refusal> {
    let mut playback = Playback::new(AudioFile::open(path)?, rate);
    let channels = playback.channels();
    let (mut ring, looped) = RingBuffer::new(rate.0 as usize * channels);
    let mut fill = move |ring: &mut Producer<f32>| {
        while ring.slots() >= Playback::CHUNK_FRAMES * channels {
            ring.push_entire_slice(playback.next_chunk(true)?).expect("there is room for a chunk");
        }
        Ok::<_, Refusal>(())
    };
    fill(&mut ring)?;
    thread::spawn(move || {
        while !ring.is_abandoned() {
            thread::sleep(REFILL_INTERVAL);
            if let Err(refusal) = fill(&mut ring) {
                return tracing::warn!("{refusal}");
            }
        }
    });
    Ok((channels, looped))
}
