//! Walks over the tracks and what they feed.

use std::collections::{HashMap, VecDeque, hash_map::Entry};

use super::Show;
use crate::TrackId;

/// Every track that sound from `start` reaches, `start` included, with the track before it on a
/// shortest way there. `feeds` lists what one track feeds.
pub fn downstream<I: IntoIterator<Item = TrackId>>(
    start: TrackId,
    feeds: impl Fn(TrackId) -> I,
) -> HashMap<TrackId, TrackId> {
    let mut previous = HashMap::from([(start, start)]);
    let mut queue = VecDeque::from([start]);
    while let Some(track) = queue.pop_front() {
        for next in feeds(track) {
            if let Entry::Vacant(entry) = previous.entry(next) {
                entry.insert(track);
                queue.push_back(next);
            }
        }
    }
    previous
}

/// A shortest way from `start` to `end`, both included.
pub(super) fn path<I: IntoIterator<Item = TrackId>>(
    start: TrackId,
    end: TrackId,
    feeds: impl Fn(TrackId) -> I,
) -> Option<Vec<TrackId>> {
    let previous = downstream(start, feeds);
    previous.get(&end)?;
    let mut path: Vec<_> =
        std::iter::successors(Some(end), |id| (*id != start).then(|| previous[id])).collect();
    path.reverse();
    Some(path)
}

impl Show {
    /// The tracks in levels: each is fed only by earlier levels, and is in the earliest that it
    /// can be. Tracks in or behind a loop, which only a file can describe, are left out.
    pub fn levels(&self) -> Vec<Vec<TrackId>> {
        let mut waiting: HashMap<TrackId, usize> = HashMap::new();
        for target in self.tracks().flat_map(|track| track.feeds()) {
            *waiting.entry(target).or_default() += 1;
        }
        let mut level: Vec<TrackId> =
            self.order.iter().copied().filter(|id| !waiting.contains_key(id)).collect();
        let mut levels = Vec::new();
        while !level.is_empty() {
            let mut next = Vec::new();
            for target in level.iter().flat_map(|id| self.tracks[id].feeds()) {
                let feeders = waiting.entry(target).or_default();
                *feeders -= 1;
                if *feeders == 0 {
                    next.push(target);
                }
            }
            levels.push(std::mem::replace(&mut level, next));
        }
        levels
    }
}
