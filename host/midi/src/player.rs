//! The file player, against the time of day.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use crate::{Cursor, Song};

/// What the player is to do.
#[derive(Clone, Debug, Default)]
pub struct Transport {
    /// `None` while there is no file, or it is being read.
    pub song: Option<Arc<Song>>,
    /// Whether it plays.
    pub is_playing: bool,
    /// Whether it starts again at the end.
    pub is_looping: bool,
    /// A place to go to first.
    pub seek: Option<Duration>,
}

pub enum Played<'a> {
    Message(Instant, &'a [u8]),
    /// Whatever is held must be let go.
    Break,
}

struct Playing {
    cursor: Cursor,
    /// A moment, and the cursor's time at it.
    began: (Instant, Duration),
}

#[derive(Default)]
pub struct Player {
    transport: Transport,
    playing: Option<Playing>,
    /// Where it is while it is not playing.
    place: Duration,
}

impl Playing {
    fn due(&self) -> Instant {
        self.began.0 + self.cursor.peek().0.saturating_sub(self.began.1)
    }
}

impl Player {
    pub fn set(&mut self, transport: Transport, now: Instant, mut each: impl FnMut(Played<'_>)) {
        let is_same =
            transport.song.as_ref().map(Arc::as_ptr) == self.transport.song.as_ref().map(Arc::as_ptr);
        if !is_same || !transport.is_playing || transport.seek.is_some() {
            let left = if is_same { self.place(now) } else { Duration::ZERO };
            self.place = transport.seek.unwrap_or(left);
            self.playing.take().into_iter().for_each(|_| each(Played::Break));
            if let Some(song) = transport.song.as_ref().filter(|_| self.place < left) {
                let unwound = Cursor::new(Arc::clone(song), self.place).unwind(left);
                unwound.iter().for_each(|message| each(Played::Message(now, message)));
            }
        }
        if let Some(song) = transport.song.as_ref().filter(|_| transport.is_playing && self.playing.is_none())
        {
            let cursor = Cursor::new(Arc::clone(song), self.place);
            cursor.chase().into_iter().for_each(|message| each(Played::Message(now, message)));
            self.playing = Some(Playing { cursor, began: (now, self.place) });
        }
        self.transport = transport;
    }

    pub fn place(&self, now: Instant) -> Duration {
        let at = |playing: &Playing| {
            playing.cursor.place(playing.began.1 + now.saturating_duration_since(playing.began.0))
        };
        self.playing.as_ref().map_or(self.place, at)
    }

    pub fn due(&self) -> Option<Instant> {
        self.playing.as_ref().map(Playing::due)
    }

    /// Plays what is due, or as much of it as leaves other sources their turn. Returns whether the song has ended.
    pub fn run(&mut self, now: Instant, mut each: impl FnMut(Played<'_>)) -> bool {
        for _ in 0..256 {
            let Some(playing) = self.playing.as_mut().filter(|playing| playing.due() <= now) else { break };
            each(
                playing
                    .cursor
                    .peek()
                    .1
                    .map_or(Played::Break, |message| Played::Message(playing.due(), message)),
            );
            if !playing.cursor.advance(self.transport.is_looping) {
                (self.playing, self.place) = (None, Duration::ZERO);
                return true;
            }
        }
        false
    }
}
