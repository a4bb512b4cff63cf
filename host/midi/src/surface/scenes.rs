//! Program changes as places in the list of scenes.

use std::collections::HashMap;

use foldback_protocol::{
    limits,
    midi::{
        Endpoint,
        message::{CONTROL, PROGRAM, controller},
    },
};

/// Remembers each source's bank, which counts in 128s.
#[derive(Default)]
pub struct SceneSelector(HashMap<Endpoint, [u8; 2]>);

impl SceneSelector {
    /// The place, from 0, of the scene that a message asks for. Devices differ on which half of bank
    /// select they count in, so the greater is taken. One that is too great, such as General MIDI 2's, is no bank.
    pub fn hear(&mut self, from: &Endpoint, [status, first, second]: [u8; 3]) -> Option<usize> {
        let bank = self.0.entry(from.clone()).or_default();
        let second = if 128 * usize::from(second) < limits::SCENES { second } else { 0 };
        match (status & 0xF0, first) {
            (CONTROL, controller::BANK) => bank[0] = second,
            (CONTROL, controller::BANK_FINE) => bank[1] = second,
            (PROGRAM, _) => return Some(128 * usize::from(bank[0].max(bank[1])) + usize::from(first)),
            _ => {}
        }
        None
    }
}
