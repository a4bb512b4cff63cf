//! File players: a thread for each loaded file, which keeps the engine's ring full.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    thread,
    time::{Duration, Instant},
};

use foldback_protocol::{Code, Hertz, Param, Refusal, TrackId, Value, quoted, show::Source};
use rtrb::Producer;

use super::Desk;
use crate::{
    audio_file::{AudioFile, Feeder, Progress, REFILL_INTERVAL, stereo_ring},
    storage::{Shelf, unplayable},
};

const POSITION_INTERVAL: Duration = Duration::from_millis(200);

/// What the desk and a player's thread tell each other.
#[derive(Clone, Default)]
struct Exchange {
    looping: bool,
    progress: Progress,
    problem: String,
}

#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Exchange>>);

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Exchange> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

struct Player {
    file: String,
    shared: Shared,
    /// What the clients were last told.
    reported: Exchange,
}

pub struct Players {
    pub media: Shelf,
    loaded: HashMap<TrackId, Player>,
    reported_at: Instant,
}

impl Players {
    pub fn new(media: Shelf) -> Self {
        Self { media, loaded: HashMap::new(), reported_at: Instant::now() }
    }

    pub fn clear(&mut self) {
        self.loaded.clear();
    }

    /// A player's position, length or problem.
    pub fn value(&self, track: TrackId, param: Param) -> Value {
        let now = self.loaded.get(&track).map(|player| player.shared.lock().clone()).unwrap_or_default();
        match param {
            Param::PlayerPosition => now.progress.position.as_secs_f32().into(),
            Param::PlayerLength => now.progress.length.as_secs_f32().into(),
            _ => Value::Text(now.problem),
        }
    }
}

impl Desk {
    /// All that has this file loaded, by name.
    pub fn users_of(&self, file: &str) -> Vec<String> {
        let tracks = self.show.tracks().filter(|track| {
            let mut named = track
                .inserts
                .iter()
                .flat_map(|insert| Some(insert.instrument()?.files(&insert.data)))
                .flatten();
            self.players.loaded.get(&track.id).is_some_and(|player| player.file == file)
                || named.any(|(.., name)| name == file)
        });
        let player = (self.show.values().text(Param::MidiFile) == file).then(|| "the MIDI player".to_owned());
        let scene = self.show.scene_with_file(file).map(|scene| format!("the scene {}", quoted(&scene.name)));
        tracks.map(|track| quoted(track.name())).chain(player).chain(scene).collect()
    }

    pub(super) fn sync_players(&mut self) {
        for track in self.show.tracks().map(|track| track.id).collect::<Vec<_>>() {
            self.sync_player(track);
        }
    }

    /// Loads, unloads or adjusts a track's player to match the show.
    pub(super) fn sync_player(&mut self, id: TrackId) {
        let track = self.show.track(id).ok().filter(|track| track.source() == Some(Source::File));
        let wanted = track.map(|track| track.values.text(Param::PlayerFile)).filter(|file| !file.is_empty());
        match (wanted, self.players.loaded.get(&id)) {
            (None, None) => {}
            // A file that failed is tried again: it may have been uploaded since.
            (Some(file), Some(player)) if file == player.file && player.shared.lock().problem.is_empty() => {
                let looping = track.is_some_and(|track| track.values.is_on(Param::PlayerLoop));
                let was_looping = std::mem::replace(&mut player.shared.lock().looping, looping);
                let progress = player.shared.lock().progress;
                if was_looping && !looping && progress.has_wrapped_ahead {
                    self.load_player(id, Some(file.to_owned()), progress);
                }
            }
            (file, _) => self.load_player(id, file.map(str::to_owned), Progress::default()),
        }
    }

    pub(super) fn seek(&mut self, track: TrackId, position: Duration) -> Result<(), Refusal> {
        self.show.track(track)?;
        let player = self
            .players
            .loaded
            .get(&track)
            .ok_or_else(|| Code::Invalid.because("the track has no file loaded"))?;
        let length = player.shared.lock().progress.length;
        self.load_player(
            track,
            Some(player.file.clone()),
            Progress { position, length, ..Progress::default() },
        );
        Ok(())
    }

    /// Gives a new engine the players, each where it was.
    pub(super) fn restart_players(&mut self) {
        for (track, player) in std::mem::take(&mut self.players.loaded) {
            let progress = player.shared.lock().progress;
            self.load_player(track, Some(player.file), progress);
        }
        self.sync_players();
    }

    /// Reports positions, and stops and rewinds the players that have reached the end.
    pub(super) fn follow_players(&mut self) {
        if self.players.reported_at.elapsed() < POSITION_INTERVAL {
            return;
        }
        self.players.reported_at = Instant::now();
        let mut news = Vec::new();
        for (&track, player) in &mut self.players.loaded {
            let now = player.shared.lock().clone();
            news.push((track, std::mem::replace(&mut player.reported, now.clone()), now));
        }
        for (track, before, now) in news {
            let changes = [
                (Param::PlayerPosition, before.progress.position != now.progress.position),
                (Param::PlayerLength, before.progress.length != now.progress.length),
                (Param::PlayerProblem, before.problem != now.problem),
            ];
            changes
                .into_iter()
                .filter(|(_, changed)| *changed)
                .for_each(|(param, _)| self.publish(track.at(param)));
            let playing = track.at(Param::PlayerPlaying);
            if now.progress.ended
                && self
                    .show
                    .set(playing, false.into())
                    .and_then(|()| self.seek(track, Duration::ZERO))
                    .is_ok()
            {
                self.changed(playing);
            }
        }
    }

    /// Replaces a track's player. The old one's thread ends when the engine lets go of its ring.
    fn load_player(&mut self, track: TrackId, file: Option<String>, start: Progress) {
        self.players.loaded.remove(&track);
        let mut played = None;
        if let Some(file) = file {
            let looping = self.show.track(track).is_ok_and(|track| track.values.is_on(Param::PlayerLoop));
            let shared = Shared::default();
            *shared.lock() = Exchange { looping, progress: start, problem: String::new() };
            if let Some(controller) = &self.sound.controller {
                let (rate, (ring, consumer)) = (controller.rate(), stereo_ring(controller.rate()));
                let (media, file, exchange) = (self.players.media.clone(), file.clone(), shared.clone());
                let spawned = thread::Builder::new().spawn(move || {
                    if let Err(problem) = feed(&media, &file, rate, ring, &exchange) {
                        tracing::warn!("{problem}");
                        exchange.lock().problem = problem.message;
                    }
                });
                match spawned {
                    Ok(_) => played = Some(consumer),
                    Err(error) => shared.lock().problem = format!("cannot start the player: {error}"),
                }
            }
            self.players.loaded.insert(track, Player { file, shared, reported: Exchange::default() });
        }
        if let Some(controller) = &mut self.sound.controller {
            controller.attach_player(track, played);
        }
        for param in [Param::PlayerPosition, Param::PlayerLength, Param::PlayerProblem] {
            self.publish(track.at(param));
        }
    }
}

fn feed(
    media: &Shelf,
    name: &str,
    rate: Hertz,
    ring: Producer<[f32; 2]>,
    shared: &Shared,
) -> Result<(), Refusal> {
    let file = AudioFile::check(&media.find(name)?).map_err(|cause| unplayable(name, cause))?;
    let start = shared.lock().progress.position;
    let mut feeder = Feeder::new(file, start, rate, ring)?;
    while !feeder.is_abandoned() {
        let looping = shared.lock().looping;
        feeder.fill(looping)?;
        shared.lock().progress = feeder.progress();
        thread::sleep(REFILL_INTERVAL);
    }
    Ok(())
}
