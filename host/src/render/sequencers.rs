//! A render's routes from grooveboxes to other inserts.

use foldback_engine::{Controller, LONGEST_BLOCK, MidiInlet, Sent};
use foldback_midi::{Inlets, Router, inlets, reached, sequencers};
use foldback_protocol::{Frames, midi::Endpoint, show::Show};

/// Live, such a note comes one callback late. Here it is always this late, whatever the block size.
const LAG: usize = LONGEST_BLOCK;

pub struct Sequencers {
    sources: Vec<(Endpoint, MidiInlet)>,
    router: Router,
    inlets: Inlets,
}

impl Sequencers {
    pub fn new(show: &Show, controller: &Controller) -> Self {
        let (mut router, inlets) = (Router::default(), inlets(show, controller));
        router.set(show.routes().cloned().collect(), |_, _, _| {});
        Self { sources: sequencers(&router, &inlets), router, inlets }
    }

    /// The most frames that may be mixed between two calls of [`Sequencers::pass_on`].
    pub fn longest_block(&self) -> usize {
        if self.sources.is_empty() { usize::MAX } else { LAG }
    }

    /// In order of time, since a message never overtakes another.
    pub fn pass_on(&mut self) {
        let all = self
            .sources
            .iter()
            .flat_map(|(from, inlet)| inlet.take_sent().into_iter().map(move |sent| (from, sent)));
        let timed = |(from, sent)| {
            if let Sent::Message(frame, _, message) = sent { Some((frame, from, message)) } else { None }
        };
        let mut messages: Vec<_> = all.filter_map(timed).collect();
        messages.sort_by_key(|(frame, ..)| *frame);
        for (frame, from, message) in messages {
            self.router.pass(from, &message, |to, message| {
                reached(&self.inlets, from, to)
                    .for_each(|inlet| _ = inlet.play_at(frame + Frames(LAG as u64), message));
            });
        }
    }
}
