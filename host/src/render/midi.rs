//! A render's MIDI: a file for every instrument track, or else the show's own player with its routes.

use std::{collections::VecDeque, path::Path, sync::Arc, time::Duration};

use foldback_engine::{Controller, MidiInlet};
use foldback_midi::{Cursor, Inlets, Router, Song};
use foldback_protocol::{
    Frames, Hertz, Param, Refusal,
    midi::{Endpoint, Route},
    show::{Show, TrackKind},
};

use crate::storage::{DataFolder, open_song, read_song};

pub struct Score {
    song: Arc<Song>,
    routes: Vec<Route>,
    is_looping: bool,
}

pub struct Performance {
    /// `None` once the song is over.
    cursor: Option<Cursor>,
    is_looping: bool,
    router: Router,
    inlets: Inlets,
    rate: Hertz,
    /// What has been routed, and has not yet found room.
    waiting: VecDeque<(MidiInlet, Frames, Vec<u8>)>,
}

impl Score {
    pub fn of_file(path: &Path, show: &Show) -> Result<Self, Refusal> {
        let instruments = show.tracks().filter(|track| track.kind == TrackKind::Instrument);
        let routes: Vec<_> = instruments
            .map(|track| Route::new(track.id.0, Endpoint::Player, Endpoint::Track(track.id)))
            .collect();
        let song = Arc::new(open_song(path, &path.to_string_lossy())?);
        if routes.is_empty() {
            tracing::warn!("The show has no instrument track, so the MIDI file plays nothing.");
        }
        Ok(Self { song, routes, is_looping: false })
    }

    /// From the top, if the player is playing.
    pub fn of_player(show: &Show, folder: &DataFolder) -> Result<Option<Self>, Refusal> {
        let (values, routes) = (show.values(), show.routes().cloned().collect());
        let name = Some(values.text(Param::MidiFile))
            .filter(|name| !name.is_empty() && values.is_on(Param::MidiPlaying));
        let song = name.map(|name| read_song(&folder.media(), name)).transpose()?;
        Ok(song.map(|song| Self { song: Arc::new(song), routes, is_looping: values.is_on(Param::MidiLoop) }))
    }

    pub fn length(&self) -> Duration {
        self.song.length()
    }

    pub fn perform(self, show: &Show, controller: &Controller) -> Performance {
        let (mut router, inlets) = (Router::default(), foldback_midi::inlets(show, controller));
        router.set(self.routes, |_, _, _| {});
        let cursor = Some(Cursor::new(self.song, Duration::ZERO));
        Performance {
            cursor,
            is_looping: self.is_looping,
            router,
            inlets,
            rate: controller.rate(),
            waiting: VecDeque::new(),
        }
    }
}

impl Performance {
    /// Passes on all that comes before `end`, as far as there is room. Nothing is dropped.
    pub fn play_until(&mut self, end: Frames) {
        loop {
            while self
                .waiting
                .pop_front_if(|(inlet, frame, message)| inlet.play_at(*frame, message))
                .is_some()
            {}
            let Some(cursor) = self.cursor.as_mut().filter(|_| self.waiting.is_empty()) else { return };
            let (time, message) = cursor.peek();
            let frame = self.rate.frames_in(time);
            if frame >= end {
                return;
            }
            let deliver = |to: &Endpoint, message: &[u8]| {
                self.waiting.extend(
                    self.inlets
                        .get(to)
                        .into_iter()
                        .flatten()
                        .map(|inlet| (inlet.clone(), frame, message.to_vec())),
                )
            };
            match message {
                Some(message) => self.router.pass(&Endpoint::Player, message, deliver),
                None => self.router.release(&Endpoint::Player, deliver),
            }
            self.cursor.take_if(|cursor| !cursor.advance(self.is_looping));
        }
    }
}
