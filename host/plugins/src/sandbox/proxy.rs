//! The processor that stands in the engine for a plug-in. This runs on the audio thread.
//!
//! It hands a block over and takes it back within the same callback, so the sandbox adds no latency
//! unless the user asks for an extra buffer. A child that misses its time is not waited for again
//! until it has caught up. It still gets every block meanwhile, so its own state has no gap.

use std::{
    hint::spin_loop,
    sync::{
        Arc,
        atomic::Ordering::{Relaxed, SeqCst},
    },
    time::{Duration, Instant},
};

use foldback_engine::{Context, Deadline, Input, Maker, Outcome, Processor};

use super::link::Link;
use crate::exchange::{Position, RELEASE_ALL, RING, has_reached};

/// The longest extra buffer, in frames. Longer blocks leave time enough without one.
pub const LONGEST_BUFFER: u32 = RING as u32 / 4;
/// A child that is further behind than this is given nothing until it has caught up.
const LONGEST_BACKLOG: u32 = RING as u32 / 2;

/// Waking from a sleep takes about this long on an idle core, and most plug-ins take less.
const SPIN: Duration = Duration::from_micros(60);
/// After `STRIKES` misses, each within this time of the last, the plug-in is left out for as long.
/// So one that cannot keep up is neither heard in scraps nor waited for in every callback.
const REST: Duration = Duration::from_millis(100);
const STRIKES: u32 = 4;

/// A track dips for no longer than this while its plug-in is set up anew. After that it is dry.
const LONGEST_DIP: Duration = Duration::from_millis(300);

#[derive(Debug)]
pub struct ProxyMaker(pub Arc<Link>);

impl Maker for ProxyMaker {
    fn make(&self) -> Box<dyn Processor> {
        let has_other_cores = std::thread::available_parallelism().is_ok_and(|cores| cores.get() > 1);
        Box::new(Proxy {
            link: Arc::clone(&self.0),
            number: self.0.proxies.fetch_add(1, SeqCst) + 1,
            is_new: true,
            buffer: self.0.buffer.load(Relaxed),
            spin: if has_other_cores { SPIN } else { Duration::ZERO },
            fed: 0,
            started: None,
            usual_wait: Duration::ZERO,
            is_behind: false,
            strikes: 0,
            missed: None,
            paused: None,
            outcome: Outcome::Failed,
        })
    }
}

struct Proxy {
    link: Arc<Link>,
    number: u64,
    is_new: bool,
    buffer: u32,
    spin: Duration,
    /// The frames that the child has been given without a gap.
    fed: u32,
    /// When the block under way was handed over, if it was.
    started: Option<Instant>,
    /// The longest of the recent waits.
    usual_wait: Duration,
    is_behind: bool,
    strikes: u32,
    /// When it last missed, or when the rest ends that followed.
    missed: Option<Instant>,
    /// When it began to be set up anew, until it is heard again.
    paused: Option<Instant>,
    outcome: Outcome,
}

impl Processor for Proxy {
    fn start(&mut self, input: &Input<'_>, context: &Context) {
        if self.link.proxies.load(Relaxed) != self.number {
            return;
        }
        let (position, frames) = (self.link.submitted.load(Relaxed), input.channels[0].len() as u32);
        self.pass_midi_on(input, position);
        if !self.is_taking(position, context) {
            self.fed = 0;
            return;
        }
        let (link, shared) = (&*self.link, self.link.exchange.shared());
        shared.input.iter().zip(input.channels).for_each(|(ring, samples)| ring.write(position, samples));
        for (ring, samples) in shared.sidechain.iter().zip(input.sidechain.into_iter().flatten()) {
            ring.write(position, samples);
        }
        shared.has_sidechain.store(input.sidechain.is_some().into(), Relaxed);
        shared.tempo.store(context.tempo.to_bits(), Relaxed);
        shared.signature[0].store(context.signature.beats.into(), Relaxed);
        shared.signature[1].store(context.signature.unit.into(), Relaxed);
        self.started = Some(Instant::now());
        self.fed = self.fed.saturating_add(frames);
        link.submitted.store(position.wrapping_add(frames), Relaxed);
        link.exchange.submitted().set(position.wrapping_add(frames));
    }

    fn process(&mut self, channels: &mut [&mut [f64]], context: &Context) {
        let (end, frames) =
            (self.link.submitted.load(Relaxed).wrapping_sub(self.buffer), channels[0].len() as u32);
        // Until its own delay lines are full, a plug-in that has just come back is silent.
        let is_warm = self.outcome == Outcome::Done
            || self.fed >= self.buffer + self.link.latency.load(Relaxed) + frames;
        let has_come = match (self.started.take(), context.deadline) {
            (None, _) => false,
            (Some(started), None) => self.wait_for_render(end, started),
            (Some(_), Some(_)) if !is_warm => false,
            (Some(started), Some(deadline)) => {
                let is_rested = self.missed.is_none_or(|missed| started >= missed);
                let is_in_time = !self.is_behind && is_rested && self.wait_in_time(end, started, deadline);
                let is_late = !is_in_time && !self.notice_pause();
                self.link.late.fetch_add(is_late.into(), Relaxed);
                // What a dead child left undone is marked as done, for the next.
                is_in_time && self.link.is_live.load(SeqCst)
            }
        };
        self.outcome = if has_come && self.take_output(channels, end.wrapping_sub(frames)) {
            self.paused = None;
            Outcome::Done
        } else if self.paused.is_some_and(|paused| paused.elapsed() < LONGEST_DIP)
            && self.link.is_live.load(SeqCst)
        {
            Outcome::Paused
        } else {
            Outcome::Failed
        };
    }

    fn outcome(&self) -> Outcome {
        self.outcome
    }
}

impl Proxy {
    /// Even when the audio is dropped, or a note might never end. One that was let go while the
    /// insert was out of its chain is ended now.
    fn pass_midi_on(&mut self, input: &Input<'_>, position: Position) {
        let shared = self.link.exchange.shared();
        std::mem::take(&mut self.is_new).then(|| shared.push_midi(position, RELEASE_ALL));
        input.midi.iter().for_each(|event| shared.push_midi(position.wrapping_add(event.frame), event.bytes));
    }

    /// Whether the child is to be given the next block.
    fn is_taking(&mut self, position: Position, context: &Context) -> bool {
        if self.link.has_put_out_nan.load(Relaxed) {
            return false;
        } else if context.deadline.is_none() {
            return !self.link.is_given_up.load(SeqCst);
        } else if !self.link.is_live.load(SeqCst) || self.notice_pause() {
            return false;
        }
        let (buffer, backlog) =
            (self.link.buffer.load(Relaxed), position.wrapping_sub(self.link.exchange.done().get()));
        if std::mem::replace(&mut self.buffer, buffer) != buffer {
            self.begin_pause();
            return false;
        }
        self.is_behind &= backlog > self.buffer;
        let is_hopeless = backlog > LONGEST_BACKLOG || self.is_behind && self.fed == 0;
        self.link.late.fetch_add(is_hopeless.into(), Relaxed);
        !is_hopeless
    }

    /// Returns whether the child has paused.
    fn notice_pause(&mut self) -> bool {
        let is_paused = self.link.exchange.shared().is_paused.load(SeqCst) != 0;
        is_paused.then(|| self.begin_pause());
        is_paused
    }

    /// One that was not being heard stays dry.
    fn begin_pause(&mut self) {
        if self.outcome == Outcome::Done {
            self.paused = Some(Instant::now());
        }
    }

    /// Returns whether it is fit to be heard.
    fn take_output(&self, channels: &mut [&mut [f64]], start: Position) -> bool {
        self.link
            .exchange
            .shared()
            .output
            .iter()
            .zip(&mut *channels)
            .for_each(|(ring, samples)| ring.read(start, samples));
        let is_finite = |samples: &&mut [f64]| {
            samples.iter().fold(true, |is_good, sample| is_good & (sample.abs() <= f32::MAX.into()))
        };
        let is_good = channels.iter().all(is_finite);
        (!is_good).then(|| self.link.has_put_out_nan.store(true, SeqCst));
        is_good
    }

    /// A plug-in gets what it usually needs and most of what the callback has to spare, so that
    /// all that comes after it still has time if it never answers.
    fn wait_in_time(&mut self, end: Position, started: Instant, deadline: Deadline) -> bool {
        let left = deadline.at.saturating_duration_since(started);
        let allowed = (2 * self.usual_wait + deadline.spare * 3 / 4).min(left * 3 / 4);
        if self.wait(end, started + allowed) {
            self.usual_wait = started.elapsed().max(self.usual_wait - self.usual_wait / 1024);
            return true;
        }
        // It may need more than it had, and would otherwise never get to show that.
        self.usual_wait = self.usual_wait.max(allowed / 2);
        self.is_behind = true;
        let is_again = self.missed.is_some_and(|before| started - before < REST);
        self.strikes = if is_again { self.strikes.saturating_add(1) } else { 1 };
        self.missed = Some(if self.strikes < STRIKES { started } else { started + REST });
        false
    }

    fn wait_for_render(&self, end: Position, mut since: Instant) -> bool {
        while !self.wait(end, since + REST) {
            if self.link.is_given_up.load(SeqCst) {
                return false;
            }
            since = Instant::now();
        }
        true
    }

    fn wait(&self, end: Position, limit: Instant) -> bool {
        let (done, mut spun) = (self.link.exchange.done(), None);
        loop {
            let seen = done.get();
            if has_reached(seen, end) {
                return true;
            }
            let now = Instant::now();
            if now >= limit {
                return false;
            } else if now < *spun.get_or_insert(now + self.spin) {
                spin_loop();
            } else {
                done.sleep(seen, Some(limit - now));
            }
        }
    }
}

#[cfg(test)]
mod tests;
