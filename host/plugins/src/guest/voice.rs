//! One instance's audio side, and how a track's one or two channels meet its ports.
//!
//! Mono into stereo feeds both sides, and stereo into mono is (L+R)/2, going in and coming out.

use foldback_engine::LONGEST_BLOCK;

use super::instance::Mailbox;
use crate::formats::{Block, Buffers, Ports, Renderer, Span};

pub type Samples = [f64; LONGEST_BLOCK];

pub struct Voice {
    pub renderer: Box<dyn Renderer>,
    ports: Ports,
    buffers: Buffers,
    mailbox: Mailbox,
}

/// One of `count` channels, made from one or two.
fn adapt(from: &[Samples], side: usize, count: usize) -> Samples {
    match (from, count) {
        ([left, right], 1) => std::array::from_fn(|frame| (left[frame] + right[frame]) / 2.0),
        _ => from[side.min(from.len() - 1)],
    }
}

impl Voice {
    pub fn new(renderer: Box<dyn Renderer>, ports: Ports, mailbox: Mailbox) -> Self {
        Self { renderer, buffers: Buffers::new(&ports), ports, mailbox }
    }

    /// Processes `audio` in place. An instrument adds to it, and a plug-in with no output leaves it.
    pub fn process(&mut self, audio: &mut [Samples], sidechain: Option<&[Samples]>, block: Block<'_>) {
        self.buffers.clear();
        self.feed(self.ports.input, Some(audio));
        self.feed(self.ports.sidechain, sidechain);
        let mut changes = self.mailbox.try_lock().ok().filter(|changes| !changes.is_empty());
        let midi = if self.ports.takes_midi { block.midi } else { &[] };
        let block = Block { changes: changes.as_deref().map_or(&[], Vec::as_slice), midi, ..block };
        let is_good = self.renderer.process(&mut self.buffers, &block);
        changes.iter_mut().for_each(|changes| changes.clear());
        drop(changes);
        if !is_good {
            audio.fill([f64::NAN; LONGEST_BLOCK]);
        } else if let Some(Span { port, first, count }) = self.ports.output {
            let output = [0, count - 1].map(|side| self.buffers.outputs[port].read(first + side));
            let sides = audio.len();
            for (side, samples) in audio.iter_mut().enumerate() {
                let made = adapt(&output[..count], side, sides);
                *samples = if self.ports.input.is_some() {
                    made
                } else {
                    std::array::from_fn(|frame| samples[frame] + made[frame])
                };
            }
        }
    }

    fn feed(&mut self, span: Option<Span>, from: Option<&[Samples]>) {
        if let (Some(Span { port, first, count }), Some(from)) = (span, from) {
            (0..count).for_each(|side| {
                self.buffers.inputs[port].write(first + side, adapt(from, side, count).into_iter())
            });
        }
    }
}
