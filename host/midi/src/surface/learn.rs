//! Finds out what kind of control is being moved.

use std::time::{Duration, Instant};

use foldback_protocol::{
    Address,
    midi::{
        Control, Endpoint, Mapping, Mode,
        message::{CONTROL, controller},
    },
};

use super::decoder::{Decoder, TOP};

/// From a control's first message, it is listened to for this long.
const STUDY: Duration = Duration::from_millis(600);

/// A 7-bit controller that has said less than this is given longer, since it may be a slow encoder.
const EVIDENCE: usize = 4;
const LONG_STUDY: Duration = Duration::from_secs(2);

/// Waits for a control for one value.
pub struct Learner {
    /// The value.
    pub address: Address,
    /// As in [`super::Place`].
    steps: u32,
    /// The first to be moved: its source, its channel from 0, and when.
    candidate: Option<(Endpoint, u8, Instant)>,
    decoder: Decoder,
    heard: Vec<(Control, u16)>,
}

impl Learner {
    /// For a value with this many steps, or 0 if it is continuous.
    pub fn new(address: Address, steps: u32) -> Self {
        Self { address, steps, candidate: None, decoder: Decoder::default(), heard: Vec::new() }
    }

    /// Returns whether the message was taken, and so must move nothing.
    pub fn hear(&mut self, from: &Endpoint, bytes: [u8; 3], now: Instant) -> bool {
        let channel = bytes[0] & 0x0F;
        if self.candidate.as_ref().is_some_and(|(source, known, _)| (source, *known) != (from, channel)) {
            return false;
        }
        // Touching a motor fader sends a note, and someone may be playing.
        let fits = |(control, value): &(Control, u16)| match *control {
            Control::Note(_) => self.steps == 2 && *value > 0,
            Control::Controller(number) => number < controller::ALL_SOUND_OFF,
            _ => true,
        };
        let readings: Vec<_> = self.decoder.hear(bytes).into_iter().filter(fits).collect();
        if !readings.is_empty() {
            self.candidate.get_or_insert_with(|| (from.clone(), channel, now));
        }
        self.heard.extend(readings.into_iter().take(4096_usize.saturating_sub(self.heard.len())));
        self.candidate.is_some() || bytes[0] & 0xF0 == CONTROL
    }

    /// The mapping, once the control has been listened to for long enough.
    pub fn result(&self, now: Instant) -> Option<Mapping> {
        let (source, channel, since) = self.candidate.as_ref().filter(|(.., since)| now >= *since + STUDY)?;
        let has = |wanted: Control| self.heard.iter().any(|(control, _)| *control == wanted);
        let nrpn = self
            .heard
            .iter()
            .map(|(control, _)| *control)
            .find(|control| matches!(control, Control::Nrpn(_)));
        let control = nrpn.unwrap_or(match self.heard.first()?.0 {
            Control::Controller(number @ ..64)
                if has(Control::Controller(number % 32)) && has(Control::Controller(number % 32 + 32)) =>
            {
                Control::Wide(number % 32)
            }
            control => control,
        });
        let count = self.heard.iter().filter(|(other, _)| *other == control).count();
        if matches!(control, Control::Controller(_))
            && self.steps != 2
            && count < EVIDENCE
            && now < *since + LONG_STUDY
        {
            return None;
        }
        Some(Mapping::new(self.address, source.clone(), channel + 1, control, self.mode(control)))
    }

    fn mode(&self, control: Control) -> Mode {
        let values: Vec<u16> =
            self.heard.iter().filter(|(other, _)| *other == control).map(|(_, value)| *value).collect();
        // A knob with ends may repeat a value too, but does not keep to the codes for one click, or leap.
        let clicks = values.iter().filter(|value| matches!(*value >> 7, 1 | 63 | 65 | 127)).count();
        let is_telling = |pair: &[u16]| {
            pair[0] == pair[1] && 2 * clicks > values.len() || pair[0].abs_diff(pair[1]) >= TOP / 2
        };
        let is_encoder = matches!(control, Control::Controller(_)) && values.windows(2).any(is_telling);
        let within = |fits: fn(u16) -> bool| is_encoder && values.iter().all(|value| fits(value >> 7));
        match control {
            Control::Note(_) => Mode::Toggle,
            // A button that lets go by itself. One that latches says which way it is.
            _ if self.steps == 2 && values.starts_with(&[TOP, 0]) => Mode::Toggle,
            _ if self.steps == 2 => Mode::Absolute,
            _ if within(|value| matches!(value, 1..=15 | 113..=127)) => Mode::Relative,
            _ if within(|value| matches!(value, 49..=63 | 65..=79)) => Mode::RelativeOffset,
            _ if within(|value| matches!(value, 1..=15 | 65..=79)) => Mode::RelativeSigned,
            _ => Mode::Pickup,
        }
    }
}
