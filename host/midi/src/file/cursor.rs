//! A place in a song that is being played.

use std::{
    collections::{BTreeSet, HashSet},
    sync::Arc,
    time::Duration,
};

use foldback_protocol::midi::message::{BEND, CONTROL, PROGRAM, SYSEX, controller};

use super::Song;

/// A shorter song does not loop, since it would do nothing else.
const SHORTEST_LOOP: Duration = Duration::from_millis(10);
/// The most messages that are played to bring instruments up to a place.
const CHASED: usize = 768;

/// Its times go on rising through every loop.
#[derive(Debug)]
pub struct Cursor {
    song: Arc<Song>,
    index: usize,
    /// The time at which this lap began.
    lap: Duration,
}

impl Cursor {
    /// At a place in the first lap.
    pub fn new(song: Arc<Song>, place: Duration) -> Self {
        Self { index: song.events.partition_point(|(time, _)| *time < place), song, lap: Duration::ZERO }
    }

    /// The next message with its time, or with no message the time at which the lap ends.
    pub fn peek(&self) -> (Duration, Option<&[u8]>) {
        let (time, message) = self.song.message(self.index).unzip();
        (self.lap + time.unwrap_or(self.song.length), message)
    }

    /// Moves past what [`Cursor::peek`] gave. Returns whether the song goes on.
    pub fn advance(&mut self, is_looping: bool) -> bool {
        if self.index < self.song.events.len() {
            self.index += 1;
        } else if is_looping && self.song.length >= SHORTEST_LOOP {
            (self.index, self.lap) = (0, self.lap + self.song.length);
        } else {
            return false;
        }
        true
    }

    /// The place in the song that a time stands for.
    pub fn place(&self, time: Duration) -> Duration {
        time.saturating_sub(self.lap).min(self.song.length)
    }

    /// What puts back to rest each controller and bend that moves between here and a later place.
    pub fn unwind(&self, later: Duration) -> BTreeSet<[u8; 3]> {
        let ahead =
            (self.index..).map_while(|index| self.song.message(index)).take_while(|(time, _)| *time <= later);
        let at_rest = |(_, message): (Duration, &[u8])| match (message[0] & 0xF0, *message.get(1)?) {
            (BEND, _) => Some([message[0], 0, 64]),
            (
                CONTROL,
                number @ (controller::MODULATION
                | controller::VOLUME
                | controller::PAN
                | controller::EXPRESSION),
            ) => Some([message[0], number, controller::at_rest(number)]),
            _ => None,
        };
        ahead.filter_map(at_rest).collect()
    }

    /// The programs, controllers, bends and SysEx that hold here, in the order that they came.
    pub fn chase(&self) -> Vec<&[u8]> {
        let mut seen = HashSet::new();
        let holds = |message: &&[u8]| match (message[0] & 0xF0, message[1..].first()) {
            (CONTROL, Some(&number)) => {
                controller::is_for_parameters(number) || seen.insert([message[0], number])
            }
            (PROGRAM, _) if seen.insert([message[0], 0]) => {
                // It needs the bank that held then, even if another has been selected since.
                for bank in [controller::BANK, controller::BANK_FINE] {
                    seen.remove(&[CONTROL | message[0] & 0x0F, bank]);
                }
                true
            }
            (BEND, _) => seen.insert([message[0], 0]),
            _ => message[0] == SYSEX,
        };
        let before = (0..self.index).rev().filter_map(|index| Some(self.song.message(index)?.1));
        let mut chased: Vec<_> = before.filter(holds).take(CHASED).collect();
        chased.reverse();
        chased
    }
}
