//! One session's way out: packets, each with the journal of all that is not known to have arrived.

use std::time::{Duration, Instant};

use foldback_protocol::midi::{
    HeldNotes,
    message::{BEND, CONTROL, NOTE_OFF, NOTE_ON, PROGRAM, controller, padded},
};

use super::{
    journal::{Chapters, Journal},
    payload::{Packet, segments},
};

/// A lost note-on is played late only within this time.
const RECENT: Duration = Duration::from_millis(100);
/// Without another packet a lost last one would go unnoticed, so empty ones follow at growing intervals.
const FIRST_GUARD: Duration = Duration::from_millis(10);
const SLOWEST_GUARD: Duration = Duration::from_secs(1);
/// The packets that a journal covers for a peer that gives no feedback. More could not be told apart in 16 bits.
const LONGEST_HISTORY: u64 = 1 << 14;

struct Entry {
    sequence: u64,
    at: Instant,
    message: [u8; 3],
    bank: Option<[u8; 2]>,
}

pub struct Sender {
    ssrc: u32,
    next: u64,
    checkpoint: u64,
    /// The last message for each key, controller, program and bend, the oldest first.
    history: Vec<Entry>,
    banks: [Option<[u8; 2]>; 16],
    held: HeldNotes,
    /// When the next guard packet is, and how long it was waited for.
    guard: Option<(Instant, Duration)>,
}

/// What a message is the latest word on, if the journal has it.
fn subject([status, first, _]: [u8; 3]) -> Option<[u8; 2]> {
    match status & 0xF0 {
        NOTE_OFF | NOTE_ON => Some([NOTE_ON | status & 0x0F, first]),
        CONTROL if !controller::is_for_parameters(first) => Some([status, first]),
        PROGRAM | BEND => Some([status, 0]),
        _ => None,
    }
}

impl Sender {
    pub fn new(ssrc: u32, first: u16) -> Self {
        Self {
            ssrc,
            next: first.into(),
            checkpoint: first.into(),
            history: Vec::new(),
            banks: [None; 16],
            held: HeldNotes::default(),
            guard: None,
        }
    }

    /// The packets for one message.
    pub fn send(&mut self, message: &[u8], timestamp: u32, now: Instant) -> Vec<Vec<u8>> {
        let packets = segments(message).iter().map(|list| self.packet(list, timestamp, now)).collect();
        if let Some(message) = padded(message).filter(|message| subject(*message).is_some()) {
            self.remember(message, now);
            self.guard = Some((now + FIRST_GUARD, FIRST_GUARD));
        }
        packets
    }

    pub fn guard_due(&self) -> Option<Instant> {
        self.guard.filter(|_| !self.history.is_empty()).map(|(due, _)| due)
    }

    pub fn take_guard(&mut self, timestamp: u32, now: Instant) -> Option<Vec<u8>> {
        self.guard_due().filter(|due| *due <= now)?;
        self.guard =
            self.guard.map(|(_, waited)| (2 * waited).min(SLOWEST_GUARD)).map(|wait| (now + wait, wait));
        Some(self.packet(&[], timestamp, now))
    }

    /// The peer has had this packet, or has made up for it.
    pub fn acknowledge(&mut self, sequence: u16) {
        let after =
            self.checkpoint + u64::from(sequence.wrapping_add(1).wrapping_sub(self.checkpoint as u16));
        if after <= self.next {
            self.cut(after);
        }
    }

    fn cut(&mut self, checkpoint: u64) {
        self.checkpoint = checkpoint;
        self.history.drain(..self.history.partition_point(|entry| entry.sequence < checkpoint));
    }

    fn packet(&mut self, list: &[u8], timestamp: u32, now: Instant) -> Vec<u8> {
        self.cut(self.checkpoint.max(self.next.saturating_sub(LONGEST_HISTORY)));
        let (journal, sequence) = (self.journal(now).encode(), self.next as u16);
        self.next += 1;
        Packet { sequence, timestamp, ssrc: self.ssrc, list, has_first_delta: false, journal: Some(&journal) }
            .encode()
    }

    fn remember(&mut self, message @ [status, first, second]: [u8; 3], at: Instant) {
        let (channel, sequence) = (status & 0x0F, self.next - 1);
        let bank = &mut self.banks[usize::from(channel)];
        let mut messages = Vec::new();
        match (status & 0xF0, first) {
            (CONTROL, controller::BANK) => *bank = Some([second, 0]),
            (CONTROL, controller::BANK_FINE) => bank.iter_mut().for_each(|bank| bank[1] = second),
            (CONTROL, _) if controller::ends_notes(first) => {
                messages.extend(
                    (0..128)
                        .filter(|key| self.held.has_key(channel, *key))
                        .map(|key| [NOTE_OFF | channel, key, 0]),
                );
            }
            _ => {}
        }
        for message in messages.into_iter().chain([message]) {
            self.held.follow(&message);
            self.history.retain(|entry| subject(entry.message) != subject(message));
            self.history.push(Entry { sequence, at, message, bank: *bank });
        }
    }

    fn journal(&self, now: Instant) -> Journal {
        let mut channels: [Option<Chapters>; 16] = Default::default();
        for &Entry { at, message: [status, first, second], bank, .. } in &self.history {
            let channel = status & 0x0F;
            let chapters = channels[usize::from(channel)]
                .get_or_insert_with(|| Chapters { channel, ..Chapters::default() });
            match status & 0xF0 {
                NOTE_ON => chapters.notes.push(([first, second], now < at + RECENT)),
                NOTE_OFF => chapters.released |= 1 << (127 - first),
                CONTROL => chapters.controllers.push([first, second]),
                PROGRAM => chapters.program = Some((first, bank)),
                _ => chapters.bend = Some([first, second]),
            }
        }
        Journal { checkpoint: self.checkpoint as u16, channels: channels.into_iter().flatten().collect() }
    }
}
