//! The thread that reads a take into the engine's rings.

use std::{
    path::PathBuf,
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use foldback_protocol::{Hertz, Refusal, TrackId};
use rtrb::Consumer;

use crate::audio_file::{AudioFile, Feeder, Progress, REFILL_INTERVAL, stereo_ring};

/// Each track's, already full.
pub type Rings = Vec<(TrackId, Consumer<[f32; 2]>)>;

#[derive(Default)]
struct Shared {
    is_looping: bool,
    progress: Progress,
    problem: Option<Refusal>,
}

/// Plays until it is dropped.
pub struct Playback(Arc<Mutex<Shared>>);

fn with<T>(shared: &Mutex<Shared>, work: impl FnOnce(&mut Shared) -> T) -> T {
    work(&mut shared.lock().unwrap_or_else(PoisonError::into_inner))
}

impl Playback {
    /// `ready` is called on the thread.
    pub fn spawn(
        files: Vec<(TrackId, PathBuf)>,
        start: Duration,
        rate: Hertz,
        is_looping: bool,
        ready: impl FnOnce(Rings) + Send + 'static,
    ) -> Self {
        let progress = Progress { position: start, ..Progress::default() };
        let shared = Arc::new(Mutex::new(Shared { is_looping, progress, problem: None }));
        let this = Self(Arc::clone(&shared));
        std::thread::spawn(move || {
            let play = || {
                let (mut feeders, mut rings) = (Vec::new(), Rings::new());
                for (track, path) in files {
                    let (ring, played) = stereo_ring(rate);
                    feeders.push(Feeder::new(AudioFile::open(&path)?, start, rate, ring)?);
                    rings.push((track, played));
                }
                feeders.iter_mut().try_for_each(|feeder| feeder.fill(is_looping))?;
                ready(rings);
                while Arc::strong_count(&shared) > 1 {
                    std::thread::sleep(REFILL_INTERVAL);
                    feeders.retain(|feeder| !feeder.is_abandoned());
                    let is_looping = with(&shared, |shared| shared.is_looping);
                    feeders.iter_mut().try_for_each(|feeder| feeder.fill(is_looping))?;
                    feeders
                        .first()
                        .inspect(|feeder| with(&shared, |shared| shared.progress = feeder.progress()));
                }
                Ok(())
            };
            let problem = play().err();
            with(&shared, |shared| shared.problem = problem);
        });
        this
    }

    pub fn set_looping(&self, is_looping: bool) {
        with(&self.0, |shared| shared.is_looping = is_looping);
    }

    pub fn progress(&self) -> Result<Progress, Refusal> {
        with(&self.0, |shared| shared.problem.take().map_or(Ok(shared.progress), Err))
    }
}
