//! One session's way in: messages in order, and after a loss those that make up for it.

use std::collections::HashMap;

use foldback_protocol::midi::{
    HeldNotes,
    message::{BEND, CONTROL, NOTE_OFF, NOTE_ON, PROGRAM, SYSEX, SYSEX_END, controller},
};

use super::{
    journal::{Chapters, Journal},
    payload::Packet,
};
use crate::{parser::Parser, socket::Malformed};

/// A packet that is no further behind than this is late or repeated. One further off means a new start.
const STRAGGLING: u16 = 1024;
/// Ends a segment of SysEx that is to be dropped.
const CANCEL: u8 = 0xF4;

/// Each with its timestamp.
pub type Messages = Vec<(u32, Vec<u8>)>;

#[derive(Default)]
pub struct Receiver {
    /// The sequence number of the newest packet.
    pub newest: Option<u16>,
    sysex: Parser,
    held: HeldNotes,
    /// The data of the last controller, program or bend, by status and the controller's number.
    settings: HashMap<[u8; 2], Vec<u8>>,
    /// How often each controller has come, likewise.
    counts: HashMap<[u8; 2], u8>,
    /// A bit for each channel on which a numbered parameter has been in use.
    has_parameters: u16,
}

impl Receiver {
    pub fn receive(&mut self, packet: &Packet<'_>) -> Result<Messages, Malformed> {
        let (commands, mut messages) = (packet.commands()?, Messages::new());
        if self.newest.is_some_and(|newest| newest.wrapping_sub(packet.sequence) < STRAGGLING) {
            return Ok(messages);
        }
        let expected = self.newest.replace(packet.sequence).map(|newest| newest.wrapping_add(1));
        if expected != Some(packet.sequence) {
            let repairs = self.recover(packet, expected);
            messages.extend(repairs.into_iter().map(|repair| (packet.timestamp, repair)));
        }
        for (time, command) in commands {
            match command.as_slice() {
                [SYSEX_END, .., CANCEL] => self.sysex = Parser::default(),
                [start @ (SYSEX | SYSEX_END), data @ .., end] => {
                    let piece = [
                        (*start == SYSEX).then_some(SYSEX).as_slice(),
                        data,
                        (*end != SYSEX).then_some(SYSEX_END).as_slice(),
                    ]
                    .concat();
                    self.sysex.feed(&piece, |message| messages.push((time, message.to_vec())));
                }
                _ => {
                    self.follow(&command);
                    messages.push((time, command));
                }
            }
        }
        Ok(messages)
    }

    fn follow(&mut self, message: &[u8]) {
        self.held.follow(message);
        match *message {
            [status @ 0xB0..=0xBF, number, _] => {
                self.settings.insert([status, number], message.to_vec());
                let count = self.counts.entry([status, number]).or_default();
                *count = count.wrapping_add(1);
                self.has_parameters |= u16::from(controller::is_for_parameters(number)) << (status & 0x0F);
            }
            [status @ (0xC0..=0xCF | 0xE0..=0xEF), ..] => {
                drop(self.settings.insert([status, 0], message.to_vec()))
            }
            _ => {}
        }
    }

    fn recover(&mut self, packet: &Packet<'_>, expected: Option<u16>) -> Vec<Vec<u8>> {
        self.sysex = Parser::default();
        let journal = packet.journal.and_then(Journal::parse);
        let age = |sequence: u16| packet.sequence.wrapping_sub(sequence);
        let is_covered = journal
            .as_ref()
            .zip(expected)
            .is_some_and(|(journal, expected)| age(journal.checkpoint) >= age(expected));
        // A note that ends too soon is better than one that never does.
        let mut repairs: Vec<Vec<u8>> =
            if is_covered { Vec::new() } else { self.held.release().map(Vec::from).collect() };
        // The journal has no numbered parameters, and data that followed a lost selection would set the wrong one.
        for channel in (0..16).filter(|channel| self.has_parameters >> channel & 1 == 1) {
            repairs.extend(
                [controller::RPN, controller::RPN_FINE].map(|number| vec![CONTROL | channel, number, 127]),
            );
        }
        for chapters in journal.iter().flat_map(|journal| &journal.channels) {
            for stage in [Self::mend_settings, Self::mend_notes] {
                let mended = stage(self, chapters);
                mended.iter().for_each(|repair| self.follow(repair));
                repairs.extend(mended);
            }
            let counted = chapters.controllers.iter().filter(|[_, value]| *value >= 0x80);
            self.counts.extend(counted.map(|&[number, count]| ([CONTROL | chapters.channel, number], count)));
        }
        repairs
    }

    fn differs(&self, number: u8, message: &[u8]) -> bool {
        self.settings.get(&[message[0], number]).is_none_or(|known| known != message)
    }

    fn mend_settings(&self, chapters: &Chapters) -> Vec<Vec<u8>> {
        let (control, mut repairs) = (CONTROL | chapters.channel, Vec::new());
        if let Some((program, bank)) = chapters.program {
            let program = vec![PROGRAM | chapters.channel, program];
            let is_other_bank = bank.is_some_and(|[coarse, _]| {
                self.differs(controller::BANK, &[control, controller::BANK, coarse])
            }) && !chapters.controllers.iter().any(|&[number, value]| {
                number == controller::BANK && !self.differs(number, &[control, number, value])
            });
            if self.differs(0, &program) || is_other_bank {
                let numbers = [controller::BANK, controller::BANK_FINE];
                repairs.extend(
                    numbers
                        .into_iter()
                        .zip(bank.into_iter().flatten())
                        .map(|(number, value)| vec![control, number, value]),
                );
                repairs.push(program);
            }
        }
        for &[number, value] in
            chapters.controllers.iter().filter(|[number, _]| !controller::is_for_parameters(*number))
        {
            let is_missed =
                self.counts.get(&[control, number]).map_or(0, |count| count & 0x3F) != value & 0x3F;
            let repair = match (number, value) {
                (_, ..0x80) => Some(value).filter(|value| self.differs(number, &[control, number, *value])),
                // A pedal's changes are counted, and it began up.
                (64..=69, _) => {
                    Some((value & 1) * 127).filter(|value| self.differs(number, &[control, number, *value]))
                }
                (controller::ALL_SOUND_OFF.., _) => is_missed.then_some(0),
                _ => None,
            };
            repairs.extend(repair.map(|value| vec![control, number, value]));
        }
        let bend = chapters.bend.map(|[fine, coarse]| vec![BEND | chapters.channel, fine, coarse]);
        repairs.extend(bend.filter(|bend| self.differs(0, bend)));
        repairs
    }

    fn mend_notes(&self, chapters: &Chapters) -> Vec<Vec<u8>> {
        let channel = chapters.channel;
        let stuck = (0..128)
            .filter(|key| chapters.released >> (127 - key) & 1 == 1 && self.held.has_key(channel, *key));
        let missed = chapters
            .notes
            .iter()
            .filter(|([key, _], is_recent)| *is_recent && !self.held.has_key(channel, *key));
        (stuck.map(|key| vec![NOTE_OFF | channel, key, 0]))
            .chain(missed.map(|&([key, velocity], _)| vec![NOTE_ON | channel, key, velocity]))
            .collect()
    }
}
