//! The thread that moves a take from the engine's rings to the disk.

use std::{
    path::{Path, PathBuf},
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicU64, Ordering::Relaxed},
    },
    time::Duration,
};

use foldback_engine::LONGEST_BLOCK;
use foldback_protocol::{Frames, Hertz, Refusal};
use rtrb::Consumer;

use super::{Format, takes, wav::WavWriter};
use crate::storage::disk_error;

/// How far the disk may fall behind.
pub const BACKLOG: Duration = Duration::from_secs(4);
const INTERVAL: Duration = Duration::from_millis(100);

/// The reason when the engine has let go of every ring.
pub const CUT_OFF: &str = "its tracks have been removed";
const TOO_SLOW: &str = "the disk is too slow";

/// One track's file.
pub struct Channel {
    file: WavWriter,
    ring: Consumer<[f32; 2]>,
    /// Frames that are still to be dropped, so that a track with latency lines up with the inputs.
    early: usize,
}

#[derive(Default)]
struct Shared {
    frames: AtomicU64,
    must_stop: AtomicBool,
}

/// Records until it is dropped, or must stop.
pub struct Recorder(Arc<Shared>);

impl Channel {
    pub fn create(
        path: &Path,
        format: Format,
        rate: Hertz,
        channels: u8,
        ring: Consumer<[f32; 2]>,
    ) -> Result<Self, Refusal> {
        let file = WavWriter::create(path, format, rate, channels.into())
            .map_err(|error| disk_error("write", path, &error))?;
        Ok(Self { file, ring, early: 0 })
    }

    pub fn set_latency(&mut self, latency: Frames) {
        self.early = latency.0 as usize;
    }

    /// Whether the engine may have left a block out, just before `taken` frames were taken.
    fn has_overflowed(&self, taken: usize) -> bool {
        self.ring.slots() + taken + LONGEST_BLOCK > self.ring.buffer().capacity()
    }
}

/// Writes as much of each as they all have. One whose track has gone gets silence.
fn write(channels: &mut [Channel]) -> Result<(), String> {
    let is_over = channels.iter().all(|channel| channel.ring.is_abandoned());
    let live = channels.iter().filter(|channel| is_over || !channel.ring.is_abandoned());
    let count = live.map(|channel| channel.ring.slots().saturating_sub(channel.early)).min().unwrap_or(0);
    let mut has_overflowed = false;
    for channel in channels {
        let early = channel.early.min(channel.ring.slots());
        let taken = channel.ring.slots().min(early + count);
        let mut frames: Vec<_> = channel.ring.read_chunk(taken).into_iter().flatten().skip(early).collect();
        (channel.early, has_overflowed) =
            (channel.early - early, has_overflowed || channel.has_overflowed(taken));
        frames.resize(count, [0.0; 2]);
        channel.file.append(&frames).map_err(|error| error.to_string())?;
    }
    match (has_overflowed, is_over) {
        (true, _) => Err(TOO_SLOW.to_owned()),
        (_, true) => Err(CUT_OFF.to_owned()),
        _ => Ok(()),
    }
}

impl Recorder {
    /// `ended` is called on the thread once the files are whole, with the reason if nobody asked for that.
    pub fn spawn(
        take: PathBuf,
        mut channels: Vec<Channel>,
        ended: impl FnOnce(Result<(), String>) + Send + 'static,
    ) -> Self {
        let shared = Arc::new(Shared::default());
        let this = Self(Arc::clone(&shared));
        std::thread::spawn(move || {
            takes::mark_running(&take);
            let (mut outcome, mut is_last, mut frames) = (Ok(()), false, 0);
            while outcome.is_ok() && !is_last {
                std::thread::sleep(INTERVAL);
                is_last = shared.must_stop.load(Relaxed);
                outcome = write(&mut channels);
                frames = channels.iter().map(|channel| channel.file.frames()).min().unwrap_or(0);
                outcome = outcome.and(
                    channels
                        .iter_mut()
                        .try_for_each(|channel| channel.file.declare(frames))
                        .map_err(|error| error.to_string()),
                );
                shared.frames.store(frames, Relaxed);
            }
            let finish = |outcome: Result<(), String>, channel: Channel| {
                outcome.and(channel.file.finish(frames).map_err(|error| error.to_string()))
            };
            let outcome = channels.into_iter().fold(outcome, finish);
            takes::unmark(&take);
            ended(outcome);
        });
        this
    }

    pub fn frames(&self) -> Frames {
        Frames(self.0.frames.load(Relaxed))
    }

    pub fn stop(&self) {
        self.0.must_stop.store(true, Relaxed);
    }
}

impl Drop for Recorder {
    fn drop(&mut self) {
        self.stop();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_that_has_filled_ends_the_take_before_the_gap() {
        let (folder, (mut ring, heard)) = (tempfile::tempdir().unwrap(), rtrb::RingBuffer::new(1000));
        let mut channels =
            [Channel::create(&folder.path().join("a.wav"), Format::Float, Hertz(48_000), 1, heard).unwrap()];
        for (count, outcome) in [(900, Ok(())), (960, Err(TOO_SLOW.to_owned()))] {
            ring.push_entire_slice(&vec![[0.5; 2]; count]).unwrap();
            assert_eq!(write(&mut channels), outcome);
        }
        assert_eq!(channels[0].file.frames(), 1860);
    }
}
