//! Loads the show's MIDI file, and tells the hub what to do with it.

use std::{sync::Arc, time::Duration};

use foldback_midi::{Order, Song, Transport};
use foldback_protocol::{Code, Param, Refusal};

use crate::{desk::Desk, storage::read_song};

#[derive(Default)]
pub struct Loaded {
    file: String,
    song: Option<Arc<Song>>,
    pub problem: String,
    /// Where to go once it has been read.
    seek: Option<Duration>,
}

impl Loaded {
    pub fn length(&self) -> Duration {
        self.song.as_deref().map_or(Duration::ZERO, Song::length)
    }
}

impl Desk {
    pub(in crate::desk) fn seek_song(&mut self, place: Duration) -> Result<(), Refusal> {
        if self.midi.loaded.file.is_empty() {
            return Err(Code::Invalid.because("no MIDI file is loaded"));
        }
        self.midi.loaded.seek = Some(place);
        self.drive_player();
        Ok(())
    }

    pub(super) fn unload_song(&mut self) {
        self.midi.loaded = Loaded::default();
    }

    pub(super) fn sync_song(&mut self) {
        let file = self.show.values().text(Param::MidiFile).to_owned();
        // A file that failed is tried again: it may have been uploaded since.
        if file != self.midi.loaded.file || !self.midi.loaded.problem.is_empty() {
            self.midi.loaded = Loaded { file: file.clone(), ..Loaded::default() };
            let (media, desk) = (self.players.media.clone(), self.inbox.handle.clone());
            if !file.is_empty() {
                tokio::task::spawn_blocking(move || {
                    let song = read_song(&media, &file);
                    desk.post(move |desk| desk.song_read(&file, song));
                });
            }
        }
        self.drive_player();
    }

    fn song_read(&mut self, file: &str, song: Result<Song, Refusal>) {
        let loaded = &mut self.midi.loaded;
        if loaded.file == file && loaded.song.is_none() {
            loaded.problem = song.as_ref().err().map(Refusal::to_string).unwrap_or_default();
            loaded.song = song.ok().map(Arc::new);
            self.drive_player();
        }
    }

    fn drive_player(&mut self) {
        let (values, loaded) = (self.show.values(), &mut self.midi.loaded);
        let seek = loaded.song.as_ref().and_then(|song| Some(loaded.seek.take()?.min(song.length())));
        self.midi.status.place = seek.unwrap_or(self.midi.status.place);
        let [is_playing, is_looping] = [Param::MidiPlaying, Param::MidiLoop].map(|param| values.is_on(param));
        self.midi.hub.order(Order::Transport(Transport {
            song: loaded.song.clone(),
            is_playing,
            is_looping,
            seek,
        }));
        [Param::MidiLength, Param::MidiFileProblem, Param::MidiPosition]
            .into_iter()
            .for_each(|param| self.publish(param.into()));
    }
}
